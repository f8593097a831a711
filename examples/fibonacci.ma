-- A stream defined in terms of itself. Each element is computed once, so the time is linear.
--
-- flags: --prelude --safe
-- run: 12
-- out: first = cons 0 (cons 1 (cons 1 (cons 2 (cons 3 nil))))
-- out: 144

-- `zipStreams` needs `j` elements of each stream, and `fibonacci $j` has one more than that.
cofun fibonacci : [i : Size] -> Stream Nat i
{ fibonacci ($ i) = next i 0
    (case i { ($ j) -> next j 1 (zipStreams Nat Nat Nat add j (fibonacci j) (fibonacci $j .tail)) })
}

eval let first : List Nat = take Nat 5 (fibonacci #)

let main (n : Nat) : Nat = nth Nat n (fibonacci #)
