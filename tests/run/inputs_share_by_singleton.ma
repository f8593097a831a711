-- flags: --safe
-- Two inputs share an index through a singleton, so no text is such a pair of values.
-- run: nil 'cons true nil'
-- err: cannot be written as text
-- status: 2

data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data Vec : Nat -> Set { nil : Vec zero; cons [n : Nat] (b : Bool) (v : Vec n) : Vec (succ n) }
fun zip : [n : Nat] -> Vec n -> Vec n -> Bool { zip .zero nil nil = true; zip .(succ n) (cons n a v) (cons .n b w) = zip n v w }
let main [n : Nat] [m : <n : Nat>] (v : Vec n) (w : Vec m) : Bool = zip n v w
