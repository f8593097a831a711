-- Decides n random 3-SAT formulas of 50 variables and 213 clauses by DPLL, and hashes the models and the effort.

data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data Maybe ++(A : Set) { nothing; just (a : A) }
data List ++(A : Set) { nil; cons (x : A) (xs : List A) }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}
fun mul : Nat -> Nat -> Nat
{ mul zero y = zero
; mul (succ x) y = add y (mul x y)
}
fun sub : Nat -> Nat -> Nat
{ sub x zero = x
; sub zero y = zero
; sub (succ x) (succ y) = sub x y
}
fun less : Nat -> Nat -> Bool
{ less x zero = false
; less zero (succ y) = true
; less (succ x) (succ y) = less x y
}
fun equal : Nat -> Nat -> Bool
{ equal zero zero = true
; equal (succ x) (succ y) = equal x y
; equal x y = false
}

-- division by y + 1: the quotient, and y less the remainder
fun divmod : Nat -> Nat -> Nat -> Nat -> Nat & Nat
{ divmod zero y q u = (q, u)
; divmod (succ x) y q zero = divmod x y (succ q) y
; divmod (succ x) y q (succ u) = divmod x y q u
}
fun div : Nat -> Nat -> Nat
{ div x zero = zero
; div x (succ y) = case divmod x y 0 y { (q, u) -> q }
}
fun mod : Nat -> Nat -> Nat
{ mod x zero = x
; mod x (succ y) = case divmod x y 0 y { (q, u) -> sub y u }
}

let random (r : Nat) : Nat = mod (mul 16807 r) 2147483647
let mix (h : Nat) (x : Nat) : Nat = mod (add (mul 31 h) x) 1000003

data Literal { pos (v : Nat); neg (v : Nat) }
let Clause : Set = List Literal
let Formula : Set = List Clause

fun opposite : Literal -> Literal
{ opposite (pos v) = neg v
; opposite (neg v) = pos v
}
fun code : Literal -> Nat
{ code (pos v) = mul 2 v
; code (neg v) = succ (mul 2 v)
}
fun same : Literal -> Literal -> Bool
{ same (pos v) (pos w) = equal v w
; same (neg v) (neg w) = equal v w
; same a b = false
}

fun length : [A : Set] -> List A -> Nat
{ length A nil = 0
; length A (cons x xs) = succ (length A xs)
}
fun member : Literal -> Clause -> Bool
{ member l nil = false
; member l (cons k ks) = case same l k { true -> true; false -> member l ks }
}
fun without : Literal -> Clause -> Clause
{ without l nil = nil
; without l (cons k ks) = case same l k { true -> without l ks; false -> cons k (without l ks) }
}

-- what is left of a formula once a literal is true
fun assume : Literal -> Formula -> Formula
{ assume l nil = nil
; assume l (cons c cs) = case member l c
    { true -> assume l cs
    ; false -> case member (opposite l) c
        { true -> cons (without (opposite l) c) (assume l cs)
        ; false -> cons c (assume l cs)
        }
    }
}

-- the first shortest clause, given the best so far and its length
fun shortest : Clause -> Nat -> Formula -> Clause
{ shortest best n nil = best
; shortest best n (cons c cs) =
    let m = length Literal c in
    case less m n { true -> shortest c m cs; false -> shortest best n cs }
}

data Outcome { outcome (model : Maybe (List Literal)) (steps : Nat) }

-- the fuel is the number of free variables, plus one
fun solve : Nat -> Formula -> List Literal -> Nat -> Outcome
{ solve fuel nil trail steps = outcome (just trail) steps
; solve zero f trail steps = outcome nothing steps
; solve (succ fuel) (cons c cs) trail steps =
    let f : Formula = cons c cs in
    case shortest c (length Literal c) cs
      { nil -> outcome nothing steps
      ; (cons l nil) -> solve fuel (assume l f) (cons l trail) (succ steps)
      ; (cons l _) -> case solve fuel (assume l f) (cons l trail) (succ steps)
          { (outcome nothing spent) ->
              solve fuel (assume (opposite l) f) (cons (opposite l) trail) (succ spent)
          ; found -> found
          }
      }
}

let variables : Nat = 50
let literal (r : Nat) : Literal =
  let v = mod (div r 2) variables in case mod r 2 { zero -> pos v; (succ _) -> neg v }

fun generate : Nat -> Nat -> Formula -> Formula & Nat
{ generate zero r f = (f, r)
; generate (succ k) r f =
    let a = random r in
    let b = random a in
    let c = random b in
    generate k c (cons (cons (literal a) (cons (literal b) (cons (literal c) nil))) f)
}

fun digest : Nat -> List Literal -> Nat
{ digest h nil = h
; digest h (cons l ls) = digest (mix h (code l)) ls
}

fun rounds : Nat -> Nat -> Nat -> Nat
{ rounds zero r h = h
; rounds (succ n) r h = case generate 213 r nil
    { (f, next) -> case solve (succ variables) f nil 0
        { (outcome nothing steps) -> rounds n next (mix h steps)
        ; (outcome (just trail) steps) -> rounds n next (digest (mix h steps) trail)
        }
    }
}

let main (n : Nat) : Nat = rounds n 1 0
