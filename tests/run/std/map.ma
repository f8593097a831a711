-- Maps, in an order of insertion and removal that needs every rotation.
import Std

let squares : Map Nat Nat = Map.fromList Nat.compare (map (\ i -> let k = i * 7 % 23 in (k, k * k)) (range 0 23))
let fewer : Map Nat Nat = foldl (\ m k -> Map.remove (k * 3) m) squares (range 0 9)

eval let keys = Map.keys squares
-- out: keys = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22]
eval let remaining = (Map.values fewer, Map.size fewer, Map.lookup 4 fewer, Map.lookup 3 fewer, Map.member 22 fewer)
-- out: remaining = ([1, 4, 16, 25, 49, 64, 100, 121, 169, 196, 256, 289, 361, 400, 484], 15, just 16, nothing, true)
eval let counted =
  let count (m : Map String Nat) (word : String) = Map.update word (\ n -> fromMaybe 0 n + 1) m in
  Map.toList (Map.map showNat (foldl count (Map.empty (compareBy (>))) (words "b a c b")))
-- out: counted = [("c", "1"), ("b", "2"), ("a", "1")]
