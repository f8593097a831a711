//! `--format` and `--format-check`. The style is tested in the front end.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::assert_holds;
use crate::folder::Folder;
use crate::support::run;

const MESSY: &str = "-- café 𝔸\n  let id[A:Set]  (x:A):A=x data B{t}";
const TIDY: &str = "-- café 𝔸\nlet id [A : Set] (x : A) : A = x\ndata B { t }\n";

fn formatted(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let folder = Folder::with("a.ma", bytes);
    folder.compile(&["--format", "a.ma"]).expect_status(0);
    folder.compile(&["--format-check", "a.ma"]).expect_status(0);
    assert_eq!(folder.listing(), ["a.ma"]);
    folder.read("a.ma")
}

#[test]
fn standard_input_is_filtered() {
    let folder = Folder::with("a.ma", "");
    let filter = |text: &str| run(&mut folder.compiler(&["--format", "-"]), text.as_bytes());
    assert_eq!(filter(MESSY).expect_status(0).stdout, TIDY);
    assert_eq!(filter("let x = (").expect_status(1).stdout, "");
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        |text| text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ];
    for encode in encodings {
        for (mark, line_end) in [("", "\n"), ("\u{FEFF}", "\r\n"), ("", "\r")] {
            let saved = |text: &str| encode(&format!("{mark}{}", text.replace('\n', line_end)));
            assert_eq!(formatted(saved(MESSY)), saved(TIDY));
        }
    }
    assert_eq!(
        formatted(b"{- \xE9\xA0\xC3\xA9\x92\r\n-}\nlet caf\xE9=x\r\n\x1A"),
        b"{- \xE9\xA0\xC3\xA9\x92\r\n-}\nlet caf\xE9 = x\r\n\x1A"
    );
}

#[test]
fn a_file_that_fails_is_left_alone_and_the_others_are_formatted() {
    let folder = Folder::with("bad.ma", "let  x = (");
    folder.write("good.ma", MESSY);
    let outcome = folder.compile(&["--format", "bad.ma", "good.ma"]).expect_status(1);
    assert_holds(&outcome.stderr, "bad.ma:1:11");
    assert_eq!(
        [folder.read("bad.ma"), folder.read("good.ma")],
        ["let  x = (", TIDY].map(Vec::from)
    );
    let outcome = folder.compile(&["--format", "missing.ma", ".", "bad.ma"]).expect_status(2);
    assert_holds(&outcome.stderr, "cannot read `missing.ma`");
    assert_holds(&outcome.stderr, "cannot format `.` in place");
}

#[test]
fn checking_names_the_first_difference_and_writes_nothing() {
    let folder = Folder::with("messy.ma", MESSY);
    folder.write("tidy.ma", TIDY);
    let flags = ["--format-check", "--message-format=short", "messy.ma", "tidy.ma"];
    let outcome = folder.compile(&flags).expect_status(1);
    assert_eq!(outcome.stderr, "error: messy.ma:2:1: this file is not formatted\n");
    assert_eq!(folder.read("messy.ma"), MESSY.as_bytes());
}

#[test]
fn links_and_permissions_stay_and_a_tidy_file_is_not_touched() {
    let folder = Folder::with("a.ma", MESSY);
    let metadata = || fs::metadata(folder.path("a.ma")).unwrap();
    fs::set_permissions(folder.path("a.ma"), Permissions::from_mode(0o664)).unwrap();
    symlink("a.ma", folder.path("link.ma")).unwrap();
    folder.compile(&["--format", "link.ma"]).expect_status(0);
    assert!(folder.path("link.ma").is_symlink());
    assert_eq!((folder.read("a.ma"), metadata().mode() & 0o777), (TIDY.into(), 0o664));
    let inode = metadata().ino();
    folder.compile(&["--format", "a.ma"]).expect_status(0);
    assert_eq!(metadata().ino(), inode);
}

#[test]
fn a_failed_write_loses_nothing() {
    let source = MESSY.repeat(200);
    let folder = Folder::with("a.ma", &source);
    let outcome = folder.shell("ulimit -f 4; \"$0\" --format a.ma").expect_status(2);
    assert_holds(&outcome.stderr, "cannot write `a.ma`");
    assert_eq!((folder.read("a.ma"), folder.listing()), (source.into(), vec!["a.ma".to_owned()]));
}
