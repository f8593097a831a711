-- flags: --prelude --safe --budget 2000000
-- A stream that refers to itself is unfolded once. Each of these has the parities of the
-- Fibonacci numbers, which are even at the multiples of 3.
fun xor : Bool -> Bool -> Bool { xor true b = not b; xor false b = b }

cofun constant : [i : Size] -> Stream Bool i
{ constant ($ i) = next i false (case i { ($ j) ->
    next j true (zipStreams Bool Bool Bool xor j (constant j) (constant i .tail)) })
}
let even : Id Bool (nth Bool 90 (constant #)) false = refl
let odd : Id Bool (nth Bool 91 (constant #)) true = refl
fail let wrong : Id Bool (nth Bool 92 (constant #)) false = refl

cofun generic : [A : Set] -> (A -> A -> A) -> A -> A -> [i : Size] -> Stream A i
{ generic A f a b ($ i) = next i a (case i { ($ j) ->
    next j b (zipStreams A A A f j (generic A f a b j) (generic A f a b i .tail)) })
}
let withArguments : Id Bool (nth Bool 91 (generic Bool xor false true #)) true = refl

-- With delays in place of codata.
record Bits -(i : Size) { bits (first : Bool) (rest : [j < i] -> Bits j) } fields first, rest
fun bit : Nat -> Bits # -> Bool
{ bit zero bs = bs .first
; bit (succ n) bs = bit n (bs .rest #)
}
cofun xors : [i : Size] -> |i| -> Bits i -> Bits i -> Bits i
{ xors i as bs = bits (xor (as .first) (bs .first)) (\ j -> xors j (as .rest j) (bs .rest j))
}
cofun delayed : [i : Size] -> |i| -> Bits i
{ delayed i = bits false (\ j -> bits true (\ k -> xors k (delayed k) (delayed j .rest k)))
}
let byDelays : Id Bool (bit 91 (delayed #)) true = refl

fun zipped : [i : Size] -> Bits i -> Bits i -> Bits i
{ zipped i as bs .first = xor (as .first) (bs .first)
; zipped i as bs .rest j = zipped j (as .rest j) (bs .rest j)
}
fun observed : [i : Size] -> Bits i
{ observed i .first = false
; observed i .rest j .first = true
; observed i .rest j .rest k = zipped k (observed k) (observed j .rest k)
}
let byCopatterns : Id Bool (bit 91 (observed #)) true = refl

cofun folded : [i : Size] -> Bits i
{ folded i .first = false
; folded i .rest j .first = true
; folded i .rest j .rest k = zipped k (folded k) (folded j .rest k)
}
let byCofun : Id Bool (bit 91 (folded #)) true = refl
