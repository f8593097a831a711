-- Commands as the arguments of polymorphic functions, and helpers of several commands.
import Std

let prompt (question : String) : Command (Maybe String) = do { print question; print " "; readLine }
let shout : Command (Maybe String) = (\ line -> map toUpper <$> line) <$> prompt "?"

cofun echo : IO Unit
{ echo = do { line <- shout; case line { just text -> printLine text >> echo; nothing -> printLine "." } }
}

let main : IO Unit = do
{ either printError (\ text -> forEach (lines text) printLine) (right "a\nb")
; maybe (printLine "none") (\ _ -> pure unit) (readNat "x")
; n <- maybe (exit 1) pure (readNat "2")
; let actions = [print "c", pure unit, forRange 7 n (\ i -> print (showNat i))]
; forEach actions (\ action -> action) >> printLine ""
; echo
}

-- in: one
-- out: a
-- out: b
-- out: none
-- out: c78
-- out: ? ONE
-- out: ? .
