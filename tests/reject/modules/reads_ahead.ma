-- A function that takes two elements for one keeps no size.
-- flags: -I tests/library
import Lib.Base
cofun alternate : {A : Set} -> Stream A -> Stream A { alternate (x :: _ :: xs) = x :: alternate xs }
-- wrong from here
cofun stuck : Stream Nat { stuck = 0 :: alternate stuck }
