{-# LANGUAGE BangPatterns #-}
-- Reads JSON from standard input and prints it indented, with scalars as they were written.
import Data.Char (isDigit, isHexDigit)
import Data.List (intersperse, stripPrefix)
import System.Exit (die)

data Slice = Slice String !Int
data Json = Scalar !Slice | Array [Json] | Object [(Slice, Json)]
type Parsed a = Either String (a, String)

skipSpace :: String -> String
skipSpace = dropWhile (\c -> c == ' ' || c == '\n' || c == '\t' || c == '\r')

digits :: Int -> String -> Parsed Int
digits start = go start
  where
    go !width (c : rest) | isDigit c = go (width + 1) rest
    go width rest = if width > start then Right (width, rest) else Left "a digit"

unsigned :: Int -> String -> Parsed Int
unsigned w0 t0 = do
  (w1, t1) <- case t0 of '0' : rest -> Right (w0 + 1, rest); _ -> digits w0 t0
  (w2, t2) <- case t1 of '.' : rest -> digits (w1 + 1) rest; _ -> Right (w1, t1)
  case t2 of
    e : s : rest | e `elem` "eE" && s `elem` "+-" -> digits (w2 + 2) rest
    e : rest | e `elem` "eE" -> digits (w2 + 1) rest
    _ -> Right (w2, t2)

quoted :: Int -> String -> Parsed Int
quoted !width text = case text of
  '"' : rest -> Right (width + 1, rest)
  '\\' : 'u' : rest | length (filter isHexDigit (take 4 rest)) == 4 -> quoted (width + 2) rest
  '\\' : c : rest -> if c `elem` "\"\\/bfnrt" then quoted (width + 2) rest else Left "an escape"
  c : rest | c >= ' ' -> quoted (width + 1) rest
  _ -> Left "`\"`"

scalar :: String -> Parsed Slice
scalar text = do
  (width, rest) <- case text of
    '"' : rest -> quoted 1 rest
    '-' : rest -> unsigned 1 rest
    't' : _ -> keyword "true"
    'f' : _ -> keyword "false"
    c : _ | isDigit c -> unsigned 0 text
    _ -> keyword "null"
  let !slice = Slice text width
  Right (slice, rest)
  where keyword word = maybe (Left "a value") (\rest -> Right (length word, rest)) (stripPrefix word text)

items :: Char -> (String -> Parsed a) -> String -> Parsed [a]
items closing item start = case skipSpace start of
  c : rest | c == closing -> Right ([], rest)
  text -> more [] text
  where
    more sofar text = do
      (one, rest) <- item text
      case skipSpace rest of
        ',' : after -> more (one : sofar) after
        c : after | c == closing -> Right (reverse (one : sofar), after)
        _ -> Left "`,`"

value :: String -> Parsed Json
value text = case skipSpace text of
  '[' : rest -> built Array (items ']' value rest)
  '{' : rest -> built Object (items '}' member rest)
  start -> built Scalar (scalar start)
  where built make parsed = parsed >>= \(parts, rest) -> let !json = make parts in Right (json, rest)

member :: String -> Parsed (Slice, Json)
member text = case skipSpace text of
  start@('"' : _) -> do
    (name, rest) <- scalar start
    case skipSpace rest of
      ':' : more -> value more >>= \(json, after) -> Right ((name, json), after)
      _ -> Left "`:`"
  _ -> Left "a name in quotes"

write :: Int -> Json -> ShowS
write depth json = case json of
  Scalar spelling -> spell spelling
  Array elements -> block '[' ']' (map (write (depth + 1)) elements)
  Object members -> block '{' '}' [spell name . showString ": " . write (depth + 1) item | (name, item) <- members]
  where
    spell (Slice start width) = showString (take width start)
    newLine level = showChar '\n' . showString (replicate (2 * min level 50) ' ')
    block opening closing [] = showChar opening . showChar closing
    block opening closing parts =
      showChar opening
        . foldr (.) id (intersperse (showChar ',') (map (newLine (depth + 1) .) parts))
        . newLine depth
        . showChar closing

main :: IO ()
main = do
  text <- getContents
  case value text of
    Right (json, rest) | null (skipSpace rest) -> putStr (write 0 json "\n")
    Right _ -> die "expected the end of the input"
    Left wanted -> die ("expected " ++ wanted)
