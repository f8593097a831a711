data Nat { zero; suc (n : Nat) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
fun first : Nat -> Nat -> Nat { first a b = a }
fun minusTwo : Nat -> Nat { minusTwo <| suc (suc n) = n; minusTwo _ = zero }

let left : Id Nat (suc <| suc <| zero) 2 = refl
-- The pipe associates to the right, so this is `first 2 1`.
let right : Id Nat (1 |> 2 |> first) 2 = refl
let piped : Id Nat (minusTwo 5) 3 = refl

let pairBindsTighter : Nat & Nat -> Nat = \ p -> case p { (a, _) -> a }
let bodyTakesCommas : Nat -> Nat & Nat & Nat = \ n -> n, n, n
let twice (i : Size) : Size = 2 * i + $i
fun Level : Set 1 -> Nat -> Set 1 { Level A n = A }
let setTakesNoLevel : Set 1 = Level Set zero

data List { nil; cons (n : Nat) (rest : List) }
fun second : List -> Nat { second (cons _ <| cons n _) = n; second _ = zero }
let nested : Id Nat (second <| cons 1 <| cons 2 nil) 2 = refl
