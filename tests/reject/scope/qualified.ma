data Nat { zero; suc (n : Nat) }
record Box { box (content : Nat) } fields content
data Bare { bare (inside : Nat) }
let one : Nat = Nat.one
let open (b : Box) : Nat = b.content
let hidden (b : Bare) : Nat = b .inside
data Pair { pair (first, second : Nat) } fields first, secnod
