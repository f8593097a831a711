-- flags: --safe
-- `case` solves its scrutinee by a pattern that contains it, further down.

data Empty {}
data Unit { unit }
data Nat { zero; succ (n : Nat) }
data Is : Empty -> Set { is (e : Empty) : Is e }
let f (x : Empty) : Nat = case x : Unit & Is x { (u, is .x) -> case x { y -> 0 } }
