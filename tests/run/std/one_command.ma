-- The evals come first, and `main` may be one command.
import Std

eval let before = 'a'
let main = printLine "Hello, world"

-- out: before = 'a'
-- out: Hello, world
