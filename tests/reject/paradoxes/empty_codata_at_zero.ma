-- Sized codata has a member at the size 0, even if no constructor fits.

data Empty : Set {}
data Bool : Set { true : Bool; false : Bool }
sized codata C : Size -> Bool -> Set { c : [i : Size] -> C $i true }
fun out : [i : Size] -> C i false -> Empty { out i () }
cofun f : [i : Size] -> C i false { f ($ i) = out i (f i) }
let boom : Empty = out # (f #)
