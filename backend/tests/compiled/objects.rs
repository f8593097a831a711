//! The object file.

use cranelift_object::object::elf;
use miniagdac_backend::{Error, Options, emit_clif, emit_object};

use crate::{Executable, each, program};

const PROGRAM: &str =
    "fun main n { let s = from(n) let x = nth(3 s) let xs = down(x) return sum(xs) }";

fn targeting(triple: &str) -> Options {
    Options { target: Some(triple.into()) }
}

fn contains(object: &[u8], part: &[u8]) -> bool {
    object.windows(part.len()).any(|window| window == part)
}

#[test]
fn each_target_gets_its_own_machine_code() {
    // The prologues: `push rbp; mov rbp, rsp` and `stp x29, x30, [sp, #-16]!`.
    let x86_64 = (elf::EM_X86_64, [0x55, 0x48, 0x89, 0xe5]);
    let aarch64 = (elf::EM_AARCH64, 0xa9bf_7bfd_u32.to_le_bytes());
    for (triple, (machine, prologue), (_, other)) in [
        ("x86_64-unknown-linux-gnu", x86_64, aarch64),
        ("x86-64", x86_64, aarch64),
        ("aarch64-unknown-linux-gnu", aarch64, x86_64),
        ("aarch64", aarch64, x86_64),
    ] {
        let object = emit_object(&program(PROGRAM), &targeting(triple)).unwrap();
        assert_eq!((&object[..4], &object[18..20]), (&elf::ELFMAG[..], &machine.to_le_bytes()[..]));
        assert!(contains(&object, &prologue) && !contains(&object, &other), "{triple}");
        assert!(contains(&object, b".eh_frame\0") && contains(&object, b"nth\0"));
    }
}

#[test]
fn other_targets_are_refused() {
    for triple in ["riscv64gc-unknown-linux-gnu", "aarch64-apple-darwin", "nonsense", ""] {
        let error = emit_clif(&program(PROGRAM), &targeting(triple)).unwrap_err();
        assert_eq!(error, Error::UnsupportedTarget(triple.into()));
    }
}

#[test]
fn the_same_program_gives_the_same_bytes() {
    let program =
        program(&each(100, |it| format!("eval e{it} {{ let xs = down({it}) return sum(xs) }}")));
    let objects = [(); 3].map(|()| emit_object(&program, &Options::default()).unwrap());
    assert!(objects[0] == objects[1] && objects[0] == objects[2]);
}

#[test]
fn names_are_only_data() {
    let mut program = program(PROGRAM);
    let names = ["write", "miniagda_serve", "größe' \"@λ\0", "write"];
    program
        .functions
        .iter_mut()
        .zip(names)
        .for_each(|(function, name)| function.name = name.into());
    let executable = Executable::new(&program);
    assert_eq!(executable.run("1"), "10\n");
    assert!(contains(&std::fs::read(&executable.path).unwrap(), "größe' \"_λ_\0".as_bytes()));
}

#[test]
fn division_by_a_literal_needs_no_divide_instruction() {
    let divides = |divisor| {
        let text = format!("fun main n {{ let q = n / {divisor} return q % {divisor} }}");
        let clif = emit_clif(&program(&text), &Options::default()).unwrap();
        clif.contains("udiv") || clif.contains("urem")
    };
    assert_eq!(["7", "8", "n"].map(divides), [false, false, true]);
}

#[test]
fn an_object_too_large_for_its_header_is_refused() {
    let error = emit_object(&program("data huge/65536;"), &Options::default()).unwrap_err();
    assert_eq!(error.to_string(), "too many fields in a constructor: the limit is 65535");
}
