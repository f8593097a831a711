-- A polymorphic function in a constructor may give back the value that holds it.

data Empty {}

data Holder { holder : [[A : Set] -> A -> A] -> Holder }
fun loop : [Holder] -> Empty { loop (holder id) = loop (id Holder (holder id)) }
