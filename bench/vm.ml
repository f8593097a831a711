(* Compiles a program that hashes the Collatz lengths of 1 to n into bytecode, and runs it on a stack machine. *)

type op = Plus | Minus | Times | Over | Modulo | Below
type expr = Lit of int | Var of int | Bin of op * expr * expr
type stmt = Assign of int * expr | Seq of stmt * stmt | Branch of expr * stmt * stmt | While of expr * stmt
type instr = Push of int | Load of int | Store of int | Arith of op | Jump of int | Jump_zero of int | Halt

(* the code is a Braun tree, indexed by address *)
type code = Leaf | Node of instr * code * code

let rec fetch code a =
  match code with
  | Leaf -> Halt
  | Node (i, l, r) -> if a = 0 then i else fetch (if (a - 1) mod 2 = 0 then l else r) ((a - 1) / 2)

let rec prepend i = function
  | Leaf -> Node (i, Leaf, Leaf)
  | Node (j, l, r) -> Node (i, prepend j r, l)

let rec expr_size = function Bin (_, a, b) -> 1 + expr_size a + expr_size b | _ -> 1

let rec stmt_size = function
  | Assign (_, e) -> 1 + expr_size e
  | Seq (a, b) -> stmt_size a + stmt_size b
  | Branch (t, a, b) -> 2 + expr_size t + stmt_size a + stmt_size b
  | While (t, a) -> 2 + expr_size t + stmt_size a

let rec expr e rest =
  match e with
  | Lit n -> prepend (Push n) rest
  | Var x -> prepend (Load x) rest
  | Bin (op, a, b) -> expr a (expr b (prepend (Arith op) rest))

let rec stmt s at rest =
  match s with
  | Assign (x, e) -> expr e (prepend (Store x) rest)
  | Seq (a, b) -> stmt a at (stmt b (at + stmt_size a) rest)
  | Branch (t, a, b) ->
    let yes = at + expr_size t + 1 in
    let no = yes + stmt_size a + 1 in
    expr t (prepend (Jump_zero no) (stmt a yes (prepend (Jump (no + stmt_size b)) (stmt b no rest))))
  | While (t, a) ->
    let body = at + expr_size t + 1 in
    expr t (prepend (Jump_zero (body + stmt_size a + 1)) (stmt a body (prepend (Jump at) rest)))

let apply op a b =
  match op with
  | Plus -> a + b
  | Minus -> if a < b then 0 else a - b
  | Times -> a * b
  | Over -> a / b
  | Modulo -> a mod b
  | Below -> if a < b then 1 else 0

let rec get vars x = match vars with [] -> 0 | v :: vs -> if x = 0 then v else get vs (x - 1)
let rec set vars x w = match vars with [] -> [] | v :: vs -> if x = 0 then w :: vs else v :: set vs (x - 1) w

let rec exec code pc stack vars =
  match fetch code pc, stack with
  | Push n, _ -> exec code (pc + 1) (n :: stack) vars
  | Load x, _ -> exec code (pc + 1) (get vars x :: stack) vars
  | Store x, v :: vs -> exec code (pc + 1) vs (set vars x v)
  | Arith op, b :: a :: vs -> exec code (pc + 1) (apply op a b :: vs) vars
  | Jump target, _ -> exec code target stack vars
  | Jump_zero target, 0 :: vs -> exec code target vs vars
  | Jump_zero _, _ :: vs -> exec code (pc + 1) vs vars
  | Halt, _ -> Some vars
  | _ -> None

(* the variables are 0: the term, 1: the length, 2: the start, 3: the hash *)
let collatz =
  While (Bin (Below, Lit 1, Var 0),
    Seq (Branch (Bin (Modulo, Var 0, Lit 2),
           Assign (0, Bin (Plus, Bin (Times, Lit 3, Var 0), Lit 1)),
           Assign (0, Bin (Over, Var 0, Lit 2))),
         Assign (1, Bin (Plus, Var 1, Lit 1))))

let program =
  While (Var 2,
    Seq (Assign (0, Var 2),
    Seq (Assign (1, Lit 0),
    Seq (collatz,
    Seq (Assign (3, Bin (Modulo, Bin (Plus, Bin (Times, Lit 31, Var 3), Var 1), Lit 1000003)),
         Assign (2, Bin (Minus, Var 2, Lit 1)))))))

let run n = match exec (stmt program 0 Leaf) 0 [] [ 0; 0; n; 0 ] with Some vars -> get vars 3 | None -> 0

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
