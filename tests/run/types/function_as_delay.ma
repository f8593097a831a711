-- A function of any size is a delay where one of a bounded size is due.
-- run: --depth 2
-- out: a = c 1 (c 1 ...)
-- out: b = c 1 (c 1 ...)
-- out: d = c 2 (c 1 ...)

data Nat { zero; suc (n : Nat) }
record St -(i : Size) { c (hd : Nat) (tl : [j < i] -> St j) } fields hd, tl
cofun f : [i : Size] -> |i| -> St i { f i = c 1 (\ j -> f j) }
cofun g : [i : Size] -> |i| -> St i { g i = c 1 g }
eval let a = f #
eval let b = g #
let wrap (h : [i : Size] -> St i) : St # = c 2 h
eval let d = wrap f
