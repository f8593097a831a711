-- The ten commonest words of the files that are named.
import Data.Char (isAlpha, toLower)
import Data.List (foldl', sortOn)
import qualified Data.Map.Strict as Map
import System.Environment (getArgs)

runs :: String -> [String]
runs text = case span isAlpha (dropWhile (not . isAlpha) text) of
  ([], _) -> []
  (word, rest) -> word : runs rest

main :: IO ()
main = do
  texts <- mapM readFile =<< getArgs
  let count tally word = Map.insertWith (+) (map toLower word) (1 :: Int) tally
      commonest = sortOn (negate . snd) (Map.toList (foldl' count Map.empty (concatMap runs texts)))
  mapM_ (\(word, times) -> putStrLn (show times ++ " " ++ word)) (take 10 commonest)
