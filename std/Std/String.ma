-- Text. It is written `"text"`, with Rust's escapes, and all that works on lists works on it.
module Std.String

import Std.Basic
import Std.Maybe (Maybe)
import Std.Nat (Nat)
import Std.Nat as Nat
import Std.Int (Int, negate)
import Std.List (List, all, concatMap, drop, dropWhile, foldl, isEmpty, length, map, reverse)
import Std.List as List
import Std.Char (Char, code, isDigit, isSpace)
import Std.Char as Char

-- A list of characters.
let String : Set = List Char

-- Whether the two are the same.
let equal (a, b : String) : Bool = List.equalBy Char.equal a b

-- Whether they differ.
let unequal (a, b : String) : Bool = not (equal a b)

-- The order of a dictionary, by the characters' codes.
let compare (a, b : String) : Order = List.compare Char.compare a b

-- Whether the first comes before the second.
let less (a, b : String) : Bool = case compare a b { LT -> true; _ -> false }

-- Whether it does not come after it.
let atMost (a, b : String) : Bool = not (less b a)

-- Whether the first comes after the second.
let greater (a, b : String) : Bool = less b a

-- Whether it does not come before it.
let atLeast (a, b : String) : Bool = not (less a b)

-- Whether two lists of strings are the same, as in `words line == ["quit"]`.
let equalLists (a, b : List String) : Bool = List.equalBy equal a b

-- Whether they differ.
let unequalLists (a, b : List String) : Bool = not (equalLists a b)

infix 4 == = equal
infix 4 == = equalLists
infix 4 /= = unequalLists
infix 4 /= = unequal
infix 4 < = less
infix 4 <= = atMost
infix 4 > = greater
infix 4 >= = atLeast

-- `stripPrefix start text` is the rest of the text, if it starts so.
fun stripPrefix : String -> String -> Maybe String
{ stripPrefix [] text = just text
; stripPrefix (_ :: _) [] = nothing
; stripPrefix (a :: start) (b :: text) = if a == b then stripPrefix start text else nothing
}

-- The text without the byte-order mark that some editors put first.
fun withoutMark : String -> String
{ withoutMark ('\u{feff}' :: text) = text
; withoutMark text = text
}

private fun trimEnd : String -> String
{ trimEnd [] = []
; trimEnd (c :: text) =
    let rest = trimEnd text in if isSpace c && isEmpty rest then [] else c :: rest
}

-- The text without the white space at its ends.
let trim (text : String) : String = trimEnd (dropWhile isSpace text)

-- The longest runs of characters that pass the test.
fun runs : (Char -> Bool) -> String -> List String
{ runs _ [] = []
; runs test (c :: text) =
    if test c then (c :: List.takeWhile test text) :: runs test (dropWhile test text)
    else runs test text
}

-- The pieces between white space.
let words (text : String) : List String = runs (\ c -> not (isSpace c)) text

private fun firstLine : String -> String
{ firstLine [] = []
; firstLine ('\n' :: _) = []
; firstLine ('\r' :: '\n' :: _) = []
; firstLine (c :: text) = c :: firstLine text
}

-- The lines, without their ends, which are LF or CRLF. The last line need not have one.
fun lines : String -> List String
{ lines [] = []
; lines ('\n' :: text) = [] :: lines text
; lines whole@(_ :: text) = firstLine whole :: lines (drop 1 (dropWhile (\ c -> c /= '\n') text))
}

-- The words, with a space between each two.
let unwords (pieces : List String) : String = List.join " " pieces

-- The lines, with an LF after each.
let unlines (pieces : List String) : String = concatMap (\ line -> line ++ "\n") pieces

-- 10, 100, 10000 and so on, as far as they are needed to cut a number in halves. The last comes first.
private fun cuts : Nat -> Nat -> List Nat -> List Nat
{ cuts 0 _ sofar = sofar
; cuts (succ n) cut sofar = cuts (Nat.shrink n cut) (cut * cut) (cut :: sofar)
}

-- The digits of `n` before `rest`. Halving takes less than quadratic time on a long number.
private fun digits : List Nat -> Bool -> Nat -> String -> String
{ digits [] _ n rest = fromCode (code '0' + n) :: rest
; digits (cut :: smaller) isPadded n rest =
    if isPadded || n >= cut
    then digits smaller isPadded (n / cut) (digits smaller true (n % cut) rest)
    else digits smaller false n rest
}

-- The number in decimal.
let showNat (n : Nat) : String = digits (cuts (n / 10) 10 []) false n []

-- The number in decimal, after a `-` if it is negative.
fun showInt : Int -> String
{ showInt (toInt n) = showNat n
; showInt (negSucc n) = '-' :: showNat (succ n)
}

-- Digits, the lowest first, in the square of this base.
private fun paired : Nat -> List Nat -> List Nat
{ paired base (low :: high :: more) = low + high * base :: paired base more
; paired _ few = few
}

private fun fromDigits : Nat -> List Nat -> Nat
{ fromDigits _ [] = 0
; fromDigits _ [n] = n
; fromDigits base (low :: high :: more) =
    fromDigits (base * base) (low + high * base :: paired base more)
}

-- The number, if the text is decimal digits and nothing else.
let readNat (text : String) : Maybe Nat =
  let value (c : Char) : Nat = code c - code '0' in
  if isEmpty text || not (all isDigit text) then nothing
  else if length text <= 100 then just (foldl (\ n c -> n * 10 + value c) 0 text)
  else just (fromDigits 10 (reverse (map value text)))

-- The same, after an optional `-`.
fun readInt : String -> Maybe Int
{ readInt ('-' :: text) = (\ n -> negate (toInt n)) <$> readNat text
; readInt text = toInt <$> readNat text
}
