data Nat { zero; succ (n : Nat) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }

-- A binder does not capture the variable that is put under it.
let f (F : (m, n : Nat) -> Id Nat n m) (n : Nat) : Nat = F n

-- A variable or a global that another hides is marked.
fun g : (n : Nat) -> Id Nat n n -> (m : Nat) -> Id Nat m m { g n p = \ n -> p }
let one : Nat = 1
let h (p : Id Nat one one) (one : Nat) : Id Nat one one = p

-- A long type takes several lines.
let long (F : (first, second, third : Nat) -> Id Nat first second -> Id Nat second third -> Id Nat first third)
  : (first, second, third : Nat) -> Id Nat first second -> Id Nat second third -> Id Nat third first
  = F
