-- The formatter's style for classic files. This file is only parsed.

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i } fields head, tail
data Old (+ A : Set) { old : -A -> .(b : B) -> <a : A> -> Old A; }

cofun zipStreams : [A, B, C : Set] -> (A -> B -> C) -> [i : Size] -> Stream A i -> Stream B i ->
    Stream C i
{ zipStreams A B C f ($ i) (next .i x xs) (next .i y ys) =
    next i (f x y) (zipStreams A B C f i xs ys)
}

fun filter : [A : Set] -> (A -> Bool) -> [i : Size] -> |i| -> SList A i -> SList A i
{ filter A keep i (snil (j < i)) = snil j
; filter A keep i (scons (j < i) x xs) = case keep x
    { true -> scons j x (filter A keep j xs)
    ; false -> filter A keep j xs
    }
}

let squares : List Nat =
  cons 1 (cons 4 (cons 9 (cons 16
    (cons 25 (cons 36 (cons 49 (cons 64 (cons 81 (cons 100 (cons 121 (cons 144 nil)))))))))))

let accumulate [Element, Summary : Set] (combine : Summary -> Element -> Summary)
    (initial : Summary) (elements : List Element) : Summary =
  foldl Element Summary combine initial elements

trustme let origin : Point = record { x = zero; y = zero }
pattern two = succ (succ zero)
fail {
  fun absurd : Empty -> A & B { absurd () }
}
