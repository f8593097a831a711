(* Scores n random positions of the game Kalah by alpha-beta search to depth 8, with signed scores. *)

let random r = 16807 * r mod 2147483647
let mix h x = (31 * h + x) mod 1000003

let sum = List.fold_left ( + ) 0
let rec get ps i = match ps with [] -> 0 | p :: ps -> if i = 0 then p else get ps (i - 1)
let rec clear ps i = match ps with [] -> [] | p :: ps -> if i = 0 then 0 :: ps else p :: clear ps (i - 1)

type board = { mine : int list; my_store : int; theirs : int list; their_store : int }

let turn b = { mine = b.theirs; my_store = b.their_store; theirs = b.mine; their_store = b.my_store }

(* how many of the seeds from one of the 13 places fall on another *)
let share from seeds place = (seeds + 12 - (place + 12 - from) mod 13) / 13

let rec sow from seeds place = function
  | [] -> []
  | p :: ps -> (p + share from seeds place) :: sow from seeds (place + 1) ps

let capture last b =
  if get b.mine last = 1 then
    { b with
      mine = clear b.mine last;
      my_store = b.my_store + 1 + get b.theirs (5 - last);
      theirs = clear b.theirs (5 - last) }
  else b

type move = Again of board | Pass of board

let play b from seeds =
  let sown =
    { b with
      mine = sow from seeds 0 (clear b.mine from);
      my_store = b.my_store + share from seeds 6;
      theirs = sow from seeds 7 b.theirs }
  in
  let last = (from + seeds) mod 13 in
  if last = 6 then Again sown else Pass (turn (if last < 6 then capture last sown else sown))

let rec moves b i ps ms =
  match ps with
  | [] -> ms
  | 0 :: ps -> moves b (i + 1) ps ms
  | seeds :: ps -> moves b (i + 1) ps (play b i seeds :: ms)

let rec search depth b alpha beta =
  if depth = 0 then b.my_store - b.their_store
  else
    match moves b 0 b.mine [] with
    | [] -> b.my_store - (b.their_store + sum b.theirs)
    | ms -> best (depth - 1) ms alpha beta

and best depth ms alpha beta =
  match ms with
  | [] -> alpha
  | m :: ms ->
    let score =
      match m with
      | Again b -> search depth b alpha beta
      | Pass b -> -search depth b (-beta) (-alpha)
    in
    if score < beta then best depth ms (if alpha < score then score else alpha) beta else score

let rec deal k r ps = if k = 0 then (ps, r) else deal (k - 1) (random r) ((1 + r mod 7) :: ps)

let rec rounds n r h =
  if n = 0 then h
  else
    let mine, r1 = deal 6 r [] in
    let theirs, r2 = deal 6 r1 [] in
    rounds (n - 1) r2 (mix h (100 + search 8 { mine; my_store = 0; theirs; their_store = 0 } (-100) 100))

let run n = rounds n 1 0

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
