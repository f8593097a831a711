(* Insertion-sorts twenty pseudo-random lists of length n, with no proofs. *)

let rec insert (x : int) = function
  | [] -> [ x ]
  | y :: ys as all -> if x <= y then x :: all else y :: insert x ys

let rec fill n seed xs =
  if n = 0 then xs else fill (n - 1) (seed * 48271 mod 2147483647) (insert seed xs)

let mix h x = ((31 * h) + x) mod 1000003
let rec rounds n k h = if k = 0 then h else rounds n (k - 1) (List.fold_left mix h (fill n k []))
let () = Printf.printf "%d\n" (rounds (int_of_string Sys.argv.(1)) 20 0)
