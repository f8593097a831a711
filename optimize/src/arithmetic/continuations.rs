//! Lets a routine that wraps its continuations be solved like one that returns data.
//!
//! ```text
//! f 0 k     = k 0                              f 0     = K 0
//! f (n+1) k = f n (\ r -> k (r + 2))           f (n+1) = case f n { K r -> K (r + 2) }
//! ```
//!
//! Each continuation gets a made-up constructor, and one more is for any other result. This is
//! only a way to guess: the proof runs the real closures.

use super::symbolic::{Factor, Head, Tag, Tree, Value};
use miniagdac_ir::ConstructorId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Continuations {
    /// Which parameters they are, and how many arguments each takes.
    pub parameters: Vec<(usize, usize)>,
    has_other_results: bool,
}

/// The parameter that a result is a call of, and the arguments.
fn as_continued(result: &Value) -> Option<(usize, &[Value])> {
    let Factor::Opaque(node) = result.as_factor()? else { return None };
    let (function, arguments) = node.children.split_first()?;
    match function.as_factor()? {
        Factor::Symbol(position) if node.head == Head::Apply => {
            Some((*position as usize, arguments))
        }
        _ => None,
    }
}

impl Continuations {
    /// Those of a recurrence, if it passes itself a new closure for one.
    pub fn wrapped_in(recurrence: &Tree) -> Option<Continuations> {
        let mut found = Continuations { parameters: Vec::new(), has_other_results: false };
        let mut calls = Vec::new();
        for (_, leaf) in recurrence.routes() {
            let call = leaf.as_factor().and_then(Factor::as_recursion);
            match (as_continued(leaf), call) {
                (Some((position, arguments)), _) => {
                    found.parameters.push((position, arguments.len()))
                }
                (None, Some((_, arguments))) => calls.push(arguments),
                (None, None) => found.has_other_results |= !leaf.is_failure(),
            }
        }
        found.parameters.sort_unstable();
        found.parameters.dedup();
        let is_wrapped = |(position, _): &(usize, usize)| {
            calls.iter().any(|arguments| matches!(arguments[*position], Value::Node(_)))
        };
        found.parameters.iter().any(is_wrapped).then_some(found)
    }

    /// The constructor for the continuation in this place, or for other results after the last.
    pub fn tag(&self, place: usize) -> Tag {
        let choices = self.parameters.len() + usize::from(self.has_other_results);
        Tag { constructor: ConstructorId(u32::MAX - place as u32), choices }
    }

    pub fn encode(&self, result: Value) -> Value {
        let continued = as_continued(&result).and_then(|(position, arguments)| {
            let place = self.parameters.binary_search(&(position, arguments.len())).ok()?;
            Some((place, arguments.to_vec()))
        });
        match continued {
            Some((place, arguments)) => Value::new(Head::Constructor(self.tag(place)), arguments),
            None if result.is_failure() => result,
            None => Value::new(Head::Constructor(self.tag(self.parameters.len())), vec![result]),
        }
    }

    pub fn decode(&self, result: &Value) -> Option<Value> {
        let Value::Node(node) = result else { return None };
        let is_own = |place: &usize| node.head == Head::Constructor(self.tag(*place));
        let Some(place) = (0..=self.parameters.len()).find(is_own) else {
            return result.is_failure().then(|| result.clone());
        };
        match self.parameters.get(place) {
            Some((position, _)) => Some(Value::new(
                Head::Apply,
                [&[Value::symbol(*position)], &node.children[..]].concat(),
            )),
            None => node.children.first().cloned(),
        }
    }
}
