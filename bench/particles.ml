(* Moves a hundred particles in a box for n steps and checksums where they end; stresses nested records, projections and branches on numbers. *)

type axis = { place : int; speed : int; rising : bool }
type particle = { across : axis; up : axis; bounces : int }

let wall = 10000
let hits a = if a.rising then wall < a.place + a.speed else a.place < a.speed

let advance a =
  if a.rising then
    if hits a then { a with place = (2 * wall) - (a.place + a.speed); rising = false }
    else { a with place = a.place + a.speed }
  else if hits a then { a with place = a.speed - a.place; rising = true }
  else { a with place = a.place - a.speed }

let count a n = if hits a then n + 1 else n

let move p =
  { across = advance p.across; up = advance p.up; bounces = count p.across (count p.up p.bounces) }

let rec scatter n =
  if n = 0 then []
  else
    let k = n - 1 in
    let across = { place = 97 * k; speed = n; rising = true } in
    let up = { place = 31 * k; speed = 250 - k; rising = false } in
    { across; up; bounces = 0 } :: scatter k

let rec simulate n ps = if n = 0 then ps else simulate (n - 1) (List.map move ps)
let mix h p = ((31 * h) + p.across.place + p.up.place + p.bounces) mod 1000003

let () =
  Printf.printf "%d\n" (List.fold_left mix 0 (simulate (int_of_string Sys.argv.(1)) (scatter 100)))
