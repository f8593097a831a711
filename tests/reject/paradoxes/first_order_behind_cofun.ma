-- flags: --safe
-- A `cofun` abbreviates `Set`, so a box of functions passes for first-order data.

data Empty {}
data Nat { zero; succ (n : Nat) }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
cofun S : Set 1 { S = Set }
data Box ++(A : S) { box (a : A) }
sized data W ++(A : Set) : Size -> Set { w : [i : Size] -> Box (Nat -> A) -> W A $i }
fun get : [A : Set] -> W A # -> Nat -> A { get A (w i (box f)) = f }
fun toNat : SNat # -> Nat { toNat (sz i) = zero; toNat (ss i x) = succ (toNat x) }
fun from : Nat -> SNat # { from zero = sz #; from (succ n) = ss # (from n) }
fun up : [a, b : Nat] -> Id Nat a b -> Id Nat (succ a) (succ b) { up a .a refl = refl }
fun down : [a, b : Nat] -> Id Nat (succ a) (succ b) -> Id Nat a b { down a .a refl = refl }
fun ok : (n : Nat) -> Id Nat (toNat (from n)) n { ok zero = refl; ok (succ n) = up (toNat (from n)) n (ok n) }
fun pred : [i : Size] -> (n : Nat) -> (x : SNat $i) -> Id Nat (toNat x) (succ n) -> SNat i
{ pred i n (sz .i) (); pred i n (ss .i y) e = y }
fun predOk : [i : Size] -> (n : Nat) -> (x : SNat $i) -> (e : Id Nat (toNat x) (succ n)) -> Id Nat (toNat (pred i n x e)) n
{ predOk i n (sz .i) (); predOk i n (ss .i y) e = down (toNat y) n e }
let All (g : W (SNat #) #) : Set = (n : Nat) -> Id Nat (toNat (get (SNat #) g n)) n
let sh [j : Size] (g : W (SNat $j) #) (p : All g) (n : Nat) : SNat j = pred j n (get (SNat $j) g (succ n)) (p (succ n))
let shOk [j : Size] (g : W (SNat $j) #) (p : All g) : All (w # (box (sh j g p))) = \ n -> predOk j n (get (SNat $j) g (succ n)) (p (succ n))
fun loop : [i : Size] -> |i| -> SNat i -> (g : W (SNat i) #) -> All g -> Empty
{ loop .($ j) (sz j) g p = loop j (sh j g p zero) (w # (box (sh j g p))) (shOk j g p)
; loop .($ j) (ss j x) g p = loop j (sh j g p zero) (w # (box (sh j g p))) (shOk j g p)
}
let boom : Empty = loop # (sz #) (w # (box from)) ok
