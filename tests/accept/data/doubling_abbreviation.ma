-- flags: --safe
-- An abbreviation in a constructor is not unfolded to all its parts.

data Nat { zero; succ (n : Nat) }
let T0 (A : Set) : Set = A
let T1 (A : Set) : Set = T0 A -> T0 A
let T2 (A : Set) : Set = T1 A -> T1 A
let T3 (A : Set) : Set = T2 A -> T2 A
let T4 (A : Set) : Set = T3 A -> T3 A
let T5 (A : Set) : Set = T4 A -> T4 A
let T6 (A : Set) : Set = T5 A -> T5 A
let T7 (A : Set) : Set = T6 A -> T6 A
let T8 (A : Set) : Set = T7 A -> T7 A
let T9 (A : Set) : Set = T8 A -> T8 A
let T10 (A : Set) : Set = T9 A -> T9 A
let T11 (A : Set) : Set = T10 A -> T10 A
let T12 (A : Set) : Set = T11 A -> T11 A
let T13 (A : Set) : Set = T12 A -> T12 A
let T14 (A : Set) : Set = T13 A -> T13 A
let T15 (A : Set) : Set = T14 A -> T14 A
let T16 (A : Set) : Set = T15 A -> T15 A
let T17 (A : Set) : Set = T16 A -> T16 A
let T18 (A : Set) : Set = T17 A -> T17 A
let T19 (A : Set) : Set = T18 A -> T18 A
let T20 (A : Set) : Set = T19 A -> T19 A
let T21 (A : Set) : Set = T20 A -> T20 A
let T22 (A : Set) : Set = T21 A -> T21 A
let T23 (A : Set) : Set = T22 A -> T22 A
let T24 (A : Set) : Set = T23 A -> T23 A
let T25 (A : Set) : Set = T24 A -> T24 A
let T26 (A : Set) : Set = T25 A -> T25 A
let T27 (A : Set) : Set = T26 A -> T26 A
let T28 (A : Set) : Set = T27 A -> T27 A
let T29 (A : Set) : Set = T28 A -> T28 A
let T30 (A : Set) : Set = T29 A -> T29 A
let T31 (A : Set) : Set = T30 A -> T30 A
let T32 (A : Set) : Set = T31 A -> T31 A
data Holder { hold (x : T32 Nat) }
