//! What can be wrong with a declaration as a whole.

use crate::diagnostic::{Coded, problems};
use crate::source::Span;

problems! {
    pub enum DeclarationError<'a> {
        TrustMe = warning("trustme", "`trustme` turns off most checks");
        Impredicative
            = warning("impredicative", "`impredicative` lets a small type quantify over large ones");
        ShouldFail { keyword: Span } = error("should-fail", "this declaration should fail, but it checks")
            .also(keyword, "required by this");
        AssumedArgument { ty: &'a str }
            = warning("main-assumes-value", "`main` assumes an erased value of type `{ty}`")
            .label("nothing checks that there is one when the program runs");
        Echo = error("depends-on-error", "this depends on a declaration that has an error");

        OutOfSteps { steps: u64 }
            = error("out-of-steps", "checking this takes more than the budget of {steps} steps")
            .with(suggest_budget);
        OutOfMemory { steps: u64 }
            = error("out-of-memory", "checking this takes more memory than the budget of {steps} steps allows")
            .with(suggest_budget);
        OutOfStack = error("out-of-stack", "checking this takes more stack than its budget allows")
            .note("the checker's evaluation may nest about two million calls deep");
    }
}

fn suggest_budget(error: Coded) -> Coded {
    error
        .note("a type here needs a long evaluation, or an endless one under `trustme`")
        .help("`--budget STEPS` raises the limit")
}
