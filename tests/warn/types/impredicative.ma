-- Under `impredicative`, an erased binder of any level stays in `Set`.

impredicative let Church : Set = [A : Set] -> (A -> A) -> A -> A
