-- An erased binder is followed by a type variable, which may turn out to be a function type.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

data Empty : Set {}

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

let call [A : Set] (k : [u : Bool] -> A) : A = k true

fun absurd : [A : Set] -> [p : Empty] -> A { absurd A () }

data Held : Set { held : ([p : Empty] -> Nat) -> Nat -> Held }

fun label : Held -> Nat { label (held k n) = n }

eval let a : Nat = call (Nat -> Nat) (\ u n -> succ n) two
eval let b : Nat = call Nat (\ u -> five)
eval let c : Nat = label (held (call ([p : Empty] -> Nat) (\ u -> absurd Nat)) one)

-- out: a = 3
-- out: b = 5
-- out: c = 1
