-- A stream that is a record with a delayed tail is read and printed like any other.
-- run: --lines -
-- in: 3
-- in: 4
-- out: 4
-- out: 5

data Nat { zero; succ (n : Nat) }

record Signal -(i : Size) { signal (now : Nat) (later : [j < i] -> Signal j) } fields now, later

fun increment : [i : Size] -> Signal i -> Signal i
{ increment i s .now = succ (s .now)
; increment i s .later (j < i) = increment j (s .later j)
}

let main : Signal # -> Signal # = increment #
