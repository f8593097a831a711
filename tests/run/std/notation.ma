-- The values of Std are shown as they are written.
import Std

data Named (A : Set) { named (name : String) (value : A) }

eval let numbers = [[1, 2], [], [3]]
-- out: numbers = [[1, 2], [], [3]]
eval let escapes = ("a\"b'\\\n\t\r\0\u{1b}é😀", '\'', '"', fromCode 56553, fromCode (2 ^ 11))
-- out: escapes = ("a\"b'\\\n\t\r\0\u{1b}é😀", '\'', '"', '\u{dce9}', 'ࠀ')
eval let integers : List (Maybe Int) = [just (-3), just 3, just (-0), just (-18446744073709551616)]
-- out: integers = [just (-3), just 3, just 0, just (-18446744073709551616)]
eval let empty = ""
-- out: empty = ""
eval let inside = (lines "a\n\nb", named "" [named "" ""], filter isDigit "abc", take 0 [1])
-- out: inside = (["a", "", "b"], named "" [named "" ""], "", [])
eval let endless = Stream.iterate (drop 1) "ab"
-- out: endless = next "ab" (next "b" (next "" (next "" (next "" (next "" (next "" (next "" (next "" (next "" ...)))))))))
eval let vector = Vec.fromList ["", "x"]
-- out: vector = vcons "" (vcons "x" vnil)
