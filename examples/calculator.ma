-- Answers each line of input, such as `2 ^ 100 - (3 + 4) * -5`, with integers of any size.
--
-- Each parser gives a value and the tokens that are left. Its inferred type says that those are no
-- more than it was given, which is why the parsers may call each other and need no fuel.
--
-- skip: --eval -O0
-- in: 2 ^ 100 - (3 + 4) * -5
-- in: 1 - 2 - 3 / 0
-- in: (1 + 2
-- out: 1267650600228229401496703205411
-- out: error: division by zero
-- out: error: expected `)`, found the end of the line
import Std

data Token { number (value : Nat); symbol (spelling : Char) }

fun tokens : String -> List Token
{ tokens [] = []
; tokens (c :: text) =
    let (digits, rest) = span isDigit text in
    if isSpace c then tokens text
    else case readNat (c :: digits)
      { just n -> number n :: tokens rest
      ; nothing -> symbol c :: tokens text
      }
}

let Parsed : Set = Either String (Int & List Token)

fun describe : List Token -> String
{ describe [] = "the end of the line"
; describe (number n :: _) = showNat n
; describe (symbol c :: _) = ['`', c, '`']
}

let expected {A : Set} (what : String) (found : List Token) : Either String A =
  left ("expected " ++ what ++ ", found " ++ describe found)

-- How tightly an operator holds its left operand, and its right one.
fun strengths : Char -> Maybe (Nat & Nat)
{ strengths '+' = just (1, 2)
; strengths '-' = just (1, 2)
; strengths '*' = just (3, 4)
; strengths '/' = just (3, 4)
; strengths '%' = just (3, 4)
; strengths '^' = just (6, 5)
; strengths _ = nothing
}

fun calculate : Char -> Int -> Int -> Either String Int
{ calculate '+' a b = right (a + b)
; calculate '-' a b = right (a - b)
; calculate '*' a b = right (a * b)
; calculate '^' a b =
    if b < 0 then left "the exponent is negative"
    else if absolute a > 1 && length (showInt a) * absolute b > 10000000
    then left "the power is too large"
    else right (a ^ absolute b)
; calculate _ _ 0 = left "division by zero"
; calculate '/' a b = right (a / b)
; calculate _ a b = right (a % b)
}

mutual {
  -- An operand, and then each operator that holds it at least so tightly.
  fun expression : Nat -> List Token -> Parsed
  { expression least (number n :: rest) = operators least (toInt n) rest
  ; expression least (symbol '-' :: rest) = do
      { (value, after) <- expression 5 rest
      ; operators least (-value) after
      }
  ; expression least (symbol '(' :: rest) = do
      { (value, after) <- expression 0 rest
      ; case after { symbol ')' :: more -> operators least value more; _ -> expected "`)`" after }
      }
  ; expression _ other = expected "a number" other
  }

  fun operators : Nat -> Int -> List Token -> Parsed
  { operators least sofar whole@(symbol c :: rest) = case strengths c
      { just (onLeft, onRight) ->
          if onLeft < least then right (sofar, whole)
          else do
            { (operand, after) <- expression onRight rest
            ; value <- calculate c sofar operand
            ; operators least value after
            }
      ; nothing -> right (sofar, whole)
      }
  ; operators _ sofar other = right (sofar, other)
  }
}

let answer (line : List Token) : String = case expression 0 line
  { right (value, []) -> showInt value
  ; right (_, rest) -> "error: expected an operator, found " ++ describe rest
  ; left reason -> "error: " ++ reason
  }

cofun main : IO Unit
{ main = do
    { line <- readLine
    ; case tokens <$> (String.withoutMark <$> line)
        { nothing -> pure unit
        ; just [] -> main
        ; just some -> do { printLine (answer some); main }
        }
    }
}
