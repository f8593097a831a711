//! Branches on numbers and on constructors.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use miniagdac_ir::{Atom, Block, Comparison, ConstructorId};
use miniagdac_runtime::layout::{self, Header, Kind, Request, Service};

use super::Lowering;
use super::versions::Version;

/// Up to so many tests in a row are faster than a jump through a table.
const LONGEST_CHAIN: usize = 4;

/// The constructors with fields, or those without, that a switch can meet.
#[derive(Default)]
struct Group {
    cases: Vec<(ConstructorId, clif::Block)>,
    /// Where those without a case go, if there are any.
    default: Option<clif::Block>,
}

impl Group {
    fn is_empty(&self) -> bool {
        self.cases.is_empty() && self.default.is_none()
    }

    /// Makes one case the default if there is none, since it needs no test.
    fn split(mut self) -> (Vec<(ConstructorId, clif::Block)>, clif::Block) {
        let last = self.default.or_else(|| self.cases.pop().map(|case| case.1));
        (self.cases, last.expect("the group is not empty"))
    }
}

impl<'a> Lowering<'a, '_> {
    fn arms(&mut self, arms: impl IntoIterator<Item = (clif::Block, &'a Block)>) {
        let state = std::mem::take(&mut self.state);
        for ((start, arm), &point) in arms.into_iter().zip(&self.liveness.branches[self.point]) {
            self.emitter.start(start, 0);
            self.state = state.clone();
            self.block(arm, point);
        }
    }

    pub(super) fn compare(
        &mut self,
        by: Comparison,
        left: &Atom,
        right: &Atom,
        arms: [&'a Block; 2],
    ) {
        let operands = [left, right].map(|atom| self.number(atom));
        // Words compare as numbers do if both are small, or if one is below every address.
        let is_tiny = |maximum: Option<u64>| {
            maximum.is_some_and(|maximum| maximum < layout::Value::LOWEST_ADDRESS / 2)
        };
        let (condition, tested) = match (by, operands[0].maximum, operands[1].maximum) {
            (Comparison::Equal, None, None) => (IntCC::Equal, 1),
            (Comparison::Equal, ..) => (IntCC::Equal, 0),
            (Comparison::Less, a, b) if is_tiny(a) || is_tiny(b) => (IntCC::UnsignedLessThan, 0),
            (Comparison::Less, ..) => (IntCC::UnsignedLessThan, 2),
        };
        let (then, otherwise) = (self.emitter.block(), self.emitter.block());
        let big = self.emitter.cold_block();
        let may_be_big = self.leave_if_big(&operands[..tested], layout::Value::NOT_SMALL_BIT, big);
        let values = operands.map(|operand| operand.value);
        let holds = self.emitter.ins().icmp(condition, values[0], values[1]);
        self.emitter.branch(holds, then, otherwise);
        if may_be_big && self.versions.current == Version::Fast {
            self.cross_from(big);
            let tested = [left, right].into_iter().take(tested).filter_map(Atom::as_var);
            tested.for_each(|var| self.state.limit(var, layout::Value::MAX_SMALL));
        } else if may_be_big {
            self.emitter.start(big, 0);
            let holds = self.compare_big(by, values);
            self.emitter.branch(holds, then, otherwise);
        }
        self.arms([then, otherwise].into_iter().zip(arms));
    }

    fn compare_big(&mut self, comparison: Comparison, operands: [Value; 2]) -> Value {
        self.emitter.store_scratch(0, &operands);
        self.emitter.request(Request { service: Service::Compare, roots: 0, operand: 0 }, None);
        let ordering = self.emitter.load_scratch(0, 1)[0];
        self.emitter.compare(IntCC::Equal, ordering, u64::from(comparison == Comparison::Equal))
    }

    pub(super) fn switch(
        &mut self,
        atom: &Atom,
        cases: &'a [(ConstructorId, Block)],
        default: Option<&'a Block>,
    ) {
        let Some(&(first, _)) = cases.first() else {
            return match default {
                Some(default) => self.block(default, self.liveness.branches[self.point][0]),
                None => self.emitter.unreachable(),
            };
        };
        let constructors = &self.knowledge.program.constructors;
        let has_fields = |id: u32| !constructors[id as usize].fields.is_empty();
        let mut groups = [Group::default(), Group::default()];
        let mut arms = Vec::new();
        for (id, arm) in cases {
            let start = self.emitter.block();
            groups[usize::from(has_fields(id.0))].cases.push((*id, start));
            arms.push((start, arm));
        }
        if let Some(arm) = default {
            let start = self.emitter.block();
            for (group, wanted) in groups.iter_mut().zip([false, true]) {
                let siblings = constructors[first.0 as usize].siblings.clone();
                let uncovered =
                    siblings.filter(|&id| has_fields(id) == wanted).nth(group.cases.len());
                group.default = uncovered.map(|_| start);
            }
            arms.extend(groups.iter().find_map(|group| group.default).map(|start| (start, arm)));
        }
        let value = self.read(atom);
        self.dispatch(value, groups);
        self.arms(arms);
    }

    fn dispatch(&mut self, value: Value, [immediates, objects]: [Group; 2]) {
        if objects.is_empty() {
            return self.dispatch_immediate(value, immediates);
        }
        if !immediates.is_empty() {
            let start = self.emitter.block();
            let is_immediate = self.emitter.mask(value, layout::Value::IMMEDIATE_BIT);
            self.emitter.leave_if(is_immediate, start);
            self.dispatch_object(value, objects);
            self.emitter.start(start, 0);
            return self.dispatch_immediate(value, immediates);
        }
        self.dispatch_object(value, objects);
    }

    fn dispatch_immediate(&mut self, value: Value, group: Group) {
        let (cases, last) = group.split();
        let key = |id| layout::Value::constructor(id).0;
        self.choose(value, key, layout::Value::CONSTRUCTOR_SHIFT, &cases, last);
    }

    fn dispatch_object(&mut self, value: Value, group: Group) {
        let (cases, last) = group.split();
        if cases.is_empty() {
            return self.emitter.jump(last, &[]);
        }
        let descriptor = self.emitter.descriptor(value);
        let key = |id| Header::descriptor(Kind::Constructor, id).into();
        self.choose(descriptor, key, u8::BITS, &cases, last);
    }

    /// Branches on a word that is `key(id)`, and that gives the id when shifted right.
    fn choose(
        &mut self,
        word: Value,
        key: fn(u32) -> u64,
        shift: u32,
        cases: &[(ConstructorId, clif::Block)],
        last: clif::Block,
    ) {
        if cases.len() > LONGEST_CHAIN {
            let mut table = cranelift_frontend::Switch::new();
            cases.iter().for_each(|&(id, start)| table.set_entry(id.0.into(), start));
            let id = self.emitter.ins().ushr_imm_u(word, i64::from(shift));
            return table.emit(&mut self.emitter.builder, id, last);
        }
        for &(id, start) in cases {
            let matches = self.emitter.compare(IntCC::Equal, word, key(id.0));
            self.emitter.leave_if(matches, start);
        }
        self.emitter.jump(last, &[]);
    }
}
