//! Comparing two values, as the kernel will: without types, erased arguments or eta for data.
//! Sizes never fail here. They only leave inequations.

use rustc_hash::FxHashMap;

use super::{Compared, Equation, Relation};
use crate::module::Elaborator;
use crate::module::evaluation::{Environment, Head, Kind, Spine, Value};
use crate::module::term::{Mode, Passing, Pattern};

/// How many nodes the quick test for equal calls may look at.
const GLANCE: u32 = 200;
const STEPS_BEFORE_REMEMBERING: usize = 64;

/// The pairs of shared values that one comparison has already taken on. Meeting one again adds
/// nothing, which keeps the cost linear in the size of the graph. Short comparisons go without.
#[derive(Default)]
pub struct Assumed {
    steps: usize,
    /// The values are kept, so that their addresses stay their own.
    pairs: FxHashMap<(usize, usize), (Value, Value)>,
}

impl Assumed {
    fn is_new(&mut self, Equation { left, right, relation, .. }: &Equation) -> bool {
        self.steps += 1;
        self.steps < STEPS_BEFORE_REMEMBERING
            || *relation != Relation::Equal
            || left.as_function().is_none() && right.as_function().is_none()
            || self
                .pairs
                .insert((left.address(), right.address()), (left.clone(), right.clone()))
                .is_none()
    }
}

impl Elaborator {
    pub(super) fn compare(&mut self, equation: Equation, assumed: &mut Assumed) -> Compared {
        let (left, right) =
            (self.evaluator.resolve(&equation.left), self.evaluator.resolve(&equation.right));
        let equation = Equation { left, right, ..equation };
        let Equation { left, right, goal, relation, .. } = &equation;
        if left.is(right) || !assumed.is_new(&equation) {
            return Ok(());
        }
        if !self.evaluator.step() {
            return equation.differs();
        }
        if left.as_meta().is_some() || right.as_meta().is_some() {
            return self.compare_flexible(equation, assumed);
        }
        let definitions = &goal.context.definitions;
        if self.are_same_call(&equation) {
            return Ok(());
        }

        let (mut reduced_left, mut blockers) = self.evaluator.whnf_or_blocked(definitions, left);
        let (mut reduced_right, more) = self.evaluator.whnf_or_blocked(definitions, right);
        blockers.extend(more);
        if reduced_left.as_meta().is_some() {
            return self.compare_flexible(equation.part(*relation, &reduced_left, right), assumed);
        } else if reduced_right.as_meta().is_some() {
            return self.compare_flexible(equation.part(*relation, left, &reduced_right), assumed);
        } else if !blockers.is_empty() {
            self.wait_for_equation(equation, &blockers);
            return Ok(());
        }
        if matches!(reduced_right.kind(), Kind::Applied(Head::Constructor(_), _)) {
            reduced_left = self.evaluator.observe(definitions, &reduced_left);
        } else if matches!(reduced_left.kind(), Kind::Applied(Head::Constructor(_), _)) {
            reduced_right = self.evaluator.observe(definitions, &reduced_right);
        }
        self.compare_rigid(equation.part(*relation, &reduced_left, &reduced_right), assumed)
    }

    fn compare_rigid(&mut self, equation: Equation, assumed: &mut Assumed) -> Compared {
        let Equation { left, right, relation, depth, .. } = &equation;
        let under_binder = |relation, left: Value, right: Value| Equation {
            depth: depth.plus(1),
            ..equation.part(relation, &left, &right)
        };
        match (left.kind(), right.kind()) {
            (Kind::Set(low), Kind::Set(high))
                if low == high || low < high && *relation == Relation::Subtype =>
            {
                Ok(())
            }
            (Kind::Pi(one, low, left), Kind::Pi(other, high, right))
                if one.passing == other.passing =>
            {
                self.compare(equation.part(*relation, high, low), assumed)?;
                let [left, right] =
                    [left, right].map(|it| self.evaluator.instantiate(it, Value::variable(*depth)));
                self.compare(under_binder(*relation, left, right), assumed)
            }
            (Kind::Lambda(binder, _), Kind::Lambda(..) | Kind::Applied(..))
            | (Kind::Applied(..), Kind::Lambda(binder, _)) => {
                let argument = [(binder.passing, Value::variable(*depth))];
                let [left, right] =
                    [left, right].map(|it| self.evaluator.apply(it.clone(), &argument));
                self.compare(under_binder(Relation::Equal, left, right), assumed)
            }
            (Kind::Numeral(one, left, _), Kind::Numeral(other, right, _)) => {
                if one == other && left == right { Ok(()) } else { equation.differs() }
            }
            (Kind::Numeral(..), _) | (_, Kind::Numeral(..)) => {
                match (self.evaluator.as_constructor(left), self.evaluator.as_constructor(right)) {
                    (Some(left), Some(right)) if left.0 == right.0 => {
                        let [left, right] = self.without_successors(&equation, [left.1, right.1]);
                        self.compare_spines(&equation, &left, &right, &[], assumed)
                    }
                    _ => equation.differs(),
                }
            }
            (Kind::Applied(Head::Unknown, _), _) | (_, Kind::Applied(Head::Unknown, _)) => Ok(()),
            (Kind::Applied(..), Kind::Applied(..)) => self.compare_applied(&equation, assumed),
            _ => equation.differs(),
        }
    }

    /// Takes the fields of two equal constructors, one of which is a numeral's, and goes down while
    /// that stays so. Recursion would need a frame for each successor.
    fn without_successors(&mut self, equation: &Equation, mut fields: [Spine; 2]) -> [Spine; 2] {
        while let ([(_, left)], [(_, right)]) = (&fields[0][..], &fields[1][..])
            && let [left, right] =
                [left, right].map(|it| self.evaluator.whnf(&equation.goal.context.definitions, it))
            && left.as_numeral().is_some() != right.as_numeral().is_some()
            && let Some((left, right)) =
                self.evaluator.as_constructor(&left).zip(self.evaluator.as_constructor(&right))
            && left.0 == right.0
            && self.evaluator.step()
        {
            fields = [left.1, right.1];
        }
        fields
    }

    /// ```text
    /// s ≤ t for data, t ≤ s for codata    A ≤ B at each `++` parameter    a = b elsewhere
    /// ------------------------------------------------------------------------------------
    ///                              D @s A a ≤ D @t B b
    /// ```
    pub(super) fn compare_applied(
        &mut self,
        equation: &Equation,
        assumed: &mut Assumed,
    ) -> Compared {
        let (Kind::Applied(one, left), Kind::Applied(other, right)) =
            (equation.left.kind(), equation.right.kind())
        else {
            return equation.clone().differs();
        };
        let mut positive = Vec::new();
        match (one, other) {
            (Head::Variable(one), Head::Variable(other)) if one == other => {}
            (Head::Function(one), Head::Function(other)) if one == other => {}
            (Head::Constructor(one), Head::Constructor(other)) if one == other => {}
            (Head::Data(one, low), Head::Data(other, high)) if one == other => {
                let (data, span) = (&self.evaluator.globals.data_types[*one], equation.goal.span);
                match (low.as_ref().zip(high.as_ref()), equation.relation) {
                    (None, _) => {}
                    (Some((low, high)), Relation::Equal) => self.sizes.equate(low, high, span),
                    (Some((low, high)), _) if data.is_codata() => {
                        self.sizes.require(high, low, span)
                    }
                    (Some((low, high)), _) => self.sizes.require(low, high, span),
                }
                positive.clone_from(&data.positive);
            }
            (Head::Case(one), Head::Case(other)) if one.branches.len() == other.branches.len() => {
                if one.mode == Mode::Kept {
                    self.compare(
                        equation.part(Relation::Equal, &one.scrutinee, &other.scrutinee),
                        assumed,
                    )?;
                }
                for (first, second) in one.branches.iter().zip(other.branches.iter()) {
                    if !are_alike(&first.patterns, &second.patterns) {
                        return equation.clone().differs();
                    }
                    let left = self.evaluator.open_branch(&one.environment, first, equation.depth);
                    let right =
                        self.evaluator.open_branch(&other.environment, second, equation.depth);
                    if let Some((left, right)) = left.zip(right) {
                        let depth = equation.depth.plus(first.width());
                        self.compare(
                            Equation { depth, ..equation.part(Relation::Equal, &left, &right) },
                            assumed,
                        )?;
                    }
                }
            }
            _ => return equation.clone().differs(),
        }
        self.compare_spines(equation, left, right, &positive, assumed)
    }

    pub(super) fn compare_spines(
        &mut self,
        equation: &Equation,
        left: &Spine,
        right: &Spine,
        positive: &[bool],
        assumed: &mut Assumed,
    ) -> Compared {
        if left.len() != right.len() {
            return equation.clone().differs();
        }
        for (position, ((passing, left), (_, right))) in left.iter().zip(right).enumerate() {
            if passing.mode == Mode::Kept {
                let relation = if positive.get(position) == Some(&true) {
                    equation.relation
                } else {
                    Relation::Equal
                };
                self.compare(equation.part(relation, left, right), assumed)?;
            }
        }
        Ok(())
    }

    /// Approximate conversion: tells at a glance that `huge` is `ack 5 5`, if it is defined so.
    fn are_same_call(&mut self, equation: &Equation) -> bool {
        let (mut left, mut right) = (equation.left.clone(), equation.right.clone());
        while let (Some((one, _)), Some((other, _))) = (left.as_function(), right.as_function()) {
            if one == other {
                return self.look_alike(&left, &right, &mut { GLANCE });
            }
            let (id, later) = if one > other { (one, &mut left) } else { (other, &mut right) };
            let function = &self.evaluator.globals.functions[id];
            let clauses = function.definition.iter().flat_map(|it| it.clauses.iter());
            let is_plain =
                |it: &(Passing, Pattern)| matches!(it.1, Pattern::Variable(_) | Pattern::Size(_));
            if function.is_cofun || !clauses.flat_map(|it| &it.patterns).all(is_plain) {
                break;
            }
            match self.evaluator.unfold(&equation.goal.context.definitions, later) {
                Some(body) => *later = body,
                None => break,
            }
        }
        false
    }

    fn look_alike(&mut self, left: &Value, right: &Value, fuel: &mut u32) -> bool {
        let (left, right) = (self.evaluator.resolve(left), self.evaluator.resolve(right));
        *fuel = fuel.saturating_sub(1);
        match (left.kind(), right.kind()) {
            _ if left.is(&right) => true,
            _ if *fuel == 0 => false,
            (Kind::Set(one), Kind::Set(other)) => one == other,
            (Kind::Numeral(one, left, _), Kind::Numeral(other, right, _)) => {
                one == other && left == right
            }
            (Kind::Applied(one, left), Kind::Applied(other, right)) => {
                let is_identity = |it: &Environment| it.unchanged() == it.length();
                let are_heads_alike = match (one, other) {
                    (Head::Variable(one), Head::Variable(other)) => one == other,
                    (Head::Function(one), Head::Function(other)) => one == other,
                    (Head::Constructor(one), Head::Constructor(other)) => one == other,
                    (Head::Data(one, low), Head::Data(other, high)) => one == other && low == high,
                    (Head::Meta(one, first), Head::Meta(other, second)) => {
                        one == other && is_identity(first) && is_identity(second)
                    }
                    _ => false,
                };
                are_heads_alike
                    && left.len() == right.len()
                    && left
                        .iter()
                        .zip(right)
                        .all(|(a, b)| a.0.mode != Mode::Kept || self.look_alike(&a.1, &b.1, fuel))
            }
            _ => false,
        }
    }
}

/// Whether patterns are the same but for names.
fn are_alike(left: &[(Passing, Pattern)], right: &[(Passing, Pattern)]) -> bool {
    left.iter().zip(right).all(|((_, left), (_, right))| {
        left.width() == right.width()
            && match (left.unnamed(), right.unnamed()) {
                (Pattern::Constructor(one, _, left), Pattern::Constructor(other, _, right)) => {
                    one == other && are_alike(left, right)
                }
                (Pattern::Numeral(_, left, _), Pattern::Numeral(_, right, _)) => left == right,
                (left, right) => std::mem::discriminant(left) == std::mem::discriminant(right),
            }
    })
}
