(* Counts, Huffman-codes and decodes n random blocks of 4000 symbols, and hashes the code lengths and the texts. *)

let random r = 16807 * r mod 2147483647
let mix h x = (31 * h + x) mod 1000003

(* a search tree; the keys come in random order, so it is not balanced *)
type 'v map = Tip | Bin of 'v map * int * 'v * 'v map

let rec alter f x = function
  | Tip -> Bin (Tip, x, f None, Tip)
  | Bin (l, k, v, r) ->
    if x < k then Bin (alter f x l, k, v, r)
    else if k < x then Bin (l, k, v, alter f x r)
    else Bin (l, k, f (Some v), r)

let rec find x = function
  | Tip -> None
  | Bin (l, k, v, r) -> if x < k then find x l else if k < x then find x r else Some v

let rec fold_map f b = function
  | Tip -> b
  | Bin (l, k, v, r) -> fold_map f (f (fold_map f b l) k v) r

let bump = function None -> 1 | Some n -> n + 1
let frequencies text = List.fold_left (fun m x -> alter bump x m) Tip text

type tree = Leaf of int | Fork of tree * tree
type weighted = { weight : int; tree : tree }

let rec enqueue a = function
  | [] -> [ a ]
  | b :: bs as queue -> if a.weight < b.weight then a :: queue else b :: enqueue a bs

let rec combine = function
  | a :: b :: rest -> combine (enqueue { weight = a.weight + b.weight; tree = Fork (a.tree, b.tree) } rest)
  | [ a ] -> a.tree
  | [] -> Leaf 0

let huffman counts = combine (fold_map (fun q x n -> enqueue { weight = n; tree = Leaf x } q) [] counts)

let rec codes tree path table =
  match tree with
  | Leaf x -> alter (fun _ -> List.rev path) x table
  | Fork (l, r) -> codes r (true :: path) (codes l (false :: path) table)

let rec encode table = function
  | [] -> []
  | x :: xs -> (match find x table with Some bits -> bits @ encode table xs | None -> encode table xs)

let rec decode root at bits =
  match at, bits with
  | Fork (l, r), b :: bs ->
    (match if b then r else l with
     | Leaf x -> x :: decode root root bs
     | inner -> decode root inner bs)
  | _ -> []

let symbol r = (r mod 16) * (r / 16 mod 16) * 37 mod 256

let rec block k r text = if k = 0 then (text, r) else block (k - 1) (random r) (symbol r :: text)

let rec rounds n r h =
  if n = 0 then h
  else
    let text, next = block 4000 r [] in
    let root = huffman (frequencies text) in
    let bits = encode (codes root [] Tip) text in
    rounds (n - 1) next (List.fold_left mix (mix h (List.length bits)) (decode root root bits))

let run n = rounds n 1 0

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
