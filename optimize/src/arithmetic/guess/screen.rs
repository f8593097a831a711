//! Most recursive functions are not arithmetic. This turns them away before any search begins.

use super::{Recurrence, calls_in, calls_on};
use crate::arithmetic::report::Obstacle;
use crate::arithmetic::symbolic::{Factor, Head, Node, Value};

pub fn screen(group: &[Recurrence]) -> Result<(), Obstacle> {
    let calls: Vec<Factor> = group.iter().flat_map(Recurrence::calls).collect();
    let is_steady = |position: usize| {
        let mut arguments = calls.iter().filter_map(|call| call.as_recursion()?.1.get(position));
        arguments.all(|argument| *argument == Value::symbol(position))
    };
    let is_structural = |(position, argument): (usize, &Value)| {
        matches!(argument.as_factor(), Some(Factor::Opaque(node))
            if matches!(node.head, Head::Field(..)) && node.children == [Value::symbol(position)])
    };
    let mut arguments = calls.iter().flat_map(|call| call.as_recursion()).map(|call| call.1);
    if arguments.any(|arguments| arguments.iter().enumerate().any(is_structural)) {
        return Err(Obstacle::Data);
    }
    let varies = |value: &Value| {
        let mut varies = false;
        value.walk(&mut |factor| match factor {
            Factor::Symbol(position) => varies |= !is_steady(*position as usize),
            _ => varies |= factor.as_recursion().is_some(),
        });
        varies
    };
    for (route, leaf) in group.iter().flat_map(|recurrence| recurrence.tree.routes()) {
        if matches!(leaf, Value::Node(node) if node.children.iter().any(is_call)) {
            return Err(Obstacle::Builds);
        }
        let recurs = !calls_in(leaf).is_empty() || !calls_on(&route).is_empty();
        let mut is_opaque = holds_closure(leaf);
        let mut inspect = |factor: &Factor| {
            if let Factor::Opaque(node) = factor {
                is_opaque |= node.children.iter().any(holds_closure)
                    || recurs && is_computation(node) && node.children.iter().any(varies);
            }
        };
        leaf.walk(&mut inspect);
        route.iter().for_each(|(condition, _)| condition.walk(&mut inspect));
        if is_opaque {
            return Err(Obstacle::Opaque);
        }
    }
    Ok(())
}

pub fn is_call(value: &Value) -> bool {
    value.as_factor().is_some_and(|factor| factor.as_recursion().is_some())
}

fn is_computation(node: &Node) -> bool {
    matches!(node.head, Head::Call(_) | Head::Apply)
}

/// A closure may hide a recursive call.
fn holds_closure(value: &Value) -> bool {
    matches!(value, Value::Node(node)
        if matches!(node.head, Head::Closure(_)) || node.children.iter().any(holds_closure))
}
