-- No argument decreases around these cycles.

data Nat { zero; succ : Nat -> Nat }
data Empty {}

fun same : Nat -> Nat { same n = same n }
fun trade : Nat -> Nat -> Nat { trade (succ m) n = trade (succ n) m; trade zero n = n }
mutual {
  fun down : Nat -> Nat { down (succ n) = up n; down zero = 0 }
  fun up : Nat -> Nat { up n = down (succ n) }
}
fun inType : Nat -> Set { inType n = Nat -> inType n }
mutual {
  data Anchor {}
  fun first : Empty { first = second }
  fun second : Empty { second = first }
}
