-- Reads JSON (RFC 8259) from standard input, and prints it indented. Numbers and strings stay as they
-- were written. Bad input gets its line and column on standard error, and the status 1.
--
-- Each parser gives the text that is left. Its inferred type says that this is no longer than the text
-- that it was given, which is why the parsers may call each other and need no fuel.
--
-- run:
-- in: {"a": [1.50e+3, {}], "b\u00e9":null}
-- out: {
-- out:   "a": [
-- out:     1.50e+3,
-- out:     {}
-- out:   ],
-- out:   "b\u00e9": null
-- out: }
-- run:
-- in: [1,
-- in:  02]
-- err: line 2, column 3: expected `,` or `]`
-- status: 1
import Std

-- The first so many characters of a text.
data Slice { slice (start : String) (width : Nat) }

sized data Json
{ scalar (spelling : Slice)
; array (elements : List Json)
; object (members : List (Slice & Json))
}

-- What was expected, and the text from where it was missing.
data Fault { fault (wanted, rest : String) }

let Parsed (A : Set) : Set = Either Fault (A & String)

let expected {A : Set} (wanted, rest : String) : Either Fault A = left (fault wanted rest)

let skipSpace (text : String) : String =
  dropWhile (\ c -> c == ' ' || c == '\n' || c == '\t' || c == '\r') text

-- A scanner is told how wide a scalar is so far, and adds what it passes over.

fun moreDigits : Nat -> String -> Nat & String
{ moreDigits width whole@(c :: rest) =
    if isDigit c then moreDigits (width + 1) rest else (width, whole)
; moreDigits width end = (width, end)
}

let digits (width : Nat) (text : String) : Parsed Nat =
  let (wider, rest) = moreDigits width text in
  if wider > width then right (wider, rest) else expected "a digit" text

fun signed : Nat -> String -> Parsed Nat
{ signed width ('+' :: rest) = digits (width + 1) rest
; signed width ('-' :: rest) = digits (width + 1) rest
; signed width text = digits width text
}

let unsigned (width : Nat) (text : String) : Parsed Nat = do
  { (width, text) <- case text { '0' :: rest -> right (width + 1, rest); _ -> digits width text }
  ; (width, text) <- case text { '.' :: rest -> digits (width + 1) rest; _ -> right (width, text) }
  ; case text
      { 'e' :: rest -> signed (width + 1) rest
      ; 'E' :: rest -> signed (width + 1) rest
      ; _ -> right (width, text)
      }
  }

-- A string, after its opening quote.
fun quoted : Nat -> String -> Parsed Nat
{ quoted width ('"' :: rest) = right (width + 1, rest)
; quoted width ('\\' :: 'u' :: rest) =
    if length (filter Char.isHexDigit (take 4 rest)) == 4 then quoted (width + 2) rest
    else expected "four hexadecimal digits" rest
; quoted width ('\\' :: escape@(c :: rest)) =
    if any (\ allowed -> c == allowed) "\"\\/bfnrt" then quoted (width + 2) rest
    else expected "an escape" escape
; quoted width whole@(c :: rest) =
    if c < ' ' then expected "`\"`" whole else quoted (width + 1) rest
; quoted _ [] = expected "`\"`" []
}

let keyword (word, text : String) : Parsed Nat = case String.stripPrefix word text
  { just rest -> right (length word, rest)
  ; nothing -> expected "a value" text
  }

fun scan : String -> Parsed Nat
{ scan ('"' :: rest) = quoted 1 rest
; scan ('-' :: rest) = unsigned 1 rest
; scan text@('t' :: _) = keyword "true" text
; scan text@('f' :: _) = keyword "false" text
; scan text@(c :: _) = if isDigit c then unsigned 0 text else keyword "null" text
; scan [] = expected "a value" []
}

-- A member's name, and its colon.
fun name : String -> Parsed Slice
{ name text@('"' :: rest) = do
    { (width, rest) <- quoted 1 rest
    ; case skipSpace rest
        { ':' :: more -> right (slice text width, more)
        ; other -> expected "`:`" other
        }
    }
; name other = expected "a name in quotes" other
}

mutual {
  fun value : String -> Parsed Json
  { value text = case skipSpace text
      { '[' :: rest -> case skipSpace rest
          { ']' :: more -> right (array [], more)
          ; more -> elements [] more
          }
      ; '{' :: rest -> case skipSpace rest
          { '}' :: more -> right (object [], more)
          ; more -> members [] more
          }
      ; start -> do { (width, rest) <- scan start; right (scalar (slice start width), rest) }
      }
  }

  -- The first argument has those so far, the last one first.
  fun elements : List Json -> String -> Parsed Json
  { elements sofar text = do
      { (element, rest) <- value text
      ; case skipSpace rest
          { ',' :: more -> elements (element :: sofar) more
          ; ']' :: more -> right (array (reverse (element :: sofar)), more)
          ; other -> expected "`,` or `]`" other
          }
      }
  }

  fun members : List (Slice & Json) -> String -> Parsed Json
  { members sofar text = do
      { (key, rest) <- name (skipSpace text)
      ; (member, rest) <- value rest
      ; case skipSpace rest
          { ',' :: more -> members ((key, member) :: sofar) more
          ; '}' :: more -> right (object (reverse ((key, member) :: sofar)), more)
          ; other -> expected "`,` or `}`" other
          }
      }
  }
}

let document (text : String) : Either Fault Json = do
  { (json, rest) <- value text
  ; case skipSpace rest { [] -> right json; other -> expected "the end of the input" other }
  }

fun spell : Slice -> String -> String
{ spell (slice start width) after = take width start ++ after }

-- Prints each item, with a comma after all but the last.
fun separated : {A : Set} -> (A -> String -> IO Unit) -> List A -> IO Unit
{ separated _ [] = pure unit
; separated write [last] = write last ""
; separated write (item :: more) = do { write item ","; separated write more }
}

-- Prints a value between two texts. Indenting stops at 50 levels, or the output would be quadratic.
fun write : Nat -> (String -> String) -> Json -> String -> IO Unit
{ write depth before json after =
    let line (text : String) : IO Unit = printLine (replicate (2 * min depth 50) ' ' ++ text) in
    case json
      { scalar spelling -> line (before (spell spelling after))
      ; array [] -> line (before ("[]" ++ after))
      ; object [] -> line (before ("{}" ++ after))
      ; array items -> do
          { line (before "[")
          ; separated (write (depth + 1) (\ text -> text)) items
          ; line (']' :: after)
          }
      ; object items -> do
          { line (before "{")
          ; separated (\ (key, item) -> write (depth + 1) (\ text -> spell key (": " ++ text)) item)
              items
          ; line ('}' :: after)
          }
      }
}

fun describe : String -> Fault -> String
{ describe text (fault wanted rest) =
    let advance (place : Nat & Nat) (c : Char) : Nat & Nat =
      if c == '\n' then (fst place + 1, 1) else (fst place, snd place + 1) in
    let (line, column) = foldl advance (1, 1) (take (length text - length rest) text) in
    "line " ++ showNat line ++ ", column " ++ showNat column ++ ": expected " ++ wanted
}

let main : IO Unit = do
  { text <- String.withoutMark <$> readAll
  ; case document text
      { right json -> write 0 (\ text -> text) json ""
      ; left problem -> do { printError (describe text problem); exit 1 }
      }
  }
