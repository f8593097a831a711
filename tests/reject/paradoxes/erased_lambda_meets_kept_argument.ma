-- flags: --safe
-- By eta an erased lambda equals a function that keeps its argument, so `f true` would reduce to `f [true]`.

data Empty {}
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
record Rec (A : Set) { rec (un : A) } fields un
data HEq [A : Set] (a : A) : [B : Set] -> B -> Set { hrefl : HEq A a A a }
let A : Set = [Bool] -> Bool
let B : Set = Bool -> Bool
let etaA : Rec (A -> A) = record { un = \ f -> \ x -> f x }
let idB : Rec (B -> B) = record { un = \ f -> f }
let same : HEq (Rec (A -> A)) etaA (Rec (B -> B)) idB = hrefl
let wrap [X : Set] (x : X) : Rec X = record { un = x }
fun cong : [X, Y : Set] -> (f : X -> Y) -> (a, b : X) -> Id X a b -> Id Y (f a) (f b) { cong X Y f a .a refl = refl }
let irr : Id (Rec (A -> Bool)) (wrap (A -> Bool) (\ f -> f true)) (wrap (A -> Bool) (\ f -> f false))
  = cong (A -> Bool) (Rec (A -> Bool)) (wrap (A -> Bool)) (\ f -> f true) (\ f -> f false) refl
fun lemma : (r : Rec (B -> B)) -> HEq (Rec (A -> A)) etaA (Rec (B -> B)) r ->
  Id (Rec (B -> Bool)) (wrap (B -> Bool) (\ f -> r .un f true)) (wrap (B -> Bool) (\ f -> r .un f false))
{ lemma .idB hrefl = irr }
let bad : Id Bool true false = cong (Rec (B -> Bool)) Bool (\ r -> r .un (\ b -> b))
  (wrap (B -> Bool) (\ f -> f true)) (wrap (B -> Bool) (\ f -> f false)) (lemma idB same)
fun apart : Id Bool true false -> Empty { apart () }
let boom : Empty = apart bad
