-- Wherever an `IO` is due a command may stand, and a loop is productive if each path performs one.
import Std

let greet (name : String) = printLine ("hello " ++ name)
let twice (action : String -> String -> IO Unit) : IO Unit = do { action "a" "b"; action "c" "d" }
let both (a, b : String) : Command Unit = print (a ++ b)

cofun countDown : Nat -> IO Unit
{ countDown n = do { if n == 0 then exit 3 else greet (showNat n); countDown (n - 1) }
}

cofun echo : IO Nat
{ echo = do
  { line <- (\ it -> map toUpper <$> it) <$> readLine
  ; case line { nothing -> pure 0; just text -> do { printLine text; succ <$> echo } }
  }
}

cofun main : IO Unit
{ main = do
  { words <- arguments
  ; forEach words greet
  ; twice both
  ; case words { [] -> printLine "none"; [_] -> pure unit; _ -> do { print "many"; printLine "!" } }
  ; when (length words > 2) (do { printError "too many"; exit 300; printLine "unreached" })
  ; lengths <- IO.collect words (\ word -> pure (length word))
  ; count <- echo
  ; printLine (showNat (count + sum lengths))
  ; if count > 0 then countDown count else main
  }
}

-- run:
-- in: one
-- in: two
-- out: abcdnone
-- out: ONE
-- out: TWO
-- out: 2
-- out: hello 2
-- out: hello 1
-- status: 3
-- run: --help -- ''
-- out: hello --help
-- out: hello --
-- out: hello 
-- out: abcdmany!
-- err: too many
-- status: 255
