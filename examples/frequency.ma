-- Prints the ten commonest words of the files that it is given, or else of standard input.
--
-- run:
-- in: The cat, and the other cat. The end!
-- out: 3 the
-- out: 2 cat
-- out: 1 and
-- out: 1 end
-- out: 1 other
-- run: missing.txt
-- err: frequency: missing.txt: No such file or directory
-- status: 1
import Std

let Tally : Set = Map String Nat

let countWords (tally : Tally) (text : String) : Tally =
  let count (sofar : Tally) (word : String) : Tally =
    Map.update (map toLower word) (\ seen -> fromMaybe 0 seen + 1) sofar in
  foldl count tally (String.runs isAlpha text)

fun countFiles : Tally -> List String -> IO Tally
{ countFiles tally [] = pure tally
; countFiles tally (path :: paths) = do
    { file <- readFile path
    ; case file
        { right text -> countFiles (countWords tally text) paths
        ; left reason -> do { printError ("frequency: " ++ path ++ ": " ++ reason); exit 1 }
        }
    }
}

let main : IO Unit = do
  { paths <- arguments
  ; let none = Map.empty String.compare
  ; tally <- if isEmpty paths then countWords none <$> readAll else countFiles none paths
    -- The sort is stable, so words that are equally common stay in the order of a dictionary.
  ; let commonest = take 10 (sortBy (\ a b -> snd a > snd b) (Map.toList tally))
  ; forEach commonest (\ (word, times) -> printLine (showNat times ++ " " ++ word))
  }
