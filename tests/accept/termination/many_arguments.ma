-- flags: --prelude --safe --budget 1000000
-- Each of these permutes ten arguments, which makes millions of size-change matrices.
data Op { increment; decrement; rotate; swap; copy }

fun run : List Op -> (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9 : Nat) -> Nat
{ run nil r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = r0
; run (cons increment k) r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = run k (succ r0) r1 r2 r3 r4 r5 r6 r7 r8 r9
; run (cons decrement k) zero r1 r2 r3 r4 r5 r6 r7 r8 r9 = run k zero r1 r2 r3 r4 r5 r6 r7 r8 r9
; run (cons decrement k) (succ r0) r1 r2 r3 r4 r5 r6 r7 r8 r9 = run k r0 r1 r2 r3 r4 r5 r6 r7 r8 r9
; run (cons rotate k) r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = run k r1 r2 r3 r4 r5 r6 r7 r8 r9 r0
; run (cons swap k) r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = run k r1 r0 r2 r3 r4 r5 r6 r7 r8 r9
; run (cons copy k) r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = run k r1 r1 r2 r3 r4 r5 r6 r7 r8 r9
}
let ran : Id Nat (run (cons rotate (cons swap (cons decrement (cons increment (cons increment nil))))) 0 1 2 3 4 5 6 7 8 9) 3 = refl

-- Two functions, and an order of two arguments.
mutual {
  fun outer : Nat -> Nat -> (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9 : Nat) -> Nat
  { outer zero m r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = r0
  ; outer (succ n) m r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = inner r1 r2 r3 r4 r5 r6 r7 r8 r9 r0 r0 n
  }
  fun inner : (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9 : Nat) -> Nat -> Nat -> Nat
  { inner r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 zero n = outer n r1 r1 r0 r2 r3 r4 r5 r6 r7 r8 r9
  ; inner r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 (succ m) n = inner r1 r0 r2 r3 r4 r5 r6 r7 r8 r9 m n
  }
}

-- No argument stays in its place: they descend only together.
fun drain : (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9 : Nat) -> Nat
{ drain zero r1 r2 r3 r4 r5 r6 r7 r8 r9 = r1
; drain (succ r0) zero r2 r3 r4 r5 r6 r7 r8 r9 = drain r2 r0 zero r3 r4 r5 r6 r7 r8 r9
; drain (succ r0) r1 r2 r3 r4 r5 r6 r7 r8 r9 = drain r1 r2 r3 r4 r5 r6 r7 r8 r9 r0
}

-- A call that only shuffles is found among them.
fail fun spin : List Op -> (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9 : Nat) -> Nat
{ spin (cons rotate k) r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = spin k r1 r2 r3 r4 r5 r6 r7 r8 r9 r0
; spin (cons copy k) r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = spin k r1 r0 r2 r3 r4 r5 r6 r7 r8 r9
; spin k r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = spin k r1 r2 r3 r4 r5 r6 r7 r8 r9 r0
}

-- A copy of an argument is no smaller for the descent of another.
fail fun copies : Nat -> Nat -> Nat -> Nat
{ copies a b (succ c) = copies a a b
; copies (succ a) b c = copies b c c
; copies a b c = a
}
