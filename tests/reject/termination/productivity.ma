-- A successor pattern needs a type that is coinductive in that very size.

data Nat { zero; succ : Nat -> Nat }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

fun notCofun : [i : Size] -> Stream Nat i { notCofun ($ i) = next i 0 (notCofun i) }
cofun inductive : [i : Size] -> Nat { inductive ($ i) = inductive i }
cofun another : [i, k : Size] -> Stream Nat k { another ($ i) k = another i k }
cofun summed : [i, k : Size] -> Stream Nat (i + k) { summed ($ i) k = next (i + k) 0 (summed i k) }
cofun twice : [i : Size] -> Stream Nat i { twice ($$ i) = twice $$i }
cofun argument : [i : Size] -> (Stream Nat i -> Stream Nat #) -> Stream Nat i { argument ($ i) f = next i 0 (argument i f) }
cofun element : [i : Size] -> Stream ((Stream Nat i -> Nat) -> Nat) i { element ($ i) = element $i }
cofun inContext : [i : Size] -> (Stream Nat i -> Stream Nat #) -> Stream Nat i
{ inContext i f = case i { ($ j) -> f (next j 0 (inContext j (\ s -> f (next j 0 s)))) }
}
cofun idle : [i : Size] -> Stream Nat i { idle i = idle i }
fun rigid : [i : Size] -> Stream Nat i -> Nat { rigid i (next j x xs) = x }
