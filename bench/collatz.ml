(* Adds up, for each k to n, the greatest common divisor of k and the length of its Collatz sequence; stresses arithmetic alone. *)

let rec gcd x y = if y = 0 then x else gcd y (x mod y)

let rec length n steps =
  if n < 2 then steps else length (if n land 1 = 0 then n lsr 1 else (3 * n) + 1) (steps + 1)

let rec total k sum = if k = 0 then sum else total (k - 1) (sum + gcd k (length k 1))
let () = Printf.printf "%d\n" (total (int_of_string Sys.argv.(1)) 0)
