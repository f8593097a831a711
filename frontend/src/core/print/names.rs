//! Names for variables, such that no name in printed text means two things.
//!
//! A binder keeps its name, unless a variable around it or a global of the same text has it. It
//! then gets a number. A binder `_` gets a name as soon as something refers to it.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Index, Program, Term, Type};

#[derive(Default)]
pub(super) struct Names {
    /// The variables in scope, outermost first. `None` is a `_` that has not been used.
    stack: Vec<Option<Rc<str>>>,
    /// Their names, and those of the globals.
    taken: FxHashSet<Rc<str>>,
    /// The last number that each name was given.
    numbers: FxHashMap<Rc<str>, usize>,
    /// In a pattern these would be constructors, whether or not the text mentions them.
    constructors: FxHashSet<Rc<str>>,
    /// The last function and the last data type of each name.
    latest: OnceCell<[FxHashMap<Rc<str>, u32>; 2]>,
}

impl Names {
    pub fn avoiding_constructors(program: &Program) -> Names {
        let constructors = program.constructors.iter().map(|it| it.name.clone()).collect();
        Names { constructors, ..Names::default() }
    }

    /// Starts on another piece of text.
    pub fn clear(&mut self) {
        (self.taken, self.numbers) = Default::default();
    }

    /// Whether `global` is a library's, and a later definition has taken its name.
    pub fn is_redefined(&self, program: &Program, global: &Term) -> bool {
        let (kind, name, id) = match global {
            _ if !program.sources.files().any(|(_, file)| file.is_library) => return false,
            Term::Function(id) => (0, &program[*id].name, id.0),
            Term::Type(Type::Data(id)) => (1, &program[*id].name, id.0),
            _ => return false,
        };
        let latest = self.latest.get_or_init(|| {
            [
                program.function_ids().map(|id| (program[id].name.clone(), id.0)).collect(),
                program.data_ids().map(|id| (program[id].name.clone(), id.0)).collect(),
            ]
        });
        latest[kind].get(name).is_some_and(|last| *last > id)
    }

    pub fn reserve(&mut self, global: &Rc<str>) {
        self.taken.insert(global.clone());
    }

    /// Takes a name like `wanted`, which is free.
    fn take(&mut self, wanted: &Rc<str>, is_pattern: bool) -> Rc<str> {
        let mut name = wanted.clone();
        while is_pattern && self.constructors.contains(&name) || !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wanted.clone()).or_default();
            *number += 1;
            name = format!("{wanted}{number}").into();
        }
        name
    }

    /// Enters a variable whose binder is not printed.
    pub fn push_free(&mut self, wanted: &Rc<str>) {
        let name = if &**wanted == "_" { wanted.clone() } else { self.take(wanted, false) };
        self.stack.push(Some(name));
    }

    pub fn push(&mut self, wanted: &Rc<str>, is_pattern: bool) {
        let name = (&**wanted != "_").then(|| self.take(wanted, is_pattern));
        self.stack.push(name);
    }

    /// Leaves the innermost variable, and gives the name for its binder, unless that is `_`.
    pub fn pop(&mut self) -> Option<Rc<str>> {
        self.stack.pop()?.inspect(|name| _ = self.taken.remove(name))
    }

    pub fn refer(&mut self, index: Index) -> Rc<str> {
        let Some(level) = self.stack.len().checked_sub(index.0 as usize + 1) else {
            return "_".into();
        };
        let name = self.stack[level].take().unwrap_or_else(|| self.take(&"x".into(), true));
        self.stack[level].insert(name).clone()
    }
}
