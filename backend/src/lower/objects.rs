//! Builds objects: in the program's data if all their parts are known, and otherwise in the heap.

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use miniagdac_ir::{Atom, Exit, Expr, Function, Program, Statement, Suspension, Var};
use miniagdac_runtime::layout::{self, HEAP_SLACK, Header, Kind, Service, WORD};

use super::Lowering;
use crate::analysis::Knowledge;
use crate::analysis::liveness::PointId;
use crate::analysis::statics::Word;
use crate::symbols::Code;
use crate::tables::Tables;

const DUMMY: Word = Word::Plain(layout::Value::DUMMY.0);

/// For each variable, its value if that is known.
pub type KnownValues = SecondaryMap<Var, Option<Word>>;

/// The object that an expression builds.
struct Shape<'a> {
    header: Header,
    tag: u64,
    code: Option<Code>,
    fields: &'a [Atom],
}

impl<'a> Shape<'a> {
    fn of(program: &'a Program, expr: &'a Expr) -> Option<Shape<'a>> {
        let (kind, id, code, fields): (_, _, _, &[Atom]) = match expr {
            Expr::Construct(id, fields) => (Kind::Constructor, id.0, None, fields),
            Expr::Closure(id, fields) => {
                let arity = program[*id].parameters.len() - fields.len();
                (Kind::Closure, arity as u32, Some(Code::Entry(*id, fields.len())), fields)
            }
            Expr::Suspend(Suspension::Memo, id, captured)
                if let Some(result) = immediate_result(&program[*id], captured) =>
            {
                (Kind::Recalled, 0, None, std::slice::from_ref(result))
            }
            Expr::Suspend(_, id, fields) => {
                (Kind::Pending, 0, Some(Code::Entry(*id, fields.len())), fields)
            }
            _ => return None,
        };
        let is_thunk = matches!(expr, Expr::Suspend(Suspension::Thunk, ..));
        let tag = if is_thunk { layout::Value::THUNK_TAG } else { layout::Value::OBJECT_TAG };
        let header = Header::new(kind, id, usize::from(code.is_some()) + fields.len());
        Some(Shape { header, tag, code, fields })
    }
}

/// What a function gives for these arguments, if it does nothing but return an atom.
fn immediate_result<'a>(function: &'a Function, arguments: &'a [Atom]) -> Option<&'a Atom> {
    match (&function.body.statements[..], &function.body.exit) {
        ([], Exit::Tail(Expr::Atom(Atom::Var(var)))) => {
            function.parameters.iter().position(|it| it == var).map(|index| &arguments[index])
        }
        ([], Exit::Tail(Expr::Atom(literal))) => Some(literal),
        _ => None,
    }
}

pub fn allocates(expr: &Expr) -> bool {
    matches!(expr, Expr::Construct(..) | Expr::Closure(..) | Expr::Suspend(..))
}

pub fn find_statics(tables: &mut Tables, knowledge: &Knowledge, of: &Function) -> KnownValues {
    let mut statics = KnownValues::new();
    of.body.for_each_block(&mut |block| {
        for statement in &block.statements {
            if let Statement::Let(var, expr) = statement {
                statics[*var] = static_expr(tables, knowledge, &statics, expr);
            }
        }
    });
    statics
}

/// The known value, or else the variable.
pub fn static_atom(tables: &mut Tables, statics: &KnownValues, atom: &Atom) -> Result<Word, Var> {
    match atom {
        Atom::Var(var) => statics[*var].ok_or(*var),
        Atom::Number(number) => Ok(tables.statics.number(number)),
        Atom::Constructor(id) => Ok(Word::Plain(layout::Value::constructor(id.0).0)),
        Atom::Dummy => Ok(DUMMY),
    }
}

pub fn static_expr(
    tables: &mut Tables,
    knowledge: &Knowledge,
    statics: &KnownValues,
    expr: &Expr,
) -> Option<Word> {
    if let Expr::Atom(atom) = expr {
        return static_atom(tables, statics, atom).ok();
    }
    let shape = Shape::of(knowledge.program, expr)?;
    let is_inert = matches!(*expr, Expr::Closure(id, _) if !knowledge.usages[id].reaches_constant);
    if shape.code.is_some() && !is_inert {
        return None;
    }
    let fields = shape.fields.iter().zip(0..).map(|(field, index)| {
        let may_be_filled = shape.code.is_none() && knowledge.filled_fields.contains(&index);
        static_atom(tables, statics, field).ok().filter(|&word| !(may_be_filled && word == DUMMY))
    });
    let fields: Vec<Word> = fields.collect::<Option<_>>()?;
    let code = shape.code.map(|code| Word::Code(tables.number(code)));
    Some(tables.statics.object(shape.header, code.into_iter().chain(fields)))
}

impl Lowering<'_, '_> {
    pub(super) fn allocate(&mut self, expr: &Expr, after: PointId) -> Value {
        let shape = Shape::of(self.knowledge.program, expr).expect("the expression allocates");
        let words = 1 + usize::from(shape.code.is_some()) + shape.fields.len();
        if words > self.state.reserved {
            self.claim_allocated();
            self.reserve(words);
        }
        self.state.reserved -= words;
        let (pointer, start) =
            self.unclaimed.unwrap_or_else(|| (self.emitter.ins().get_pinned_reg(I64), 0));
        let mut offset = start;
        let mut append = |this: &mut Self, value| {
            this.emitter.store(value, pointer, offset);
            offset += WORD as i32;
        };
        let header = self.emitter.constant(shape.header.0);
        append(self, header);
        if let Some(code) = shape.code {
            let address = self.emitter.code_address(code);
            append(self, address);
        }
        for field in shape.fields {
            let value = self.read(field);
            append(self, value);
        }
        self.unclaimed = Some((pointer, offset));
        self.advance(after);
        self.emitter.ins().iadd_imm_s(pointer, i64::from(start) + shape.tag as i64)
    }

    /// Moves the heap pointer past a run of allocations.
    pub(super) fn claim_allocated(&mut self) {
        if let Some((pointer, bytes)) = self.unclaimed.take() {
            let pointer = self.emitter.ins().iadd_imm_s(pointer, i64::from(bytes));
            self.emitter.ins().set_pinned_reg(pointer);
        }
    }

    fn reserve(&mut self, words: usize) {
        if words > HEAP_SLACK {
            self.request(Service::Collect, &[], |_, _| words as u32);
            self.state.reserved = words + HEAP_SLACK;
            return;
        }
        let full = self.emitter.cold_block();
        let pointer = self.emitter.check_heap(full);
        let pointer = self.rejoin(full, &[pointer], |this| {
            this.request(Service::Collect, &[], |_, _| 0);
            vec![this.emitter.ins().get_pinned_reg(I64)]
        });
        self.unclaimed = Some((pointer[0], 0));
        self.state.reserved = HEAP_SLACK;
    }

    pub(super) fn fill(&mut self, object: Var, field: u32, value: &Atom, after: PointId) {
        let values = self.read_last(&[Atom::Var(object), value.clone()], after);
        let tag = layout::Value::OBJECT_TAG;
        self.emitter.store_with_barrier(values[1], values[0], tag, field as usize);
    }
}
