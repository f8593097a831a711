module Main

let main : IO Unit = unit
