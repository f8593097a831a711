-- flags: --prelude --safe
-- run: 17 5
-- out: logic = (true, false, true, false, 1)
-- out: pairs = (1, true)
-- out: lists = (3, 6, cons 3 (cons 2 (cons 1 nil)), cons 1 (cons 2 (cons 3 (cons 9 nil))))
-- out: higher = (cons 2 (cons 4 (cons 6 nil)), cons 2 (cons 3 nil), 2, 4)
-- out: sizes = cons 4 (cons 9 nil)
-- out: streams = (cons 7 (cons 7 nil), 8, cons 1 (cons 3 (cons 6 nil)), 15, 5)
-- out: edges = (0, 0, 0, 7, 1, true)
-- out: (22, 12, 85, 3, 2, 289, 5, 17, false, false, false)

let xs : List Nat = range 1 3
let large (n : Nat) : Bool = leq 2 n

eval let logic : Bool & Bool & Bool & Bool & Nat =
  not false, and true false, or false true, and false true, if Nat true 1 2
eval let pairs : Nat & Bool = fst Nat Bool (1, true), snd Nat Bool (1, true)
eval let lists : Nat & Nat & List Nat & List Nat =
  length Nat xs, sum xs, reverse Nat xs, append Nat xs (cons 9 nil)
eval let higher : List Nat & List Nat & Nat & Nat =
  map Nat Nat (mul 2) xs, filter Nat large xs, foldr Nat Nat sub 0 (cons 5 (cons 3 nil)),
  foldl Nat Nat sub 10 xs
eval let sizes : List Nat =
  fromSized Nat # (mapSized Nat Nat (\ n -> pow n 2) # (filterSized Nat large # (toSized Nat xs)))
eval let streams : List Nat & Nat & List Nat & Nat & Nat =
  take Nat 2 (repeat Nat 7 #), nth Nat 3 (iterate Nat (mul 2) 1 #),
  take Nat 3 (scan Nat Nat add 0 # (from 1)),
  nth Nat 4 (zipStreams Nat Nat Nat mul # (from 1) (mapStream Nat Nat pred # (from 0))),
  head (drop Nat 5 (from 0))
eval let edges : Nat & Nat & Nat & Nat & Nat & Bool =
  pred 0, sub 2 3, div 7 0, mod 7 0, pow 0 0, equal 4 4

let main (m, n : Nat) : Nat & Nat & Nat & Nat & Nat & Nat & Nat & Nat & Bool & Bool & Bool =
  add m n, sub m n, mul m n, div m n, mod m n, pow m 2, smaller m n, larger m n,
  equal m n, leq m n, less m m
