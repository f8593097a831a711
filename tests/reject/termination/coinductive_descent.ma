-- What may be infinitely deep gives no structural descent.

data Empty {}

data Link { next : Link -> Link }
codata Chain { next : Chain -> Chain }
fun exhaust : Chain -> Empty { exhaust (next c) = exhaust c }
data Both -(i : Size) { both (delayed : [j < i] -> Both j) }
fun direct : Both # -> Empty { direct (both f) = direct (f #) }
fun generic : [i : Size] -> Both $i -> Both # -> Empty { generic i a (both f) = generic i a (f #) }
mutual {
  data Outer { outer : Inner -> Outer }
  codata Inner { inner (inside : Outer) } fields inside
}
fun projected : Outer -> Empty { projected (outer r) = projected (r .inside) }
