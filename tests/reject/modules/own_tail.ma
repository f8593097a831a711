-- A stream may not wait for itself.
-- flags: -I tests/library
import Lib.Base
cofun ones : Stream Nat { ones = 1 :: ones }
-- wrong from here
cofun stuck : Stream Nat { stuck = 0 :: tail stuck }
