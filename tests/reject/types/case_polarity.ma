-- `case` gives its variables no polarity, so its scrutinee must be unrestricted.

data Nat { zero; succ : Nat -> Nat }
data Empty {}

let Plain ++(A : Set) : Set = case A { B -> B -> Empty }
let Paired +(A : Set) : Set = case (Nat, A) : Set & Set { (B, C) -> C -> B }
