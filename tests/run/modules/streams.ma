-- Streams that refer to themselves. Each takes linear time.
-- flags: -I tests/library
-- skip: --eval -O0 --no-erase
import Lib.Base

cofun fibs : Stream Nat { fibs = 0 :: 1 :: zipWith (+) fibs (tail fibs) }

cofun merge : Stream Nat -> Stream Nat -> Stream Nat
{ merge xs@(x :: xs') ys@(y :: ys') = if x <= y then x :: merge xs' ys else y :: merge xs ys' }

cofun hamming : Stream Nat { hamming = 1 :: merge (smap (\ n -> 2 * n) hamming) (smap (\ n -> 3 * n) hamming) }

cofun alternate : {A : Set} -> Stream A -> Stream A { alternate (x :: _ :: xs) = x :: alternate xs }

eval let a = nth 100 fibs
eval let b = nth 6 hamming
eval let c = nth 5 (alternate fibs)

-- out: a = 354224848179261915075
-- out: b = 8
-- out: c = 55
