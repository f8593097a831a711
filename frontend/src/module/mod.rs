//! Modules.

#[allow(dead_code)]
pub(crate) mod load;

use std::rc::Rc;

use crate::source::Sources;
use crate::{Analysis, Request};

pub(crate) fn program(sources: Rc<Sources>, _: &[load::Module], _: &Request) -> Analysis {
    let program = crate::core::Program { sources: sources.clone(), ..Default::default() };
    Analysis { sources, program: Some(program), explicit: None, diagnostics: Vec::new() }
}
