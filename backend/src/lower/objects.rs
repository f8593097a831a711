//! Builds objects: in the program's data if all their parts are known, and otherwise in the heap.

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use miniagdac_ir::{Atom, ConstructorId, Exit, Expr, Function, Statement, Suspension, Var};
use miniagdac_runtime::layout::{self, HEAP_SLACK, Header, Kind, Service, WORD, padded};
use miniagdac_runtime::tables::Representation;

use super::Lowering;
use crate::analysis::Knowledge;
use crate::analysis::liveness::PointId;
use crate::analysis::statics::Word;
use crate::emitter::{FLAGS, field_offset};
use crate::symbols::Code;
use crate::tables::Tables;

const OBJECT: u64 = layout::Value::OBJECT_TAG;
const DUMMY: Word = Word::Plain(layout::Value::DUMMY.0);

/// For each variable, its value if that is known.
pub type KnownValues = SecondaryMap<Var, Option<Word>>;

/// The object that an expression builds.
struct Shape<'a> {
    tag: u64,
    header: Option<Header>,
    code: Option<Code>,
    fields: &'a [Atom],
}

impl<'a> Shape<'a> {
    /// For a packed constructor, that of its box.
    fn of(knowledge: &Knowledge<'a>, expr: &'a Expr) -> Option<Shape<'a>> {
        let program = knowledge.program;
        let (kind, id, code, fields): (_, _, _, &[Atom]) = match expr {
            Expr::Construct(id, fields) => {
                let (tag, has_header) = tag_and_header(knowledge.representations.of[*id]);
                let header = has_header.then(|| Header::new(Kind::Constructor, id.0, fields.len()));
                return Some(Shape { tag, header, code: None, fields });
            }
            Expr::Closure(id, fields) => {
                let arity = program[*id].parameters.len() - fields.len();
                (Kind::Closure, arity as u32, Some(Code::Entry(*id, fields.len())), fields)
            }
            Expr::Suspend(Suspension::Memo, id, captured)
                if let Some(result) = immediate_result(&program[*id], captured) =>
            {
                (Kind::Evaluated, 0, None, std::slice::from_ref(result))
            }
            Expr::Suspend(_, id, fields) => {
                (Kind::Pending, 0, Some(Code::Entry(*id, fields.len())), fields)
            }
            _ => return None,
        };
        let is_thunk = matches!(expr, Expr::Suspend(Suspension::Thunk, ..));
        let tag = if is_thunk { layout::Value::THUNK_TAG } else { OBJECT };
        let header = Header::new(kind, id, usize::from(code.is_some()) + fields.len());
        Some(Shape { tag, header: Some(header), code, fields })
    }

    /// The words before the fields.
    fn prefix(&self, tables: &mut Tables) -> Vec<Word> {
        let header = self.header.map(|header| Word::Plain(header.0));
        header.into_iter().chain(self.code.map(|code| Word::Code(tables.number(code)))).collect()
    }
}

/// Of a constructor that is an object.
fn tag_and_header(representation: Representation) -> (u64, bool) {
    match representation {
        Representation::Cell { tag } => (tag, false),
        Representation::Headed { tag } => (tag, true),
        Representation::Nullary | Representation::Packed { .. } => (OBJECT, true),
    }
}

fn offset_in((tag, has_header): (u64, bool), index: usize) -> i32 {
    field_offset(tag, index) - if has_header { 0 } else { WORD as i32 }
}

/// Of a packed constructor: its mark, whether it may be boxed, and its field.
fn packing<'a>(knowledge: &Knowledge, expr: &'a Expr) -> Option<(u64, bool, &'a Atom)> {
    let Expr::Construct(id, fields) = expr else { return None };
    let Representation::Packed { mark, may_be_boxed } = knowledge.representations.of[*id] else {
        return None;
    };
    Some((mark, may_be_boxed, &fields[0]))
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
    if let Some((mark, _, field)) = packing(knowledge, expr)
        && let Ok(Word::Plain(word)) = static_atom(tables, statics, field)
        && let Some(packed) = layout::Value::packed(mark, layout::Value(word))
    {
        return Some(Word::Plain(packed.0));
    }
    let shape = Shape::of(knowledge, expr)?;
    let is_inert = matches!(*expr, Expr::Closure(id, _) if !knowledge.usages[id].reaches_constant);
    if shape.code.is_some() && !is_inert {
        return None;
    }
    let fields = shape.fields.iter().zip(0..).map(|(field, index)| {
        let may_be_filled =
            matches!(*expr, Expr::Construct(id, _) if knowledge.holes.is_filled(id, index));
        static_atom(tables, statics, field).ok().filter(|&word| !(may_be_filled && word == DUMMY))
    });
    let fields: Vec<Word> = fields.collect::<Option<_>>()?;
    let words = [shape.prefix(tables), fields].concat();
    Some(tables.statics.object(shape.tag, words))
}

impl Lowering<'_, '_> {
    pub(super) fn allocate(&mut self, expr: &Expr, after: PointId) -> Value {
        let shape = Shape::of(self.knowledge, expr).expect("the expression allocates");
        let value = match packing(self.knowledge, expr) {
            Some((mark, may_be_boxed, field)) => {
                self.pack(mark, field, may_be_boxed.then_some(&shape))
            }
            None => self.build(&shape),
        };
        self.advance(after);
        value
    }

    /// Builds the box, if there is one, when the field does not fit.
    fn pack(&mut self, mark: u64, field: &Atom, boxed: Option<&Shape>) -> Value {
        let number = self.number(field);
        let fits = field.as_var().is_some_and(|var| self.values[var].is_only_number())
            && number.maximum.is_some_and(|it| it <= layout::Value::MAX_PACKED);
        let slow_path = boxed.filter(|_| !fits).map(|shape| {
            self.claim_allocated();
            let cold = self.emitter.cold_block();
            let excess = self.emitter.mask(number.value, !(layout::Value::MAX_PACKED << 1));
            self.emitter.leave_if(excess, cold);
            (cold, shape)
        });
        let shifted =
            self.emitter.ins().ishl_imm_u(number.value, i64::from(layout::Value::PACKED_SHIFT));
        let packed = self.emitter.ins().bor_imm_u(shifted, mark as i64);
        let Some((cold, shape)) = slow_path else { return packed };
        self.rejoin(cold, &[packed], |this| {
            let object = this.build(shape);
            this.claim_allocated();
            vec![object]
        })[0]
    }

    pub(super) fn field(
        &mut self,
        of: &Atom,
        id: ConstructorId,
        index: usize,
        after: PointId,
    ) -> Value {
        let object = self.read_last(std::slice::from_ref(of), after)[0];
        let load = |this: &mut Self| this.load_field(object, id, index);
        let Representation::Packed { may_be_boxed, .. } = self.knowledge.representations.of[id]
        else {
            return load(self);
        };
        let boxed = may_be_boxed.then(|| {
            let boxed = self.emitter.cold_block();
            let is_packed = self.emitter.mask(object, layout::Value::IMMEDIATE_BIT);
            self.emitter.leave_unless(is_packed, boxed);
            boxed
        });
        let field = self.emitter.ins().ushr_imm_u(object, i64::from(layout::Value::PACKED_SHIFT));
        boxed.map_or(field, |boxed| self.rejoin(boxed, &[field], |this| vec![load(this)])[0])
    }

    /// Of a constructor that is an object.
    pub(super) fn load_field(&mut self, object: Value, id: ConstructorId, index: usize) -> Value {
        let form = tag_and_header(self.knowledge.representations.of[id]);
        self.emitter.load(object, offset_in(form, index))
    }

    /// Of a field, unless the constructor is packed.
    pub(super) fn offset_from_start(&self, id: ConstructorId, index: usize) -> Option<i32> {
        match self.knowledge.representations.of[id] {
            Representation::Packed { .. } => None,
            object => Some(offset_in((0, tag_and_header(object).1), index)),
        }
    }

    fn build(&mut self, shape: &Shape) -> Value {
        let prefix = shape.prefix(self.emitter.tables);
        let words = padded(prefix.len() + shape.fields.len());
        if words > self.state.reserved {
            self.claim_allocated();
            self.reserve(words);
        }
        self.state.reserved -= words;
        let (pointer, start) =
            self.unclaimed.unwrap_or_else(|| (self.emitter.ins().get_pinned_reg(I64), 0));
        for index in 0..prefix.len() + shape.fields.len() {
            let value = match prefix.get(index) {
                Some(&word) => self.emitter.word(word),
                None => self.read(&shape.fields[index - prefix.len()]),
            };
            self.emitter.store(value, pointer, start + (index * WORD) as i32);
        }
        self.unclaimed = Some((pointer, start + (words * WORD) as i32));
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
        let constructors = self.knowledge.holes.constructors(self.id, field).iter();
        let forms: Vec<_> =
            constructors.map(|&id| tag_and_header(self.knowledge.representations.of[id])).collect();
        let (mut object, mut form) = (values[0], forms.first().copied().unwrap_or_default());
        if forms.iter().any(|&other| other != form) {
            (object, form.0) = (self.emitter.mask(object, !layout::Value::TAG_MASK), 0);
        }
        if forms.iter().any(|other| other.1 != form.1) {
            (object, form.1) = (self.first_field(object), false);
        }
        self.emitter.store_with_barrier(values[1], object, offset_in(form, field as usize));
    }

    /// Passes over the header of the constructor at this address, if it has one.
    fn first_field(&mut self, address: Value) -> Value {
        let first = self.emitter.ins().uload8(I64, FLAGS, address, 0);
        let mark = self.emitter.mask(first, Header::MARK_MASK);
        let has_header = self.emitter.compare(IntCC::Equal, mark, Kind::Constructor as u64);
        let second = self.emitter.ins().iadd_imm_u(address, WORD as i64);
        self.emitter.ins().select(has_header, second, address)
    }
}
