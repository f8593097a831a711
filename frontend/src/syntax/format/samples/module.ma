-- The formatter's style for modules. This file is only parsed.
module Sample
import Data.Queue as Q (Queue, push) public

infixr 5 ++ = append

sized data List (A : Set) { nil; cons (x : A) (xs : List A) }
data Empty {}
data Vec {n : Nat} (A : Set) : Nat -> Set
{ vnil : Vec A 0
; vcons : {n : Nat} -> A -> Vec A n -> Vec A (n + 1)
}

fun not : Bool -> Bool { not true = false; not false = true }
fun sort : List Nat -> List Nat
{ sort [] = []
; sort (p :: xs) = sort (filter (\ x -> x < p) xs) ++ p :: sort (filter (\ x -> p <= x) xs)
}
fun weight : {Label : Set} -> (Label -> Nat) -> Rose Label -> Nat
{ weight f whole@(rose a ts) = f a + total (map (weight @_ f) ts) }

cofun from : Nat -> IO Unit
{ from n = do
    { line <- readLine
    ; case line
        { nothing -> pure unit
        ; just text -> do { printLine (showNat n ++ " " ++ text); from (n + 1) }
        }
    }
}

let main : IO Unit = forEach names \ name -> do
  { let greeting = "Hello, " ++ name
  ; printLine greeting
  ; printLine "Goodbye for now"
  }

private let classify (character : Char) : Kind =
  if isDigit character then digit (code character - code '0')
  else if isSpace character then space
  else
    let lower = toLower character in
    let upper = toUpper character in
    letter lower upper

let sign (n : Int) : Int =
  if n < -1000000000000000000000000000000 || n > 1000000000000000000000000000000
  then complain "the number is too large"
  else case n { -1 -> -n; _ -> n }

let isInside (point : Point) (box : Box) : Bool =
  box .left <= point .x && point .x < box .left + box .width && box .top <= point .y
    && point .y < box .top + box .height

let forms = (map (+ 1) xs, map (2 *) xs, (x : Nat), \ (y : Nat) z -> y, \ ())
let wide =
  ["日本語日本語日本語日本語日本語日本語", "日本語日本語日本語日本語日本語日本語",
   "日本語日本語日本語日本語日本語日本語"]

let primes : List Nat =
  [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97,
   101, 103]
let operations =
  [("plus", (+), "adds two numbers"),
   ("minus", (-), "subtracts one from another"),
   ("times", (*), ?what)]

mutual {
  fun even : Nat -> Bool { even 0 = true; even (succ n) = odd n }

  fun odd : Nat -> Bool { odd 0 = false; odd (succ n) = even n }
}
