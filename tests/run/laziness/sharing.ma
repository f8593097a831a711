-- Work that is put off is still done only once: repeating it here takes 2^60 steps.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
fun if : [A : Set] -> Bool -> A -> A -> A { if A true t e = t; if A false t e = e }

fun both : Bool -> Bool -> Bool { both true b = b; both false b = false }

fun twice : Nat -> Bool -> Bool
{ twice zero b = b
; twice (succ n) b = let rest : Bool = twice n b in if Bool b (both rest rest) b
}

-- The second branch is shared by two leaves, and `rest` may be needed before it and in it.
fun joined : Nat -> Bool -> Bool
{ joined zero b = b
; joined (succ n) b =
    let rest : Bool = joined n b in
    case (b, n) : Bool & Nat
    { (false, m) -> false
    ; (true, m) -> case (rest, m) : Bool & Nat { (true, 100) -> false; other -> rest }
    }
}

let main (b : Bool) : Bool & Bool = (twice 60 b, joined 60 b)

-- run: true
-- out: (true, true)
