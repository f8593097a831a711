-- flags: --safe
-- An erased index forces an argument without giving its value.

data Empty {}
data Bool { true; false }
data Is : [Bool] -> Set { is (e : Empty) : Is e }
fun abs : [Empty] -> Empty { abs () }
let w : Is true = record {}
let boom : Empty = case w { (is e) -> abs e }
