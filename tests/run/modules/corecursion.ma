-- Corecursion that needs no size written.
-- flags: -I tests/library
import Lib.Base

data Unit { unit }
fun take : {A : Set} -> Nat -> Stream A -> List A { take 0 _ = []; take (succ n) (x :: xs) = x :: take n xs }
cofun iterate : {A : Set} -> (A -> A) -> A -> Stream A { iterate f x = x :: iterate f (f x) }
cofun nats : Stream Nat { nats = 0 :: smap succ nats }
cofun interleave : {A : Set} -> Stream A -> Stream A -> Stream A { interleave (x :: xs) ys = x :: interleave ys xs }
cofun sums : Nat -> Stream Nat -> Stream Nat { sums n s = let m = n + head s in m :: sums m (tail s) }
cofun swap : {A : Set} -> Stream A -> Stream A { swap (x :: xs) = x :: case xs { y :: ys -> y :: swap ys } }
cofun viaSwap : Stream Nat { viaSwap = 1 :: swap viaSwap }
let double (s : Stream Nat) : Stream Nat = smap (\ n -> n + n) s
cofun powers : Stream Nat { powers = 1 :: double powers }
cofun pointFree : Nat -> Stream Nat { pointFree = \ n -> n :: pointFree (succ n) }
cofun echo : Stream Nat { echo = 1 :: head echo :: echo }
mutual { cofun evens : Stream Nat { evens = 0 :: smap succ odds } cofun odds : Stream Nat { odds = smap succ evens } }
fun prepend : {A : Set} -> List A -> Stream A -> Stream A { prepend [] s = s; prepend (x :: xs) s = x :: prepend xs s }
cofun cycle : {A : Set} -> A -> List A -> Stream A { cycle x xs = x :: prepend xs (cycle x xs) }
let primes : Stream Nat = iterate succ 2

codata Colist (A : Set) { nil; cons (x : A) (xs : Colist A) }
infixr 5 :: = Colist.cons
cofun unfold : {A, S : Set} -> (S -> Maybe (A & S)) -> S -> Colist A
{ unfold f s = case f s { nothing -> []; just (a, t) -> a :: unfold f t } }

codata Process (A : Set) { done (a : A); put (n : Nat) (rest : Process A); get (k : Nat -> Process A) }
cofun andThen : {A, B : Set} -> Process A -> (A -> Process B) -> Process B
{ andThen (done a) k = k a; andThen (put n p) k = put n (andThen p k); andThen (get f) k = get (\ n -> andThen (f n) k) }
infixl 1 >>= = andThen
fun orElse : {A, B : Set} -> Maybe A -> (A -> Maybe B) -> Maybe B { orElse nothing _ = nothing; orElse (just a) k = k a }
infixl 1 >>= = orElse
let say (n : Nat) : Process Unit = put n (done unit)
cofun adder : Process Unit { adder = get (\ a -> do { b <- get done; say (a + b); adder }) }
let pair = do { a <- just 1; (b, c) <- just (2, 3); let d = a + b; just (d * c) }

codata Tree { node (label : Nat) (left, right : Tree) } fields label, left, right
cofun numbered : Nat -> Tree { numbered n = node n (numbered (2 * n)) (numbered (2 * n + 1)) }

eval let a = (take 4 nats, take 4 powers, take 4 (sums 0 nats), take 5 evens, take 5 (cycle 1 [2]), take 3 echo)
eval let b = pair
eval let c = numbered 1 .left .right .label
eval let d = unfold (\ n -> case n { 0 -> nothing; succ m -> just (n, m) }) 3
let third : Id (nth 25 (zipWith (+) nats nats)) 50 = refl
cofun fibs : Stream Nat { fibs = 0 :: 1 :: zipWith (+) fibs (tail fibs) }
let fib : Id (nth 15 fibs) 610 = refl
let large : Id (30 * 30) 900 = refl

-- out: a = (cons 0 (cons 1 (cons 2 (cons 3 nil))), cons 1 (cons 2 (cons 4 (cons 8 nil))), cons 0 (cons 1 (cons 3 (cons 6 nil))), cons 0 (cons 2 (cons 4 (cons 6 (cons 8 nil)))), cons 1 (cons 2 (cons 1 (cons 2 (cons 1 nil)))), cons 1 (cons 1 (cons 1 nil)))
-- out: b = just 9
-- out: c = 5
-- out: d = cons 3 (cons 2 (cons 1 nil))
