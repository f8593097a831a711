//! `--timings`

use std::time::Instant;

use crate::report::Reporter;

#[derive(Clone, Copy)]
pub struct Timings {
    /// Where the times go, if they are wanted.
    pub reporter: Option<Reporter>,
}

impl Timings {
    pub fn time<T>(self, stage: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        if let Some(reporter) = self.reporter {
            reporter.timing(stage, start.elapsed());
        }
        result
    }
}
