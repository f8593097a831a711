-- Characters. They are written `'a'`, with Rust's escapes.
module Std.Char

import Std.Basic
import Std.Nat (Nat)
import Std.Nat as Nat

-- A Unicode code point. An input byte `b` that is not UTF-8 has the code `56320 + b`, and goes out
-- as that byte again. Any other code that is no character goes out as U+FFFD.
data Char { fromCode (code : Nat) } fields code

-- Whether the two are the same.
let equal (a, b : Char) : Bool = code a == code b

-- Whether they differ.
let unequal (a, b : Char) : Bool = code a /= code b

-- Whether the first has the smaller code.
let less (a, b : Char) : Bool = code a < code b

-- Whether the first has no larger code.
let atMost (a, b : Char) : Bool = code a <= code b

-- Whether the first has the larger code.
let greater (a, b : Char) : Bool = code a > code b

-- Whether the first has no smaller code.
let atLeast (a, b : Char) : Bool = code a >= code b

infix 4 == = equal
infix 4 /= = unequal
infix 4 < = less
infix 4 <= = atMost
infix 4 > = greater
infix 4 >= = atLeast

-- How the first code stands to the second.
let compare (a, b : Char) : Order = Nat.compare (code a) (code b)

-- `isBetween low high c` says whether `low <= c <= high`.
let isBetween (low, high, c : Char) : Bool = low <= c && c <= high

-- Whether it is one of `0` to `9`.
let isDigit (c : Char) : Bool = isBetween '0' '9' c

-- Whether it is a digit, or one of `a` to `f` in either case.
let isHexDigit (c : Char) : Bool = isDigit c || isBetween 'a' 'f' c || isBetween 'A' 'F' c

-- Whether Unicode counts it as white space.
let isSpace (c : Char) : Bool =
  if c < '\u{85}' then c <= ' ' && (c == ' ' || isBetween '\t' '\r' c)
  else case c
    { '\u{85}' -> true
    ; '\u{a0}' -> true
    ; '\u{1680}' -> true
    ; '\u{2028}' -> true
    ; '\u{2029}' -> true
    ; '\u{202f}' -> true
    ; '\u{205f}' -> true
    ; '\u{3000}' -> true
    ; _ -> isBetween '\u{2000}' '\u{200a}' c
    }

private let isInSymbolBlock (c : Char) : Bool =
  isBetween '\u{2000}' '\u{2bff}' c || isBetween '\u{2e00}' '\u{303f}' c
    || isBetween '\u{e000}' '\u{f8ff}' c || isBetween '\u{fe00}' '\u{fe6f}' c
    || isBetween '\u{feff}' '\u{ff20}' c || isBetween '\u{ffe0}' '\u{ffff}' c
    || isBetween '\u{1f000}' '\u{1ffff}' c

-- Whether it is a letter. From `À` on this goes by Unicode's blocks: all is a letter but white
-- space, `×`, `÷` and the blocks of punctuation and symbols.
let isAlpha (c : Char) : Bool =
  if c < 'À' then isBetween 'a' 'z' c || isBetween 'A' 'Z' c
  else not (c == '×' || c == '÷' || isSpace c || isInSymbolBlock c)

-- How far above this character its small letter lies, or 0.
private let distanceToLower (c : Char) : Nat =
  if c < 'À' then if isBetween 'A' 'Z' c then 32 else 0
  else if c <= 'Þ' then if c == '×' then 0 else 32
  else if isBetween 'Ā' 'Į' c || isBetween 'Ĳ' 'Ķ' c || isBetween 'Ŋ' 'Ŷ' c then 1 - code c % 2
  else if isBetween 'Ĺ' 'Ň' c || isBetween 'Ź' 'Ž' c then code c % 2
  else if isBetween 'Α' 'Ρ' c || isBetween 'Σ' 'Ϋ' c || isBetween 'А' 'Я' c then 32
  else if isBetween 'Ѐ' 'Џ' c then 80
  else 0

-- The small letter for a capital of ASCII, Latin-1, Latin Extended-A (but `İ` and `Ÿ`), or the basic
-- Greek and Cyrillic alphabets. Any other character stays as it is.
let toLower (c : Char) : Char = fromCode (code c + distanceToLower c)

-- The capital that `toLower` turns into this letter. Any other character stays as it is.
let toUpper (c : Char) : Char =
  let below (distance : Nat) : Char = fromCode (code c - distance) in
  let isCapital (distance : Nat) : Bool = distanceToLower (below distance) == distance in
  if isCapital 32 then below 32
  else if isCapital 1 then below 1
  else if isCapital 80 then below 80
  else c
