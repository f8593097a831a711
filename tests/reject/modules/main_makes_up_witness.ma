-- Reading `tag` would make up a member of `Empty`.
module Entry
data Nat { zero; succ (n : Nat) }
data Empty {}
data Tag : Empty -> Set { tag [e : Empty] : Tag e }
fun no : [Empty] -> Nat { no () }
fun main : ([e : Empty] & Tag e) -> Nat { main (e, t) = no e }
