(* Decides n random 3-SAT formulas of 50 variables and 213 clauses by DPLL, and hashes the models and the effort. *)

let random r = 16807 * r mod 2147483647
let mix h x = (31 * h + x) mod 1000003

type literal = Pos of int | Neg of int

let opposite = function Pos v -> Neg v | Neg v -> Pos v
let code = function Pos v -> 2 * v | Neg v -> 2 * v + 1
let same a b = match a, b with Pos v, Pos w | Neg v, Neg w -> v = w | _ -> false

let rec member l = function [] -> false | k :: ks -> same l k || member l ks

let rec without l = function
  | [] -> []
  | k :: ks -> if same l k then without l ks else k :: without l ks

(* what is left of a formula once a literal is true *)
let assume l f =
  let o = opposite l in
  let rec go = function
    | [] -> []
    | c :: cs -> if member l c then go cs else if member o c then without o c :: go cs else c :: go cs
  in
  go f

let rec shortest best n = function
  | [] -> best
  | c :: cs ->
    let m = List.length c in
    if m < n then shortest c m cs else shortest best n cs

let rec solve f trail steps =
  match f with
  | [] -> (Some trail, steps)
  | c :: cs ->
    (match shortest c (List.length c) cs with
     | [] -> (None, steps)
     | [ l ] -> solve (assume l f) (l :: trail) (steps + 1)
     | l :: _ ->
       (match solve (assume l f) (l :: trail) (steps + 1) with
        | None, spent -> solve (assume (opposite l) f) (opposite l :: trail) (spent + 1)
        | found -> found))

let variables = 50

let literal r =
  let v = r / 2 mod variables in
  if r mod 2 = 0 then Pos v else Neg v

let rec generate k r f =
  if k = 0 then (f, r)
  else
    let a = random r in
    let b = random a in
    let c = random b in
    generate (k - 1) c ([ literal a; literal b; literal c ] :: f)

let digest h trail = List.fold_left (fun h l -> mix h (code l)) h trail

let rec rounds n r h =
  if n = 0 then h
  else
    let f, next = generate 213 r [] in
    match solve f [] 0 with
    | None, steps -> rounds (n - 1) next (mix h steps)
    | Some trail, steps -> rounds (n - 1) next (digest (mix h steps) trail)

let run n = rounds n 1 0

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
