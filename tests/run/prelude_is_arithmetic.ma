-- In unary, none of this would ever end.
-- flags: --prelude --safe
-- skip: -O0 --eval
-- run: 1000000000000000000000007 1000000000000
-- out: (1000000000001000000000007, 999999999999000000000007, 1000000000000, 7, true, false)

let main (m, n : Nat) : Nat & Nat & Nat & Nat & Bool & Bool =
  add m n, sub m n, div m n, mod m n, less m (mul m n), equal (smaller m n) (larger m n)
