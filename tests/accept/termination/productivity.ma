-- flags: --safe
-- Successor patterns, `case` on a size, copatterns, and guarded calls into unsized codata.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data List ++(A : Set) { nil; cons : A -> List A -> List A }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

data Two ++(A : Set) { two (left : A) (right : A) } fields left, right
cofun from : [i : Size] -> Nat -> Stream Nat i { from ($ i) n = next i n (from i (succ n)) }
cofun blink : [i : Size] -> Stream Bool i { blink ($ i) = next i true (case i { ($ j) -> next j false (blink j) }) }
cofun apart : [i : Size] -> Two (Stream Nat i) { apart ($ i) = two (next i 0 (apart i .right)) (next i 1 (apart i .left)) }
record Flow -(i : Size) { flow (now : Nat) (then : [j < i] -> Flow j) } fields now, then
fun count : [i : Size] -> Nat -> Flow i { count i n .now = n; count i n .then j = count j (succ n) }
codata Tree { node : Nat -> (Bool -> Tree) -> Tree }
cofun grow : Nat -> Tree { grow n = let m : Nat = succ n in node n (\ b -> case b { true -> grow m; false -> grow n }) }
codata Many { many : Nat -> Many -> Many }
cofun cycle : List Nat -> List Nat -> Many { cycle all nil = many 0 (cycle all all); cycle all (cons zero xs) = cycle all xs; cycle all (cons n xs) = many n (cycle all xs) }
let observed : Id Nat (from # 3 .tail .tail .head) 5 = refl
