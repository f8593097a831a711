import Std

let text : Nat = "three"
let character : String = 'c'
let negative : Nat = -3
let unclear : Int = -2 ^ 2
let shown : Id "ab" (reverse "ab") = refl
fun partial : Char -> Int -> Nat { partial 'a' 0 = 1 }
let main (n : Nat) : IO Unit = printLine n
