//! Loop versioning (Byler et al., "Multiple version loops", 1987): a loop without calls is lowered
//! twice, so that its usual version tests each number only once.
//!
//! ```text
//! loop(n, sum):                         fast(n, sum):          both are known to be small
//!   if n == 0: return sum       =>        if n == 0: goto exit
//!   loop(n - 1, sum + n)                  if sum + n is too large: goto the same point in `careful`
//!                                         fast(n - 1, sum + n)
//! ```
//!
//! Elsewhere a slow path joins the fast one again, after which any result may be big. The fast version
//! instead leaves for the careful one, which finishes the loop. The code after the loop is shared.

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir as clif;
use miniagdac_ir::{
    Atom, Block, Comparison, Exit, Expr, Function, Label, Operator, Signed, Statement, Var,
};

use super::Lowering;
use super::arithmetic::{Number, takes_integers};
use super::joins::Edge;
use super::words::{MAX_COMFORTABLE, MAX_NARROW, MAX_SMALL};
use crate::analysis::liveness::Point;
use crate::analysis::liveness::PointId;

/// In statements. A larger loop is not worth its compile time twice.
const LARGEST_LOOP: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    Single,
    Fast,
    Careful,
}

pub struct Versions {
    pub current: Version,
    /// For an operand of something that must test it, the most that the fast version lets it be.
    bounds: SecondaryMap<Var, Option<u64>>,
    /// It is an integer that is multiplied by itself.
    is_squared_integer: SecondaryMap<Var, bool>,
    /// It is such a parameter of a versioned loop, which the fast version keeps narrow.
    is_kept_narrow: SecondaryMap<Var, bool>,
    is_versioned: SecondaryMap<Label, bool>,
    /// The ways from the fast version to each point of the careful one.
    crossings: SecondaryMap<PointId, Vec<Edge>>,
}

impl Versions {
    pub fn new(function: &Function) -> Versions {
        let mut bounds: SecondaryMap<Var, Option<u64>> = SecondaryMap::new();
        let mut is_squared_integer = SecondaryMap::new();
        let mut limit = |atom: &Atom, bound: u64| {
            if let Atom::Var(var) = *atom {
                bounds[var] = Some(bound.min(bounds[var].unwrap_or(bound)));
            }
        };
        function.body.for_each_block(&mut |block| {
            for statement in &block.statements {
                if let Statement::Let(_, Expr::Arithmetic(operator, left, right)) = statement {
                    let bound = match *operator {
                        Operator::Multiply if left == right => MAX_NARROW,
                        _ if takes_integers(*operator) => MAX_SMALL,
                        _ => MAX_COMFORTABLE,
                    };
                    [left, right].into_iter().for_each(|operand| limit(operand, bound));
                    if let Some(var) = left.as_var().filter(|_| left == right) {
                        is_squared_integer[var] |= *operator == Operator::Signed(Signed::Multiply);
                    }
                }
            }
            if let Exit::If(_, Atom::Var(_), Atom::Var(_), ..)
            | Exit::If(Comparison::SignedLess, ..) = block.exit
            {
                block.exit.operands().for_each(|operand| limit(operand, MAX_SMALL));
            }
        });
        let (is_kept_narrow, is_versioned, crossings) = Default::default();
        Versions {
            current: Version::Single,
            bounds,
            is_squared_integer,
            is_kept_narrow,
            is_versioned,
            crossings,
        }
    }

    pub fn is_narrow_integer(&self, var: Var) -> bool {
        self.current == Version::Fast && self.is_kept_narrow[var]
    }
}

impl<'a> Lowering<'a, '_> {
    /// Whether the fast version keeps this variable small at the start of a loop.
    fn is_kept_small(&self, var: Var) -> bool {
        self.versions.bounds[var].is_some() && self.values[var].maximum().is_none()
    }

    /// The most that such a variable can be there.
    fn bound(&self, var: Var) -> u64 {
        self.versions.bounds[var].unwrap_or(MAX_SMALL)
    }

    /// Of a parameter of a loop. The test that it is narrow also shows that it is small.
    fn stays_narrow(&self, var: Var) -> bool {
        self.versions.is_squared_integer[var] && self.bound(var) == MAX_SMALL
    }

    fn kept_invariants(&self, label: Label) -> Vec<Var> {
        let live = &self.liveness.joins[label].entry.live;
        live.iter().copied().filter(|&var| self.is_kept_small(var)).collect()
    }

    pub(super) fn is_worth_versioning(&self, label: Label, body: &Block) -> bool {
        let is_possible = self.versions.current == Version::Single && self.resident_count == 0;
        let join = &self.liveness.joins[label];
        let mut variables = join.parameters.iter().chain(&join.entry.live);
        is_possible
            && !join.has_call
            && variables.any(|&var| self.is_kept_small(var))
            && body.size() <= LARGEST_LOOP
    }

    pub(super) fn version_loop(&mut self, label: Label, with: &[Number], body: &'a Block) {
        let careful = self.emitter.cold_block();
        let can_fail = self.leave_unless_small(label, with, careful);
        let state = self.state.clone();
        let fast = self.emitter.block();
        if can_fail {
            self.emitter.jump(fast, &[]);
        } else {
            // The careful version needs a start even where only crossings lead to it.
            let always = self.emitter.constant(1);
            self.emitter.branch(always, fast, careful);
        }
        for (version, start) in [(Version::Fast, fast), (Version::Careful, careful)] {
            self.switch_version(version);
            self.emitter.start(start, 0);
            self.state = state.clone();
            self.repeat(label, with, body);
        }
        self.switch_version(Version::Single);
    }

    fn switch_version(&mut self, version: Version) {
        self.versions.current = version;
        self.emitter.is_cold = version == Version::Careful;
    }

    /// Tests the arguments and the invariants of a loop on the way into its fast version, and gives
    /// whether any needed it.
    fn leave_unless_small(&mut self, label: Label, arguments: &[Number], to: clif::Block) -> bool {
        // All are loaded before the first test, since all tests leave with one state.
        let tests = [MAX_NARROW, MAX_COMFORTABLE, MAX_SMALL].map(|bound| {
            let has_bound = |this: &Self, var| this.is_kept_small(var) && this.bound(var) == bound;
            let pairs = self.liveness.joins[label].parameters.iter().zip(arguments);
            let mut numbers: Vec<Number> = pairs
                .filter(|pair| has_bound(self, *pair.0) && !self.stays_narrow(*pair.0))
                .map(|pair| *pair.1)
                .collect();
            for var in self.kept_invariants(label) {
                if has_bound(self, var) && self.state.place(var).maximum.is_none_or(|it| it > bound)
                {
                    numbers.push(self.number(&Atom::Var(var)));
                }
            }
            (numbers, bound)
        });
        let pairs = self.liveness.joins[label].parameters.iter().zip(arguments);
        let squared: Vec<Number> =
            pairs.filter(|pair| self.stays_narrow(*pair.0)).map(|pair| *pair.1).collect();
        let mut can_fail = self.leave_if_wide(&squared, to);
        for (numbers, bound) in tests {
            can_fail |= self.leave_if_above(&numbers, bound, to);
        }
        can_fail
    }

    /// Before a jump to a loop.
    pub(super) fn keep_small(&mut self, label: Label, arguments: &[Number]) {
        let failure = self.emitter.cold_block();
        if self.leave_unless_small(label, arguments, failure) {
            self.cross_from(failure);
        }
    }

    /// At the start of a loop, where every jump has been through [`Lowering::keep_small`].
    pub(super) fn assume_small(&mut self, label: Label) {
        self.versions.is_versioned[label] = true;
        let parameters = &self.liveness.joins[label].parameters;
        for &var in parameters {
            self.versions.is_kept_narrow[var] = self.stays_narrow(var);
        }
        let parameters = parameters.iter().copied().filter(|&var| self.is_kept_small(var));
        for var in parameters.chain(self.kept_invariants(label)).collect::<Vec<_>>() {
            self.state.limit(var, self.bound(var));
        }
    }

    /// Makes an empty block lead to the current point of the careful version.
    pub(super) fn cross_from(&mut self, block: clif::Block) {
        let edge = Edge { block, state: self.state.clone(), arguments: Vec::new() };
        self.versions.crossings[self.point].push(edge);
    }

    pub(super) fn receive_crossings(&mut self) {
        if self.versions.current != Version::Fast && !self.versions.crossings[self.point].is_empty()
        {
            let mut edges = std::mem::take(&mut self.versions.crossings[self.point]);
            self.claim_allocated();
            edges.push(self.leave_open(Vec::new()));
            self.merge(edges, &self.liveness.points[self.point].live);
        }
    }

    /// Whether the versioned loop that is being lowered cannot start again from this point.
    pub(super) fn is_past_versions(&self, point: &Point) -> bool {
        let is_versioned = |&label: &Label| self.versions.is_versioned[label];
        self.versions.current != Version::Single && !point.loops.iter().any(is_versioned)
    }

    pub(super) fn in_version_of(&mut self, point: &Point, lower: impl FnOnce(&mut Self)) {
        let version = self.versions.current;
        self.switch_version(if self.is_past_versions(point) { Version::Single } else { version });
        lower(self);
        self.switch_version(version);
    }

    /// Lowers a block that the two versions share, once both have come to it.
    pub(super) fn leave_versions(&mut self, block: &'a Block, start: PointId) {
        let edge = self.leave_open(Vec::new());
        self.versions.crossings[start].push(edge);
        if self.versions.current == Version::Careful {
            let edges = std::mem::take(&mut self.versions.crossings[start]);
            let point = &self.liveness.points[start];
            self.in_version_of(point, |this| {
                this.merge(edges, &point.live);
                this.block(block, start);
            });
        }
    }
}
