-- Arguments are checked before anything runs.
-- run: 2 true
-- out: first = 1
-- out: (2, true)
-- run: 2
-- err: expected 2 arguments, but got 1
-- status: 2
-- run: 2 maybe
-- err: argument 2, of type Bool, column 1: expected `false` or `true`
-- status: 2
-- run: --lines 2 true
-- err: --lines needs a `main` whose result is a list or a stream
-- status: 2

data Nat { zero; succ (n : Nat) }
data Bool { false; true }

eval let first : Nat = 1

let main : (count : Nat) -> (flag : Bool) -> Nat & Bool = \ count -> \ flag -> (count, flag)
