-- A Unix filter: for each number that it reads, it prints the mean and the largest so far.
-- Its type promises one line of output for each line of input.
--
--     seq 10 10 50 | miniagdac --prelude --run examples/average.ma -- --lines -
--
-- flags: --prelude --safe
-- run: --lines -
-- in: 10
-- in: 30
-- in: 5
-- out: (10, 10)
-- out: (20, 30)
-- out: (15, 30)

cofun summaries : (count, total, peak : Nat) -> [i : Size] -> Stream Nat i -> Stream (Nat & Nat) i
{ summaries count total peak ($ i) (next .i x xs) =
    let total' : Nat = add total x in
    let peak' : Nat = larger peak x in
    next i (div total' (succ count), peak') (summaries (succ count) total' peak' i xs)
}

let main (samples : Stream Nat #) : Stream (Nat & Nat) # = summaries 0 0 0 # samples
