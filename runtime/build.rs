//! Compiles this crate a second time, into the one object file that programs are linked with.
//!
//! That copy needs a profile of its own (`panic = "abort"`, link-time optimisation), so a nested
//! Cargo builds it, with the dependencies of this crate's manifest at the versions of its lock file.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const MANIFEST: &str = r#"
[workspace]

[package]
name = "miniagda"
edition = "2024"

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
    println!("cargo::rerun-if-changed=Cargo.toml");
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    let out = PathBuf::from(variable("OUT_DIR"));
    let package = PathBuf::from(variable("CARGO_MANIFEST_DIR"));
    write_manifest(&package, &out);
    let metadata = resolve(&package, &out).expect("the runtime's dependencies should be available");

    let mut flags = vec!["-Cforce-frame-pointers=yes".to_owned()];
    flags.extend(path_remappings(&package, &metadata));
    let mut build = cargo(&out, "rustc");
    build.args(["--offline", "--profile=runtime", "--target", &variable("TARGET")]);
    build.args(["--", "--cfg=standalone", "--check-cfg=cfg(standalone)"]);
    build.arg(format!("--emit=obj={}", out.join("runtime.o").display()));
    build.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
    let is_built = build.status().is_ok_and(|status| status.success());
    assert!(is_built, "the runtime did not build on its own");
}

/// Copies `[dependencies]`, and the `[dependencies.NAME]` tables that packaging makes of it.
fn write_manifest(package: &Path, out: &Path) {
    let root = package.join("src/lib.rs").display().to_string();
    let root = root.replace('\\', "\\\\").replace('"', "\\\"");
    let mut manifest = format!("{MANIFEST}path = \"{root}\"\n");
    let own = fs::read_to_string(package.join("Cargo.toml")).expect("a package has a manifest");
    let mut is_dependency = false;
    for line in own.lines() {
        if line.starts_with('[') {
            is_dependency = line.starts_with("[dependencies");
        }
        if is_dependency {
            manifest.extend([line, "\n"]);
        }
    }
    fs::write(out.join("Cargo.toml"), manifest).expect("the build directory should be writable");
}

/// Settles the versions and fetches what is missing. Gives the output of `cargo metadata`.
fn resolve(package: &Path, out: &Path) -> Option<String> {
    let attempt = |network: &[&str]| {
        let mut metadata = cargo(out, "metadata");
        metadata.args(["--format-version=1", "--filter-platform", &variable("TARGET")]);
        output_of(metadata.args(network))
    };
    let nested_lock = out.join("Cargo.lock");
    // A package brings a lock file of its own, and a checkout has the workspace's.
    let mut locks = package.ancestors().take(2).map(|folder| folder.join("Cargo.lock"));
    if let Some(lock) = locks.find(|lock| lock.is_file()) {
        println!("cargo::rerun-if-changed={}", lock.display());
        fs::write(&nested_lock, fs::read(lock).ok()?).ok()?;
        if let Some(metadata) = attempt(&["--offline"]).or_else(|| attempt(&[])) {
            return Some(metadata);
        }
        // `cargo install` without `--locked` may have fetched only other versions.
        println!("cargo::warning=the runtime's locked dependencies are out of reach: using others");
    }
    let _ = fs::remove_file(nested_lock);
    attempt(&["--offline"]).or_else(|| attempt(&[]))
}

/// Panic messages name source files, and would carry the builder's folders into every executable.
fn path_remappings(package: &Path, metadata: &str) -> Vec<String> {
    let sysroot = output_of(Command::new(variable("RUSTC")).arg("--print=sysroot"));
    let sysroot = sysroot.iter().map(|path| (Path::new(path.trim_end()), "rust".as_ref()));
    let dependencies = metadata.split("\"manifest_path\":\"").skip(1).filter_map(|rest| {
        let folder = Path::new(rest.split_once('"')?.0).parent()?;
        Some((folder, folder.file_name()?))
    });
    // The last that fits a path wins, and a vendored dependency may lie inside the package.
    let folders = sysroot.chain([(package, "runtime".as_ref())]).chain(dependencies);
    folders
        .map(|(from, to)| format!("--remap-path-prefix={}={}", from.display(), to.display()))
        .collect()
}

fn cargo(out: &Path, subcommand: &str) -> Command {
    let mut cargo = Command::new(variable("CARGO"));
    cargo.args([subcommand, "--manifest-path"]).arg(out.join("Cargo.toml"));
    // The outer build holds the lock on its own directories.
    cargo.env("CARGO_TARGET_DIR", out.join("target"));
    cargo.env("CARGO_BUILD_BUILD_DIR", out.join("target"));
    for name in OUTER_SETTINGS {
        cargo.env_remove(name);
    }
    cargo
}

fn output_of(command: &mut Command) -> Option<String> {
    let output = command.stderr(Stdio::inherit()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo should set {name}"))
}
