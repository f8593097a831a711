//! Erasing case trees.

use std::collections::BTreeMap;
use std::rc::Rc;

use miniagdac_frontend::core::{self, Field, Leaf, Match, Mode, Slot, Surplus, Tree};

use super::signature::subtrees;
use super::unary::Conversion;
use super::{Binding, ERASED, Elimination, Eraser};
use miniagdac_ir::{Atom, Block, Comparison, Exit, Expr, FieldKind, Label, Statement};

/// A tree, with the values of the slots above it.
#[derive(Clone, Copy)]
pub(super) struct Subtree<'t> {
    pub(super) clauses: &'t Match,
    pub(super) tree: &'t Tree,
    pub(super) slots: &'t [Binding],
}

/// The state of a walk over the part of a tree that becomes the code of one function.
struct Region<'t> {
    clauses: &'t Match,
    slots: Vec<Binding>,
    /// For each clause with several leaves, the join point that holds its body, and which of its
    /// variables are passed there.
    joins: BTreeMap<usize, (Label, Vec<usize>)>,
    /// In a wide match: the join point that holds the next stage.
    next_stage: Option<Label>,
}

/// What is known about a slot before any test has run.
#[derive(Clone, PartialEq)]
enum Origin {
    Fixed(Binding),
    /// It comes from a test, or differs between leaves.
    Varying {
        is_memo: bool,
    },
}

/// The leaves of one clause.
struct Leaves {
    count: usize,
    bindings: Vec<Origin>,
    spine: Vec<Elimination>,
}

impl Eraser<'_> {
    pub(super) fn matching(
        &mut self,
        clauses: &Match,
        slots: Vec<Binding>,
        spine: &[Elimination],
    ) -> Exit {
        self.subtree(Subtree { clauses, tree: &clauses.tree, slots: &slots }, spine)
    }

    pub(super) fn subtree(&mut self, start: Subtree, spine: &[Elimination]) -> Exit {
        self.region(start, None, spine)
    }

    /// Each stage jumps to the next where none of its clauses matches, so the last comes first.
    fn stages(&mut self, region: &Region, leaf: &Leaf, spine: &[Elimination]) -> Exit {
        let stages = region.clauses.stages(self.source, leaf);
        let start = |tree| Subtree { clauses: region.clauses, tree, slots: &region.slots };
        let second = stages[1..].iter().rfold(None, |next, stage| {
            let body = self.block(|this| this.region(start(stage), next, spine));
            let label = self.definition.names.label();
            self.definition.statements.push(Statement::Join(label, Vec::new(), body));
            Some(label)
        });
        self.region(start(&stages[0]), second, spine)
    }

    fn region(&mut self, start: Subtree, next_stage: Option<Label>, spine: &[Elimination]) -> Exit {
        let Subtree { clauses, tree, slots } = start;
        let mut origins = slots.iter().cloned().map(Origin::Fixed).collect();
        let mut leaves = BTreeMap::new();
        self.find_leaves(tree, &mut origins, spine, &mut leaves);
        let shared = leaves.into_iter().filter(|(_, leaves)| leaves.count > 1);
        let joins = shared.map(|(clause, leaves)| (clause, self.join(clauses, clause, leaves)));
        let joins = joins.collect();
        self.tree(&mut Region { clauses, slots: slots.to_vec(), joins, next_stage }, tree, spine)
    }

    fn find_leaves(
        &self,
        tree: &Tree,
        origins: &mut Vec<Origin>,
        spine: &[Elimination],
        found: &mut BTreeMap<usize, Leaves>,
    ) {
        let outer = origins.len();
        let mut descend = |tree, new: Vec<Origin>, spine| {
            origins.extend(new);
            self.find_leaves(tree, origins, spine, found);
            origins.truncate(outer);
        };
        let origin = |kind| match kind {
            Some(kind) => Origin::Varying { is_memo: kind == FieldKind::Memo },
            None => Origin::Fixed(ERASED),
        };
        match tree {
            Tree::Introduce(_, rest) => {
                if let Some((_, atom)) = spine.first().and_then(Elimination::argument) {
                    descend(rest, vec![Origin::Fixed(Binding::Value(atom.clone()))], &spine[1..]);
                }
            }
            Tree::Switch { branches, otherwise, .. } => {
                for (id, branch) in branches {
                    descend(
                        branch,
                        self.layout.kinds(*id).into_iter().map(origin).collect(),
                        spine,
                    );
                }
                otherwise.iter().for_each(|branch| descend(branch, Vec::new(), spine));
            }
            Tree::Equals { .. } => subtrees(tree).for_each(|tree| descend(tree, Vec::new(), spine)),
            Tree::Unpair(_, mode, rest) => {
                let kinds =
                    [self.keeps(*mode).then_some(FieldKind::Plain), Some(self.layout.second)];
                descend(rest, kinds.map(origin).into(), spine)
            }
            Tree::Leaf(leaf) => note_leaf(leaf, origins, spine, found),
            Tree::Record(..) | Tree::Delay(..) | Tree::Missing => {}
        }
    }

    fn join(&mut self, clauses: &Match, clause: usize, leaves: Leaves) -> (Label, Vec<usize>) {
        let (mut parameters, mut passed) = (Vec::new(), Vec::new());
        let bindings = leaves.bindings.into_iter().enumerate().map(|(position, origin)| {
            let is_memo = match origin {
                Origin::Fixed(binding) => return binding,
                Origin::Varying { is_memo } => is_memo,
            };
            let var = self.definition.names.variable();
            parameters.push(var);
            passed.push(position);
            if is_memo { Binding::Memo(var.into()) } else { Binding::Value(var.into()) }
        });
        let bindings = bindings.collect();
        let body = self.block(|this| this.clause(clauses, clause, bindings, &leaves.spine));
        let label = self.definition.names.label();
        self.definition.statements.push(Statement::Join(label, parameters, body));
        (label, passed)
    }

    fn clause(
        &mut self,
        clauses: &Match,
        clause: usize,
        bindings: Vec<Binding>,
        spine: &[Elimination],
    ) -> Exit {
        match &clauses.clauses[clause].body {
            Some(body) => self.in_scope(bindings, body, spine),
            None => self.fail("clause", clauses.span),
        }
    }

    fn tree(&mut self, region: &mut Region, tree: &Tree, spine: &[Elimination]) -> Exit {
        let here = Subtree { clauses: region.clauses, tree, slots: &region.slots };
        match tree {
            Tree::Introduce(_, rest) => match spine.first().and_then(Elimination::argument) {
                Some((_, atom)) => {
                    self.extended(region, vec![Binding::Value(atom.clone())], rest, &spine[1..])
                }
                None => {
                    let modes = self.signatures.of_tree(here.clauses, tree).unwrap_or_default();
                    self.function_value(&modes, |this, all| this.subtree(here, all))
                }
            },
            Tree::Switch { slot, branches, otherwise } => {
                self.switch(region, *slot, branches, otherwise.as_deref(), spine)
            }
            Tree::Equals { slot, data, number, then, otherwise } => {
                let mut value = self.slot(region, *slot);
                if self.layout.number(*data).is_none() {
                    let count = self.convert(*data, Conversion::Count, value);
                    value = self.bind(count);
                }
                let [then, otherwise] = [then, otherwise]
                    .map(|tree| Box::new(self.block(|this| this.tree(region, tree, spine))));
                let number = Atom::Number(Rc::new(number.clone()));
                Exit::If(Comparison::Equal, value, number, then, otherwise)
            }
            Tree::Unpair(slot, mode, rest) => self.unpair(region, *slot, *mode, rest, spine),
            Tree::Record(id, fields) => {
                let record = self.construct(*id, |this, position| match &fields[position] {
                    Some(tree) => this.subtree(Subtree { tree, ..here }, &[]),
                    None => Exit::Tail(Expr::Atom(Atom::Dummy)),
                });
                self.eliminate(record, spine)
            }
            Tree::Delay(shape, tree) => self.delay_tree(shape, Subtree { tree, ..here }, spine),
            Tree::Leaf(leaf) if leaf.is_staged(&region.clauses.clauses) => {
                self.stages(region, leaf, spine)
            }
            Tree::Leaf(leaf) => self.leaf(region, leaf, spine),
            Tree::Missing if let Some(label) = region.next_stage => Exit::Jump(label, Vec::new()),
            Tree::Missing => self.fail("clause", region.clauses.span),
        }
    }

    fn extended(
        &mut self,
        region: &mut Region,
        new: Vec<Binding>,
        tree: &Tree,
        spine: &[Elimination],
    ) -> Exit {
        let outer = region.slots.len();
        region.slots.extend(new);
        let exit = self.tree(region, tree, spine);
        region.slots.truncate(outer);
        exit
    }

    fn slot(&mut self, region: &Region, slot: Slot) -> Atom {
        self.bind(region.slots[slot.0 as usize].clone().read())
    }

    fn switch(
        &mut self,
        region: &mut Region,
        slot: Slot,
        branches: &[(core::ConstructorId, Tree)],
        otherwise: Option<&Tree>,
        spine: &[Elimination],
    ) -> Exit {
        let Some(&(first, _)) = branches.first() else {
            return self.tree(region, otherwise.unwrap_or(&Tree::Missing), spine);
        };
        let data = self.source[first].data;
        let value = self.slot(region, slot);
        let value = self.force(value, data);
        let cases = branches.iter().map(|&(constructor, ref tree)| {
            let positions = 0..self.source[constructor].arguments.len() as u32;
            let body = self.block(|this| {
                let fields =
                    positions.map(|position| this.field(&value, Field { constructor, position }));
                let fields = fields.collect();
                this.extended(region, fields, tree, spine)
            });
            (constructor, body)
        });
        let cases: Vec<(core::ConstructorId, Block)> = cases.collect();
        let default = otherwise.map(|tree| self.block(|this| this.tree(region, tree, spine)));
        let Some(number) = self.layout.number(data) else {
            let cases = cases.into_iter().map(|(id, body)| (self.layout.constructor(id), body));
            return Exit::Switch(value, cases.collect(), default.map(Box::new));
        };
        let mut bodies = cases.into_iter().map(|case| case.1).chain(default).map(Box::new);
        let mut next = || bodies.next().expect("a switch covers both constructors");
        let (mut zero, mut successor) = (next(), next());
        if first != number.zero {
            std::mem::swap(&mut zero, &mut successor);
        }
        Exit::If(Comparison::Equal, value, Atom::number(0), zero, successor)
    }

    /// The switch has one branch, and records that the pair is inspected.
    fn unpair(
        &mut self,
        region: &mut Region,
        slot: Slot,
        mode: Mode,
        rest: &Tree,
        spine: &[Elimination],
    ) -> Exit {
        let value = self.slot(region, slot);
        let Some(pair) = self.layout.pair(mode) else {
            return self.extended(region, vec![ERASED, Binding::Value(value)], rest, spine);
        };
        let body = self.block(|this| {
            let [first, second] =
                [0, 1].map(|part| this.bind(Expr::Field(value.clone(), pair, part)));
            let first = if this.keeps(mode) { Binding::Value(first) } else { ERASED };
            this.extended(
                region,
                vec![first, Binding::new(this.layout.second, second)],
                rest,
                spine,
            )
        });
        Exit::Switch(value, vec![(pair, body)], None)
    }

    fn leaf(&mut self, region: &Region, leaf: &Leaf, spine: &[Elimination]) -> Exit {
        let binding = |slot: Slot| region.slots[slot.0 as usize].clone();
        let bindings: Vec<Binding> =
            leaf.bindings.iter().map(|slot| slot.map_or(ERASED, binding)).collect();
        match region.joins.get(&leaf.clause) {
            Some((label, passed)) => {
                Exit::Jump(*label, passed.iter().map(|&at| bindings[at].stored().clone()).collect())
            }
            None => {
                let spine = with_surplus(leaf, spine, |slot| binding(slot).stored().clone());
                self.clause(region.clauses, leaf.clause, bindings, &spine)
            }
        }
    }
}

fn note_leaf(
    leaf: &Leaf,
    origins: &[Origin],
    spine: &[Elimination],
    found: &mut BTreeMap<usize, Leaves>,
) {
    let origin = |slot: Slot| origins[slot.0 as usize].clone();
    let bindings = leaf.bindings.iter().map(|slot| slot.map_or(Origin::Fixed(ERASED), origin));
    let leaves = found.entry(leaf.clause).or_insert_with(|| Leaves {
        count: 0,
        bindings: bindings.clone().collect(),
        spine: with_surplus(leaf, spine, |slot| match origin(slot) {
            Origin::Fixed(binding) => binding.stored().clone(),
            Origin::Varying { .. } => unreachable!("a surplus argument comes from no test"),
        }),
    });
    leaves.count += 1;
    for (known, new) in leaves.bindings.iter_mut().zip(bindings) {
        if matches!(known, Origin::Fixed(_)) && *known != new {
            *known = Origin::Varying { is_memo: new == Origin::Varying { is_memo: true } };
        }
    }
}

/// All that is applied to the body of a leaf's clause.
fn with_surplus(
    leaf: &Leaf,
    spine: &[Elimination],
    argument: impl Fn(Slot) -> Atom,
) -> Vec<Elimination> {
    let surplus = leaf.surplus.iter().map(|surplus| match *surplus {
        Surplus::Argument(mode, slot) => Elimination::Argument(mode, argument(slot)),
        Surplus::Project(field) => Elimination::Project(field),
    });
    surplus.chain(spine.iter().cloned()).collect()
}
