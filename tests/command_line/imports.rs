//! Finding the files of modules.

use std::fs;

use crate::folder::Folder;
use crate::{NAT, assert_holds};

fn folder(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with("classic.ma", NAT);
    for (name, text) in files {
        fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
        folder.write(name, text);
    }
    folder
}

/// The only error of `--check` with these further words.
fn error(folder: &Folder, words: &str) -> String {
    let messages = folder.shell(&format!("$0 --check {words}")).expect_status(1).stderr;
    assert_eq!(messages.matches("error: ").count(), 1, "{messages}");
    messages
}

#[test]
fn the_main_files_folder_comes_first_and_then_each_flag() {
    let folder = folder(&[
        ("app/main.ma", "import Data.Own import Data.Far"),
        ("app/Data/Own.ma", "module Data.Own"),
        ("one/Data/Own.ma", "module Wrong"),
        ("one/Data/Far.ma", "module Data.Far import Data.Own"),
        ("two/Data/Far.ma", "module Wrong"),
        ("flat/Data", "a file where a folder could be"),
    ]);
    folder
        .compile(&["--check", "app/main.ma", "-I", "flat", "-I", "one", "-Itwo"])
        .expect_status(0);
    assert_holds(&error(&folder, "app/main.ma -I two -I one"), "two/Data/Far.ma:1:8");
    folder.shell("cd app && $0 --check -I ../one - <main.ma").expect_status(0);
}

#[test]
fn a_missing_module_shows_the_folders_tried() {
    let folder = folder(&[("main.ma", "import A.B import C"), ("C.ma", "module C import A.B")]);
    let message = error(&folder, "main.ma -I lib");
    for part in ["`A.B` [module-not-found]", "main.ma:1:8", "`./A/B.ma`", "`./lib/A/B.ma`"] {
        assert_holds(&message, part);
    }
}

#[test]
fn a_cycle_shows_its_chain() {
    let folder = folder(&[
        ("main.ma", "import A"),
        ("A.ma", "module A import B"),
        ("B.ma", "module B import A"),
        ("Own.ma", "import Own"),
    ]);
    assert_holds(&error(&folder, "main.ma"), "A -> B -> A");
    assert_holds(&error(&folder, "./B.ma"), "B -> A -> B");
    assert_holds(&error(&folder, "Own.ma"), "Own -> Own");
}

#[test]
fn the_main_file_may_have_the_name_of_an_import() {
    let folder = folder(&[("main.ma", "module A import A"), ("A.ma", "module A")]);
    folder.compile(&["--check", "main.ma"]).expect_status(0);
}

#[test]
fn an_import_must_be_a_readable_module_of_its_name() {
    for (name, text, wanted) in [
        ("A.ma", "module B", "`B`, but its path makes it `A` [header-mismatch]"),
        ("A.ma", "-- no header\nimport Empty", "[missing-header]"),
        ("A.ma", NAT, "[import-of-classic]"),
        ("A.ma", "", "[import-of-classic]"),
        ("A.ma", "module A let", "A.ma:1:13"),
        ("A.ma/inner", "", "cannot read `A.ma`: is a directory [module-unreadable]"),
    ] {
        let folder = folder(&[("main.ma", "import A"), ("Empty.ma", "module Empty"), (name, text)]);
        assert_holds(&error(&folder, "main.ma"), wanted);
    }
}

#[test]
fn imports_have_the_encodings_and_the_limit_of_any_source() {
    let folder = folder(&[("main.ma", "import A"), ("endless.ma", "import Zero")]);
    let units = "\u{FEFF}-- é\r\nmodule A\r\n".encode_utf16();
    folder.write("A.ma", units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.compile(&["--check", "main.ma"]).expect_status(0);
    fs::File::create(folder.path("Zero.ma")).unwrap().set_len(64 << 20).unwrap();
    assert_holds(&error(&folder, "endless.ma"), "the limit of 64 MiB");
}

#[test]
fn imports_nest_up_to_a_limit() {
    let folder =
        folder(&[("M10000.ma", "module M10000"), ("late.ma", "import M9500 import M9000")]);
    for index in 0..10_000 {
        folder.write(&format!("M{index}.ma"), format!("module M{index} import M{}", index + 1));
    }
    folder.compile(&["--check", "M9000.ma"]).expect_status(0);
    for main in ["M0.ma", "M8999.ma", "late.ma"] {
        assert_holds(&error(&folder, main), "[imports-too-deep]");
    }
}

#[test]
fn a_module_stands_alone_on_the_command_line() {
    let folder = folder(&[("main.ma", "module Main"), ("A.ma", "module A")]);
    for words in ["classic.ma main.ma", "main.ma classic.ma", "A.ma main.ma"] {
        assert_holds(&error(&folder, words), "[mixed-dialects]");
    }
    assert_holds(&error(&folder, "--prelude main.ma"), "[module-with-prelude]");
}

#[test]
fn only_a_module_has_an_explicit_form() {
    let outcome = folder(&[]).compile(&["--emit", "explicit", "classic.ma"]).expect_status(2);
    assert_holds(&outcome.stderr, "--emit explicit needs a module");
}
