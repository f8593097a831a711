//! Which variables are still needed, at each point of a function.
//!
//! A set for each point is quadratic where thousands of variables are alive at once, as in a long
//! list of calls. So the sets are bounded, and a variable that does not fit is *resident*: it has a
//! slot in the frame for its whole scope, which is cleared after its last use.

use cranelift_codegen::entity::{PrimaryMap, SecondaryMap, entity_impl};
use miniagdac_ir::{Atom, Block, Exit, Function, Label, Statement, Var};

const MOST_TRACKED: usize = 40;

/// The place before a statement or an exit. Those of one block are consecutive.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct PointId(u32);
entity_impl!(PointId);

impl PointId {
    /// After the last expression of a function, where nothing is needed.
    pub const END: PointId = PointId(0);

    pub fn plus(self, statements: usize) -> PointId {
        PointId(self.0 + statements as u32)
    }
}

#[derive(Clone, Default)]
pub struct Point {
    /// Leaves out the residents.
    pub live: Vec<Var>,
    /// The residents that the statement before has used for the last time.
    pub retired: Vec<Var>,
    /// The loops that can start again from here. What they need is added to `live` at the end.
    pub loops: Vec<Label>,
}

#[derive(Clone, Default)]
pub struct JoinPoint {
    pub parameters: Vec<Var>,
    pub start: PointId,
    /// What its body needs, besides its parameters.
    pub entry: Point,
    pub is_loop: bool,
    /// A call stands between its start and a jump back.
    pub has_call: bool,
    /// For a loop, how many it is inside, itself included.
    pub depth: usize,
}

#[derive(Default)]
pub struct Liveness {
    pub start: PointId,
    pub points: PrimaryMap<PointId, Point>,
    /// For the point before an exit, where its branches start.
    pub branches: SecondaryMap<PointId, Vec<PointId>>,
    pub joins: SecondaryMap<Label, JoinPoint>,
    pub is_resident: SecondaryMap<Var, bool>,
}

struct Analysis<'a> {
    result: Liveness,
    /// Whether a variable needs no place at run time.
    is_static: &'a dyn Fn(Var) -> bool,
    is_call: &'a dyn Fn(&Statement) -> bool,
    is_seen: SecondaryMap<Var, bool>,
    /// Outer ones come before inner ones.
    loops: Vec<Label>,
}

impl Liveness {
    pub fn find(
        function: &Function,
        is_static: &dyn Fn(Var) -> bool,
        is_call: &dyn Fn(&Statement) -> bool,
    ) -> Liveness {
        let (result, is_seen, loops) = Default::default();
        let mut analysis = Analysis { result, is_static, is_call, is_seen, loops };
        analysis.result.points.push(Point::default());
        analysis.result.start = analysis.block(&function.body);
        for (label, &is_loop) in function.loops().iter() {
            analysis.result.joins[label].is_loop = is_loop;
        }
        analysis.close_loops();
        analysis.result
    }

    /// That of the innermost loop that can start again from a point.
    pub fn depth(&self, point: &Point) -> usize {
        point.loops.iter().map(|&label| self.joins[label].depth).max().unwrap_or(0)
    }
}

impl Analysis<'_> {
    fn add(&mut self, point: &mut Point, var: Var) {
        if self.result.is_resident[var] || point.live.contains(&var) {
            return;
        }
        if point.live.len() == MOST_TRACKED {
            self.result.is_resident[point.live.remove(0)] = true;
        }
        point.live.push(var);
    }

    /// Gives whether no other use can follow, other than in a later round of a loop.
    fn read(&mut self, point: &mut Point, var: Var) -> bool {
        if (self.is_static)(var) {
            return false;
        }
        self.add(point, var);
        !std::mem::replace(&mut self.is_seen[var], true)
    }

    fn merge(&mut self, point: &mut Point, other: Point) {
        other.live.into_iter().for_each(|var| self.add(point, var));
        for label in other.loops {
            if !point.loops.contains(&label) {
                point.loops.push(label);
            }
        }
    }

    /// Gives its first point.
    fn block(&mut self, block: &Block) -> PointId {
        for statement in &block.statements {
            if let Statement::Join(label, parameters, body) = statement {
                self.join(*label, parameters, body);
            }
        }
        let branches: Vec<PointId> = block.exit.branches().map(|it| self.block(it)).collect();
        let mut point = self.exit(&block.exit, &branches);
        let mut points = Vec::with_capacity(block.statements.len() + 1);
        for statement in block.statements.iter().rev() {
            let mut after = point.clone();
            if !matches!(statement, Statement::Join(..)) {
                point.live.retain(|var| !statement.binders().contains(var));
            }
            for var in statement.uses() {
                if self.read(&mut point, var) && after.loops.is_empty() {
                    after.retired.push(var);
                }
            }
            if (self.is_call)(statement) {
                self.note_call(&after);
            }
            points.push(after);
        }
        let start = self.result.points.push(point);
        self.result.points.extend(points.into_iter().rev());
        self.result.branches[start.plus(block.statements.len())] = branches;
        start
    }

    fn note_call(&mut self, after: &Point) {
        after.loops.iter().for_each(|&label| self.result.joins[label].has_call = true);
    }

    fn join(&mut self, label: Label, parameters: &[Var], body: &Block) {
        self.loops.push(label);
        let start = self.block(body);
        let mut entry = self.result.points[start].clone();
        entry.live.retain(|var| !parameters.contains(var));
        entry.loops.retain(|&other| other != label);
        if self.result.joins[label].has_call {
            self.note_call(&entry);
        }
        let join = &mut self.result.joins[label];
        (join.parameters, join.entry, join.start) = (parameters.to_vec(), entry, start);
    }

    fn exit(&mut self, exit: &Exit, branches: &[PointId]) -> Point {
        let mut point = Point::default();
        if let Exit::Jump(label, _) = exit {
            let join = &self.result.joins[*label];
            // A join point gets its start once its body is done, so without one this jump is from inside.
            if join.start != PointId::END {
                point = join.entry.clone();
            } else {
                point.loops.push(*label);
            }
        }
        for &start in branches {
            self.merge(&mut point, self.result.points[start].clone());
        }
        for var in exit.operands().filter_map(Atom::as_var) {
            self.read(&mut point, var);
        }
        point
    }

    /// Adds to each point what the loops around it need, and takes out the residents.
    fn close_loops(&mut self) {
        for label in std::mem::take(&mut self.loops) {
            let mut entry = std::mem::take(&mut self.result.joins[label].entry);
            for outer in entry.loops.clone() {
                let needed = self.result.joins[outer].entry.live.clone();
                needed.into_iter().for_each(|var| self.add(&mut entry, var));
            }
            self.result.joins[label].depth = 1 + self.result.depth(&entry);
            self.result.joins[label].entry = entry;
        }
        let Liveness { points, joins, is_resident, .. } = &mut self.result;
        for join in joins.values_mut() {
            join.entry.live.retain(|&var| !is_resident[var]);
        }
        for point in points.values_mut() {
            point.live.retain(|&var| !is_resident[var]);
            point.retired.retain(|&var| is_resident[var]);
            for var in point.loops.iter().flat_map(|&label| &joins[label].entry.live) {
                if !point.live.contains(var) {
                    point.live.push(*var);
                }
            }
        }
    }
}
