-- A call into unsized codata is guarded only directly under coconstructors, and in a `cofun`.

data Nat { zero; succ : Nat -> Nat }

codata Many { many (one : Nat) (others : Many) } fields one, others
let same (m : Many) : Many = m
cofun wrapped : Many { wrapped = many 0 (same wrapped) }
cofun projected : Many { projected = many 0 (projected .others) }
cofun named : Many { named = let m : Many = named in many 0 m }
cofun matched : Many { matched = case matched { (many n m) -> many n m } }
fun recursive : Many { recursive = many 0 recursive }
cofun inductive : Nat { inductive = succ inductive }
