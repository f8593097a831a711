//! Writes Cranelift instructions in terms of the runtime's layout and calling convention.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    self as clif, Block, BlockArg, ExternalName, Inst, InstBuilder, MemFlagsData, Signature,
    SourceLoc, StackSlotData, StackSlotKind, TrapCode, UserExternalName, UserFuncName, Value,
};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder, FunctionBuilderContext};
use miniagdac_runtime::layout::{
    self, HEAP_FULL_BIT, Header, REGISTER_ARGUMENTS, Registers, Request, Service, WORD,
};
use miniagdac_runtime::tables::Site;
use rustc_hash::FxHashMap;

use crate::analysis::statics::Word;
use crate::symbols::{Code, Data, Helper, signature};
use crate::tables::Tables;

/// The numbering of code and of data that `cranelift_module` expects.
const CODE_NAMESPACE: u32 = 0;
const DATA_NAMESPACE: u32 = 1;

/// Loads are never marked read-only, which would let Cranelift move them past a collection.
pub const FLAGS: MemFlagsData = MemFlagsData::new().with_notrap();

/// From a value with this tag to the word so many after the header.
pub fn field_offset(tag: u64, index: usize) -> i32 {
    ((1 + index) * WORD) as i32 - tag as i32
}

#[derive(Clone, Copy)]
pub enum Callee {
    Known(Code),
    Address(Value),
}

impl From<Helper> for Callee {
    fn from(helper: Helper) -> Callee {
        Callee::Known(Code::Helper(helper))
    }
}

pub struct Body {
    pub function: clif::Function,
    pub frame: clif::StackSlot,
    /// By the source location of the call. Their offsets and depths are not known yet.
    pub sites: Vec<Site>,
}

pub struct Emitter<'a> {
    pub tables: &'a mut Tables,
    pub builder: FunctionBuilder<'a>,
    /// Whether new blocks are.
    pub is_cold: bool,
    /// All the slots that can hold roots.
    frame: clif::StackSlot,
    sites: Vec<Site>,
    functions: FxHashMap<Code, clif::FuncRef>,
    data: FxHashMap<(Data, usize), clif::GlobalValue>,
}

impl<'a> Emitter<'a> {
    pub fn build(
        tables: &mut Tables,
        config: TargetFrontendConfig,
        code: Code,
        signature: Signature,
        define: impl FnOnce(&mut Emitter),
    ) -> Body {
        let name = UserFuncName::user(CODE_NAMESPACE, tables.number(code));
        let mut function = clif::Function::with_name_signature(name, signature);
        let frame = StackSlotData::new(StackSlotKind::ExplicitSlot, 0, WORD.ilog2() as u8);
        let frame = function.create_sized_stack_slot(frame);
        let mut context = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut function, &mut context);
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        builder.ensure_inserted_block();

        let (functions, data) = Default::default();
        let mut emitter =
            Emitter { tables, builder, is_cold: false, frame, sites: Vec::new(), functions, data };
        define(&mut emitter);
        let Emitter { mut builder, sites, .. } = emitter;
        builder.seal_all_blocks();
        builder.finalize(config);
        Body { function, frame, sites }
    }

    pub fn ins(&mut self) -> FuncInstBuilder<'_, 'a> {
        self.builder.ins()
    }

    // Blocks

    pub fn block(&mut self) -> Block {
        if self.is_cold { self.cold_block() } else { self.builder.create_block() }
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Continues in a block, and gives it so many parameters.
    pub fn start(&mut self, block: Block, parameters: usize) -> Vec<Value> {
        self.builder.switch_to_block(block);
        (0..parameters).map(|_| self.builder.append_block_param(block, I64)).collect()
    }

    pub fn start_with_one(&mut self, block: Block) -> Value {
        self.start(block, 1)[0]
    }

    pub fn jump(&mut self, block: Block, arguments: &[Value]) {
        let arguments: Vec<BlockArg> = arguments.iter().map(|&value| value.into()).collect();
        self.ins().jump(block, &arguments);
    }

    pub fn branch(&mut self, condition: Value, then: Block, otherwise: Block) {
        self.ins().brif(condition, then, &[], otherwise, &[]);
    }

    /// Goes to `target` if the condition is not 0, and otherwise carries on.
    pub fn leave_if(&mut self, condition: Value, target: Block) {
        let next = self.block();
        self.branch(condition, target, next);
        self.start(next, 0);
    }

    pub fn leave_unless(&mut self, condition: Value, target: Block) {
        let next = self.block();
        self.branch(condition, next, target);
        self.start(next, 0);
    }

    // Words

    pub fn constant(&mut self, word: u64) -> Value {
        self.ins().iconst(I64, word as i64)
    }

    /// Of the same type as another value.
    pub fn constant_like(&mut self, other: Value, word: u64) -> Value {
        let kind = self.builder.func.dfg.value_type(other);
        self.ins().iconst(kind, word as i64)
    }

    pub fn word(&mut self, word: Word) -> Value {
        match word {
            Word::Plain(word) => self.constant(word),
            Word::Address(offset) => self.address(Data::Statics, offset),
            Word::Code(number) => self.code_address(self.tables.code[number as usize]),
        }
    }

    pub fn compare(&mut self, condition: IntCC, value: Value, word: u64) -> Value {
        self.ins().icmp_imm_u(condition, value, word as i64)
    }

    pub fn mask(&mut self, value: Value, bits: u64) -> Value {
        self.ins().band_imm_u(value, bits as i64)
    }

    /// Is 0 exactly for a thunk.
    pub fn differs_from_thunk(&mut self, value: Value) -> Value {
        let untagged = self.ins().iadd_imm_s(value, -(layout::Value::THUNK_TAG as i64));
        self.mask(untagged, layout::Value::TAG_MASK)
    }

    // Memory

    pub fn load(&mut self, address: Value, offset: i32) -> Value {
        self.ins().load(I64, FLAGS, address, offset)
    }

    pub fn store(&mut self, value: Value, address: Value, offset: i32) {
        self.ins().store(FLAGS, value, address, offset);
    }

    /// Of an object that has a header.
    pub fn header_id(&mut self, object: Value, tag: u64) -> Value {
        self.ins().load(I32, FLAGS, object, Header::ID_OFFSET - tag as i32)
    }

    /// Gives the heap pointer, or goes to `full` if the nursery is.
    pub fn check_heap(&mut self, full: Block) -> Value {
        const { assert!(HEAP_FULL_BIT as i32 == i32::MIN, "it is the sign of the low half") };
        let pointer = self.ins().get_pinned_reg(I64);
        let low_half = self.ins().ireduce(I32, pointer);
        let is_full = self.compare(IntCC::SignedLessThan, low_half, 0);
        self.leave_if(is_full, full);
        pointer
    }

    /// Stores into an object that may be old. It is, or is aged, if it lies above the heap pointer.
    pub fn store_with_barrier(&mut self, value: Value, object: Value, offset: i32) {
        self.store(value, object, offset);
        let (old, next) = (self.cold_block(), self.block());
        let pointer = self.ins().get_pinned_reg(I64);
        let is_old = self.ins().icmp(IntCC::UnsignedGreaterThan, object, pointer);
        self.branch(is_old, old, next);
        self.start(old, 0);
        // An aged object has the same high half as the heap pointer, and no old one does.
        let (difference, remembered) = (self.ins().bxor(object, pointer), self.cold_block());
        let is_old = self.ins().ushr_imm_u(difference, i64::from(u32::BITS));
        self.branch(is_old, remembered, next);
        self.start(remembered, 0);
        let address = self.ins().iadd_imm_s(object, i64::from(offset));
        self.remember(address);
        self.jump(next, &[]);
        self.start(next, 0);
    }

    pub fn remember(&mut self, address: Value) {
        self.store_scratch(0, &[address]);
        self.request(Request { service: Service::Remember, roots: 0, operand: 0 }, None);
    }

    pub fn address(&mut self, data: Data, offset: usize) -> Value {
        let function = &mut *self.builder.func;
        let global = *self.data.entry((data, offset)).or_insert_with(|| {
            let name = UserExternalName::new(DATA_NAMESPACE, data as u32);
            let name = ExternalName::user(function.declare_imported_user_function(name));
            let symbol = clif::GlobalValueData::Symbol {
                name,
                offset: (offset as i64).into(),
                colocated: true,
                tls: false,
            };
            function.create_global_value(symbol)
        });
        self.ins().symbol_value(I64, global)
    }

    /// Loads the field of [`Registers`] at this offset.
    pub fn load_register(&mut self, offset: usize) -> Value {
        let registers = self.address(Data::Registers, 0);
        self.load(registers, offset as i32)
    }

    pub fn store_register(&mut self, offset: usize, value: Value) {
        let registers = self.address(Data::Registers, 0);
        self.store(value, registers, offset as i32);
    }

    pub fn reserve_scratch(&mut self, count: usize) {
        self.tables.scratch_words = self.tables.scratch_words.max(count);
    }

    /// The address of the registers, and the offset from there of each of these scratch words.
    fn scratch(&mut self, first: usize, count: usize) -> Vec<(Value, i32)> {
        if count == 0 {
            return Vec::new();
        }
        self.reserve_scratch(first + count);
        let registers = self.address(Data::Registers, 0);
        let offset = |index| (size_of::<Registers>() + index * WORD) as i32;
        (first..first + count).map(|index| (registers, offset(index))).collect()
    }

    pub fn load_scratch(&mut self, first: usize, count: usize) -> Vec<Value> {
        let places = self.scratch(first, count);
        places.into_iter().map(|(registers, offset)| self.load(registers, offset)).collect()
    }

    pub fn store_scratch(&mut self, first: usize, values: &[Value]) {
        for (&value, (registers, offset)) in values.iter().zip(self.scratch(first, values.len())) {
            self.store(value, registers, offset);
        }
    }

    pub fn load_slot(&mut self, slot: u32) -> Value {
        let frame = self.frame;
        self.ins().stack_load(I64, I64, frame, slot as i32 * WORD as i32)
    }

    pub fn store_slot(&mut self, slot: u32, value: Value) {
        let frame = self.frame;
        let size = &mut self.builder.func.sized_stack_slots[frame].size;
        *size = (*size).max((slot + 1) * WORD as u32);
        self.ins().stack_store(I64, value, frame, slot as i32 * WORD as i32);
    }

    // Calls

    fn function(&mut self, code: Code, signature: Signature) -> clif::FuncRef {
        let function = &mut *self.builder.func;
        *self.functions.entry(code).or_insert_with(|| {
            let name = UserExternalName::new(CODE_NAMESPACE, self.tables.number(code));
            let name = ExternalName::user(function.declare_imported_user_function(name));
            let signature = function.import_signature(signature);
            let data = clif::ExtFuncData { name, signature, colocated: true, patchable: false };
            function.import_function(data)
        })
    }

    /// Of an entry or a helper.
    pub fn code_address(&mut self, code: Code) -> Value {
        let signature = if let Code::Helper(it) = code { it.signature() } else { signature(1, 1) };
        let function = self.function(code, signature);
        self.ins().func_addr(I64, function)
    }

    /// Of this function, which has so many.
    pub fn parameters(&mut self, count: usize) -> Vec<Value> {
        let entry = self.builder.func.layout.entry_block().expect("the entry has been inserted");
        self.receive(self.builder.block_params(entry).to_vec(), count)
    }

    /// Completes the values that came in registers.
    fn receive(&mut self, mut values: Vec<Value>, count: usize) -> Vec<Value> {
        values.extend(self.load_scratch(values.len(), count - values.len()));
        values
    }

    /// Stores the values that do not go in registers, and gives the others.
    fn send<'v>(&mut self, values: &'v [Value]) -> &'v [Value] {
        let (in_registers, others) = values.split_at(values.len().min(REGISTER_ARGUMENTS));
        self.store_scratch(REGISTER_ARGUMENTS, others);
        in_registers
    }

    pub fn finish(&mut self, results: &[Value]) {
        let results = self.send(results);
        self.ins().return_(results);
    }

    /// A call during which the collector can run needs a site. It is the last frame without one.
    pub fn call(
        &mut self,
        callee: Callee,
        arguments: &[Value],
        results: usize,
        site: Option<Site>,
    ) -> Vec<Value> {
        let signature = match callee {
            Callee::Known(Code::Helper(helper)) => helper.signature(),
            _ => signature(arguments.len(), results),
        };
        let arguments = self.send(arguments);
        // The source location is how the return address is found in the machine code.
        if let Some(site) = site {
            self.builder.set_srcloc(SourceLoc::new(self.sites.len() as u32));
            self.sites.push(site);
        }
        let call = self.call_instruction(callee, signature, arguments);
        self.builder.set_srcloc(SourceLoc::default());
        self.receive(self.builder.inst_results(call).to_vec(), results)
    }

    fn call_instruction(&mut self, callee: Callee, signature: Signature, with: &[Value]) -> Inst {
        match callee {
            Callee::Known(code) => {
                let function = self.function(code, signature);
                self.ins().call(function, with)
            }
            Callee::Address(address) => {
                let signature = self.builder.import_signature(signature);
                self.ins().call_indirect(signature, address, with)
            }
        }
    }

    pub fn tail_call(&mut self, callee: Callee, arguments: &[Value]) {
        let signature = signature(arguments.len(), self.builder.func.signature.returns.len());
        let arguments = self.send(arguments);
        match callee {
            Callee::Known(code) => {
                let function = self.function(code, signature);
                self.ins().return_call(function, arguments)
            }
            Callee::Address(address) => {
                let signature = self.builder.import_signature(signature);
                self.ins().return_call_indirect(signature, address, arguments)
            }
        };
    }

    pub fn set_request(&mut self, request: Request) {
        let word = self.constant(request.encode());
        self.store_register(offset_of!(Registers, request), word);
    }

    /// Has the runtime serve the request that is set. No machine register changes.
    pub fn serve(&mut self, site: Option<Site>) {
        self.call(Helper::Request.into(), &[], 0, site);
    }

    pub fn request(&mut self, request: Request, site: Option<Site>) {
        self.set_request(request);
        self.serve(site);
    }

    /// Makes a request that ends the program.
    pub fn stop(&mut self, service: Service, operand: u32) {
        self.request(Request { service, roots: 0, operand }, None);
        self.unreachable();
    }

    pub fn unreachable(&mut self) {
        self.ins().trap(TrapCode::unwrap_user(1));
    }
}
