//! Which constructors a `Fill` can write to. It names only the position of the field.

use cranelift_codegen::entity::SecondaryMap;
use miniagdac_ir::{
    Atom, ConstructorId, Exit, Expr, Function, FunctionId, Program, Statement, Var,
};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Holes {
    by_function: FxHashMap<(FunctionId, u32), Vec<ConstructorId>>,
    filled: FxHashSet<(ConstructorId, u32)>,
}

#[derive(Clone, Copy)]
enum Source {
    Built(ConstructorId),
    Copied(Var),
}

impl Holes {
    pub fn find(program: &Program) -> Holes {
        let mut holes = Holes::default();
        for id in program.function_ids() {
            let mut objects: FxHashMap<u32, Vec<Var>> = FxHashMap::default();
            program[id].body.for_each_block(&mut |block| {
                for statement in &block.statements {
                    if let Statement::Fill { object, field, .. } = *statement {
                        objects.entry(field).or_default().push(object);
                    }
                }
            });
            let mut sources = None;
            for (field, objects) in objects {
                let sources = sources.get_or_insert_with(|| find_sources(&program[id]));
                let all = || (0..program.constructors.len() as u32).map(ConstructorId).collect();
                let mut constructors = trace(sources, objects).unwrap_or_else(all);
                constructors.retain(|&it| program[it].fields.len() > field as usize);
                holes.filled.extend(constructors.iter().map(|&constructor| (constructor, field)));
                holes.by_function.insert((id, field), constructors);
            }
        }
        holes
    }

    /// Those in which a `Fill` of this function can write this field.
    pub fn constructors(&self, function: FunctionId, field: u32) -> &[ConstructorId] {
        &self.by_function[&(function, field)]
    }

    pub fn is_filled(&self, constructor: ConstructorId, field: u32) -> bool {
        self.filled.contains(&(constructor, field))
    }
}

/// A variable that gets its value in any other way has none.
fn find_sources(function: &Function) -> SecondaryMap<Var, Vec<Source>> {
    let mut sources: SecondaryMap<Var, Vec<Source>> = SecondaryMap::new();
    let parameters = function.join_parameters();
    function.body.for_each_block(&mut |block| {
        for statement in &block.statements {
            match *statement {
                Statement::Let(var, Expr::Construct(id, _)) => sources[var].push(Source::Built(id)),
                Statement::Let(var, Expr::Atom(Atom::Var(from))) => {
                    sources[var].push(Source::Copied(from))
                }
                _ => {}
            }
        }
        if let Exit::Jump(label, arguments) = &block.exit {
            for (&parameter, argument) in parameters[*label].iter().zip(arguments) {
                sources[parameter].extend(argument.as_var().map(Source::Copied));
            }
        }
    });
    sources
}

/// The constructors that reach these variables, if all are built in the same function.
fn trace(
    sources: &SecondaryMap<Var, Vec<Source>>,
    mut waiting: Vec<Var>,
) -> Option<Vec<ConstructorId>> {
    let (mut seen, mut constructors) = (FxHashSet::default(), Vec::new());
    while let Some(var) = waiting.pop() {
        sources[var].first()?;
        for &source in &sources[var] {
            match source {
                Source::Built(id) => constructors.push(id),
                Source::Copied(from) => waiting.extend(seen.insert(from).then_some(from)),
            }
        }
    }
    constructors.sort_unstable();
    constructors.dedup();
    Some(constructors)
}
