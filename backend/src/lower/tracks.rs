//! A loop without calls is lowered twice, so that its usual copy tests each number only once.
//!
//! ```text
//! loop(n, sum):                         fast(n, sum):          both are known to be small
//!   if n == 0: return sum       =>        if n == 0: goto exit
//!   loop(n - 1, sum + n)                  if sum + n is too large: goto the same point in `careful`
//!                                         fast(n - 1, sum + n)
//! ```
//!
//! Elsewhere a slow path joins the fast one again, after which any result may be big. The fast track
//! instead leaves for the careful one, which finishes the loop. The code after the loop is shared.

use cranelift_codegen::ir as clif;
use miniagdac_ir::{Atom, Block, Exit, Expr, Function, Label, Statement, Var};
use rustc_hash::FxHashMap;

use super::arithmetic::{MAX_COMFORTABLE, Number};
use super::joins::Edge;
use super::{Lowering, Points};
use crate::analysis::liveness::Point;

/// In statements. The loops of larger functions are not worth their compile time twice.
const LARGEST_FUNCTION: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Track {
    Single,
    Fast,
    Careful,
}

pub struct Tracks {
    pub current: Track,
    /// By variable: it is an operand of something that must test it.
    is_tested: Vec<bool>,
    /// By label: the loop is on two tracks.
    is_doubled: Vec<bool>,
    /// The ways from the fast track to each point of the careful one.
    crossings: FxHashMap<*const Point, Vec<Edge>>,
}

impl Tracks {
    pub fn new(function: &Function) -> Tracks {
        let mut is_tested = vec![false; function.variable_count as usize];
        let mut mark = |atom: &Atom| {
            if let Atom::Var(var) = atom {
                is_tested[var.0 as usize] = true;
            }
        };
        if function.body.size() <= LARGEST_FUNCTION {
            function.body.for_each_block(&mut |block| {
                for statement in &block.statements {
                    if let Statement::Let(_, expr @ Expr::Arithmetic(..)) = statement {
                        expr.operands().for_each(&mut mark);
                    }
                }
                if let Exit::If(_, Atom::Var(_), Atom::Var(_), ..) = block.exit {
                    block.exit.operands().for_each(&mut mark);
                }
            });
        }
        let is_doubled = vec![false; function.label_count as usize];
        Tracks { current: Track::Single, is_tested, is_doubled, crossings: FxHashMap::default() }
    }
}

impl<'a> Lowering<'a, '_> {
    /// Whether the fast track keeps this variable small at the start of a loop.
    fn is_kept_small(&self, var: Var) -> bool {
        self.tracks.is_tested[var.0 as usize] && self.facts[var.0 as usize].maximum().is_none()
    }

    fn kept_invariants(&self, label: Label) -> Vec<Var> {
        let live = &self.liveness.joins[label.0 as usize].entry.live;
        live.iter().copied().filter(|&var| self.is_kept_small(var)).collect()
    }

    pub(super) fn is_worth_doubling(&self, label: Label) -> bool {
        let is_possible = self.tracks.current == Track::Single && self.resident_count == 0;
        let join = &self.liveness.joins[label.0 as usize];
        let mut variables = join.parameters.iter().chain(&join.entry.live);
        is_possible && !join.has_call && variables.any(|&var| self.is_kept_small(var))
    }

    pub(super) fn double_loop(&mut self, label: Label, with: &[Number], body: &'a Block) {
        let careful = self.emitter.cold_block();
        let suspects = self.suspects(label, with);
        let can_fail = self.leave_unless_comfortable(&suspects, careful);
        let state = self.state.clone();
        let fast = self.emitter.block();
        if can_fail {
            self.emitter.jump(fast, &[]);
        } else {
            // The careful track needs a start even where only crossings lead to it.
            let always = self.emitter.constant(1);
            self.emitter.branch(always, fast, careful);
        }
        for (track, start) in [(Track::Fast, fast), (Track::Careful, careful)] {
            self.switch_track(track);
            self.emitter.start(start, 0);
            self.state = state.clone();
            self.repeat(label, with, body);
        }
        self.switch_track(Track::Single);
    }

    fn switch_track(&mut self, track: Track) {
        self.tracks.current = track;
        self.emitter.is_cold = track == Track::Careful;
    }

    /// The arguments and the invariants of a loop that the fast track must test on the way in.
    fn suspects(&mut self, label: Label, arguments: &[Number]) -> Vec<Number> {
        let pairs = self.liveness.joins[label.0 as usize].parameters.iter().zip(arguments);
        let mut numbers: Vec<Number> =
            pairs.filter(|pair| self.is_kept_small(*pair.0)).map(|pair| *pair.1).collect();
        for var in self.kept_invariants(label) {
            if self.state.place(var).maximum.is_none_or(|it| it > MAX_COMFORTABLE) {
                numbers.push(self.number(&Atom::Var(var)));
            }
        }
        numbers
    }

    /// Before a jump to a loop.
    pub(super) fn keep_small(&mut self, label: Label, arguments: &[Number]) {
        let suspects = self.suspects(label, arguments);
        let failure = self.emitter.cold_block();
        if self.leave_unless_comfortable(&suspects, failure) {
            self.cross_from(failure);
        }
    }

    /// At the start of a loop, where every jump has been through [`Lowering::keep_small`].
    pub(super) fn assume_small(&mut self, label: Label) {
        self.tracks.is_doubled[label.0 as usize] = true;
        let parameters = &self.liveness.joins[label.0 as usize].parameters;
        let parameters = parameters.iter().copied().filter(|&var| self.is_kept_small(var));
        for var in parameters.chain(self.kept_invariants(label)).collect::<Vec<_>>() {
            self.state.limit(var, MAX_COMFORTABLE);
        }
    }

    /// Makes an empty block lead to the current point of the careful track.
    pub(super) fn cross_from(&mut self, block: clif::Block) {
        let edge = Edge { block, state: self.state.clone(), arguments: Vec::new() };
        self.tracks.crossings.entry(self.point).or_default().push(edge);
    }

    pub(super) fn receive_crossings(&mut self, points: Points) {
        if self.tracks.current != Track::Fast
            && let Some(mut edges) = self.tracks.crossings.remove(&self.point)
        {
            self.claim_allocated();
            edges.push(self.leave_open(Vec::new()));
            self.merge(edges, &points.liveness[0].live);
        }
    }

    /// Whether the doubled loop that is being lowered cannot start again from this point.
    pub(super) fn is_off_tracks(&self, point: &Point) -> bool {
        let is_doubled = |label: &Label| self.tracks.is_doubled[label.0 as usize];
        self.tracks.current != Track::Single && !point.loops.iter().any(is_doubled)
    }

    pub(super) fn on_track_of(&mut self, point: &Point, lower: impl FnOnce(&mut Self)) {
        let track = self.tracks.current;
        self.switch_track(if self.is_off_tracks(point) { Track::Single } else { track });
        lower(self);
        self.switch_track(track);
    }

    /// Lowers a block that the two tracks share, once both have come to it.
    pub(super) fn leave_tracks(&mut self, block: &'a Block, start: &Point) {
        let mut edges =
            self.tracks.crossings.remove(&std::ptr::from_ref(start)).unwrap_or_default();
        edges.push(self.leave_open(Vec::new()));
        if self.tracks.current == Track::Fast {
            self.tracks.crossings.insert(start, edges);
            return;
        }
        self.on_track_of(start, |this| {
            this.merge(edges, &start.live);
            this.block(block);
        });
    }
}
