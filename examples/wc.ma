-- Counts the lines, words and characters of standard input. It reads a chunk at a time, so it needs
-- little memory however long a line is.
--
-- in: the quick  brown fox
-- in: é
-- out: 2 5 23
import Std

data Counts { counts (lineEnds, wordStarts, characters : Nat) (isInWord : Bool) }

fun count : Counts -> Char -> Counts
{ count (counts lineEnds wordStarts characters isInWord) c =
    if isSpace c
    then counts (if c == '\n' then succ lineEnds else lineEnds) wordStarts (succ characters) false
    else counts lineEnds (if isInWord then wordStarts else succ wordStarts) (succ characters) true
}

fun report : Counts -> String
{ report (counts lineEnds wordStarts characters _) =
    unwords (map showNat [lineEnds, wordStarts, characters])
}

-- The input may never end, so this is a `cofun`. It is accepted because each round reads.
cofun countFrom : Counts -> IO Unit
{ countFrom sofar = do
    { chunk <- readChunk
    ; case chunk
        { just text -> countFrom (foldl count sofar text)
        ; nothing -> printLine (report sofar)
        }
    }
}

let main : IO Unit = countFrom (counts 0 0 0 false)
