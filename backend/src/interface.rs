//! Copies what the IR says about showing and reading values into the runtime's tables.

use miniagdac_ir as ir;
use miniagdac_runtime::tables::{Constructor, Field, Input, Main, Notation, Parameter};

pub fn constructor(constructor: &ir::Constructor) -> Constructor {
    let field = |kind: &ir::FieldKind| match kind {
        ir::FieldKind::Plain | ir::FieldKind::Number | ir::FieldKind::Recursive => Field::Plain,
        ir::FieldKind::Memo => Field::Memo,
        ir::FieldKind::Hidden => Field::Hidden,
    };
    Constructor {
        name: constructor.standard_name().unwrap_or(&constructor.name).to_owned(),
        notation: match constructor.notation {
            ir::Notation::Named => match constructor.standard_name() {
                Some("nil") => Notation::Nil,
                Some("cons") => Notation::Cons,
                Some("fromCode") => Notation::Character,
                Some("toInt") => Notation::Integer,
                Some("negSucc") => Notation::NegativeInteger,
                _ => Notation::Named,
            },
            ir::Notation::Pair => Notation::Pair,
            ir::Notation::Zero => Notation::Zero,
            ir::Notation::Successor => Notation::Successor,
        },
        is_coinductive: constructor.is_coinductive,
        fields: constructor.fields.iter().map(field).collect(),
    }
}

pub fn main(main: &ir::Main, code: u32, has_effects: bool) -> Main {
    let parameter = |parameter: &ir::Parameter| Parameter {
        name: parameter.name.to_string(),
        ty: parameter.ty.to_string(),
        input: parameter.input.0,
    };
    let parameters = main.parameters.iter().map(parameter).collect();
    Main { code, parameters, returns_sequence: main.returns_sequence, has_effects }
}

pub fn input(input: &ir::Input) -> Input {
    let alternative = |(id, fields): &(ir::ConstructorId, Vec<ir::InputId>)| {
        (id.0, fields.iter().map(|field| field.0).collect())
    };
    match *input {
        ir::Input::Number { below, unary } => {
            Input::Number { below, unary: unary.map(|(zero, successor)| (zero.0, successor.0)) }
        }
        ir::Input::Data(ref alternatives) => {
            Input::Data { alternatives: alternatives.iter().map(alternative).collect() }
        }
        ir::Input::Delayed(inner) => Input::Delayed { inner: inner.0 },
        ir::Input::Dummy => Input::Dummy,
        ir::Input::Unreadable => Input::Unreadable,
    }
}
