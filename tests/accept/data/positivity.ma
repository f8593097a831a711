-- flags: --safe
-- A type may recur right of arrows, in `++` parameters, and through other members of its block.

data Nat { zero; succ : Nat -> Nat }
data List ++(A : Set) { nil; cons : A -> List A -> List A }

data Tree { leaf; branch : (Nat -> Tree) -> Tree; bush : List Tree -> Tree }
data Fix ++(F : ++Set -> Set) { wrap : F (Fix F) -> Fix F }
mutual {
  data Even { none; even : Odd -> Even }
  data Odd { odd : Even -> Odd }
  data User { user : (Even -> User) -> User }
}
mutual {
  data Code { number; arrow : (a : Code) -> (Meaning a -> Code) -> Code }
  fun Meaning : Code -> Set { Meaning number = Nat; Meaning (arrow a b) = (x : Meaning a) -> Meaning (b x) }
}
