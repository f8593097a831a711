//! Which variables are still needed, at each point of a function.
//!
//! A set for each point is quadratic where thousands of variables are alive at once, as in a long
//! list of calls. So the sets are bounded, and a variable that does not fit is *resident*: it has a
//! slot in the frame for its whole scope, which is cleared after its last use.

use miniagdac_ir::{Atom, Block, Exit, Function, Label, Statement, Var};

use super::PointMap;

const MOST_TRACKED: usize = 40;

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
    /// What its body needs, besides its parameters.
    pub entry: Point,
    pub is_loop: bool,
    /// A call stands between its start and a jump back.
    pub has_call: bool,
    is_finished: bool,
}

pub struct Liveness {
    pub points: PointMap<Point>,
    /// By label.
    pub joins: Vec<JoinPoint>,
    /// By variable.
    pub is_resident: Vec<bool>,
}

struct Analysis<'a> {
    result: Liveness,
    /// Whether a variable needs no place at run time.
    is_static: &'a dyn Fn(Var) -> bool,
    is_call: &'a dyn Fn(&Statement) -> bool,
    is_seen: Vec<bool>,
    /// Outer ones come before inner ones.
    loops: Vec<Label>,
}

impl Liveness {
    pub fn find(
        function: &Function,
        is_static: &dyn Fn(Var) -> bool,
        is_call: &dyn Fn(&Statement) -> bool,
    ) -> Liveness {
        let flags = vec![false; function.variable_count as usize];
        let joins = vec![JoinPoint::default(); function.label_count as usize];
        let result = Liveness { points: PointMap::default(), joins, is_resident: flags.clone() };
        let mut analysis = Analysis { result, is_static, is_call, is_seen: flags, loops: vec![] };
        analysis.block(&function.body);
        analysis.close_loops();
        analysis.result
    }
}

impl Analysis<'_> {
    fn add(&mut self, point: &mut Point, var: Var) {
        if self.result.is_resident[var.0 as usize] || point.live.contains(&var) {
            return;
        }
        if point.live.len() == MOST_TRACKED {
            self.result.is_resident[point.live.remove(0).0 as usize] = true;
        }
        point.live.push(var);
    }

    /// Gives whether no other use can follow, other than in a later round of a loop.
    fn read(&mut self, point: &mut Point, var: Var) -> bool {
        if (self.is_static)(var) {
            return false;
        }
        self.add(point, var);
        !std::mem::replace(&mut self.is_seen[var.0 as usize], true)
    }

    fn merge(&mut self, point: &mut Point, other: Point) {
        other.live.into_iter().for_each(|var| self.add(point, var));
        for label in other.loops {
            if !point.loops.contains(&label) {
                point.loops.push(label);
            }
        }
    }

    /// Gives what is needed at its start.
    fn block(&mut self, block: &Block) -> Point {
        for statement in &block.statements {
            if let Statement::Join(label, parameters, body) = statement {
                self.join(*label, parameters, body);
            }
        }
        let mut point = self.exit(&block.exit);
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
        points.push(point.clone());
        self.result.points.insert_reversed(block, points);
        point
    }

    fn note_call(&mut self, after: &Point) {
        after.loops.iter().for_each(|label| self.result.joins[label.0 as usize].has_call = true);
    }

    fn join(&mut self, label: Label, parameters: &[Var], body: &Block) {
        self.loops.push(label);
        let mut entry = self.block(body);
        entry.live.retain(|var| !parameters.contains(var));
        entry.loops.retain(|&other| other != label);
        if self.result.joins[label.0 as usize].has_call {
            self.note_call(&entry);
        }
        let join = &mut self.result.joins[label.0 as usize];
        (join.parameters, join.entry, join.is_finished) = (parameters.to_vec(), entry, true);
    }

    fn exit(&mut self, exit: &Exit) -> Point {
        let mut point = Point::default();
        if let Exit::Jump(label, _) = exit {
            let join = &mut self.result.joins[label.0 as usize];
            if join.is_finished {
                point = join.entry.clone();
            } else {
                join.is_loop = true;
                point.loops.push(*label);
            }
        }
        for branch in exit.branches() {
            let start = self.block(branch);
            self.merge(&mut point, start);
        }
        for var in exit.operands().filter_map(Atom::as_var) {
            self.read(&mut point, var);
        }
        point
    }

    /// Adds to each point what the loops around it need, and takes out the residents.
    fn close_loops(&mut self) {
        for label in std::mem::take(&mut self.loops) {
            let mut entry = std::mem::take(&mut self.result.joins[label.0 as usize].entry);
            for outer in entry.loops.clone() {
                let needed = self.result.joins[outer.0 as usize].entry.live.clone();
                needed.into_iter().for_each(|var| self.add(&mut entry, var));
            }
            self.result.joins[label.0 as usize].entry = entry;
        }
        let Liveness { points, joins, is_resident } = &mut self.result;
        for join in joins.iter_mut() {
            join.entry.live.retain(|var| !is_resident[var.0 as usize]);
        }
        for point in points.0.values_mut().flatten() {
            point.live.retain(|var| !is_resident[var.0 as usize]);
            point.retired.retain(|var| is_resident[var.0 as usize]);
            for var in point.loops.iter().flat_map(|label| &joins[label.0 as usize].entry.live) {
                if !point.live.contains(var) {
                    point.live.push(*var);
                }
            }
        }
    }
}
