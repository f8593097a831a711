-- A program may run for ever only by going on performing commands.
import Std

cofun spin : IO Unit { spin = do { pure unit; spin } }
cofun perhaps : Bool -> IO Unit { perhaps b = do { when b (print "."); perhaps b } }
cofun oneSide : Bool -> IO Unit { oneSide b = do { if b then print "." else pure unit; oneSide b } }
fun echo : IO Unit { echo = do { line <- readAll; echo } }
