(* Runs a points-to analysis of n random programs on a semi-naive Datalog engine that keeps its facts in a trie. *)

let random r = 16807 * r mod 2147483647
let mix h x = (31 * h + x) mod 1000003

(* A fact is a predicate followed by its arguments. A trie holds facts, with siblings in a search tree. *)
type trie = Tip | Bin of trie * int * trie * trie

let rec child x = function
  | Tip -> None
  | Bin (l, k, t, r) -> if x < k then child x l else if k < x then child x r else Some t

let rec member fact t =
  match fact with
  | [] -> true
  | x :: xs -> (match child x t with Some u -> member xs u | None -> false)

let rec insert fact trie =
  match fact, trie with
  | [], t -> t
  | x :: xs, Tip -> Bin (Tip, x, insert xs Tip, Tip)
  | x :: xs, Bin (l, k, t, r) ->
    if x < k then Bin (insert fact l, k, t, r)
    else if k < x then Bin (l, k, t, insert fact r)
    else Bin (l, k, insert xs t, r)

let rec children f trie b =
  match trie with
  | Tip -> b
  | Bin (l, k, t, r) -> children f r (f k t (children f l b))

type term = Con of int | Var of int
type env = Empty | Bind of int * int * env

let rec lookup v = function
  | Empty -> None
  | Bind (w, c, env) -> if v = w then Some c else lookup v env

let rec ground env = function
  | [] -> []
  | Con c :: ts -> c :: ground env ts
  | Var v :: ts -> (match lookup v env with Some c -> c :: ground env ts | None -> ground env ts)

(* folds over the extensions of an environment under which an atom is in a trie *)
let rec matches f atom t env b =
  match atom with
  | [] -> f env b
  | Con c :: ts -> (match child c t with Some u -> matches f ts u env b | None -> b)
  | Var v :: ts ->
    (match lookup v env with
     | Some c -> (match child c t with Some u -> matches f ts u env b | None -> b)
     | None -> children (fun c u b -> matches f ts u (Bind (v, c, env)) b) t b)

let rec join f atoms t env b =
  match atoms with
  | [] -> f env b
  | a :: rest -> matches (join f rest t) a t env b

type rule = { head : term list; trigger : term list; others : term list list }
type state = { known : trie; fresh : trie }

let learn fact s = if member fact s.known then s else { known = insert fact s.known; fresh = insert fact s.fresh }

let fire old s r =
  matches (join (fun env s -> learn (ground env r.head) s) r.others old.known) r.trigger old.fresh Empty s

let rec saturate rules s =
  match s.fresh with
  | Tip -> s.known
  | Bin _ -> saturate rules (List.fold_left (fire s) { s with fresh = Tip } rules)

let atom p a b = [ Con p; Var a; Var b ]
let points = atom 0
let copy = atom 1
let load = atom 2
let store = atom 3
let pointed_by = atom 4

let andersen =
  let rule head trigger others = { head; trigger; others } in
  [ rule (points 1 2) (points 0 2) [ copy 0 1 ];
    rule (points 1 2) (copy 0 1) [ points 0 2 ];
    rule (copy 2 1) (points 0 2) [ load 0 1 ];
    rule (copy 1 2) (points 0 2) [ store 0 1 ];
    rule (pointed_by 1 0) (points 0 1) [] ]

let rec facts k r s =
  if k = 0 then (s, r)
  else
    let a = random r in
    let b = random a in
    facts (k - 1) b (learn [ (k - 1) mod 4; a mod 100; b mod 100 ] s)

let rec digest trie h = match trie with Tip -> h | Bin (l, k, t, r) -> digest r (digest t (mix (digest l h) k))

let rec rounds n r h =
  if n = 0 then h
  else
    let s, next = facts 240 r { known = Tip; fresh = Tip } in
    rounds (n - 1) next (digest (saturate andersen s) h)

let run n = rounds n 1 0

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
