mutual {}
mutual { fun f : Set {}  let a : Set 1 = Set }
mutual { fun g : Set {}  cofun h : Set {} }
mutual { fun k : Set {}  data D {} }
mutual { data E {}  record R { r } }
mutual { data F {}  fun l : [i : Size] -> |i| -> Set {} }
mutual { fun m : [i : Size] -> |i| -> Set {}  fun n : [i : Size] -> |i, i| -> Set {} }
