--: sum a b = a + b
let sum : Nat -> Nat -> Nat = \ x -> \ y -> iterate Nat x (\ n -> succ n) y
--: sumInTail a b = a + b
let sumInTail : Nat -> Nat -> Nat = \ x -> \ y -> repeat Nat x (\ n -> succ n) y
--: product a b = a * b
let product : Nat -> Nat -> Nat = \ x -> \ y -> iterate Nat x (sum y) zero

--: nestedProduct a b = a * b
let nestedProduct : Nat -> Nat -> Nat
  = \ x -> \ y -> repeat Nat x (iterate Nat y (\ n -> succ n)) zero

--: previous a = a - 1
let previous : Nat -> Nat = recurse Nat zero (\ n -> \ r -> n)
let difference : Nat -> Nat -> Nat = \ x -> \ y -> iterate Nat y previous x
--: triangle a = (a + 1) * a / 2
let triangle : Nat -> Nat = recurse Nat zero (\ n -> \ r -> sum (succ n) r)
--: even a = if a % 2 == 0 then true else false
let even : Nat -> Bool = \ n -> iterate Bool n not true

--: previousByPairs a = a - 1
let previousByPairs : Nat -> Nat
  = \ n -> first (iterate Pair n (\ p -> pair (second p) (succ (second p))) (pair 0 0))

--: half a = a / 2
let half : Nat -> Nat
  = \ n -> first (repeat Pair n (\ p -> pair (second p) (succ (first p))) (pair 0 0))

--: remainder a b = a % b
let remainder : Nat -> Nat -> Nat
  = \ n -> \ m -> iterate Nat n (\ r -> if Nat (eq (succ r) m) zero (succ r)) zero

--: remainderBySubtracting a b = a % b
let remainderBySubtracting : Nat -> Nat -> Nat
  = \ n -> \ m -> repeat Nat n (\ r -> if Nat (lt r m) r (minus r m)) n

--: sumOfFunctions a b = a + b
let sumOfFunctions : Nat -> Nat -> Nat
  = recurse (Nat -> Nat) (\ y -> y) (\ n -> \ r -> \ y -> succ (r y))

--: atMost a b = if b < a then false else true
let atMost : Nat -> Nat -> Bool
  = recurse (Nat -> Bool) (\ y -> true)
      (\ n -> \ r -> recurse Bool false (\ y -> \ unused -> r y))

--: byRecursion a b = a * b
fun byRecursion : Nat -> Nat -> Nat
{ byRecursion zero y = zero
; byRecursion (succ x) y = iterate Nat y (\ n -> succ n) (byRecursion x y)
}

--: curriedSum a b = a + b
let curriedSum : Nat -> Nat -> Nat = \ x -> recurse Nat x (\ n -> \ r -> succ r)

--: curriedProduct a b = a * b
let curriedProduct : Nat -> Nat -> Nat
  = \ x -> let step : Nat -> Nat = curriedSum x in \ y -> repeat Nat y step zero

--: divmod a b = pair (a / (b + 1)) (a % (b + 1))
let divmod : Nat -> Nat -> Pair
  = \ n -> \ m -> iterate Pair n
      (\ p -> if Pair (eq (second p) m) (pair (succ (first p)) 0) (pair (first p) (succ (second p))))
      (pair 0 0)

fun compose : (Nat -> Nat) -> (Nat -> Nat) -> Nat -> Nat { compose f g x = f (g x) }

let church : Nat -> (Nat -> Nat) -> Nat -> Nat
  = \ n -> \ f -> iterate (Nat -> Nat) n (compose f) (\ x -> x)

--: churchSum a b = a + b
let churchSum : Nat -> Nat -> Nat = \ x -> \ y -> church x (\ n -> succ n) y
