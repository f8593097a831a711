//! Chooses the form of each constructor: pointer tagging, as in Marlow, Yakushev and Peyton Jones,
//! "Faster laziness using dynamic pointer tagging" (2007), taken as far as dropping the header.
//!
//! ```text
//! var (n : Nat)       packed into the word
//! app (f, x : Term)   a cell of two words, with tag 1001
//! lam (b : Term)      a header and a word, with tag 0111
//! ```
//!
//! A match knows the type, so types use the same tags. The printer does not, so of the constructors
//! that can be shown, only one may go without a header under each tag.

use std::cmp::Reverse;

use cranelift_codegen::entity::SecondaryMap;
use miniagdac_ir::{Atom, ConstructorId, Exit, Expr, Function, Program, Statement, Var};
use miniagdac_runtime::layout::Value;
use miniagdac_runtime::tables::Representation;

use super::holes::Holes;
use super::values::ValueFlow;

#[derive(Default)]
pub struct Representations {
    pub of: SecondaryMap<ConstructorId, Representation>,
    /// The constructors without a header that can be shown, by their marks.
    pub shown_marks: Vec<(u64, u32)>,
    /// For the first constructor of a type, how many of its siblings can have each mark.
    pub census: SecondaryMap<ConstructorId, Vec<(u64, usize)>>,
}

/// What a match sees first: the tag of a pointer, or the low byte of an immediate.
pub fn marks(representation: Representation) -> impl Iterator<Item = u64> {
    let (mark, may_be_boxed) = match representation {
        Representation::Nullary => (Value::IMMEDIATE_TAG, false),
        Representation::Packed { mark, may_be_boxed } => (mark, may_be_boxed),
        Representation::Cell { tag } | Representation::Headed { tag } => (tag, false),
    };
    [mark].into_iter().chain(may_be_boxed.then_some(Value::OBJECT_TAG))
}

/// How the program's text treats a constructor.
#[derive(Clone, Default)]
struct Uses {
    constructions: usize,
    /// Of its fields. The flow analysis loses these behind any polymorphic container.
    has_number: bool,
    has_other: bool,
}

impl Representations {
    pub fn choose(program: &Program, values: &ValueFlow, holes: &Holes) -> Representations {
        let mut uses = SecondaryMap::new();
        program.functions.iter().for_each(|function| count_uses(function, &mut uses));
        let mut order: Vec<_> = (0..program.constructors.len() as u32).map(ConstructorId).collect();
        // The runtime may build any number of what it reads.
        order.sort_by_key(|&id| Reverse((values.is_read[id], uses[id].constructions)));

        let mut chosen = Representations::default();
        // Those that can do without a header need particular tags, so they choose first.
        order.retain(|&id| {
            let representation = match program[id].fields.len() {
                0 => Some(Representation::Nullary),
                _ if uses[id].constructions == 0 && !values.is_read[id] => None,
                1 if !holes.is_filled(id, 0) => {
                    let (field, uses) = (values.of_field(id, 0), &uses[id]);
                    let is_number = field.is_only_number() || uses.has_number && !uses.has_other;
                    let marks = Value::PACKED_MARKS.into_iter().filter(|_| is_number);
                    let may_be_boxed = !field.is_only_number()
                        || field.maximum().is_none_or(|it| it > Value::MAX_PACKED);
                    let mark = chosen.claim(program, values, id, marks);
                    mark.map(|mark| Representation::Packed { mark, may_be_boxed })
                }
                size => {
                    let tags = Value::CONSTRUCTOR_TAGS.into_iter();
                    let tags = tags.filter(|&tag| Value::cell_size(tag) == size);
                    chosen.claim(program, values, id, tags).map(|tag| Representation::Cell { tag })
                }
            };
            representation.inspect(|&it| chosen.assign(program, id, it)).is_none()
        });
        for id in order {
            let mut tags = Value::CONSTRUCTOR_TAGS.into_iter();
            let tag =
                tags.find(|&tag| chosen.is_free(program, id, tag)).unwrap_or(Value::OBJECT_TAG);
            chosen.assign(program, id, Representation::Headed { tag });
        }
        chosen
    }

    fn is_free(&self, program: &Program, id: ConstructorId, mark: u64) -> bool {
        self.census[ConstructorId(program[id].siblings.start)].iter().all(|it| it.0 != mark)
    }

    /// The first of the marks by which a constructor without a header can be known.
    fn claim(
        &mut self,
        program: &Program,
        values: &ValueFlow,
        id: ConstructorId,
        mut marks: impl Iterator<Item = u64>,
    ) -> Option<u64> {
        let is_shown = values.is_shown[id];
        let would_clash = |mark| is_shown && self.shown_marks.iter().any(|it| it.0 == mark);
        let mark = marks.find(|&mark| self.is_free(program, id, mark) && !would_clash(mark))?;
        self.shown_marks.extend(is_shown.then_some((mark, id.0)));
        Some(mark)
    }

    fn assign(&mut self, program: &Program, id: ConstructorId, representation: Representation) {
        self.of[id] = representation;
        let census = &mut self.census[ConstructorId(program[id].siblings.start)];
        for mark in marks(representation) {
            match census.iter_mut().find(|it| it.0 == mark) {
                Some((_, count)) => *count += 1,
                None => census.push((mark, 1)),
            }
        }
    }
}

fn count_uses(function: &Function, uses: &mut SecondaryMap<ConstructorId, Uses>) {
    let mut owners: SecondaryMap<Var, Option<ConstructorId>> = SecondaryMap::new();
    // An operand, and whether it is used as a number.
    let mut operands: Vec<(&Atom, bool)> = Vec::new();
    function.body.for_each_block(&mut |block| {
        for statement in &block.statements {
            if let Statement::Let(var, Expr::Field(_, id, _)) = *statement {
                owners[var] = Some(id);
            }
        }
        match &block.exit {
            Exit::If(_, left, right, ..) => operands.extend([(left, true), (right, true)]),
            Exit::Switch(atom, ..) => operands.push((atom, false)),
            _ => {}
        }
    });
    function.body.for_each_expr(|expr| match expr {
        Expr::Construct(id, _) => uses[*id].constructions += 1,
        Expr::Arithmetic(_, left, right) => operands.extend([(left, true), (right, true)]),
        Expr::Field(atom, ..) | Expr::Apply(atom, _) | Expr::Force(atom) => {
            operands.push((atom, false))
        }
        _ => {}
    });
    for (atom, is_number) in operands {
        if let Some(id) = atom.as_var().and_then(|var| owners[var]) {
            uses[id].has_number |= is_number;
            uses[id].has_other |= !is_number;
        }
    }
}
