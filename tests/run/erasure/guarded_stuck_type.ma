-- A guarded call whose type is stuck cannot be a thunk, so its coconstructor is one.
-- out: r = true
-- out: s = 2
data Bool { true; false }
data Unit { unit }
mutual {
  codata C { c (b : Bool) (x : T b) }
  fun T : Bool -> Set { T true = C; T false = Unit }
}
mutual {
  cofun f : (b : Bool) -> T b { f true = g true; f false = unit }
  cofun g : Bool -> C { g b = c b (f b) }
}
fun first : C -> Bool { first (c b x) = b }
eval let r : Bool = first (g true)

data Nat { zero; succ (n : Nat) }
mutual {
  codata D { d (n : Nat) (b : Bool) (x : U b) }
  fun U : Bool -> Set { U true = D; U false = Nat }
}
cofun count : Bool -> Nat -> (b : Bool) -> U b
{ count more n true = d n more (let m : Nat = succ n in count more m more)
; count more n false = n
}
fun third : D -> Nat { third (d x true (d y true (d z b rest))) = z; third other = 0 }
eval let s : Nat = third (count true 0 true)
