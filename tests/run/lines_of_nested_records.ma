-- A record that holds another of its kind is no list.
-- run: --lines
-- err: --lines
-- status: 2

data Nat { zero; succ (n : Nat) }
data Pr ++(A : Set) ++(B : Set) { pr (a : A) (b : B) }
data One { one (a : Nat); tri (a : Nat) (b : Nat) (c : Nat) }
let main : Pr Nat (Pr Nat One) = pr 1 (pr 2 (tri 5 6 7))
