//! Puts off work that some path does not need.
//!
//! ```text
//! fun f(b, n):                        fun f(b, n):
//!   slow = ack(n, n)                    slow = memo ack(n, n)
//!   return if(b, 0, slow)               return if.lazy(b, 0, slow)
//! ```
//!
//! A `Let` that every path uses stays where it is, and so does cheap work that cannot fail. Any
//! other moves to where it is first needed. If it goes to a parameter that the callee may not use,
//! it goes as a memo, to a variant of the callee that expects one there. So code that uses all its
//! arguments pays nothing.

mod accumulators;
mod rewrite;
mod strictness;
mod uses;

use std::collections::hash_map::Entry;

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

use crate::cost::Costs;
use miniagdac_ir::{Block, CallGraph, Function, FunctionId, Program};

/// Each function keeps its id and still takes evaluated arguments. The variants are appended.
pub fn defer(program: &mut Program) {
    let graph = CallGraph::new(program);
    let strictness = strictness::analyse(program, &graph);
    let analyses = Analyses {
        accumulators: accumulators::find(program, &graph, &strictness),
        costs: Costs::new(program),
        strictness,
    };
    let sources: PrimaryMap<FunctionId, Function> =
        program.functions.iter_mut().map(take_body).collect();
    let mut variants = Variants::default();
    let originals = program.function_ids().map(|id| Variant { source: id, place: id, memos: None });
    variants.pending.extend(originals.rev());
    while let Some(variant) = variants.pending.pop() {
        let source = &sources[variant.source];
        rewrite::rewrite(program, &analyses, &mut variants, source, &variant);
    }
}

/// What is known about the functions as they were before this pass.
struct Analyses {
    strictness: strictness::Strictness,
    accumulators: accumulators::Accumulators,
    costs: Costs,
}

struct Variant {
    source: FunctionId,
    place: FunctionId,
    /// Which parameters are memos, unless this is the function itself.
    memos: Option<Vec<bool>>,
}

#[derive(Default)]
struct Variants {
    known: FxHashMap<FunctionId, FxHashMap<Vec<bool>, FunctionId>>,
    pending: Vec<Variant>,
}

impl Variants {
    /// A function with *n* lazy parameters could have 2^*n* variants.
    const LIMIT: usize = 16;

    /// Whether a call must settle for the variant in which every lazy parameter is a memo.
    fn is_refused(&self, source: FunctionId, memos: &[bool]) -> bool {
        let known = self.known.get(&source);
        known.is_some_and(|known| known.len() >= Self::LIMIT && !known.contains_key(memos))
    }

    fn get(&mut self, program: &mut Program, source: FunctionId, memos: Vec<bool>) -> FunctionId {
        match self.known.entry(source).or_default().entry(memos.clone()) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let Function { name, parameters, .. } = &program[source];
                let (name, parameters) = (format!("{name}.lazy").into(), parameters.clone());
                let header =
                    Function { name, parameters, body: Block::default(), ..program[source] };
                let place = program.add_function(header);
                self.pending.push(Variant { source, place, memos: Some(memos) });
                *entry.insert(place)
            }
        }
    }
}

fn take_body(function: &mut Function) -> Function {
    let body = std::mem::take(&mut function.body);
    Function { body, ..function.clone() }
}
