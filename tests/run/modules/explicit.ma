-- The paper's explicit forms are legal in a module too.
module Explicit
data Empty {}
data Unit { unit }
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data Prod ++(A : Set) ++(B : Set) { pair (a : A) (b : B) }
data List ++(A : Set) { nil; cons (x : A) (xs : List A) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }
fun leq : Nat -> Nat -> Bool { leq zero y = true; leq (succ x) zero = false; leq (succ x) (succ y) = leq x y }
fun not : Bool -> Bool { not true = false; not false = true }
fun subst : [A : Set] -> [P : A -> Set] -> [a, b : A] -> [Id A a b] -> P a -> P b { subst A P a .a refl x = x }
fun cong : [A, B : Set] -> [f : A -> B] -> [a, b : A] -> [Id A a b] -> Id B (f a) (f b) { cong A B f a .a refl = refl }
fun addZero : (n : Nat) -> Id Nat (add n zero) n { addZero zero = refl; addZero (succ n) = cong Nat Nat succ (add n zero) n (addZero n) }
data Vec ++(A : Set) : Nat -> Set { vnil : Vec A zero; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n) }
fun append : [A : Set] -> [m, n : Nat] -> Vec A m -> Vec A n -> Vec A (add m n)
{ append A .zero n vnil ys = ys; append A .(succ m) n (vcons m x xs) ys = vcons (add m n) x (append A m n xs ys) }
let pad [A : Set] [n : Nat] (v : Vec A n) : Vec A n = subst Nat (Vec A) (add n zero) n (addZero n) (append A n zero v vnil)
data Ty { nat; arr (a : Ty) (b : Ty) }
fun El : Ty -> Set { El nat = Nat; El (arr a b) = El a -> El b }
data Var : List Ty -> Ty -> Set { here [g : List Ty] [a : Ty] : Var (cons a g) a; there [g : List Ty] [a, b : Ty] (v : Var g a) : Var (cons b g) a }
data Tm : List Ty -> Ty -> Set
{ lit [g : List Ty] (n : Nat) : Tm g nat; var [g : List Ty] [a : Ty] (v : Var g a) : Tm g a
; lam [g : List Ty] [a, b : Ty] (t : Tm (cons a g) b) : Tm g (arr a b)
; app [g : List Ty] [a, b : Ty] (f : Tm g (arr a b)) (x : Tm g a) : Tm g b }
fun Env : List Ty -> Set { Env nil = Unit; Env (cons a g) = Prod (El a) (Env g) }
fun look : [g : List Ty] -> [a : Ty] -> Var g a -> Env g -> El a
{ look .(cons a g) .a (here g a) (pair x e) = x; look .(cons b g) .a (there g a b v) (pair x e) = look g a v e }
fun run : [g : List Ty] -> [a : Ty] -> Tm g a -> Env g -> El a
{ run .g .nat (lit g n) e = n; run .g .a (var g a v) e = look g a v e
; run .g .(arr a b) (lam g a b t) e = \ x -> run (cons a g) b t (pair x e)
; run .g .b (app g a b f x) e = run g (arr a b) f e (run g a x e) }
sized data SList ++(A : Set) : Size -> Set { snil : [i : Size] -> SList A $i; scons : [i : Size] -> A -> SList A i -> SList A $i }
fun filter : [A : Set] -> (A -> Bool) -> [i : Size] -> SList A i -> SList A i
{ filter A p i (snil (i > j)) = snil j
; filter A p i (scons (i > j) x xs) = case p x { true -> scons j x (filter A p j xs); false -> filter A p j xs } }
fun qsort : [i : Size] -> SList Nat i -> List Nat -> List Nat
{ qsort i (snil (i > j)) r = r
; qsort i (scons (i > j) x xs) r = qsort j (filter Nat (\ y -> leq y x) j xs) (cons x (qsort j (filter Nat (\ y -> not (leq y x)) j xs) r)) }
sized data SNat : Size -> Set { z : [i : Size] -> SNat $i; s : [i : Size] -> SNat i -> SNat $i }
fun max2 : [i : Size] -> SNat i -> SNat i -> SNat i
{ max2 i (z (i > j)) n = n; max2 i m (z (i > j)) = m; max2 i (s (i > j) m) (s (i > k) n) = s (max j k) (max2 (max j k) m n) }
fun Ary : Nat -> Set -> Set { Ary zero A = A; Ary (succ n) A = A -> Ary n A }
fun maxs : (n : Nat) -> [i : Size] -> SNat i -> Ary n (SNat i) { maxs zero i m = m; maxs (succ n) i m = \ l -> maxs n i (max2 i m l) }
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> A -> Stream A i -> Stream A $i }
cofun repeat : [A : Set] -> A -> [i : Size] -> Stream A i { repeat A a ($ i) = next i a (repeat A a i) }
cofun map : [A, B : Set] -> [i : Size] -> (A -> B) -> Stream A i -> Stream B i { map A B ($ i) f (next .i x xs) = next i (f x) (map A B i f xs) }
sized codata Bisim (A : Set) : Size -> Stream A # -> Stream A # -> Set
{ bisim : [i : Size] -> [a : A] -> [as, bs : Stream A #] -> Bisim A i as bs -> Bisim A $i (next # a as) (next # a bs) }
cofun mapRepeat : [A, B : Set] -> (f : A -> B) -> (a : A) -> [i : Size] -> Bisim B i (repeat B (f a) #) (map A B # f (repeat A a #))
{ mapRepeat A B f a ($ i) = bisim i (f a) (repeat B (f a) #) (map A B # f (repeat A a #)) (mapRepeat A B f a i) }
sized data Read (A : Set) ++(X : Set) : Size -> Set { get : [i : Size] -> (A -> Read A X i) -> Read A X $i; done : [i : Size] -> X -> Read A X $i }
sized codata SP (A : Set) ++(B : Set) : Size -> Set { sp : [i : Size] -> Read A (Prod B (SP A B i)) # -> SP A B $i }
fun feed : [A, X : Set] -> [i : Size] -> Read A X i -> Stream A # -> Prod X (Stream A #)
{ feed A X i (get (i > j) f) (next .# a as) = feed A X j (f a) as; feed A X i (done (i > j) x) as = pair x as }
cofun eat : [A, B : Set] -> [i : Size] -> SP A B i -> Stream A # -> Stream B i
{ eat A B ($ i) (sp .i r) as = case feed A (Prod B (SP A B i)) # r as { (pair (pair b p) rest) -> next i b (eat A B i p rest) } }
cofun sums : [i : Size] -> SP Nat Nat i { sums ($ i) = sp i (get # (\ a -> get # (\ b -> done # (pair (add a b) (sums i))))) }
sized codata IO ++(A : Set) : Size -> Set
{ ret : [i : Size] -> A -> IO A $i; put : [i : Size] -> Nat -> IO A i -> IO A $i; ask : [i : Size] -> (Nat -> IO A i) -> IO A $i }
cofun bind : [A, B : Set] -> [i : Size] -> IO A i -> (A -> IO B i) -> IO B i
{ bind A B ($ i) (ret .i a) k = k a
; bind A B ($ i) (put .i n m) k = put i n (bind A B i m k)
; bind A B ($ i) (ask .i f) k = ask i (\ n -> bind A B i (f n) k) }
cofun echo : [i : Size] -> IO Unit i { echo ($ i) = ask i (\ n -> bind Unit Unit i (put # n (ret # unit)) (\ u -> echo i)) }
fun hd : [A : Set] -> Stream A # -> A { hd A (next .# a as) = a }
eval let a : Nat = hd Nat (eat Nat Nat # (sums #) (repeat Nat 2 #))
eval let b : List Nat = qsort # (scons # 3 (scons # 1 (scons # 2 (snil #)))) nil
eval let c : Nat = run nil nat (app nil nat nat (lam nil nat nat (var (cons nat nil) nat (here nil nat))) (lit nil 7)) unit

-- out: a = 4
-- out: b = cons 1 (cons 2 (cons 3 nil))
-- out: c = 7
