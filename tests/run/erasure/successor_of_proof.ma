-- Under `--no-erase`, `succ k` is kept where `k` is itself not computed, so it must not run early.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Trail : Set { end : Trail; step : [Nat] -> Trail -> Trail }

fun walk : [Nat] -> Nat -> Trail
{ walk k zero = end
; walk k (succ n) = step k (walk (succ k) n)
}

fun half : Nat -> Nat { half (succ (succ n)) = succ (half n); half n = zero }

let main (n : Nat) : Trail = walk (half n) n

-- run: 2
-- out: 2
