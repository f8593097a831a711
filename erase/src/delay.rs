//! Successor patterns. The size blocked evaluation, so a thunk has to do that now.
//!
//! Only a coconstructor can be a thunk, so the delay moves inside whatever else the result is:
//!
//! ```text
//! Stream        delay e  =  thunk e
//! A -> T        delay e  =  \ x -> delay (e x)
//! Both T U      delay e  =  let whole = memo e in both (delay (whole .left)) (delay (whole .right))
//! ```

use miniagdac_frontend::core::{Field, Shape};

use super::signature::of_shape;
use super::tree::Subtree;
use super::{Elimination, Eraser};
use miniagdac_ir::{Atom, Exit, Expr, Suspension};

/// The computation that is put off.
#[derive(Clone, Copy)]
enum Delayed<'t> {
    Tree(Subtree<'t>),
    /// A field of a memo's value.
    Field(&'t Atom, Field),
}

impl Eraser<'_> {
    pub(super) fn delay_tree(
        &mut self,
        shape: &Shape,
        rest: Subtree,
        spine: &[Elimination],
    ) -> Exit {
        self.delay(shape, Delayed::Tree(rest), spine)
    }

    fn delay(&mut self, shape: &Shape, delayed: Delayed, spine: &[Elimination]) -> Exit {
        let modes = of_shape(shape);
        let Some((arguments, surplus)) = spine.split_at_checked(modes.len()) else {
            return self.function_value(&modes[spine.len()..], |this, rest| {
                this.delay(shape, delayed, &[spine, rest].concat())
            });
        };
        let run = |this: &mut Self| this.run(delayed, arguments);
        let mut result = shape;
        let value = loop {
            match result {
                Shape::Function(_, inner) => result = inner,
                Shape::Bounded => return self.run(delayed, spine),
                Shape::Type => break Expr::Atom(Atom::Dummy),
                Shape::Codata => break self.suspend(Suspension::Thunk, "thunk", run),
                &Shape::Record(constructor, ref shapes) => {
                    let whole = self.suspend(Suspension::Memo, "whole", run);
                    let whole = self.bind(whole);
                    break self.construct(constructor, |this, position| {
                        let field = Field { constructor, position: position as u32 };
                        let shape = shapes[position].as_ref().unwrap_or(&Shape::Type);
                        this.delay(shape, Delayed::Field(&whole, field), &[])
                    });
                }
            }
        };
        self.eliminate(value, surplus)
    }

    fn run(&mut self, delayed: Delayed, spine: &[Elimination]) -> Exit {
        match delayed {
            Delayed::Tree(tree) => self.subtree(tree, spine),
            Delayed::Field(memo, field) => {
                let spine = [&[Elimination::Project(field)], spine].concat();
                self.eliminate(Expr::Apply(memo.clone(), Vec::new()), &spine)
            }
        }
    }
}
