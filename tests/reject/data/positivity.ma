-- Each of these types occurs in itself where it may not.

data Nat { zero; succ : Nat -> Nat }
data Empty {}
data Unit { unit }

data Left { left : (Left -> Nat) -> Left }
data Double { double : ((Double -> Empty) -> Empty) -> Double }
data Box (A : Set) { box : A -> Box A }
data Boxed { boxed : Box Boxed -> Boxed }
mutual {
  data Hidden { hidden : Negation unit -> Hidden }
  fun Negation : Unit -> Set { Negation u = Hidden -> Empty }
}
