-- A compiler from expressions to a stack machine, and the proof that it is correct.
--
-- The type of code says how deep a stack it needs and leaves, so the machine has no case for an empty
-- stack. Those depths and the proof are erased: `--emit optimized` shows no trace of them.
--
-- run: 'ifZero (literal 0) (times (literal 3) (literal 4)) (literal 9)'
-- out: (sequence (push 0) (branch (sequence (push 3) (sequence (push 4) multiply)) (push 9)), value 12)
import Std

data Expression
{ literal (number : Nat)
; plus (a, b : Expression)
; times (a, b : Expression)
; ifZero (test, yes, no : Expression)
}

fun choose : Nat -> Nat -> Nat -> Nat
{ choose 0 yes _ = yes
; choose (succ _) _ no = no
}

-- What an expression means.
fun evaluate : Expression -> Nat
{ evaluate (literal number) = number
; evaluate (plus a b) = evaluate a + evaluate b
; evaluate (times a b) = evaluate a * evaluate b
; evaluate (ifZero test yes no) = choose (evaluate test) (evaluate yes) (evaluate no)
}

-- `Code m n` turns a stack of `m` numbers into one of `n`.
data Code : Nat -> Nat -> Set
{ push : {n : Nat} -> Nat -> Code n (succ n)
; add : {n : Nat} -> Code (2 + n) (succ n)
; multiply : {n : Nat} -> Code (2 + n) (succ n)
; branch : {m, n : Nat} -> Code m n -> Code m n -> Code (succ m) n
; sequence : {l, m, n : Nat} -> Code l m -> Code m n -> Code l n
}

infixr 5 ++ = sequence

fun run : {m, n : Nat} -> Code m n -> Vec Nat m -> Vec Nat n
{ run (push number) stack = number :: stack
; run add (b :: a :: stack) = a + b :: stack
; run multiply (b :: a :: stack) = a * b :: stack
; run (branch yes _) (0 :: stack) = run yes stack
; run (branch _ no) (succ _ :: stack) = run no stack
; run (first ++ second) stack = run second (run first stack)
}

fun compile : {n : Nat} -> Expression -> Code n (succ n)
{ compile (literal number) = push number
; compile (plus a b) = compile a ++ compile b ++ add
; compile (times a b) = compile a ++ compile b ++ multiply
; compile (ifZero test yes no) = compile test ++ branch (compile yes) (compile no)
}

-- Whichever branch is taken, it pushes its value.
fun branches : {n : Nat} {stack : Vec Nat n} -> (test : Nat) -> (yes, no : Code n (succ n)) ->
    {a, b : Nat} -> Id (run yes stack) (a :: stack) -> Id (run no stack) (b :: stack) ->
    Id (run (branch yes no) (test :: stack)) (choose test a b :: stack)
{ branches 0 _ _ proof _ = proof
; branches (succ _) _ _ _ proof = proof
}

-- The code of an expression pushes its value, on any stack.
fun correct : {n : Nat} -> (e : Expression) -> (stack : Vec Nat n) ->
    Id (run (compile e) stack) (evaluate e :: stack)
{ correct (literal _) _ = refl
; correct (plus a b) stack =
    trans (cong (run (compile b ++ add)) (correct a stack))
      (cong (run add) (correct b (evaluate a :: stack)))
; correct (times a b) stack =
    trans (cong (run (compile b ++ multiply)) (correct a stack))
      (cong (run multiply) (correct b (evaluate a :: stack)))
; correct (ifZero test yes no) stack =
    trans (cong (run (branch (compile yes) (compile no))) (correct test stack))
      (branches (evaluate test) (compile yes) (compile no) (correct yes stack) (correct no stack))
}

-- A number that is known to be the value of an expression. At run time it is just the number.
data Value (e : Expression) { value (number : Nat) [isRight : Id number (evaluate e)] }

let execute (e : Expression) : Value e =
  value (Vec.head (run (compile e) vnil)) (cong Vec.head (correct e vnil))

let main (e : Expression) : Code 0 1 & Value e = (compile e, execute e)
