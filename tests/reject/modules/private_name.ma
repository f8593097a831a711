-- A private name is not imported.
-- flags: -I tests/library
import Lib.Base
let own : Nat = 1
-- wrong from here
let stolen : Nat = secret
