-- Counts which of n pseudo-random words a regular expression matches; stresses continuations and backtracking.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
data Word : Set { end : Word; letter : Nat -> Word -> Word }

fun and : Bool -> Bool -> Bool { and true b = b; and false b = false }
fun or : Bool -> Bool -> Bool { or true b = true; or false b = b }

fun iterate : [A : Set] -> Nat -> (A -> A) -> A -> A
{ iterate A zero f x = x
; iterate A (succ n) f x = f (iterate A n f x)
}

let plus : Nat -> Nat -> Nat = \ x -> \ y -> iterate Nat x (\ n -> succ n) y
let times : Nat -> Nat -> Nat = \ x -> \ y -> iterate Nat x (plus y) zero

fun equal : Nat -> Nat -> Bool
{ equal zero zero = true
; equal (succ x) (succ y) = equal x y
; equal x y = false
}

let remainder : Nat -> Nat -> Nat =
  \ n -> \ m -> iterate Nat n (\ r -> case equal (succ r) m { true -> zero; false -> succ r }) zero

data Regex : Set
{ symbol : Nat -> Regex
; any : Regex
; then : Regex -> Regex -> Regex
; either : Regex -> Regex -> Regex
; upTo : Nat -> Regex -> Regex
}

-- A matcher takes a word, and what must hold of the rest of it.
let Matcher : Set = Word -> (Word -> Bool) -> Bool

fun repeated : Nat -> Matcher -> Word -> (Word -> Bool) -> Bool
{ repeated zero m w k = k w
; repeated (succ n) m w k = or (m w (\ rest -> repeated n m rest k)) (k w)
}

fun match : Regex -> Word -> (Word -> Bool) -> Bool
{ match (symbol c) end k = false
; match (symbol c) (letter d w) k = and (equal c d) (k w)
; match any end k = false
; match any (letter d w) k = k w
; match (then r s) w k = match r w (\ rest -> match s rest k)
; match (either r s) w k = or (match r w k) (match s w k)
; match (upTo n r) w k = repeated n (match r) w k
}

fun isEnd : Word -> Bool
{ isEnd end = true
; isEnd (letter c w) = false
}

-- .{0,24} (a|bc){0,6} c .{0,3} (aa|b) (b|c){0,4}
let expression : Regex =
  then (upTo 24 any) (then (upTo 6 (either (symbol 0) (then (symbol 1) (symbol 2))))
    (then (symbol 2) (then (upTo 3 any) (then (either (then (symbol 0) (symbol 0)) (symbol 1))
      (upTo 4 (either (symbol 1) (symbol 2)))))))

fun word : Nat -> Nat -> Word
{ word zero seed = end
; word (succ n) seed = letter (remainder seed 3) (word n (remainder (times seed 48271) 2147483647))
}

fun count : Nat -> Nat -> Nat
{ count zero found = found
; count (succ n) found = case match expression (word 30 (succ n)) isEnd
    { true -> count n (succ found)
    ; false -> count n found
    }
}

let main : Nat -> Nat = \ n -> count n zero
