//! Fresh variables and labels, and copies of blocks that use them.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::{
    Atom, Block, Constructor, ConstructorId, Exit, Expr, Function, FunctionId, Label, Program,
    Statement, Var,
};

/// The supply of names for one function.
#[derive(Clone, Copy, Debug, Default)]
pub struct Names {
    pub variable_count: u32,
    pub label_count: u32,
}

impl Names {
    pub fn variable(&mut self) -> Var {
        self.variable_count += 1;
        Var(self.variable_count - 1)
    }

    pub fn variables(&mut self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.variable()).collect()
    }

    pub fn label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    /// A copy of `block` with fresh names for all that it binds, and with `free` variables replaced.
    /// Other free variables and free labels stay.
    pub fn copy(&mut self, block: &Block, free: impl IntoIterator<Item = (Var, Atom)>) -> Block {
        let mut copy = block.clone();
        self.rename(&mut copy, free);
        copy
    }

    /// Like [`Names::copy`], in place.
    pub fn rename(&mut self, block: &mut Block, free: impl IntoIterator<Item = (Var, Atom)>) {
        let mut variables: FxHashMap<Var, Atom> = free.into_iter().collect();
        let mut labels = FxHashMap::default();
        block.for_each_block_mut(&mut |block| {
            for statement in &mut block.statements {
                let binders = match statement {
                    Statement::Let(var, _) => std::slice::from_mut(var),
                    Statement::LetMany(vars, ..) => vars,
                    Statement::Join(label, vars, _) => {
                        let fresh = self.label();
                        labels.insert(std::mem::replace(label, fresh), fresh);
                        vars
                    }
                    Statement::Fill { .. } => continue,
                };
                for var in binders {
                    let fresh = self.variable();
                    variables.insert(std::mem::replace(var, fresh), fresh.into());
                }
            }
            if let Exit::Jump(label, _) = &mut block.exit {
                *label = labels.get(label).copied().unwrap_or(*label);
            }
        });
        block.substitute(|var| variables.get(&var).cloned());
    }
}

impl Function {
    /// A function that returns one value and is no constant.
    pub fn new(name: Rc<str>, parameters: Vec<Var>, body: Block, names: Names) -> Function {
        let Names { variable_count, label_count } = names;
        Function {
            name,
            is_constant: false,
            parameters,
            number_parameters: 0,
            result_count: 1,
            body,
            variable_count,
            label_count,
        }
    }

    /// A function made of a block cut from another one. `parameters` must hold its free variables.
    pub fn lifted(name: Rc<str>, parameters: &[Var], mut body: Block) -> Function {
        let mut names = Names::default();
        let fresh = names.variables(parameters.len());
        names
            .rename(&mut body, parameters.iter().zip(&fresh).map(|(&old, &new)| (old, new.into())));
        Function::new(name, fresh, body, names)
    }

    pub fn names(&self) -> Names {
        Names { variable_count: self.variable_count, label_count: self.label_count }
    }

    pub fn set_names(&mut self, names: Names) {
        Names { variable_count: self.variable_count, label_count: self.label_count } = names;
    }

    /// Lends out the body together with the supply of names.
    pub fn edit<T>(&mut self, edit: impl FnOnce(&mut Block, &mut Names) -> T) -> T {
        let mut names = self.names();
        let result = edit(&mut self.body, &mut names);
        self.set_names(names);
        result
    }
}

impl Program {
    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// Gives a function and first arguments which together compute `body` from `parameters`. If the
    /// body only passes its parameters on to a function, that one serves.
    pub fn lift(
        &mut self,
        name: Rc<str>,
        parameters: &[Var],
        body: Block,
    ) -> (FunctionId, Vec<Atom>) {
        let is_parameter = |atom: &Atom| atom.as_var().is_some_and(|var| parameters.contains(&var));
        let last: Vec<Atom> = parameters.iter().copied().map(Atom::Var).collect();
        if let ([], Exit::Tail(Expr::Call(id, arguments))) = (&body.statements[..], &body.exit)
            && !self[*id].is_constant
            && let Some(first) = arguments.strip_suffix(&last[..])
            && !first.iter().any(is_parameter)
        {
            return (*id, first.to_vec());
        }
        let mut captured = body.free_variables();
        captured.retain(|var| !parameters.contains(var));
        let function = Function::lifted(name, &[&captured, parameters].concat(), body);
        (self.add_function(function), captured.into_iter().map(Atom::Var).collect())
    }

    pub fn function_ids(&self) -> impl DoubleEndedIterator<Item = FunctionId> + use<> {
        (0..self.functions.len() as u32).map(FunctionId)
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;
    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }
}

impl IndexMut<FunctionId> for Program {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.index()]
    }
}

impl Index<ConstructorId> for Program {
    type Output = Constructor;
    fn index(&self, id: ConstructorId) -> &Constructor {
        &self.constructors[id.index()]
    }
}
