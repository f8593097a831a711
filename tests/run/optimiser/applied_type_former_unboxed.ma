-- What a function gives is a pair or a type, so it is not passed as two fields.
module X
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data I : Nat -> Set {}
fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }
fun R : Bool -> Set 1 { R true = Set; R false = Nat & Nat }
data Is : Bool -> Set { yes : Is true; no : Is false }
data Tags (b : Bool) { stop; more (t : Is b) (r : Tags b) }
fun tags : [b : Bool] -> Is b -> Nat -> Tags b { tags b t zero = stop; tags b t (succ k) = more t (tags b t k) }
data Fs (b : Bool) : Set 1 { end; fs (f : Nat -> R b) (g : R b -> Nat) (ts : Tags b) (r : Fs b) }
fun mk : (b : Bool) -> Nat -> Fs b
{ mk b zero = end
; mk true (succ k) = fs I (\ x -> k) (tags true yes k) (mk true k)
; mk false (succ k) = fs (\ n -> (n, k)) (\ x -> case x { (a, c) -> a }) (tags false no k) (mk false k) }
fun fib : Nat -> Nat & Nat { fib zero = (0, 1); fib (succ n) = case fib n { (a, c) -> (c, add a c) } }
fun go : [b : Bool] -> Tags b -> R b -> Nat
{ go b stop x = 0
; go b (more yes r) x = succ (go b r x)
; go b (more no r) (a, c) = add c (go b r (fib a)) }
fun all : [b : Bool] -> Fs b -> Nat
{ all b end = 0; all b (fs f g ts r) = let x = f 1 in add (g x) (add (go b ts x) (all b r)) }
let main (b : Bool) (n : Nat) : Nat = all b (mk b n)

-- run: true 3
-- out: 6
