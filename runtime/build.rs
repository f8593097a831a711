//! Compiles this crate a second time, into the one object file that programs are linked with.
//!
//! That copy needs a profile of its own (`panic = "abort"`, link-time optimisation), so a nested
//! Cargo builds it. Its dependencies are this crate's, which the outer Cargo has already fetched.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const MANIFEST: &str = r#"
[workspace]

[package]
name = "miniagda"
edition = "2024"

[dependencies]
libc = { version = "0.2", default-features = false }
num-bigint = { version = "0.4.8", default-features = false }

[profile.runtime]
inherits = "release"
opt-level = 3
debug = false
incremental = false
codegen-units = 1
lto = true
panic = "abort"

[lib]
crate-type = ["staticlib"]
"#;

/// What the outer build set for itself, and must not reach the code of compiled programs.
const OUTER_SETTINGS: [&str; 2] = ["RUSTC_WORKSPACE_WRAPPER", "CARGO_INCREMENTAL"];

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    let out = PathBuf::from(variable("OUT_DIR"));
    let root = Path::new(&variable("CARGO_MANIFEST_DIR")).join("src/lib.rs");
    let root = root.display().to_string().replace('\\', "\\\\").replace('"', "\\\"");
    fs::write(out.join("Cargo.toml"), format!("{MANIFEST}path = \"{root}\"\n"))
        .expect("the build directory should be writable");

    let succeeds = |command: &mut Command| command.status().is_ok_and(|status| status.success());
    let built = succeeds(nested_build(&out).env("CARGO_NET_OFFLINE", "true"))
        || succeeds(&mut nested_build(&out));
    assert!(built, "the runtime did not build on its own");
}

fn nested_build(out: &Path) -> Command {
    let mut cargo = Command::new(variable("CARGO"));
    cargo.args(["rustc", "--profile=runtime", "--target", &variable("TARGET")]);
    cargo.arg("--manifest-path").arg(out.join("Cargo.toml"));
    // The outer build holds the lock on its own directories.
    cargo.env("CARGO_TARGET_DIR", out.join("target"));
    cargo.env("CARGO_BUILD_BUILD_DIR", out.join("target"));
    cargo.args(["--", "--cfg=standalone", "--check-cfg=cfg(standalone)"]);
    cargo.arg(format!("--emit=obj={}", out.join("runtime.o").display()));
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "-Cforce-frame-pointers=yes");
    for name in OUTER_SETTINGS {
        cargo.env_remove(name);
    }
    cargo
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo should set {name}"))
}
