-- A function of a size alone is the delay in coinductive data: erasing it leaves a thunk.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

cofun Str : -(i : Size) -> Set { Str i = Nat & ([j < i] -> Str j) }

mutual {
  fun count : [i : Size] -> |i, 1| -> Nat -> Str i
  { count i n = (n, later i n)
  }
  fun later : [i : Size] -> |i, 0| -> Nat -> [j < i] -> Str j
  { later i n j = count j (succ n)
  }
}

sized data Fuel : Size -> Set
{ out : [i : Size] -> Fuel ($ i)
; more : [i : Size] -> Fuel i -> Fuel ($ i)
}

fun prefix : [i : Size] -> Fuel i -> Str i -> List Nat
{ prefix i (out (i > j)) s = nil
; prefix i (more (i > j) n) (x, rest) = cons x (prefix j n (rest j))
}

eval let a : List Nat = prefix 4 (more 3 (more 2 (more 1 (out 0)))) (count 4 two)

-- out: a = cons 2 (cons 3 (cons 4 nil))
