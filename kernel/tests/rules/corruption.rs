//! Accepted core, with one piece changed at random. The kernel must not panic, and what it still
//! accepts must still compute a number.

use std::rc::Rc;

use fastrand::Rng;
use miniagdac_kernel::Fault;
use miniagdac_kernel::Kernel;
use miniagdac_kernel::syntax::*;

use crate::blocks;

const PROGRAM: &str = "
fun cast : [A : Set] -> [B : Set] -> [p : Same A B] -> A -> B { A B same a = a }
fun T : Bool -> Set { true = Nat; false = Nat -> Nat }
fun pick : (b : Bool) -> T b { b = case b { true -> Nat 2; false -> \\n -> let m : Nat = succ n in m } }
fun join : [m : Nat] -> [n : Nat] -> Vec Nat m -> Vec Nat n -> Vec Nat (add m n)
{ m n end ys = ys; m n (more k x xs) ys = more (add k n) x (join [k] [n] xs ys) }
fun apart : Id Bool true false -> Empty { () }
fun divide : <i> -> N <i> -> N <#> -> Nat { i (N 0 <j>) d = zero; i m@(s <j> n) d = succ (divide <j> (minus <j> n d) d) }
cofun count : <i> -> Nat -> Stream <i> Nat { <$j> n = next <j> n (case <j> { $k -> next <k> n (count <k> (succ n)) }) }
fun nth : Nat -> Stream <#> Nat -> Nat { zero (next x xs) = x; (succ n) xs = nth n (tail [Nat] <#> xs) }
fun first : [n : Nat] -> Vec Nat (succ n) -> Nat { n (more m x xs) = x }
fun answer : Nat
{ = add (nth (pick true) (count <#> (pick false (divide <#> (N 5 <#>) (N 1 <#>)))))
        (first [Nat 1] (join [Nat 1] [Nat 1] (more zero (cast [Nat] [Nat] [same] (Nat 1)) end) (more zero zero end))) }
fun isNumber : Nat -> Bool { zero = true; (succ n) = isNumber n }
fun computes : Id Bool (isNumber answer) true { = refl }
";

/// Changes the piece that it reaches when `countdown` runs out.
struct Corrupter {
    random: Rng,
    countdown: i64,
}

impl Corrupter {
    fn strikes(&mut self) -> bool {
        self.countdown -= 1;
        self.countdown == -1
    }

    fn number(&mut self, number: &mut u32) {
        if self.strikes() {
            let choices = [number.wrapping_sub(1), *number + 1, self.random.u32(..20), u32::MAX];
            *number = choices[self.random.usize(..4)];
        }
    }

    fn relevance(&mut self, relevance: &mut Relevance) {
        if self.strikes() {
            *relevance =
                if *relevance == Relevance::Kept { Relevance::Erased } else { Relevance::Kept };
        }
    }

    fn list<T: Clone>(&mut self, items: &mut Vec<T>, mut each: impl FnMut(&mut Self, &mut T)) {
        if !items.is_empty() && self.strikes() {
            let place = self.random.usize(..items.len());
            match self.random.u8(..3) {
                0 => drop(items.remove(place)),
                1 => items.push(items[place].clone()),
                _ => items.reverse(),
            }
        }
        items.iter_mut().for_each(|item| each(self, item));
    }

    fn size(&mut self, size: &mut Size) {
        if self.strikes() {
            *size =
                if self.random.bool() { Size::Infinity } else { Size::Max(vec![(Index(1), 0)]) };
        }
        if let Size::Max(sums) = size {
            self.list(sums, |this, (index, successors)| {
                this.number(&mut index.0);
                this.number(successors);
            });
        }
    }

    fn term(&mut self, term: &mut Rc<Term>) {
        let term = Rc::make_mut(term);
        if self.strikes() {
            *term = Term::Variable(Index(self.random.u32(..4)));
        }
        match term {
            Term::Variable(Index(number))
            | Term::Function(FunctionId(number))
            | Term::Set(number) => {
                self.number(number);
            }
            Term::Data(id, size) | Term::Numeral(id, _, size) => {
                self.number(&mut id.0);
                size.iter_mut().for_each(|size| self.size(size));
            }
            Term::Pi(_, Domain::Term(relevance, first), second)
            | Term::Apply(second, Argument::Term(relevance, first)) => {
                self.relevance(relevance);
                [first, second].into_iter().for_each(|part| self.term(part));
            }
            Term::Apply(function, Argument::Size(size)) => {
                self.size(size);
                self.term(function);
            }
            Term::Pi(_, Domain::Size, body) | Term::Lambda(_, _, body) | Term::At(_, body) => {
                self.term(body)
            }
            Term::Construct(id, size, fields) => {
                self.number(&mut id.0);
                size.iter_mut().for_each(|size| self.size(size));
                self.list(fields, Self::term);
            }
            Term::Let { relevance, ty, value, body, .. } => {
                self.relevance(relevance);
                [ty, value, body].into_iter().for_each(|part| self.term(part));
            }
            Term::Case(relevance, scrutinee, branches) => {
                self.relevance(relevance);
                self.term(scrutinee);
                let mut clauses = branches.to_vec();
                self.list(&mut clauses, Self::clause);
                *branches = clauses.into();
            }
            Term::CaseSize(index, _, body) => {
                self.number(&mut index.0);
                self.term(body);
            }
        }
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        if self.strikes() {
            let choices =
                [Pattern::Absurd, Pattern::Variable("x".into()), Pattern::Successor("j".into())];
            *pattern = choices[self.random.usize(..3)].clone();
        }
        match pattern {
            Pattern::Named(_, inner) => self.pattern(inner),
            Pattern::Numeral(id, ..) => self.number(&mut id.0),
            Pattern::Constructor(id, _, fields) => {
                self.number(&mut id.0);
                self.list(fields, Self::pattern);
            }
            _ => {}
        }
    }

    fn clause(&mut self, clause: &mut Clause) {
        self.list(&mut clause.patterns, Self::pattern);
        clause.body.iter_mut().for_each(|body| self.term(body));
    }

    fn block(&mut self, block: &mut Block) {
        match block {
            Block::Functions(functions) => functions.iter_mut().for_each(|function| {
                self.term(&mut function.ty);
                self.list(&mut function.clauses, Self::clause);
            }),
            Block::Data(types) => types.iter_mut().for_each(|data| {
                self.number(&mut data.level);
                self.list(&mut data.parameters, |this, parameter| this.term(&mut parameter.ty));
                self.list(&mut data.indices, |this, (_, ty)| this.term(ty));
                self.list(&mut data.constructors, |this, constructor| {
                    this.list(&mut constructor.indices, Self::term);
                    this.list(&mut constructor.fields, |this, field| {
                        this.relevance(&mut field.relevance);
                        this.term(&mut field.ty);
                    });
                });
            }),
        }
    }
}

#[test]
fn corrupted_core_is_refused_or_still_computes() {
    let mut original = blocks(PROGRAM);
    let oracle = original.split_off(original.len() - 2);
    let mut counter = Corrupter { random: Rng::with_seed(0), countdown: -1 };
    original.iter_mut().for_each(|block| counter.block(block));
    let (mut refused, mut survived) = (0, 0);
    for seed in 0..3000 {
        let mut random = Rng::with_seed(seed);
        let mut corrupter = Corrupter { countdown: random.i64(0..-1 - counter.countdown), random };
        let mut kernel = Kernel::new(crate::BUDGET);
        let outcome = original.iter().cloned().try_for_each(|mut block| {
            corrupter.block(&mut block);
            kernel.check(block)
        });
        if let Err(error) = outcome {
            assert!(!matches!(error.fault, Fault::OutOfBudget), "seed {seed}");
            refused += 1;
            continue;
        }
        // A closed term of type `Nat` evaluates to a number: it neither loops nor gets stuck.
        for block in &oracle {
            kernel.check(block.clone()).unwrap_or_else(|error| panic!("seed {seed}: {error:?}"));
        }
        survived += 1;
    }
    assert!(refused > 2000 && survived > 50, "{refused} refused, {survived} survived");
}
