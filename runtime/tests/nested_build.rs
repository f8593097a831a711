//! What the build script makes.

use std::fs;
use std::path::Path;

/// The `name` and `version` lines of each package that comes from a registry.
fn locked_packages(lock: &str) -> Vec<Vec<&str>> {
    let packages = lock.split("[[package]]\n").filter(|package| package.contains("\nsource = "));
    packages.map(|package| package.lines().take(2).collect()).collect()
}

#[test]
fn dependencies_have_their_locked_versions() {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let outer = folders.find_map(|folder| fs::read_to_string(folder.join("Cargo.lock")).ok());
    let outer = outer.expect("a lock file");
    let nested = locked_packages(include_str!(concat!(env!("OUT_DIR"), "/Cargo.lock")));
    assert!(nested.iter().any(|package| package[0] == "name = \"libc\""), "{nested:?}");
    for package in nested {
        assert!(locked_packages(&outer).contains(&package), "{package:?} is not locked");
    }
}
