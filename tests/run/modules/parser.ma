-- Recursive descent without fuel: each parser returns no more input than it was given.
-- flags: -I tests/library
import Lib.Base

data Token { number (n : Nat); plus; times; open; close }

fun andThen : {A, B : Set} -> Maybe A -> (A -> Maybe B) -> Maybe B { andThen nothing k = nothing; andThen (just a) k = k a }
infixl 1 >>= = andThen

mutual {
  fun sum : List Token -> Maybe (Nat & List Token)
  { sum ts = do { (v, rest) <- product ts; moreSum v rest } }

  fun moreSum : Nat -> List Token -> Maybe (Nat & List Token)
  { moreSum v (plus :: ts) = do { (w, rest) <- product ts; moreSum (v + w) rest }
  ; moreSum v ts = just (v, ts)
  }

  fun product : List Token -> Maybe (Nat & List Token)
  { product ts = do { (v, rest) <- atom ts; moreProduct v rest } }

  fun moreProduct : Nat -> List Token -> Maybe (Nat & List Token)
  { moreProduct v (times :: ts) = do { (w, rest) <- atom ts; moreProduct (v * w) rest }
  ; moreProduct v ts = just (v, ts)
  }

  fun atom : List Token -> Maybe (Nat & List Token)
  { atom (number n :: ts) = just (n, ts)
  ; atom (open :: ts) = case sum ts { just (v, close :: rest) -> just (v, rest); _ -> nothing }
  ; atom _ = nothing
  }
}

eval let a = sum [number 2, times, open, number 3, plus, number 4, close, plus, number 1]
eval let b = sum [open, number 1]

-- out: a = just (15, nil)
-- out: b = nothing
