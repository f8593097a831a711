-- A hole is no program.
-- flags: -I tests/library
import Lib.Base
let one : Nat = 1
-- wrong from here
let two : Nat = one + ?
