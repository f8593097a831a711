-- An argument that is forced through an erased position gives no clash.

data Empty : Set {}
data Bool : Set { true : Bool; false : Bool }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data M : Set { mk [b : Bool] }
data D : M -> Set { c (b : Bool) : D (mk b) }
fun no : Id (D (mk true)) (c true) (c false) -> Empty { no () }
let boom : Empty = no refl
