-- The smallest types. Pairs are built in: `(a, b) : A & B`.
module Std.Basic

-- The type without values. A function into it refutes its argument.
data Empty {}

-- From a contradiction, anything follows.
fun absurd : {A : Set} -> [Empty] -> A { absurd () }

-- The type with one value.
data Unit { unit }

-- What `if` tests.
data Bool { false; true }

-- The opposite.
fun not : Bool -> Bool { not true = false; not false = true }

-- Both. The second is computed only if the first holds.
fun and : Bool -> Bool -> Bool { and true b = b; and false _ = false }

-- At least one. The second is computed only if the first fails.
fun or : Bool -> Bool -> Bool { or true _ = true; or false b = b }

-- Both or neither.
fun iff : Bool -> Bool -> Bool { iff true b = b; iff false b = not b }

-- Exactly one.
let xor (a, b : Bool) : Bool = not (iff a b)

infixr 3 && = and
infixr 2 || = or
infix 4 == = iff
infix 4 /= = xor

-- The first component of a pair.
fun fst : {A, B : Set} -> A & B -> A { fst (a, _) = a }

-- The second component of a pair.
fun snd : {A, B : Set} -> A & B -> B { snd (_, b) = b }

-- How one value stands to another: less than it, equal to it, or greater.
data Order { LT; EQ; GT }

-- The three-way comparison that a strict order gives, as in `compareBy (<)`.
let compareBy {A : Set} (isLess : A -> A -> Bool) (a, b : A) : Order =
  if isLess a b then LT else if isLess b a then GT else EQ
