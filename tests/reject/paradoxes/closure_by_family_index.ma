-- flags: --safe
-- A sized type does not close, since its parameter is a family that tells sizes apart outside its domain.

data Empty {}
data Bool { true; false }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Same [A : Set 1] (a : A) : [B : Set 1] -> B -> Set { same : Same A a A a }
let V : Set 1 = Bool -> Set
let code (k : Size) [X : Set 1] : X -> Set = \ x -> Same (Size -> Set) (Eq k) X x
sized data T (g : V) : Size -> Set
{ c [i : Size] [k : Size] (e : Same V (code k Bool) V g) (h : [j < k] -> T (code j Bool) i) : T g $i }
cofun all : [k : Size] -> |k| -> T (code k Bool) # { all k = c # k same (\ j -> all j) }
let P : Set 1 = Size -> Set
let move [F : [Set 1] -> Set] (p : F Bool) : F P = p
fun at : [A : Set 1] -> [g, h : A -> Set] -> [x : A] -> Same (A -> Set) g (A -> Set) h -> h x -> g x { at A g .g x same y = y }
fun cast : [f, g : P] -> [i : Size] -> Same P f P g -> g i -> f i { cast f .f i same y = y }
let decode [k, i : Size] (e : Same V (code k Bool) V (code i Bool)) : Eq k i =
  cast (Eq k) (Eq i) i (at P (code k P) (code i P) (Eq i) (move (\ X -> Same (X -> Set) (code k X) (X -> Set) (code i X)) e) same) eq
fun step : [k, i : Size] -> [j < i] -> Eq k i -> ([n < k] -> T (code n Bool) j) -> T (code j Bool) j { step .i i j eq h = h j }
fun no : [i : Size] -> T (code i Bool) i -> Empty { no i (c (i > j) k e h) = no j (step k i j (decode k i e) h) }
let boom : Empty = no # (all #)
