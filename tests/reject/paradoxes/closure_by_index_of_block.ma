-- flags: --safe
-- A sized type does not close, since its parameter is a function into its own block that tells sizes apart outside its domain.

data Empty {}
data Bool { true; false }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Same [A : Set 1] (a : A) : [B : Set 1] -> B -> Set { same : Same A a A a }
mutual {
data W : Set 1 { wrap (un : Set) } fields un
fun code : Size -> [X : Set 1] -> X -> W { code k X x = wrap (Same (Size -> Set) (Eq k) X x) }
sized data T (g : Bool -> W) : Size -> Set
{ c [i : Size] [k : Size] (e : Same (Bool -> W) (code k Bool) (Bool -> W) g) (h : [j < k] -> T (code j Bool) i) : T g $i } }
let V : Set 1 = Bool -> W
cofun all : [k : Size] -> |k| -> T (code k Bool) # { all k = c # k same (\ j -> all j) }
let P : Set 1 = Size -> Set
let move [F : [Set 1] -> Set] (p : F Bool) : F P = p
fun at : [A : Set 1] -> [g, h : A -> W] -> [x : A] -> Same (A -> W) g (A -> W) h -> h x .un -> g x .un { at A g .g x same y = y }
fun cast : [f, g : P] -> [i : Size] -> Same P f P g -> g i -> f i { cast f .f i same y = y }
let decode [k, i : Size] (e : Same V (code k Bool) V (code i Bool)) : Eq k i =
  cast (Eq k) (Eq i) i (at P (code k P) (code i P) (Eq i) (move (\ X -> Same (X -> W) (code k X) (X -> W) (code i X)) e) same) eq
fun step : [k, i : Size] -> [j < i] -> Eq k i -> ([n < k] -> T (code n Bool) j) -> T (code j Bool) j { step .i i j eq h = h j }
fun no : [i : Size] -> T (code i Bool) i -> Empty { no i (c (i > j) k e h) = no j (step k i j (decode k i e) h) }
let boom : Empty = no # (all #)
