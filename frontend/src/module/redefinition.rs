//! At a prompt, a declaration may take the name of an earlier one. That is only hidden: what was
//! defined with it keeps its meaning, since the kernel knows declarations by number.

use super::Elaborator;
use super::scope::{Fixity, Meaning};

impl Elaborator {
    /// Frees `name` for a declaration in the block in hand. A type takes its constructors along.
    pub(super) fn make_way(&mut self, name: &str, is_constructor: bool) {
        let Some(block_start) = self.redefining_from else { return };
        let globals = &self.evaluator.globals;
        let is_earlier =
            |it: Meaning| it.declaration(globals).is_some_and(|it| it.1.start < block_start);
        while let Some(rival) = self.scope.rival(name, is_constructor).filter(|it| is_earlier(*it))
        {
            self.scope.hide(name, rival);
            if let Meaning::Data(data) = rival {
                for &id in &globals.data_types[data].constructors {
                    self.scope.hide(&globals.constructors[id].name, Meaning::Constructor(id));
                }
            }
        }
    }

    /// An operator keeps the meanings that a new one may overload, unless they have been hidden.
    pub(super) fn make_way_for_operator(&mut self, operator: &str, fixity: Fixity) {
        if self.redefining_from.is_none() {
            return;
        }
        let has_changed = self.scope.own_fixity(operator) != Some(fixity);
        for meaning in self.scope.meanings(None, operator, &self.evaluator.globals) {
            if has_changed || self.scope.was_hidden(meaning) {
                self.scope.hide(operator, meaning);
            }
        }
    }
}
