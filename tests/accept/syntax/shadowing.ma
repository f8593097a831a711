data Nat { zero; suc (n : Nat) }
let global : Set -> Set = \ Nat -> Nat
fun rightSide : Nat -> Nat -> Nat { rightSide n = \ n -> n }
let value (n : Nat) : Nat = let n : Nat = suc n in n
let domain : Set 1 = (A : Set) -> ((A : Set) -> A) -> A
let branch : Nat -> Nat = \ n -> case n { zero -> zero; (suc n) -> n }
fun afterMeasure : [i : Size] -> |i| -> [i : Size] -> Nat {}

-- Neither variable of a group scopes over its type.
fun group : [A : Set] -> ((A, B : A) -> Nat) -> Nat { group A f = zero }

-- A constructor does not take a name from a global of another kind.
let one : Nat = suc zero
data Digit { one; zero }
let digit : Digit = Digit.one
let number : Nat = one
let overloaded : Digit = zero

check let forgotten : Nat = zero
fail let forgotten : Nat = Nat
check { let a : Nat = zero  let a : Set = Nat }
let forgotten : Set = Nat
