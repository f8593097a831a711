-- `import Std` brings the common names, and every operator. The other names of each part are
-- qualified by that part, as in `Map.insert`, with no further import.
module Std

import Std.Basic public
import Std.Maybe (Maybe, fromMaybe, maybe) public
import Std.Maybe as Maybe public
import Std.Either (Either, either) public
import Std.Either as Either public
import Std.Nat (Nat, min, max, even, odd, gcd) public
import Std.Nat as Nat public
import Std.Int (Int, negate, absolute) public
import Std.Int as Int public
import Std.List (List, isEmpty, length, map, filter, foldl, foldr, reverse, take, drop, takeWhile,
                 dropWhile, span, concat, concatMap, zip, zipWith, all, any, find, sum, product,
                 range, replicate, sortBy) public
import Std.List as List public
import Std.Char (Char, code, isDigit, isSpace, isAlpha, toLower, toUpper) public
import Std.Char as Char public
import Std.String (String, words, lines, unwords, unlines, showNat, showInt, readNat,
                   readInt) public
import Std.String as String public
import Std.Stream (Stream, head, tail) public
import Std.Stream as Stream public
import Std.Map (Map) public
import Std.Map as Map public
import Std.Vec (Vec, Fin) public
import Std.Vec as Vec public
import Std.Proof public
import Std.IO (IO, Command, pure, forEach, forRange, when, print, printLine, printError, readLine,
               readChunk, readAll, readFile, writeFile, arguments, exit) public
import Std.IO as IO public
