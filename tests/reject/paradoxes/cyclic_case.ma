-- flags: --safe
-- case solves its scrutinee by a pattern that contains it, with no occurs check.

data Empty {}
data Nat { zero; succ (n : Nat) }
data Is : Empty -> Set { is (e : Empty) : Is e }
let f (x : Empty) : Nat = case x : Is x { (is .x) -> case x { y -> 0 } }
