-- Lines, words and characters of standard input.
import Data.Char (isSpace)
import Data.List (foldl')

data Counts = Counts !Int !Int !Int !Bool

count :: Counts -> Char -> Counts
count (Counts l w c inWord) char
  | isSpace char = Counts (if char == '\n' then l + 1 else l) w (c + 1) False
  | otherwise = Counts l (if inWord then w else w + 1) (c + 1) True

main :: IO ()
main = do
  Counts l w c _ <- foldl' count (Counts 0 0 0 False) <$> getContents
  putStrLn (unwords (map show [l, w, c]))
