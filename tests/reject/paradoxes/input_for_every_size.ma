-- flags: --safe
-- The command line gives one number for all sizes, also for 0, where there is none.

data Empty {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
cofun no : [i : Size] -> |i| -> ([j < #] -> SNat j) -> SNat i -> Empty
{ no i f (sz (i > j)) = no j f (f j); no i f (ss (i > j) n) = no j f n }
let main (f : [j < #] -> SNat j) : Empty = no # f (sz #)
