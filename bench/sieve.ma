-- Sums the primes among the n numbers from 2 by crossing out multiples; stresses a deep stack of streams defined by copatterns.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

fun add : Nat -> Nat -> Nat
{ add x zero = x
; add x (succ y) = succ (add x y)
}

record Stream -(i : Size) { stream (head : Nat) (tail : [j < i] -> Stream j) } fields head, tail

fun from : [i : Size] -> Nat -> Stream i
{ from i n .head = n
; from i n .tail (j < i) = from j (succ n)
}

-- keeps k elements, then makes one zero, then keeps gap elements, and so on
fun cross : [i : Size] -> Nat -> Nat -> Stream i -> Stream i
{ cross i gap zero s .head = zero
; cross i gap zero s .tail (j < i) = cross j gap gap (s .tail j)
; cross i gap (succ k) s .head = s .head
; cross i gap (succ k) s .tail (j < i) = cross j gap k (s .tail j)
}

fun sieve : [i : Size] -> Stream i -> Stream i
{ sieve i s .head = s .head
; sieve i s .tail (j < i) = case s .head
    { zero -> sieve j (s .tail j)
    ; (succ p) -> sieve j (cross j p p (s .tail j))
    }
}

fun total : Nat -> Nat -> Stream # -> Nat
{ total zero sum s = sum
; total (succ n) sum s = total n (add sum (s .head)) (s .tail #)
}

let main : Nat -> Nat = \ n -> total n zero (sieve # (from # 2))
