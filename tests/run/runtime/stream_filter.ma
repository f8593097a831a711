-- A function on streams is a filter, which stops when its input does.
-- run: --lines -
-- in: 1
-- in:
-- in:   20
-- out: 2
-- out: 21
-- run: --depth 2 -
-- in: 5
-- in: 6
-- in: never read
-- out: next 6 (next 7 ...)
-- run: --depth 2 'next 1 (next 2 ...)'
-- out: next 2 (next 3 ...)
-- run: --lines -
-- in: 1
-- in: two
-- out: 2
-- err: standard input:2:1: expected a natural number
-- status: 2
-- run: --lines 'next 1 ...'
-- out: 2
-- err: needs more of an argument that ends in `...`
-- status: 2

data Nat { zero; succ (n : Nat) }

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> A -> Stream A i -> Stream A ($ i)
}

cofun increment : [i : Size] -> Stream Nat i -> Stream Nat i
{ increment ($ i) (next .i x xs) = next i (succ x) (increment i xs)
}

let main : Stream Nat # -> Stream Nat # = increment #
