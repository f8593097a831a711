-- Compiles a program that hashes the Collatz lengths of 1 to n into bytecode, and runs it on a stack machine.

data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data Maybe ++(A : Set) { nothing; just (a : A) }
data List ++(A : Set) { nil; cons (x : A) (xs : List A) }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}
fun mul : Nat -> Nat -> Nat
{ mul zero y = zero
; mul (succ x) y = add y (mul x y)
}
fun sub : Nat -> Nat -> Nat
{ sub x zero = x
; sub zero y = zero
; sub (succ x) (succ y) = sub x y
}
fun less : Nat -> Nat -> Bool
{ less x zero = false
; less zero (succ y) = true
; less (succ x) (succ y) = less x y
}

-- division by y + 1: the quotient, and y less the remainder
fun divmod : Nat -> Nat -> Nat -> Nat -> Nat & Nat
{ divmod zero y q u = (q, u)
; divmod (succ x) y q zero = divmod x y (succ q) y
; divmod (succ x) y q (succ u) = divmod x y q u
}
fun div : Nat -> Nat -> Nat
{ div x zero = zero
; div x (succ y) = case divmod x y 0 y { (q, u) -> q }
}
fun mod : Nat -> Nat -> Nat
{ mod x zero = x
; mod x (succ y) = case divmod x y 0 y { (q, u) -> sub y u }
}

data Op { plus; minus; times; over; modulo; below }
data Expr { lit (n : Nat); var (x : Nat); bin (op : Op) (a : Expr) (b : Expr) }
data Stmt
{ assign (x : Nat) (e : Expr)
; seq (a : Stmt) (b : Stmt)
; branch (test : Expr) (yes : Stmt) (no : Stmt)
; while (test : Expr) (body : Stmt)
}
data Instr
{ push (n : Nat)
; load (x : Nat)
; store (x : Nat)
; arith (op : Op)
; jump (to : Nat)
; jumpZero (to : Nat)
; halt
}

-- the code is a Braun tree, indexed by address
data Code { leaf; node (i : Instr) (odd : Code) (even : Code) }

fun fetch : Code -> Nat -> Instr
{ fetch leaf a = halt
; fetch (node i l r) zero = i
; fetch (node i l r) (succ a) = case mod a 2
    { zero -> fetch l (div a 2)
    ; (succ _) -> fetch r (div a 2)
    }
}
fun prepend : Instr -> Code -> Code
{ prepend i leaf = node i leaf leaf
; prepend i (node j l r) = node i (prepend j r) l
}

fun exprSize : Expr -> Nat
{ exprSize (bin op a b) = succ (add (exprSize a) (exprSize b))
; exprSize e = 1
}
fun stmtSize : Stmt -> Nat
{ stmtSize (assign x e) = succ (exprSize e)
; stmtSize (seq a b) = add (stmtSize a) (stmtSize b)
; stmtSize (branch t a b) = add 2 (add (exprSize t) (add (stmtSize a) (stmtSize b)))
; stmtSize (while t a) = add 2 (add (exprSize t) (stmtSize a))
}

fun expr : Expr -> Code -> Code
{ expr (lit n) rest = prepend (push n) rest
; expr (var x) rest = prepend (load x) rest
; expr (bin op a b) rest = expr a (expr b (prepend (arith op) rest))
}
-- puts the code of a statement that starts at an address before the rest
fun stmt : Stmt -> Nat -> Code -> Code
{ stmt (assign x e) at rest = expr e (prepend (store x) rest)
; stmt (seq a b) at rest = stmt a at (stmt b (add at (stmtSize a)) rest)
; stmt (branch t a b) at rest =
    let yes : Nat = succ (add at (exprSize t)) in
    let no : Nat = succ (add yes (stmtSize a)) in
    expr t
      (prepend (jumpZero no) (stmt a yes (prepend (jump (add no (stmtSize b))) (stmt b no rest))))
; stmt (while t a) at rest =
    let body : Nat = succ (add at (exprSize t)) in
    expr t
      (prepend (jumpZero (succ (add body (stmtSize a)))) (stmt a body (prepend (jump at) rest)))
}

fun apply : Op -> Nat -> Nat -> Nat
{ apply plus a b = add a b
; apply minus a b = sub a b
; apply times a b = mul a b
; apply over a b = div a b
; apply modulo a b = mod a b
; apply below a b = case less a b { true -> 1; false -> 0 }
}

fun get : List Nat -> Nat -> Nat
{ get nil x = 0
; get (cons v vs) zero = v
; get (cons v vs) (succ x) = get vs x
}
fun set : List Nat -> Nat -> Nat -> List Nat
{ set nil x w = nil
; set (cons v vs) zero w = cons w vs
; set (cons v vs) (succ x) w = cons v (set vs x w)
}

-- gives the variables at the halt, or nothing if the stack or the fuel runs out
fun exec : Nat -> Code -> Nat -> List Nat -> List Nat -> Maybe (List Nat)
{ exec zero code pc stack vars = nothing
; exec (succ fuel) code pc stack vars = case (fetch code pc, stack) : Instr & List Nat
    { ((push n), _) -> exec fuel code (succ pc) (cons n stack) vars
    ; ((load x), _) -> exec fuel code (succ pc) (cons (get vars x) stack) vars
    ; ((store x), (cons v vs)) -> exec fuel code (succ pc) vs (set vars x v)
    ; ((arith op), (cons b (cons a vs))) -> exec fuel code (succ pc) (cons (apply op a b) vs) vars
    ; ((jump to), _) -> exec fuel code to stack vars
    ; ((jumpZero to), (cons zero vs)) -> exec fuel code to vs vars
    ; ((jumpZero to), (cons _ vs)) -> exec fuel code (succ pc) vs vars
    ; (halt, _) -> just vars
    ; _ -> nothing
    }
}

-- the variables are 0: the term, 1: the length, 2: the start, 3: the hash
let collatz : Stmt =
  while (bin below (lit 1) (var 0))
    (seq
      (branch (bin modulo (var 0) (lit 2)) (assign 0 (bin plus (bin times (lit 3) (var 0)) (lit 1)))
        (assign 0 (bin over (var 0) (lit 2))))
      (assign 1 (bin plus (var 1) (lit 1))))
let program : Stmt =
  while (var 2)
    (seq (assign 0 (var 2)) (seq (assign 1 (lit 0)) (seq collatz
      (seq (assign 3 (bin modulo (bin plus (bin times (lit 31) (var 3)) (var 1)) (lit 1000003)))
        (assign 2 (bin minus (var 2) (lit 1)))))))

let main (n : Nat) : Nat =
  case exec (mul 10000 (succ n)) (stmt program 0 leaf) 0 nil (cons 0 (cons 0 (cons n (cons 0 nil))))
    { (just vars) -> get vars 3
    ; nothing -> 0
    }
