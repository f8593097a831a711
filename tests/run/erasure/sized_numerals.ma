-- Numerals of a type whose constructors have erased arguments, which `--no-erase` keeps.


sized data SNat : Size -> Set
{ succ : [i : Size] -> SNat i -> SNat ($ i)
; zero : [i : Size] -> SNat ($ i)
}

fun step : SNat # -> SNat #
{ step 3 = 30
; step (succ .# n) = n
; step n = succ # 9
}

let main (n : SNat #) : SNat # = step n

-- run: 3
-- out: 30
-- run: 4
-- out: 3
-- run: 0
-- out: 10
