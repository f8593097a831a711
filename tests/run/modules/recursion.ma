-- Recursion that needs no size written.
-- flags: -I tests/library
import Lib.Base

let String : Set = List Nat
let Parser (A : Set) : Set = String -> Maybe (A & String)
let id {A : Set} (x : A) : A = x
fun fst : {A, B : Set} -> A & B -> A { fst (a, _) = a }
fun snd : {A, B : Set} -> A & B -> B { snd (_, b) = b }
fun foldr : {A, B : Set} -> (A -> B -> B) -> B -> List A -> B { foldr f z [] = z; foldr f z (x :: xs) = f x (foldr f z xs) }
fun length : {A : Set} -> List A -> Nat { length [] = 0; length (_ :: xs) = succ (length xs) }
fun drop : {A : Set} -> Nat -> List A -> List A { drop (succ n) (_ :: xs) = drop n xs; drop _ xs = xs }
fun take : {A : Set} -> Nat -> List A -> List A { take (succ n) (x :: xs) = x :: take n xs; take _ _ = [] }
fun take' : {A : Set} -> Nat -> List A -> List A { take' _ [] = []; take' 0 (_ :: _) = []; take' (succ n) (x :: xs) = x :: take' n xs }
fun span : {A : Set} -> (A -> Bool) -> List A -> List A & List A
{ span p [] = ([], []); span p all@(x :: xs) = if p x then let (a, b) = span p xs in (x :: a, b) else ([], all) }

fun chunks : {A : Set} -> List A -> List (List A) { chunks [] = []; chunks (x :: xs) = (x :: take' 1 xs) :: chunks (drop 1 xs) }
fun groups : List Nat -> List (List Nat)
{ groups [] = []; groups (x :: xs) = let parts = span (\ y -> y <= x) xs in (x :: fst parts) :: groups (snd parts) }

fun halves : {A : Set} -> List A -> List A & List A
{ halves [] = ([], []); halves (x :: xs) = let (a, b) = halves xs in (x :: b, a) }
fun merge : List Nat -> List Nat -> List Nat
{ merge xs@(x :: xs') ys@(y :: ys') = if x <= y then x :: merge xs' ys else y :: merge xs ys'; merge [] ys = ys; merge xs [] = xs }
fun mergeSort : List Nat -> List Nat
{ mergeSort (x :: y :: rest) = let (a, b) = halves rest in merge (mergeSort (x :: a)) (mergeSort (y :: b)); mergeSort xs = xs }

fun gcd : Nat -> Nat -> Nat
{ gcd 0 n = n; gcd m 0 = m; gcd (succ m) (succ n) = if m <= n then gcd (succ m) (n - m) else gcd (m - n) (succ n) }
fun half : Nat -> Nat { half 0 = 0; half 1 = 0; half (succ (succ n)) = succ (half n) }
fun log : Nat -> Nat { log 0 = 0; log 1 = 0; log (succ (succ n)) = succ (log (succ (half n))) }
fun ack : Nat -> Nat -> Nat { ack 0 n = succ n; ack (succ m) 0 = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }
fun larger : Nat -> Nat -> Nat { larger 0 n = n; larger m 0 = m; larger (succ m) (succ n) = succ (larger m n) }
fun both : Nat -> Nat { both (succ (succ n)) = both (larger n (half n)); both n = n }
fun viaId : Nat -> Nat { viaId 0 = 0; viaId (succ n) = viaId (id (id n)) }
fun viaLet : Nat -> Nat { viaLet 0 = 0; viaLet (succ n) = let m : Nat = n - 1 in let f = \ k -> k - 1 in viaLet (f m) }
fun viaCase : List Nat -> Nat { viaCase [] = 0; viaCase (x :: xs) = viaCase (case xs { [] -> []; _ :: ys -> ys }) }
let shorter (xs : String) = drop 1 (filter (\ x -> 1 <= x) xs)
fun viaInferred : String -> Nat { viaInferred [] = 0; viaInferred (_ :: xs) = succ (viaInferred (shorter xs)) }
fun nub : List Nat -> List Nat { nub [] = []; nub (x :: xs) = x :: nub (xs |> filter (\ y -> succ x <= y)) }

fun digits : Parser Nat { digits (0 :: rest) = just (0, rest); digits (_ :: rest) = case digits rest { just (n, more) -> just (succ n, more); nothing -> nothing }; digits [] = nothing }
fun many : String -> List Nat { many [] = []; many (_ :: s) = case digits s { nothing -> []; just (n, rest) -> n :: many rest } }

mutual { sized data Tree (A : Set) { node (a : A) (f : Forest A) } sized data Forest (A : Set) { none; some (t : Tree A) (f : Forest A) } }
mutual { fun size : {A : Set} -> Tree A -> Nat { size (node _ f) = succ (sizes f) } fun sizes : {A : Set} -> Forest A -> Nat { sizes none = 0; sizes (some t f) = size t + sizes f } }
sized data Json { number (n : Nat); array (items : List Json); object (members : List (Nat & Json)) }
fun depth : Json -> Nat
{ depth (number _) = 0
; depth (array items) = succ (foldr (\ j d -> larger (depth j) d) 0 items)
; depth (object members) = succ (foldr larger 0 (map (\ (_, j) -> depth j) members))
}
sized data Ord { z; s (o : Ord); lim (f : Nat -> Ord) }
fun plus : Ord -> Ord -> Ord { plus a z = a; plus a (s b) = s (plus a b); plus a (lim f) = lim (\ n -> plus a (f n)) }

eval let a = mergeSort [5, 3, 9, 1, 4]
eval let b = (gcd 12 18, log 1000, both 9, viaInferred [1, 2, 0, 3, 4])
eval let c = groups [3, 1, 2, 5, 4]
eval let d = depth (object [(1, array [number 2, array []])])

-- out: a = cons 1 (cons 3 (cons 4 (cons 5 (cons 9 nil))))
-- out: b = (6, 9, 1, 2)
-- out: c = cons (cons 3 (cons 1 (cons 2 nil))) (cons (cons 5 (cons 4 nil)) nil)
-- out: d = 3
