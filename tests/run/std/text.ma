-- Characters and strings, as functions take them and as patterns.
import Std

eval let pieces = (words " a  bc\td\n", lines "a\r\n\r\nb\rc\nd", lines "\n", lines "", unlines ["a", ""], String.trim " \ta b \n")
-- out: pieces = (["a", "bc", "d"], ["a", "", "b\rc", "d"], [""], [], "a\n\n", "a b")
eval let numbers = (map readNat ["0", "012", "", "-1", "1 ", "x"], map readInt ["-12", "-", "-0", "7"], map showNat [0, 9, 10, 100, 101])
-- out: numbers = ([just 0, just 12, nothing, nothing, nothing, nothing], [just (-12), nothing, just 0, just 7], ["0", "9", "10", "100", "101"])
eval let cases = (map toLower "Az@[É×ŁŽΣЖЁ1", map toUpper "aZ`{é÷łžσжё1ß")
-- out: cases = ("az@[é×łžσжё1", "AZ`{É÷ŁŽΣЖЁ1ß")
eval let classes = (filter isAlpha "a1 É_×", filter isSpace "a\u{a0}\u{b}", filter isDigit "/09:")
-- out: classes = ("aÉ", "\u{a0}\u{b}", "09")
eval let orders = ("ab" < "b", "a" < "ab", "ab" <= "ab", "b" == "ab", 'a' < 'B', code 'a')
-- out: orders = (true, true, true, false, false, 97)

fun kind : String -> Nat { kind "" = 0; kind "yes" = 1; kind ('y' :: "o") = 2; kind ['é', _] = 3; kind _ = 4 }

-- A literal is no longer than an argument that has been matched as far.
fun squeeze : String -> String { squeeze ('a' :: 'a' :: _) = "a"; squeeze other = other }
fun count : String -> Nat { count "" = 0; count (_ :: rest) = 1 + count (squeeze rest) }

eval let matched = (map kind ["", "yes", "yo", "éé", "yes "], count "baaab")
-- out: matched = ([0, 1, 2, 3, 4], 2)
