//! Sizes: rules 1, 3 and 4.

use miniagdac_kernel::Fault::*;

use crate::accepts;

#[test]
fn rule_1_a_size_is_bound_only_on_the_spine() {
    refuses!("fun f : (<i> -> N <i>) -> Nat {}", MisplacedSizeBinder);
    refuses!("data D { d (f : <i> -> N <i>) }", MisplacedSizeBinder);
    refuses!("fun f : Set { = <i> -> N <i> }", MisplacedSizeBinder);
}

#[test]
fn rule_1_no_type_is_computed_from_a_size() {
    refuses!("fun T : <i> -> Set { i = N <i> }", ErasedVariable { name } if &**name == "i");
}

#[test]
fn data_grows_with_its_size_and_codata_shrinks() {
    accepts(
        "fun f : <i> -> N <i> -> N <$$i> { i n = s <i> n }
         fun g : <i> -> Stream <$i> Nat -> Stream <i> Nat { i xs = next <$i> zero xs }
         fun two : <i> -> N <$$$i> { i = N 2 <i> }",
    );
    refuses!("fun f : <i> -> N <i> -> N <i> { i n = s <i> n }", SizeMismatch);
    refuses!(
        "fun f : <i> -> Stream <i> Nat -> Stream <$$i> Nat { i xs = next <i> zero xs }",
        SizeMismatch
    );
    refuses!("fun two : <i> -> N <$$i> { i = N 2 <i> }", SizeMismatch);
    refuses!("fun f : <i> -> N <$i> { i = N 100000000000000000000 <i> }", SizeMismatch);
}

#[test]
fn patterns_bound_their_sizes() {
    accepts(
        "fun larger : <i> -> N <i> -> N <i> -> N <i>
         { i (s <j> m) (s <k> n) = s <j, k> (larger <j, k> m n); i (z <j>) n = n; i m n = m }
         fun f : <i> -> <k> -> N <i, $k> -> N <$k, i> { i k (s <j> n) = s <j> n; i k n = n }
         fun g : <i> -> N <$i> -> N <i> -> N <i> { i (s <j> n) m = n; i n m = m }
         fun h : <i> -> N <i> -> N <i> { i (N 2 <j>) = N 2 <j>; i n = n }",
    );
    refuses!(
        "fun f : <i> -> <k> -> N <i, k> -> N <i> -> N <i> { i k (s <j> n) m = n; i k n m = m }",
        SizeMismatch
    );
    refuses!("fun h : <i> -> N <i> -> N <i> { i (N 2 <j>) = N 3 <j>; i n = n }", SizeMismatch);
}

#[test]
fn rule_3_infinity_is_its_own_successor_and_below_nothing_else() {
    accepts(
        "fun f : N <#> -> N <#> { n = s <#> n } fun g : Stream <#> Nat -> Stream <#> Nat { = tail [Nat] <#> }",
    );
    refuses!("fun f : <i> -> N <#> -> N <$i> { i n = n }", SizeMismatch);
    refuses!("fun f : <i> -> Empty { i = f <#> }", NonTermination { .. });
    refuses!(
        "fun f : <i> -> N <#> -> Nat { i (s <j> n) = f <j> (s <#> (s <#> n)); i n = zero }",
        NonTermination { .. }
    );
}

#[test]
fn rule_3_unification_solves_no_size() {
    refuses!(
        "fun f : <i> -> Same (N <i>) (N <$i>) -> Nat { i same = zero }",
        UnsolvedEquation { .. }
    );
}

const ZIP: &str = "cofun zip : <i> -> Stream <i> Nat -> Stream <i> Nat -> Stream <i> Nat
    { <$j> (next x xs) (next y ys) = next <j> (add x y) (zip <j> xs ys) }";

#[test]
fn rule_4_codata_is_built_by_successor_stages() {
    accepts(&format!(
        "{ZIP} cofun fibs : <i> -> Stream <i> Nat
         {{ <$j> = next <j> zero (case <j> {{ $k -> next <k> (Nat 1) (zip <k> (fibs <k>) (tail [Nat] <k> (fibs <$k>))) }}) }}
         cofun f : <i> -> Bool -> Stream <i> Nat -> Stream <i> Nat
         {{ i true xs = xs; i false xs = case <i> {{ $j -> case xs {{ (next y ys) -> next <j> y (f <j> false ys) }} }} }}
         cofun g : <i> -> Bool -> Stream <i> Nat -> Stream <i> Nat {{ i true xs = xs; <$j> false (next y ys) = next <j> y ys }}"
    ));
    refuses!(
        "cofun stuck : <i> -> Stream <i> Nat { <$j> = next <j> zero (tail [Nat] <j> (stuck <$j>)) }",
        NonTermination { .. }
    );
}

#[test]
fn rule_4_only_a_cofun_splits_a_size() {
    refuses!(
        "fun f : <i> -> Stream <i> Nat { <$j> = next <j> zero (f <j>) }",
        SuccessorOutsideCofun
    );
    refuses!(
        "fun f : <i> -> Stream <i> Nat { i = case <i> { $j -> next <j> zero (f <j>) } }",
        SuccessorOutsideCofun
    );
    refuses!(
        "cofun f : <i> -> Nat { i = let [xs] : Stream <i> Nat = case <i> { $j -> repeat [Nat] zero <#> } in zero }",
        SuccessorOutsideCofun
    );
}

#[test]
fn rule_4_the_result_is_codata_at_that_size_alone() {
    refuses!("cofun f : <i> -> Empty { <$j> = f <j> }", ResultNotCodata { .. });
    refuses!("cofun f : <i> -> Empty { i = case <i> { $j -> f <j> } }", ResultNotCodata { .. });
    refuses!("cofun f : <i> -> N <i> { <$j> = s <j> (f <j>) }", ResultNotCodata { .. });
    refuses!(
        "cofun f : <i> -> <k> -> Stream <k> Empty { <$j> k = f <j> <k> }",
        ResultNotCodata { .. }
    );
    refuses!("cofun f : <i> -> Stream <$i> Empty { <$j> = f <j> }", ResultNotCodata { .. });
    refuses!("cofun f : <i> -> Stream <i> (N <i>) { <$j> = f <j> }", ResultNotCodata { .. });
}

#[test]
fn rule_4_arguments_are_antitone() {
    accepts(
        "cofun f : <i> -> (N <i> -> List (Stream <$i> Nat)) -> Stream <i> Nat { <$j> g = repeat [Nat] zero <#> }",
    );
    for argument in ["N <i>", "Stream <i> Nat -> Nat", "List (N <i>)", "Same Nat (Stream <i> Nat)"]
    {
        let signature = format!("cofun f : <i> -> (a : {argument}) -> Stream <i> Nat");
        refuses!(
            &format!("{signature} {{ <$j> a = repeat [Nat] zero <#> }}"),
            NotAntitone { variable, .. } if &**variable == "a"
        );
        refuses!(
            &format!("{signature} {{ i a = case <i> {{ $j -> repeat [Nat] zero <#> }} }}"),
            NotAntitone { variable, .. } if &**variable == "a"
        );
    }
}

#[test]
fn rule_4_a_variable_that_an_erased_term_revives_counts_as_kept() {
    refuses!(
            "cofun f : [A : Set] -> (n : N <#>) -> [any : [B : Set] -> Same A B] -> Nat
         { A n any = let [r] : Nat = case n { (z <j>) -> case any [Stream <j> Nat] { same ->
             let xs : Stream <j> Nat = case <j> { $k -> repeat [Nat] zero <#> } in zero } } in zero }",
        NotAntitone { variable, .. } if &**variable == "A");
}

#[test]
fn rule_4_what_a_match_has_consumed_counts_too() {
    let body = "case <i> { $j -> repeat [Nat] zero <#> }";
    refuses!(
        &format!("cofun f : <i> -> N <i> -> Stream <i> Nat {{ i (z <k>) = {body} }}"),
        NotAntitone { variable, .. } if &**variable == "k"
    );
    refuses!(
        &format!("cofun f : <i> -> (A : Set) -> Same A (N <i>) -> Stream <i> Nat {{ i A same = {body} }}"),
        NotAntitone { variable, .. } if &**variable == "A"
    );
}

#[test]
fn rule_4_not_even_an_erased_variable_is_solved_by_the_size() {
    refuses!(
        "cofun f : <i> -> [A : Set] -> Same A (N <i>) -> Stream <i> Nat
         { i A same = case <i> { $j -> repeat [Nat] zero <#> } }",
        NotAntitone { .. }
    );
}
