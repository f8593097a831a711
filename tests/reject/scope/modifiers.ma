-- `fail` wants a type error, and it and `check` forget their names.
fail let a : Set = Missing
check let b : Set 1 = Set
let c : Set 1 = b
