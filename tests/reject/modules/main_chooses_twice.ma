-- The two arguments would each choose `A`, and not the same one.
module Entry
data Nat { zero; succ (n : Nat) }
data Bool { true; false }
data Is (A : Set) : Set -> Set { is : Is A A }
fun cast : [A, B : Set] -> Is A B -> A -> B { cast A B is a = a }
fun back : [A, B : Set] -> Is A B -> B -> A { back A B is a = a }
let main [A : Set] (p : Is Nat A) (q : Is A Bool) : Nat = back Nat A p (back A Bool q true)
