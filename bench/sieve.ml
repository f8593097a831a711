(* Sums the primes among the n numbers from 2 by crossing out multiples; stresses a deep stack of streams defined by copatterns. *)

type stream = { head : int; tail : stream Lazy.t }

let rec from n = { head = n; tail = lazy (from (n + 1)) }

let rec cross gap k s =
  if k = 0 then { head = 0; tail = lazy (cross gap gap (Lazy.force s.tail)) }
  else { head = s.head; tail = lazy (cross gap (k - 1) (Lazy.force s.tail)) }

let rec sieve s =
  let rest () =
    let p = s.head - 1 in
    if s.head = 0 then Lazy.force s.tail else cross p p (Lazy.force s.tail)
  in
  { head = s.head; tail = lazy (sieve (rest ())) }

let rec total n sum s = if n = 0 then sum else total (n - 1) (sum + s.head) (Lazy.force s.tail)

let () = Printf.printf "%d\n" (total (int_of_string Sys.argv.(1)) 0 (sieve (from 2)))
