//! Accepted core, with one piece changed at random. The kernel must not panic, and what it still
//! accepts must still compute a number.

use std::rc::Rc;

use fastrand::Rng;
use miniagdac_kernel::Fault;
use miniagdac_kernel::Kernel;
use miniagdac_kernel::syntax::*;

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
            Term::CaseSize(_, index, _, body) => {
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

/// The last two blocks are left as they are, and must hold only if the others compute a number.
pub fn assert_refused_or_computes(mut original: Vec<Block>, trials: u64, budget: u64) {
    let oracle = original.split_off(original.len() - 2);
    let mut counter = Corrupter { random: Rng::with_seed(0), countdown: -1 };
    original.iter_mut().for_each(|block| counter.block(block));
    let (mut refused, mut survived) = (0, 0);
    for seed in 0..trials {
        let mut random = Rng::with_seed(seed);
        let mut corrupter = Corrupter { countdown: random.i64(0..-1 - counter.countdown), random };
        let mut kernel = Kernel::new(budget);
        let outcome = original.iter().cloned().try_for_each(|mut block| {
            corrupter.block(&mut block);
            kernel.check(block)
        });
        if let Err(error) = outcome {
            assert!(!matches!(error.fault, Fault::OutOfBudget | Fault::OutOfMemory), "seed {seed}");
            refused += 1;
            continue;
        }
        // A closed term of type `Nat` evaluates to a number: it neither loops nor gets stuck.
        for block in &oracle {
            kernel.check(block.clone()).unwrap_or_else(|error| panic!("seed {seed}: {error:?}"));
        }
        survived += 1;
    }
    assert!(
        refused > trials * 2 / 3 && survived > trials / 60,
        "{refused} refused, {survived} survived"
    );
}
