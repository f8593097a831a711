-- How values of each kind are shown.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A ($ i)
} fields head, tail

cofun from : [i : Size] -> Nat -> Stream Nat i
{ from ($ i) n = next i n (from i (succ n))
}

eval let pair : Nat & Bool = (two, true)
eval let nested : List (List Nat) = cons (cons one nil) (cons nil nil)
eval let function : Nat -> Nat = succ
eval let type : Set = Nat
eval let stream : Stream Nat # = from # one

-- run: --depth 3
-- out: pair = (2, true)
-- out: nested = cons (cons 1 nil) (cons nil nil)
-- out: function = <function>
-- out: type = _
-- out: stream = next 1 (next 2 (next 3 ...))
