-- flags: --safe
-- In a wide match the record is built before any test, and coverage learns b = true from its target.

data Empty {}
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data R : Bool -> Set { r (a : Nat) : R true } fields a
fun f : (b : Bool) -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> Bool -> R b
{ f true true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true _ _ .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ true true .a = 0
; f true _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ .a = 1
}
fun no : R false -> Empty { no () }
let boom : Empty = no (f false true true true true true true true true true true true true true true true true true true true true true true true true true true true true true true true true)
