(* Checksums the first n labels of an infinite binary tree, level by level; stresses a stream that feeds on itself, half of which stays alive. *)

type stream = Next of int * stream Lazy.t

let reduce n = n mod 1000003

let rec children (Next (x, xs)) =
  let right = Next (reduce ((11 * x) + 5), lazy (children (Lazy.force xs))) in
  Next (reduce ((7 * x) + 1), Lazy.from_val right)

let rec checksum n h (Next (x, xs)) =
  if n = 0 then h else checksum (n - 1) (reduce ((31 * h) + x)) (Lazy.force xs)

let run n =
  let rec labels = Next (1, lazy (children labels)) in
  checksum n 0 labels

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
