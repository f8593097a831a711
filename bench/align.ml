(* Aligns n random DNA strands of 300 bases with mutants by Gotoh's dynamic programme, and hashes the edit scripts. *)

let random r = 16807 * r mod 2147483647
let mix h x = (31 * h + x) mod 1000003

type base = A | C | G | T

let base = function 0 -> A | 1 -> C | 2 -> G | _ -> T

let penalty x y =
  match x, y with
  | A, A | C, C | G, G | T, T -> 0
  | A, G | G, A | C, T | T, C -> 2
  | _ -> 3

let opening = 5
let widening = 1

type edit = Pair | Insert | Delete

let code = function Pair -> 1 | Insert -> 2 | Delete -> 3

(* an alignment of two prefixes, with its last edit first *)
type path = { cost : int; edits : edit list }

let extend p c e = { cost = p.cost + c; edits = e :: p.edits }
let cheaper p q = if q.cost < p.cost then q else p
let unreachable = { cost = 1000000; edits = [] }

let gap e closed opened =
  if opened.cost + widening < closed.cost + opening then extend opened widening e else extend closed opening e

(* the best path to a cell, and the best that ends in a deletion *)
type cell = { best : path; deleting : path }

let rec first_row ys left inserting =
  match ys with
  | [] -> []
  | _ :: ys ->
    let p = gap Insert left inserting in
    { best = p; deleting = unreachable } :: first_row ys p p

let rec fill x ys above diagonal left inserting =
  match ys, above with
  | y :: ys, { best = up; deleting } :: above ->
    let del = gap Delete up deleting and ins = gap Insert left inserting in
    let here = cheaper (extend diagonal (penalty x y) Pair) (cheaper del ins) in
    { best = here; deleting = del } :: fill x ys above up here ins
  | _ -> []

let next_row x ys = function
  | [] -> []
  | { best = up; deleting } :: above ->
    let p = gap Delete up deleting in
    { best = p; deleting = p } :: fill x ys above up p unreachable

let align xs ys =
  let start = { cost = 0; edits = [] } in
  let top = { best = start; deleting = unreachable } :: first_row ys start unreachable in
  List.fold_left (fun row x -> next_row x ys row) top xs |> List.fold_left (fun _ c -> c.best) start

let rec strand k r xs = if k = 0 then (xs, r) else strand (k - 1) (random r) (base (r mod 4) :: xs)

let rec mutate r = function
  | [] -> []
  | x :: xs ->
    let rest = mutate (random r) xs and other = base (r / 16 mod 4) in
    (match r mod 16 with 0 -> rest | 1 -> other :: x :: rest | 2 -> other :: rest | _ -> x :: rest)

let rec rounds n r h =
  if n = 0 then h
  else
    let xs, next = strand 300 r [] in
    let p = align xs (mutate next xs) in
    rounds (n - 1) next (List.fold_left (fun h e -> mix h (code e)) (mix h p.cost) p.edits)

let run n = rounds n 1 0

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
