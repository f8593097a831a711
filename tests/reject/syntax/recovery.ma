-- Each mistake is reported once, and the uses of a broken declaration not at all.
data Nat { zero; suc (n : Nat }

fun double : Nat -> Nat
{ double zero = zero
; double (suc n) = suc (suc (double n))
}

let broken : Set =
  let A : = Set in
  let B = A in B

mutual {
  fun even : Set -> Set { even A = ) }
  fun odd : Set -> Set { odd A = even A }
}

let user : Set -> Set = odd
let last : Set = Unknown
