-- flags: --prelude --safe
-- Each clause tests two arguments of its own, so a case tree would have 2^16 leaves.
data B { f; t }
fun bit : List Nat -> Nat -> B
{ bit nil i = f
; bit (cons j k) i = case equal i j { true -> t; false -> bit k i }
}

fun which : (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31 : B) -> Nat
{ which t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ = 1
; which _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ = 2
; which _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ = 3
; which _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ = 4
; which _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ = 5
; which _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ = 6
; which _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ = 7
; which _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ = 8
; which _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ = 9
; which _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ = 10
; which _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ = 11
; which _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ = 12
; which _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ = 13
; which _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ = 14
; which _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ = 15
; which _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t = 16
; which _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ = 0
}

-- The same in a `case` on a record, where a variable is bound in each branch.
data Flags { flags (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31 : B) (n : Nat) }
let inRecord (all : Flags) : Nat = case all
{ (flags t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ n) -> add n 1
; (flags _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ n) -> add n 2
; (flags _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ n) -> add n 3
; (flags _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ n) -> add n 4
; (flags _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ n) -> add n 5
; (flags _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ n) -> add n 6
; (flags _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ n) -> add n 7
; (flags _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ n) -> add n 8
; (flags _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ n) -> add n 9
; (flags _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ n) -> add n 10
; (flags _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ n) -> add n 11
; (flags _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ n) -> add n 12
; (flags _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ n) -> add n 13
; (flags _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ n) -> add n 14
; (flags _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ n) -> add n 15
; (flags _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t n) -> add n 16
; other -> 0
}

-- Under copatterns, with a last clause that has fewer patterns.
record Two { two (one : Nat) (other : Nat -> Nat) } fields one, other
fun both : (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31 : B) -> Two
{ both t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .other n = add n 1
; both _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ .other n = add n 2
; both _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ .other n = add n 3
; both _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ .other n = add n 4
; both _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ .other n = add n 5
; both _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ .other n = add n 6
; both _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ .other n = add n 7
; both _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ .other n = add n 8
; both _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ .other n = add n 9
; both _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ .other n = add n 10
; both _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ .other n = add n 11
; both _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ .other n = add n 12
; both _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ .other n = add n 13
; both _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ .other n = add n 14
; both _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ .other n = add n 15
; both _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t .other n = add n 16
; both _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ = two 7 (\ n -> 0)
}

-- Under a delay.
cofun stream : [i : Size] -> (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31 : B) -> Stream Nat i
{ stream ($ i) t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ = repeat Nat 1 ($ i)
; stream ($ i) _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ = repeat Nat 2 ($ i)
; stream ($ i) _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ = repeat Nat 3 ($ i)
; stream ($ i) _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ = repeat Nat 4 ($ i)
; stream ($ i) _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ = repeat Nat 5 ($ i)
; stream ($ i) _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ = repeat Nat 6 ($ i)
; stream ($ i) _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ = repeat Nat 7 ($ i)
; stream ($ i) _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ = repeat Nat 8 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ = repeat Nat 9 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ = repeat Nat 10 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ = repeat Nat 11 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ = repeat Nat 12 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ = repeat Nat 13 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ = repeat Nat 14 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ = repeat Nat 15 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ t = repeat Nat 16 ($ i)
; stream ($ i) _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ = next i 0 (stream i t t t t t t t t t t t t t t t t t t t t t t t t t t t t t t t t)
}

let main (k : List Nat) : List Nat =
  let all [A : Set] (use : (x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31 : B) -> A) : A = use (bit k 0) (bit k 1) (bit k 2) (bit k 3) (bit k 4) (bit k 5) (bit k 6) (bit k 7) (bit k 8) (bit k 9) (bit k 10) (bit k 11) (bit k 12) (bit k 13) (bit k 14) (bit k 15) (bit k 16) (bit k 17) (bit k 18) (bit k 19) (bit k 20) (bit k 21) (bit k 22) (bit k 23) (bit k 24) (bit k 25) (bit k 26) (bit k 27) (bit k 28) (bit k 29) (bit k 30) (bit k 31) in
  cons (all Nat which) (cons (inRecord (flags (bit k 0) (bit k 1) (bit k 2) (bit k 3) (bit k 4) (bit k 5) (bit k 6) (bit k 7) (bit k 8) (bit k 9) (bit k 10) (bit k 11) (bit k 12) (bit k 13) (bit k 14) (bit k 15) (bit k 16) (bit k 17) (bit k 18) (bit k 19) (bit k 20) (bit k 21) (bit k 22) (bit k 23) (bit k 24) (bit k 25) (bit k 26) (bit k 27) (bit k 28) (bit k 29) (bit k 30) (bit k 31) 100))
  (cons (all Two both .one) (cons (all Two both .other 200) (take Nat 2 (all (Stream Nat #) (stream #))))))

-- run: 'nil'
-- out: cons 0 (cons 0 (cons 7 (cons 0 (cons 0 (cons 1 nil)))))
-- run: 'cons 0 (cons 16 nil)'
-- out: cons 1 (cons 101 (cons 7 (cons 201 (cons 1 (cons 1 nil)))))
-- run: 'cons 0 (cons 1 (cons 2 (cons 18 nil)))'
-- out: cons 3 (cons 103 (cons 7 (cons 203 (cons 3 (cons 3 nil)))))
-- run: 'cons 15 (cons 31 (cons 3 nil))'
-- out: cons 16 (cons 116 (cons 7 (cons 216 (cons 16 (cons 16 nil)))))
-- run: 'cons 5 (cons 20 (cons 9 (cons 25 (cons 21 nil))))'
-- out: cons 6 (cons 106 (cons 7 (cons 206 (cons 6 (cons 6 nil)))))
