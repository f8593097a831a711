-- Where the formatter leaves comments. This file is only parsed.

data Shape -- after a heading
{ circle -- after an item
  -- before an item
; square; -- after a semicolon
  triangle

; line
  -- after the last item
}

fun area : Shape -- before an arrow
    -> Nat -- before another
    -> Nat
{ area ({- inside -} circle) n {- a line -} = -- before a body
    n
}

let two : Nat -- before a sign
  = succ one

let pair =
  (one -- before a comma
  , two)

trustme -- after a modifier
let three = 3

mutual {
  -- before a declaration
  fun f : A {}
  -- after the last
}

{- at the end -}
