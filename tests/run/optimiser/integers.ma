-- Integers that are read and shown, with operations that become the machine's, up to its edges.
-- flags: --prelude
-- skip: --eval -O0
-- run: 'pos 7' 'negsuc 1'
-- out: results (pos 5) (negsuc 13) (negsuc 2) (negsuc 3) (negsuc 0) (negsuc 1)
-- run: 'negsuc 6' 'pos 2'
-- out: results (negsuc 4) (negsuc 13) (negsuc 2) (negsuc 3) (pos 1) (negsuc 6)
-- run: 'negsuc 7' 'negsuc 1'
-- out: results (negsuc 9) (pos 16) (pos 4) (pos 4) (pos 0) (negsuc 7)
-- run: 'negsuc 2' 'pos 0'
-- out: results (negsuc 2) (pos 0) (pos 0) (pos 0) (negsuc 2) (negsuc 2)
-- run: 'negsuc 4611686018427387903' 'negsuc 0'
-- out: results (negsuc 4611686018427387904) (pos 4611686018427387904) (pos 4611686018427387904) (pos 4611686018427387904) (pos 0) (negsuc 4611686018427387903)
-- run: 'pos 4611686018427387903' 'pos 1'
-- out: results (pos 4611686018427387904) (pos 4611686018427387903) (pos 4611686018427387903) (pos 4611686018427387903) (pos 0) (pos 1)
-- run: 'negsuc 1180591620717411303428' 'pos 8589934592'
-- out: results (negsuc 1180591620708821368836) (negsuc 10141204801825835212016575315967) (negsuc 137438953471) (negsuc 137438953472) (pos 8589934587) (negsuc 1180591620717411303428)
-- run: 'pos 2147483648' 'negsuc 2147483647'
-- out: results (pos 0) (negsuc 4611686018427387903) (negsuc 0) (negsuc 0) (pos 0) (negsuc 2147483647)
data Int { pos (n : Nat); negsuc (n : Nat) }
fun negative : Nat -> Int { negative zero = pos 0; negative (succ n) = negsuc n }
fun difference : Nat -> Nat -> Int
{ difference m zero = pos m; difference zero (succ n) = negsuc n
; difference (succ m) (succ n) = difference m n }
fun plus : Int -> Int -> Int
{ plus (pos m) (pos n) = pos (add m n); plus (pos m) (negsuc n) = difference m (succ n)
; plus (negsuc m) (pos n) = difference n (succ m); plus (negsuc m) (negsuc n) = negsuc (succ (add m n)) }
fun times : Int -> Int -> Int
{ times (pos m) (pos n) = pos (mul m n); times (pos m) (negsuc n) = negative (mul m (succ n))
; times (negsuc m) (pos n) = negative (mul (succ m) n); times (negsuc m) (negsuc n) = pos (mul (succ m) (succ n)) }
fun quot : Int -> Int -> Int
{ quot (pos m) (pos n) = pos (div m n); quot (pos m) (negsuc n) = negative (div m (succ n))
; quot (negsuc m) (pos n) = negative (div (succ m) n); quot (negsuc m) (negsuc n) = pos (div (succ m) (succ n)) }
fun floor : Int -> Int -> Int
{ floor (pos m) (pos n) = pos (div m n); floor (pos zero) (negsuc n) = pos 0
; floor (pos (succ m)) (negsuc n) = negsuc (div m (succ n)); floor (negsuc m) (pos zero) = pos 0
; floor (negsuc m) (pos n) = negsuc (div m n); floor (negsuc m) (negsuc n) = pos (div (succ m) (succ n)) }
fun modulo : Int -> Int -> Int
{ modulo (pos m) (pos n) = pos (mod m n); modulo (pos zero) (negsuc n) = pos 0
; modulo (pos (succ m)) (negsuc n) = negative (sub n (mod m (succ n))); modulo (negsuc m) (pos zero) = negsuc m
; modulo (negsuc m) (pos (succ n)) = pos (sub n (mod m (succ n)))
; modulo (negsuc m) (negsuc n) = negative (mod (succ m) (succ n)) }
fun least : Int -> Int -> Int
{ least (pos m) (pos n) = pos (sub m (sub m n)); least (pos m) (negsuc n) = negsuc n
; least (negsuc m) (pos n) = negsuc m; least (negsuc m) (negsuc n) = negsuc (add m (sub n m)) }
data Results { results (a, b, c, d, e, f : Int) }
let main (a, b : Int) : Results = results (plus a b) (times a b) (quot a b) (floor a b) (modulo a b) (least a b)
