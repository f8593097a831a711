//! The benchmarks give the right results on their small inputs. Several divide numbers
//! near 2^40, so they finish only if their arithmetic is recognised.

mod support;

use std::path::Path;
use std::process::Command;

#[test]
fn small_results() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("bench");
    for case in include_str!("../bench/cases.tsv").lines().skip(1) {
        let [name, input, result, ..] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("too few columns in `{case}`");
        };
        let mut command = Command::new(support::COMPILER);
        command.arg("--run").arg(folder.join(name).with_extension("ma")).args(["--", input]);
        assert_eq!(
            support::run(&mut command, b"").expect_status(0).stdout.trim(),
            result,
            "{name}"
        );
    }
}
