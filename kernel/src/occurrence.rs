//! Whether a variable or a data type occurs in a value. No call is unfolded to make it vanish.

use rustc_hash::FxHashSet;

use crate::checker::Checker;
use crate::error::Result;
use crate::syntax::DataId;
use crate::value::{Binder, Head, Node, Value, Variable};

#[derive(Clone, Copy, PartialEq)]
pub enum Atom<'a> {
    Variable(&'a Variable<'a>),
    Data(DataId),
}

impl<'a> Checker<'a> {
    pub fn occurs(&mut self, variable: &'a Variable<'a>, value: Value<'a>) -> Result<bool> {
        let found = self.find(value, |atom| (atom == Atom::Variable(variable)).then_some(()))?;
        Ok(found.is_some())
    }

    /// What `pick` makes of the first atom that it takes. A shared part is searched once.
    pub fn find<T>(
        &mut self,
        value: Value<'a>,
        pick: impl Fn(Atom<'a>) -> Option<T>,
    ) -> Result<Option<T>> {
        let mut pending = vec![value];
        let mut seen = FxHashSet::default();
        while let Some(value) = pending.pop() {
            self.step()?;
            let value = self.peek(value)?;
            if !seen.insert(value.address()) {
                continue;
            }
            let found = match *value {
                Node::Call(Head::Variable(variable), ..) => pick(Atom::Variable(variable)),
                Node::Data(id, size, _) => {
                    let size = self.resolve(size)?;
                    pick(Atom::Data(id))
                        .or_else(|| size.variables().map(Atom::Variable).find_map(&pick))
                }
                _ => None,
            };
            if found.is_some() {
                return Ok(found);
            }
            self.push_parts(value, &mut pending)?;
        }
        Ok(None)
    }

    fn push_parts(&mut self, value: Value<'a>, parts: &mut Vec<Value<'a>>) -> Result<()> {
        match *value {
            Node::Call(_, arguments, _)
            | Node::Data(_, _, arguments)
            | Node::Construct(_, arguments) => {
                self.spend(arguments.len())?;
                parts.extend(arguments);
            }
            Node::Pi(Binder { mode, domain, .. }, body) => {
                let argument = self.unknown_of(mode);
                parts.extend([self.instantiate(body, argument)?, domain]);
            }
            Node::Lambda(_, body) => {
                let argument = self.unknown();
                parts.push(self.instantiate(body, argument)?);
            }
            Node::Thunk(..) | Node::Set(_) | Node::Numeral(_) | Node::Size(_) | Node::Blank => {}
        }
        if let Node::Call(Head::Case(case), ..) = *value {
            parts.push(case.scrutinee);
            for branch in case.branches {
                let variables = self.unknowns_for(&branch.patterns)?;
                parts.push(self.open_branch(case, branch, &variables)?);
            }
        }
        Ok(())
    }
}
