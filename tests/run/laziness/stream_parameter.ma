-- A parameter that a stream only hands on is not computed for its cells.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
fun if : [A : Set] -> Bool -> A -> A -> A { if A true t e = t; if A false t e = e }
-- `ack 5 5` never finishes.
fun ack : Nat -> Nat -> Nat
{ ack zero n = succ n; ack (succ m) zero = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A ($ i)
} fields head, tail

cofun padded : [i : Size] -> Bool -> Nat -> Stream Nat i
{ padded ($ i) b slow = next i (if Nat b 0 slow) (padded i b slow) }

let main (b : Bool) : Stream Nat # = padded # b (ack 5 5)

-- run: --depth 2 true
-- out: next 0 (next 0 ...)
