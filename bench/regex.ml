(* Counts which of n pseudo-random words a regular expression matches; stresses continuations and backtracking. *)

type regex =
  | Symbol of int
  | Any
  | Then of regex * regex
  | Either of regex * regex
  | Up_to of int * regex

let rec matches r w k =
  match (r, w) with
  | (Symbol _ | Any), [] -> false
  | Symbol c, d :: rest -> c = d && k rest
  | Any, _ :: rest -> k rest
  | Then (r, s), _ -> matches r w (fun rest -> matches s rest k)
  | Either (r, s), _ -> matches r w k || matches s w k
  | Up_to (n, r), _ -> repeated n r w k

and repeated n r w k =
  if n = 0 then k w else matches r w (fun rest -> repeated (n - 1) r rest k) || k w

let is_end = function [] -> true | _ :: _ -> false

let expression =
  let a, b, c = (Symbol 0, Symbol 1, Symbol 2) in
  let ( ^ ) r s = Then (r, s) in
  Up_to (24, Any) ^ Up_to (6, Either (a, b ^ c)) ^ c ^ Up_to (3, Any) ^ Either (a ^ a, b)
  ^ Up_to (4, Either (b, c))

let rec word n seed = if n = 0 then [] else (seed mod 3) :: word (n - 1) (seed * 48271 mod 2147483647)

let rec count n found =
  if n = 0 then found
  else count (n - 1) (if matches expression (word 30 n) is_end then found + 1 else found)

let () = Printf.printf "%d\n" (count (int_of_string Sys.argv.(1)) 0)
