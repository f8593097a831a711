-- flags: --prelude --budget 200000
-- The arguments descend on the whole, but only the closure of all the permutations could show it.
fun shuffle : (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9 : Nat) -> Nat
{ shuffle (succ (succ r0)) (succ r1) r2 r3 r4 r5 r6 r7 r8 r9 = shuffle (succ r1) r0 r2 r3 r4 r5 r6 r7 r8 r9
; shuffle (succ (succ r0)) r1 r2 r3 r4 r5 r6 r7 r8 r9 = shuffle (succ r1) r2 r3 r4 r5 r6 r7 r8 r9 r0
; shuffle r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 = r0
}
