-- Finite maps, as balanced trees. Finding, adding or removing a key takes log n comparisons.
module Std.Map

import Std.Basic
import Std.Maybe (Maybe)
import Std.Maybe as Maybe
import Std.Nat (Nat, max)
import Std.List (List)
import Std.List as List

-- An AVL tree: the heights of a node's two sides differ by at most 1.
private data Tree (K, V : Set)
{ leaf
; node (height : Nat) (low : Tree K V) (key : K) (value : V) (high : Tree K V)
}

-- A value for each of some keys. It holds the order of its keys.
data Map (K, V : Set) { private ordered (order : K -> K -> Order) (tree : Tree K V) }

private fun height : {K, V : Set} -> Tree K V -> Nat
{ height leaf = 0
; height (node h _ _ _ _) = h
}

private let branch {K, V : Set} (low : Tree K V) (key : K) (value : V) (high : Tree K V) :
    Tree K V =
  node (succ (max (height low) (height high))) low key value high

private fun rotateRight : {K, V : Set} -> Tree K V -> Tree K V
{ rotateRight (node _ (node _ a k v b) l w c) = branch a k v (branch b l w c)
; rotateRight tree = tree
}

private fun rotateLeft : {K, V : Set} -> Tree K V -> Tree K V
{ rotateLeft (node _ a k v (node _ b l w c)) = branch (branch a k v b) l w c
; rotateLeft tree = tree
}

private fun lean : {K, V : Set} -> Tree K V -> Order
{ lean leaf = EQ
; lean (node _ low _ _ high) = compareBy (<) (height low) (height high)
}

-- A node whose sides differ in height by at most 2.
private let balance {K, V : Set} (low : Tree K V) (key : K) (value : V) (high : Tree K V) :
    Tree K V =
  if height low > succ (height high)
  then rotateRight (branch (case lean low { LT -> rotateLeft low; _ -> low }) key value high)
  else if height high > succ (height low)
  then rotateLeft (branch low key value (case lean high { GT -> rotateRight high; _ -> high }))
  else branch low key value high

-- A side that keeps its height needs no look at the other one.
private fun change : {K, V : Set} -> (K -> K -> Order) -> K -> (Maybe V -> V) -> Tree K V ->
    Tree K V
{ change _ key f leaf = node 1 leaf key (f nothing) leaf
; change order key f (node h low k v high) = case order key k
    { EQ -> node h low k (f (just v)) high
    ; LT ->
        let new = change order key f low in
        if height new == height low then node h new k v high else balance new k v high
    ; GT ->
        let new = change order key f high in
        if height new == height high then node h low k v new else balance low k v new
    }
}

private fun search : {K, V : Set} -> (K -> K -> Order) -> K -> Tree K V -> Maybe V
{ search _ _ leaf = nothing
; search order key (node _ low k v high) = case order key k
    { LT -> search order key low
    ; EQ -> just v
    ; GT -> search order key high
    }
}

-- The least entry of a node with these parts, and the tree of the others.
private fun splitLeast : {K, V : Set} -> Tree K V -> K -> V -> Tree K V -> K & V & Tree K V
{ splitLeast leaf key value high = (key, value, high)
; splitLeast (node _ a k v b) key value high =
    let (least, its, low) = splitLeast a k v b in (least, its, balance low key value high)
}

private fun without : {K, V : Set} -> (K -> K -> Order) -> K -> Tree K V -> Tree K V
{ without _ _ leaf = leaf
; without order key (node _ low k v high) = case (order key k, high)
    { (LT, _) -> balance (without order key low) k v high
    ; (GT, _) -> balance low k v (without order key high)
    ; (EQ, leaf) -> low
    ; (EQ, node _ a l w b) ->
        let (least, its, rest) = splitLeast a l w b in balance low least its rest
    }
}

private fun foldTree : {K, V, B : Set} -> (K -> V -> B -> B) -> B -> Tree K V -> B
{ foldTree _ last leaf = last
; foldTree f last (node _ low k v high) = foldTree f (f k v (foldTree f last high)) low
}

private fun mapTree : {K, V, W : Set} -> (V -> W) -> Tree K V -> Tree K W
{ mapTree _ leaf = leaf
; mapTree f (node h low k v high) = node h (mapTree f low) k (f v) (mapTree f high)
}

-- The map without keys, given their order: `Map.empty String.compare`.
let empty {K, V : Set} (order : K -> K -> Order) : Map K V = ordered order leaf

-- Sets the key's value to what the function makes of its present one.
fun update : {K, V : Set} -> K -> (Maybe V -> V) -> Map K V -> Map K V
{ update key f (ordered order tree) = ordered order (change order key f tree) }

-- Sets the key's value.
let insert {K, V : Set} (key : K) (value : V) (entries : Map K V) : Map K V =
  update key (\ _ -> value) entries

-- The map without this key.
fun remove : {K, V : Set} -> K -> Map K V -> Map K V
{ remove key (ordered order tree) = ordered order (without order key tree) }

-- The key's value, if it has one.
fun lookup : {K, V : Set} -> K -> Map K V -> Maybe V
{ lookup key (ordered order tree) = search order key tree }

-- Whether the key has a value.
let member {K, V : Set} (key : K) (entries : Map K V) : Bool = Maybe.isJust (lookup key entries)

-- Applies the function to each value.
fun map : {K, V, W : Set} -> (V -> W) -> Map K V -> Map K W
{ map f (ordered order tree) = ordered order (mapTree f tree) }

-- Folds the entries, from the greatest key to the least.
fun foldr : {K, V, B : Set} -> (K -> V -> B -> B) -> B -> Map K V -> B
{ foldr f last (ordered _ tree) = foldTree f last tree }

-- The number of keys. It counts them.
let size {K, V : Set} (entries : Map K V) : Nat = foldr (\ _ _ n -> succ n) 0 entries

-- The entries, in the order of their keys.
let toList {K, V : Set} (entries : Map K V) : List (K & V) =
  foldr (\ k v rest -> (k, v) :: rest) [] entries

-- The keys, in order.
let keys {K, V : Set} (entries : Map K V) : List K = foldr (\ k _ rest -> k :: rest) [] entries

-- The values, in the order of their keys.
let values {K, V : Set} (entries : Map K V) : List V = foldr (\ _ v rest -> v :: rest) [] entries

-- The map with these entries. Of two for one key, the later counts.
let fromList {K, V : Set} (order : K -> K -> Order) (entries : List (K & V)) : Map K V =
  List.foldl (\ sofar (k, v) -> insert k v sofar) (empty order) entries
