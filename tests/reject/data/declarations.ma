-- The form of a signature and of a constructor.

data Nat { zero; succ : Nat -> Nat }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

let Sort : Set 1 = Set
data Veiled : Sort {}
data Stray { stray : Nat }
data Marked { marked : +Nat -> Marked }
mutual {
  data Early { early }
  data Late { early : Id Late early early -> Late }
}
