-- flags: --safe
-- A numeral of an indexed type is lower than another, but its erased index is not.

data Empty {}
data Nat { zero; succ (n : Nat) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data D : Nat -> Set { z [m : Nat] : D m; s [m : Nat] (d : D m) : D m }
let one : Nat = 1
mutual {
  fun f : [m : Nat] -> D m -> Id Nat 1 m -> Empty { f .m (z m) e = g m e; f .m (s m d) e = f m d e }
  fun g : [m : Nat] -> Id Nat 1 m -> Empty { g .one refl = f 1 0 refl }
}
let boom : Empty = g 1 refl
