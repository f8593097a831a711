-- A statement of several commands counts as a command, and one that recurs stays an `IO`.
import Std

cofun chain : Nat -> IO Unit
{ chain n = print "a" >> print "b" >> if n == 0 then printLine "" else chain (n - 1) }

cofun branches : Nat -> IO Unit
{ branches n = do
  { if even n then do { print "c"; print "d" } else do { print "e"; when true (print "f") }
  ; if n == 0 then printLine "" else branches (n - 1)
  }
}

cofun inside : Nat -> IO Unit
{ inside n = do { if n == 0 then pure unit else do { print "("; inside (n - 1) }; print ")" } }

let framed (action : IO Unit) : IO Unit = do { do { print "["; action }; print "]" }

cofun through : Nat -> IO Unit { through n = print "." >> framed (when (n > 0) (through (n - 1))) }

cofun echo : IO Unit
{ echo = do { line <- print "> " >> readLine; case line { just text -> printLine text >> echo; nothing -> pure unit } } }

let folded : IO Unit = do { foldr (\ first rest -> first >> rest) (pure unit) (map print ["x", "y"]); printLine "" }

let main : IO Unit = folded >> chain 1 >> branches 1 >> inside 2 >> through 1 >> printLine "" >> echo >> printLine "."

-- in: one
-- out: xy
-- out: abab
-- out: efcd
-- out: (())).[.[]]
-- out: > one
-- out: > .
