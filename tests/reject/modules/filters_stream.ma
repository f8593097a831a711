-- A filter on streams may fall silent.
-- flags: -I tests/library
import Lib.Base
let small (n : Nat) : Bool = n <= 9
-- wrong from here
cofun keep : Stream Nat -> Stream Nat { keep (x :: xs) = if small x then x :: keep xs else keep xs }
