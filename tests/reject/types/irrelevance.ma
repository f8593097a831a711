-- flags: --safe
-- Nothing is learnt from an erased position, where all values are equal.

data Bool { true; false }
data Empty {}
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

data Tagged : [Bool] -> Set { tagged : Tagged true }
fun absurd : Tagged false -> Empty { absurd () }
data Same [A : Set] (a : A) : [B : Set] -> B -> Set { same : Same A a A a }
fun cast : [A, B : Set] -> [a : A] -> [b : B] -> Same A a B b -> A -> B { cast A .A a .a same x = x }
data Squash { squash : [Bool] -> Squash }
fun injective : Id Squash (squash true) (squash false) -> Empty { injective () }
