-- The sieve of Eratosthenes on an endless stream.
--
-- `sieve` calls itself on a stream that `crossOut` has changed. No syntactic rule could see that this
-- keeps producing, but the sizes do: `crossOut` gives as many elements as it takes.
--
-- flags: --prelude --safe
-- run: --lines 20
-- out: 2
-- out: 3
-- out: 5
-- out: 7
-- out: 11
-- out: 13
-- out: 17
-- out: 19

-- A number that is crossed out keeps its place, as `nothing`.
let Candidates -(i : Size) : Set = Stream (Maybe Nat) i

-- Passes `gap` places and crosses out the next, and from there on every `step`th.
cofun crossOut : (step, gap : Nat) -> [i : Size] -> Candidates i -> Candidates i
{ crossOut step zero ($ i) (next .i x xs) = next i nothing (crossOut step (pred step) i xs)
; crossOut step (succ gap) ($ i) (next .i x xs) = next i x (crossOut step gap i xs)
}

cofun sieve : [i : Size] -> Candidates i -> Candidates i
{ sieve ($ i) (next .i nothing xs) = next i nothing (sieve i xs)
; sieve ($ i) (next .i (just p) xs) = next i (just p) (sieve i (crossOut p (pred p) i xs))
}

fun survivors : Nat -> Candidates # -> List Nat
{ survivors zero xs = nil
; survivors (succ n) (next .# nothing xs) = survivors n xs
; survivors (succ n) (next .# (just p) xs) = cons p (survivors n xs)
}

-- The primes up to `limit`.
let main (limit : Nat) : List Nat =
  survivors (pred limit) (sieve # (mapStream Nat (Maybe Nat) (\ n -> just n) # (from 2)))
