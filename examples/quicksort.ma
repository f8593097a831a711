-- Quicksort as one would write it anywhere. It recurses on filtered lists, which are no parts of its
-- argument. It still passes the termination check, because the type of `filterSized` says that the
-- list does not grow.
--
-- flags: --prelude --safe
-- run: --lines -
-- in: 31
-- in: 4
-- in: 15
-- in: 4
-- out: 4
-- out: 4
-- out: 15
-- out: 31

-- Sorts a list, and puts it in front of `rest`.
fun quicksort : [i : Size] -> SList Nat i -> (rest : List Nat) -> List Nat
{ quicksort i (snil (j < i)) rest = rest
; quicksort i (scons (j < i) pivot xs) rest =
    let low = filterSized Nat (\ x -> less x pivot) j xs in
    let high = filterSized Nat (\ x -> leq pivot x) j xs in
    quicksort j low (cons pivot (quicksort j high rest))
}

let main (numbers : List Nat) : List Nat = quicksort # (toSized Nat numbers) nil
