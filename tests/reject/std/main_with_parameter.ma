import Std

let main (name : String) : IO Unit = printLine name
