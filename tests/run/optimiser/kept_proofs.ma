-- Proofs that nothing reads are gone before arithmetic is recognised, in results and in fields.
-- flags: --prelude
-- skip: --eval -O0 stress --no-erase
-- run: 1000000000039 1000000000040
-- out: (false, cons 1000000000039 (cons 1000000000040 nil))
fun cong : [m, n : Nat] -> Id Nat m n -> Id Nat (succ m) (succ n) { cong m .m refl = refl }
fun inj : [m, n : Nat] -> Id Nat (succ m) (succ n) -> Id Nat m n { inj m .m refl = refl }
fun zs : [n : Nat] -> Id Nat zero (succ n) -> Empty { zs n () }
fun sz : [n : Nat] -> Id Nat (succ n) zero -> Empty { sz n () }
data Dec (A : Set) { yes (p : A); no (r : A -> Empty) }
fun deq : (m, n : Nat) -> Dec (Id Nat m n)
{ deq zero zero = yes refl; deq zero (succ n) = no (zs n); deq (succ m) zero = no (sz m)
; deq (succ m) (succ n) = case deq m n { (yes p) -> yes (cong m n p); (no r) -> no (\ q -> r (inj m n q)) } }

data Le : Nat -> Nat -> Set { lz : [n : Nat] -> Le zero n; ls : [m, n : Nat] -> Le m n -> Le (succ m) (succ n) }
data Either (A, B : Set) { left (a : A); right (b : B) }
fun total : (m, n : Nat) -> Either (Le m n) (Le n m)
{ total zero n = left (lz n); total (succ m) zero = right (lz (succ m))
; total (succ m) (succ n) = case total m n { (left p) -> left (ls m n p); (right p) -> right (ls n m p) } }
data OList (lo : Nat) { onil; ocons (x : Nat) (p : Le lo x) (rest : OList x) }
fun insert : [lo : Nat] -> (x : Nat) -> Le lo x -> OList lo -> OList lo
{ insert lo x p onil = ocons x p onil
; insert lo x p (ocons y q r) = case total x y
  { (left a) -> ocons x p (ocons y a r); (right a) -> ocons y q (insert y x a r) } }
fun list : [lo : Nat] -> OList lo -> List Nat { list lo onil = nil; list lo (ocons x p r) = cons x (list x r) }
let main (m, n : Nat) : Bool & List Nat =
  (case deq m n { (yes p) -> true; (no r) -> false }, list 0 (insert 0 n (lz n) (insert 0 m (lz m) onil)))
