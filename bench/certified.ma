-- Insertion-sorts twenty pseudo-random lists of length n into a type that admits only sorted ones; stresses decisions that carry erased proofs.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add y x)
}

fun mulOnto : Nat -> Nat -> Nat -> Nat
{ mulOnto sum x zero = sum
; mulOnto sum x (succ y) = mulOnto (add sum x) x y
}

fun divmod : Nat -> Nat -> Nat -> Nat -> Nat & Nat
{ divmod zero y q u = (q, u)
; divmod (succ x) y q zero = divmod x y (succ q) y
; divmod (succ x) y q (succ u) = divmod x y q u
}

fun sub : Nat -> Nat -> Nat
{ sub (succ x) (succ y) = sub x y
; sub x y = x
}

fun mod : Nat -> Nat -> Nat
{ mod x zero = x
; mod x (succ y) = case divmod x y zero y { (q, u) -> sub y u }
}

data Leq : Nat -> Nat -> Set
{ least : [n : Nat] -> Leq zero n
; both : [m, n : Nat] -> Leq m n -> Leq (succ m) (succ n)
}

data Ordered (m, n : Nat) : Set
{ ascending : [Leq m n] -> Ordered m n
; descending : [Leq n m] -> Ordered m n
}

fun order : (m, n : Nat) -> Ordered m n
{ order zero n = ascending (least n)
; order (succ m) zero = descending (least (succ m))
; order (succ m) (succ n) = case order m n
    { (ascending p) -> ascending (both m n p)
    ; (descending p) -> descending (both n m p)
    }
}

-- the sorted lists with no element under a bound
data Sorted : Nat -> Set
{ nil : [bound : Nat] -> Sorted bound
; cons : [bound : Nat] -> (x : Nat) -> [Leq bound x] -> Sorted x -> Sorted bound
}

fun insert : [bound : Nat] -> (x : Nat) -> [Leq bound x] -> Sorted bound -> Sorted bound
{ insert b x p (nil .b) = cons b x p (nil x)
; insert b x p (cons .b y q ys) = case order x y
    { (ascending r) -> cons b x p (cons x y r ys)
    ; (descending r) -> cons b y q (insert y x r ys)
    }
}

fun fill : Nat -> Nat -> Sorted zero -> Sorted zero
{ fill zero seed xs = xs
; fill (succ n) seed xs =
    fill n (mod (mulOnto zero seed 48271) 2147483647) (insert zero seed (least seed) xs)
}

fun checksum : [bound : Nat] -> Nat -> Sorted bound -> Nat
{ checksum b h (nil .b) = h
; checksum b h (cons .b x p xs) = checksum x (mod (mulOnto x h 31) 1000003) xs
}

fun rounds : Nat -> Nat -> Nat -> Nat
{ rounds n zero h = h
; rounds n (succ k) h = rounds n k (checksum zero h (fill n (succ k) (nil zero)))
}

let main : Nat -> Nat = \ n -> rounds n 20 zero
