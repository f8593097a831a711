-- Each operation on each pair of signs. The results are Python's, which also rounds down.
import Std

let some : List Int = [-7, -6, -1, 0, 1, 2, 7]

let table {A : Set} (f : Int -> Int -> A) : List A = do { a <- some; b <- some; [f a b] }

eval let sums = table (+)
-- out: sums = [-14, -13, -8, -7, -6, -5, 0, -13, -12, -7, -6, -5, -4, 1, -8, -7, -2, -1, 0, 1, 6, -7, -6, -1, 0, 1, 2, 7, -6, -5, 0, 1, 2, 3, 8, -5, -4, 1, 2, 3, 4, 9, 0, 1, 6, 7, 8, 9, 14]
eval let differences = table (-)
-- out: differences = [0, -1, -6, -7, -8, -9, -14, 1, 0, -5, -6, -7, -8, -13, 6, 5, 0, -1, -2, -3, -8, 7, 6, 1, 0, -1, -2, -7, 8, 7, 2, 1, 0, -1, -6, 9, 8, 3, 2, 1, 0, -5, 14, 13, 8, 7, 6, 5, 0]
eval let products = table (*)
-- out: products = [49, 42, 7, 0, -7, -14, -49, 42, 36, 6, 0, -6, -12, -42, 7, 6, 1, 0, -1, -2, -7, 0, 0, 0, 0, 0, 0, 0, -7, -6, -1, 0, 1, 2, 7, -14, -12, -2, 0, 2, 4, 14, -49, -42, -7, 0, 7, 14, 49]
eval let quotients = table (/)
-- out: quotients = [1, 1, 7, 0, -7, -4, -1, 0, 1, 6, 0, -6, -3, -1, 0, 0, 1, 0, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, 0, 1, 0, 0, -1, -1, -2, 0, 2, 1, 0, -1, -2, -7, 0, 7, 3, 1]
eval let remainders = table (%)
-- out: remainders = [0, -1, 0, -7, 0, 1, 0, -6, 0, 0, -6, 0, 0, 1, -1, -1, 0, -1, 0, 1, 6, 0, 0, 0, 0, 0, 0, 0, -6, -5, 0, 1, 0, 1, 1, -5, -4, 0, 2, 0, 0, 2, 0, -5, 0, 7, 0, 1, 0]
eval let orders = table (\ a b -> sum (zipWith (\ holds bit -> if holds then bit else 0) [a < b, a <= b, a == b, a /= b, a >= b, a > b] [1, 2, 4, 8, 16, 32]))
-- out: orders = [22, 11, 11, 11, 11, 11, 11, 56, 22, 11, 11, 11, 11, 11, 56, 56, 22, 11, 11, 11, 11, 56, 56, 56, 22, 11, 11, 11, 56, 56, 56, 56, 22, 11, 11, 56, 56, 56, 56, 56, 22, 11, 56, 56, 56, 56, 56, 56, 22]
eval let powers = table (\ a b -> a ^ (absolute b % 4))
-- out: powers = [-343, 49, -7, 1, -7, 49, -343, -216, 36, -6, 1, -6, 36, -216, -1, 1, -1, 1, -1, 1, -1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 8, 4, 2, 1, 2, 4, 8, 343, 49, 7, 1, 7, 49, 343]

fun sign : Int -> String { sign 0 = "zero"; sign (-1) = "minus one"; sign (toInt _) = "up"; sign _ = "down" }

eval let signs = map sign some
-- out: signs = ["down", "down", "minus one", "zero", "up", "up", "up"]
eval let negated = map (\ a -> -a * -2 - -1) some
-- out: negated = [-13, -11, -1, 1, 3, 5, 15]
eval let naturals = (2 - 5, 7 / 0, 7 % 0, gcd 12 18, gcd 0 5, min 3 4, max 3 4, Nat.shrink 99 10, 0 ^ 0, 3 ^ 5)
-- out: naturals = (0, 0, 7, 6, 5, 3, 4, 10, 1, 243)
