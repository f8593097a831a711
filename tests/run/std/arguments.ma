-- The values of Std are read as they are written. A whole argument that is a string needs no quotes.
import Std

let main (s : String) (xs : List (Char & Int)) (m : Maybe (List String)) : String & List (Char & Int) & Maybe (List String) =
  (s, xs, m)

-- run: '"a, \"b\" ]\u{e9}"' "[('x', -3), (',', 0),('\\'',18446744073709551616)]" 'just ["", "("]'
-- out: ("a, \"b\" ]é", [('x', -3), (',', 0), ('\'', 18446744073709551616)], just ["", "("])
-- run: 'two words' '[ ]' 'just (cons "a" nil)'
-- out: ("two words", [], just ["a"])
-- run: '' '[]' nothing
-- out: ("", [], nothing)
-- run: '"open' '[]' nothing
-- status: 2
-- err: argument 1
-- err: a string, as in "text"
-- run: a "[('x', 1) ('y', 2)]" nothing
-- status: 2
-- err: column 11: expected `,` or `]`
-- run: a "[('xy', 1)]" nothing
-- status: 2
-- err: column 3: expected a character
-- run: a "[('x', --1)]" nothing
-- status: 2
-- err: column 8: expected an integer
