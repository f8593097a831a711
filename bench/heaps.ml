(* Sorts ten pseudo-random lists of length n through a pairing heap; stresses nested polymorphic data, folds and a comparison passed as a function. *)

type 'a heap = Empty | Node of 'a * 'a heap list

let meld by g h =
  match (g, h) with
  | Empty, _ -> h
  | _, Empty -> g
  | Node (x, xs), Node (y, ys) -> if by x y > 0 then Node (y, g :: ys) else Node (x, h :: xs)

let rec pair_up by = function
  | [] -> Empty
  | [ h ] -> h
  | g :: h :: hs -> meld by (meld by g h) (pair_up by hs)

let rec drain by f n b = function
  | Node (x, hs) when n > 0 -> drain by f (n - 1) (f b x) (pair_up by hs)
  | _ -> b

let rec randoms n seed = if n = 0 then [] else seed :: randoms (n - 1) (seed * 48271 mod 2147483647)
let heap_of = List.fold_left (fun h x -> meld Int.compare (Node (x, [])) h) Empty
let mix h x = ((31 * h) + x) mod 1000003

let rec rounds n k h =
  if k = 0 then h else rounds n (k - 1) (drain Int.compare mix n h (heap_of (randoms n k)))

let () = Printf.printf "%d\n" (rounds (int_of_string Sys.argv.(1)) 10 0)
