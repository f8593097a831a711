-- Values that flowed into a unit type are equal there, so they do not clash.

data Bool { true; false }
data Empty {}
data Unit { unit }
data List ++(A : Set) { nil; cons : A -> List A -> List A }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

let trues : List Bool = cons true nil
let falses : List Bool = cons false nil
fun absurd : Id (List Unit) trues falses -> Empty { absurd () }
