-- Inferring ++ must notice a parameter left of an arrow.
-- flags: -I tests/library
import Lib.Base
data Test (A : Set) { test (run : A -> Empty) }
data Tree { node (children : List Tree) }
-- wrong from here
data Bad { bad (t : Test Bad) }
