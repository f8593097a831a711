data Nat { zero; suc (n : Nat) }
record Box { box (content : Nat) } fields content
fun double : Nat -> Nat { double zero = zero; double (suc n) = suc (suc (duoble n)) }
fun pred : Nat -> Nat { pred (succ n) = n }
let open (b : Box) : Nat = b .contents
let local (number : Nat) : Nat = numbr
let capital : nat = zero
let again : Nat = duoble zero
let sort : Type = Nat
let missing : Bool = zero
