//! Values are shown without their types, and a list is known for a string by its first element. So
//! that an empty one is shown as `""`, a result first goes through a function that marks those.
//!
//! ```text
//! mark₀ (cons s rest) = cons (mark₁ s) (mark₀ rest)        mark₁ nil = ""
//! mark₀ other         = other                              mark₁ other = other
//! ```

use std::rc::Rc;

use miniagdac_kernel::syntax::ConstructorId;

use super::standard::{call, clause, named, variable};
use super::{Lowering, Outcome, Outline};
use crate::core::{self, Binder, Body, Clause, FunctionId, Mode, Pattern, Term};

/// The name of the mark, which is how it is shown.
const EMPTY: &str = "\"\"";

impl Lowering<'_> {
    /// Nothing, if the result holds no string.
    pub(super) fn string_marker(&mut self, outcome: &Outcome) -> Option<FunctionId> {
        let Outcome::Shown(Some((outlines, root))) = outcome else { return None };
        let holds_string = holders_of_strings(outlines);
        self.program.standard_constructor("fromCode").filter(|_| holds_string[*root])?;
        if self.program.standard_constructor(EMPTY).is_none() {
            let data = self.add_data_type("EmptyString");
            self.add_constructor(data, EMPTY, &[]);
        }
        let markers: Vec<_> =
            holds_string.iter().map(|it| it.then(|| self.add_helper("mark"))).collect();
        for (outline, marker) in outlines.iter().zip(&markers) {
            marker.iter().for_each(|id| self.define_marker(*id, outline, &markers));
        }
        markers[*root]
    }

    fn define_marker(&mut self, id: FunctionId, outline: &Outline, markers: &[Option<FunctionId>]) {
        let other = clause([named("other")], variable(0));
        let Outline::Data(constructors) = outline else {
            let empty = clause([self.standard_pattern("nil", [])], self.standard_term(EMPTY, []));
            return self.define_helper(id, vec![empty, other]);
        };
        let clauses = constructors.iter().filter_map(|(id, fields)| {
            let markers: Vec<_> = fields.iter().map(|it| markers[(*it)?]).collect();
            markers.iter().any(Option::is_some).then(|| self.marking_clause(*id, &markers))
        });
        let clauses = clauses.chain([other]).collect();
        let data = self.program[core::ConstructorId(constructors[0].0.0)].data;
        if !self.program[data].is_coinductive {
            return self.define_helper(id, clauses);
        }
        // Codata is marked only as far as it is shown.
        let branches = self.with_tree(clauses, None, self.program[id].span);
        let delayed = Term::Guarded(Rc::new(Term::Case(Mode::Kept, variable(0), branches)));
        let binder = Binder { name: "x".into(), mode: Mode::Kept };
        self.program[id].body = Body::Term(Rc::new(Term::Lambda(binder, Rc::new(delayed))));
    }

    fn marking_clause(&self, id: ConstructorId, markers: &[Option<FunctionId>]) -> Clause {
        let field = |(marker, index): (&Option<FunctionId>, u32)| match marker {
            Some(marker) => call(Rc::new(Term::Function(*marker)), [variable(index)]),
            None => variable(index),
        };
        let fields = markers.iter().zip((0..markers.len() as u32).rev()).map(field).collect();
        let variables: Vec<Pattern> = markers.iter().map(|_| named("x")).collect();
        clause([self.constructor_pattern(id, variables)], self.construct(id, fields))
    }
}

fn holders_of_strings(outlines: &[Outline]) -> Vec<bool> {
    let (mut holders, mut found) = (vec![Vec::new(); outlines.len()], Vec::new());
    for (place, outline) in outlines.iter().enumerate() {
        match outline {
            Outline::String => found.push(place),
            Outline::Data(constructors) => {
                let fields = constructors.iter().flat_map(|it| &it.1).flatten();
                fields.for_each(|field| holders[*field].push(place));
            }
        }
    }
    let mut holds_string = vec![false; outlines.len()];
    while let Some(place) = found.pop() {
        holds_string[place] = true;
        found.append(&mut holders[place]);
    }
    holds_string
}
