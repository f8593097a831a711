-- flags: --safe
-- A guarded call is delayed, though its type is a singleton of a type that is stuck.
-- run: 3
-- out: true

data Unit { unit }
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
mutual {
  codata K { k (b : Bool) (x : T b) }
  fun T : Bool -> Set { T true = K; T false = Unit }
}
cofun inf : K { inf = k true inf }
cofun f : (b : Bool) -> (v : T b) -> <v : T b> { f true (k b x) = k b (f b x); f false v = v }
fun tag : Nat -> (b : Bool) -> T b -> Bool { tag (succ n) true (k b x) = tag n b x; tag n b x = b }
let main (n : Nat) : Bool = tag n true (f true inf)
