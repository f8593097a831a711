-- Compiles a program that hashes the Collatz lengths of 1 to n into bytecode, and runs it on a stack machine.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

data Op = Plus | Minus | Times | Over | Modulo | Below
data Expr = Lit !Int | Var !Int | Bin !Op !Expr !Expr
data Stmt = Assign !Int !Expr | Seq !Stmt !Stmt | Branch !Expr !Stmt !Stmt | While !Expr !Stmt
data Instr = Push !Int | Load !Int | Store !Int | Arith !Op | Jump !Int | JumpZero !Int | Halt

-- the code is a Braun tree, indexed by address
data Code = Leaf | Node !Instr !Code !Code

fetch :: Code -> Int -> Instr
fetch Leaf !_        = Halt
fetch (Node i _ _) 0 = i
fetch (Node _ l r) a = fetch (if even (a - 1) then l else r) ((a - 1) `quot` 2)

prepend :: Instr -> Code -> Code
prepend i Leaf         = Node i Leaf Leaf
prepend i (Node j l r) = Node i (prepend j r) l

exprSize :: Expr -> Int
exprSize (Bin _ a b) = 1 + exprSize a + exprSize b
exprSize _           = 1

stmtSize :: Stmt -> Int
stmtSize (Assign _ e)   = 1 + exprSize e
stmtSize (Seq a b)      = stmtSize a + stmtSize b
stmtSize (Branch t a b) = 2 + exprSize t + stmtSize a + stmtSize b
stmtSize (While t a)    = 2 + exprSize t + stmtSize a

expr :: Expr -> Code -> Code
expr (Lit n)      = prepend (Push n)
expr (Var x)      = prepend (Load x)
expr (Bin op a b) = expr a . expr b . prepend (Arith op)

stmt :: Stmt -> Int -> Code -> Code
stmt (Assign x e) _    = expr e . prepend (Store x)
stmt (Seq a b) at      = stmt a at . stmt b (at + stmtSize a)
stmt (Branch t a b) at = expr t . prepend (JumpZero no) . stmt a yes . prepend (Jump (no + stmtSize b)) . stmt b no
  where
    yes = at + exprSize t + 1
    no  = yes + stmtSize a + 1
stmt (While t a) at    = expr t . prepend (JumpZero (body + stmtSize a + 1)) . stmt a body . prepend (Jump at)
  where body = at + exprSize t + 1

apply :: Op -> Int -> Int -> Int
apply Plus a b   = a + b
apply Minus a b  = max 0 (a - b)
apply Times a b  = a * b
apply Over a b   = a `quot` b
apply Modulo a b = a `rem` b
apply Below a b  = fromEnum (a < b)

data Words = Nil | !Int :> !Words
infixr 5 :>

get :: Words -> Int -> Int
get Nil !_      = 0
get (v :> _) 0  = v
get (_ :> vs) x = get vs (x - 1)

set :: Words -> Int -> Int -> Words
set Nil !_ !_     = Nil
set (_ :> vs) 0 w = w :> vs
set (v :> vs) x w = v :> set vs (x - 1) w

exec :: Code -> Int -> Words -> Words -> Maybe Words
exec code !pc !stack !vars = case (fetch code pc, stack) of
  (Push n, _)              -> exec code (pc + 1) (n :> stack) vars
  (Load x, _)              -> exec code (pc + 1) (get vars x :> stack) vars
  (Store x, v :> vs)       -> exec code (pc + 1) vs (set vars x v)
  (Arith op, b :> a :> vs) -> exec code (pc + 1) (apply op a b :> vs) vars
  (Jump to, _)             -> exec code to stack vars
  (JumpZero to, 0 :> vs)   -> exec code to vs vars
  (JumpZero _, _ :> vs)    -> exec code (pc + 1) vs vars
  (Halt, _)                -> Just vars
  _                        -> Nothing

-- the variables are 0: the term, 1: the length, 2: the start, 3: the hash
collatz, program :: Stmt
collatz = While (Bin Below (Lit 1) (Var 0)) $
  Branch (Bin Modulo (Var 0) (Lit 2))
    (Assign 0 (Bin Plus (Bin Times (Lit 3) (Var 0)) (Lit 1)))
    (Assign 0 (Bin Over (Var 0) (Lit 2)))
  `Seq` Assign 1 (Bin Plus (Var 1) (Lit 1))
program = While (Var 2) $ foldr1 Seq
  [ Assign 0 (Var 2)
  , Assign 1 (Lit 0)
  , collatz
  , Assign 3 (Bin Modulo (Bin Plus (Bin Times (Lit 31) (Var 3)) (Var 1)) (Lit 1000003))
  , Assign 2 (Bin Minus (Var 2) (Lit 1))
  ]

run :: Int -> Int
run n = maybe 0 (`get` 3) (exec (stmt program 0 Leaf) 0 Nil (0 :> 0 :> n :> 0 :> Nil))

main :: IO ()
main = do
  [arg] <- getArgs
  print (run (read arg))
