-- Input and output. A program whose `main` is an `IO` performs it.
module Std.IO

import Std.Basic
import Std.Maybe (Maybe)
import Std.Either (Either)
import Std.Nat (Nat)
import Std.List (List)
import Std.Char (Char)
import Std.String (String)

-- The runtime knows the constructors of these two types by their names.
private data Request
{ write (text : String)
; writeLine (text : String)
; writeError (text : String)
; nextLine
; nextChunk
; restOfInput
; load (path : String)
; store (path : String) (text : String)
; commandLine
}

private data Answer
{ noText
; oneText (text : String)
; someTexts (texts : List String)
; failure (reason : String)
}

-- Any number of commands, and then perhaps an `A`. A `cofun` may go on for ever, if it performs a
-- command before each recursive call.
codata IO (A : Set)
{ private done (result : A)
; private stop (status : Nat)
; private step (request : Request) (resume : Answer -> IO A)
}

-- An `IO` that is sure to take a step, so that a recursive call may follow it. It may stand wherever an
-- `IO A` is due. A `do` that starts with a command may be given this type too.
data Command (A : Set)
{ private ask (request : Request) (read : Answer -> A)
; private begin (request : Request) (resume : Answer -> IO A)
; private halt (status : Nat)
}

-- Does nothing, and has this result.
let pure {A : Set} (result : A) : IO A = done result

-- Commands, and then what depends on their result. This says what it means. What runs is a loop with
-- a stack, in which each bind takes constant time.
cofun bind : {A, B : Set} -> IO A -> (A -> IO B) -> IO B
{ bind (done result) rest = rest result
; bind (stop status) _ = stop status
; bind (step request resume) rest = step request (\ answer -> bind (resume answer) rest)
}

-- A command, and then what depends on its answer. The type shows that it takes a step.
fun andThen : {A, B : Set} {i : Size} -> Command A -> (A -> IO @i B) -> IO @($i) B
{ andThen (ask request read) rest = step request (\ answer -> rest (read answer))
; andThen (begin request resume) rest = step request (\ answer -> bind (resume answer) rest)
; andThen (halt status) _ = stop status
}

-- The same, where a `Command` is due.
fun startWith : {A, B : Set} -> Command A -> (A -> IO B) -> Command B
{ startWith (ask request read) rest = begin request (\ answer -> rest (read answer))
; startWith (begin request resume) rest = begin request (\ answer -> bind (resume answer) rest)
; startWith (halt status) _ = halt status
}

infixl 1 >>= = andThen
infixl 1 >>= = bind
infixl 1 >>= = startWith

-- The program of one command. The compiler inserts this where it is needed.
let perform {A : Set} (command : Command A) : IO A = andThen command pure

-- Applies the function to the result.
let map {A, B : Set} (f : A -> B) (action : IO A) : IO B = bind action (\ a -> pure (f a))

-- Applies the function to the answer.
fun mapCommand : {A, B : Set} -> (A -> B) -> Command A -> Command B
{ mapCommand f (ask request read) = ask request (\ answer -> f (read answer))
; mapCommand f (begin request resume) = begin request (\ answer -> map f (resume answer))
; mapCommand _ (halt status) = halt status
}

infixl 4 <$> = map
infixl 4 <$> = mapCommand

-- Runs the function on each element in turn.
fun forEach : {A : Set} -> List A -> (A -> IO Unit) -> IO Unit
{ forEach [] _ = pure unit
; forEach (x :: xs) f = do { f x; forEach xs f }
}

-- `forEach (range first count)`, in constant memory.
fun forRange : Nat -> Nat -> (Nat -> IO Unit) -> IO Unit
{ forRange _ 0 _ = pure unit
; forRange first (succ count) f = do { f first; forRange (succ first) count f }
}

-- Runs the function on each element in turn, and collects the results.
fun collect : {A, B : Set} -> List A -> (A -> IO B) -> IO (List B)
{ collect [] _ = pure []
; collect (x :: xs) f = do { y <- f x; ys <- collect xs f; pure (y :: ys) }
}

-- Runs the action only if the condition holds.
let when (condition : Bool) (action : IO Unit) : IO Unit = if condition then action else pure unit

private fun optional : Answer -> Maybe String
{ optional (oneText text) = just text
; optional _ = nothing
}

private fun textOf : Answer -> String
{ textOf (oneText text) = text
; textOf _ = []
}

private fun outcome : {A : Set} -> (Answer -> A) -> Answer -> Either String A
{ outcome _ (failure reason) = left reason
; outcome read answer = right (read answer)
}

-- Writes to standard output.
let print (text : String) : Command Unit = ask (write text) (\ _ -> unit)

-- Writes a line to standard output.
let printLine (text : String) : Command Unit = ask (writeLine text) (\ _ -> unit)

-- Writes a line to standard error.
let printError (text : String) : Command Unit = ask (writeError text) (\ _ -> unit)

-- The next line of standard input without its LF or CRLF, or `nothing` at the end.
let readLine : Command (Maybe String) = ask nextLine optional

-- Some more of standard input, as it is, or `nothing` at the end. It has at most 4,096 characters.
let readChunk : Command (Maybe String) = ask nextChunk optional

-- The rest of standard input, as it is.
let readAll : Command String = ask restOfInput textOf

-- The text of a file, or the system's reason why there is none.
let readFile (path : String) : Command (Either String String) = ask (load path) (outcome textOf)

-- Creates a file or replaces its text. A failure to open, write or close it gives the reason.
let writeFile (path, text : String) : Command (Either String Unit) =
  ask (store path text) (outcome (\ _ -> unit))

-- The words of the command line after the program's name.
let arguments : Command (List String) =
  ask commandLine (\ answer -> case answer { someTexts texts -> texts; _ -> [] })

-- Ends the program with this status, or with 255 if it is larger.
let exit {A : Set} (status : Nat) : Command A = halt status
