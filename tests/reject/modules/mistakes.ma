-- Each mistake has one message, in the notation of the source.
-- flags: -I tests/library
import Lib.Base
data Int { pos (n : Nat); negsuc (n : Nat) }
fun addInt : Int -> Int -> Int { addInt a b = a }
infixl 6 + = addInt
let a : Bool = 1 + 2
let b (x : Bool) = x + x
let c = \ x y -> x + y
let d : List Nat = [1, true]
fun e : (n : Nat) -> List Nat -> Id (n + 0) n { e zero xs = refl; e (succ m) (y :: ys) = ?goal; e _ [] = ? }
let f : Nat = add 1 2 3
let g : Nat = add 1
let h = lenght
let i (x : Nat) = x <= x <= x
let j : Id 2 3 = refl
let k = map @Nat @Nat @# @Nat
fun l : Maybe Nat -> Nat { l (just a b) = a; l nil = 0 }
fun m : {i : Size} -> List @i Nat -> List @i Nat { m xs = 1 :: xs }
let n : Nat = _
data D (n : Nat) { d0 : D 0 }
fun o : Nat {}
let id {A : Set} (x : A) : A = x
let p = id Set
let q (f : Nat -> Nat) = f f
let r = \ x -> x x
let s = let (a :: _) = [1] in a
fun t : [b : Bool] -> Nat { t true = 0; t false = 1 }
let u = a
let v : Nat = if 1 then 2 else 3
let w = "x"
fail let x : Nat = true
check let y : Nat = 1
let z = y
let w2 = []
let w3 = refl @Nat
