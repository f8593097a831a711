//! Where `-o` leads: links, descriptors and devices.

use crate::folder::Folder;
use crate::{NAT, SUCCESSOR, assert_holds};

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn no_link_leads_to_overwriting_a_source() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    folder.write("other.ma", NAT);
    folder.write("plain", NAT);
    let links = "mkdir in && ln -s other.ma one && ln -s ../one in/two && ln -s in folder \
                 && ln -s plain named.ma && ln -s named.ma through && ln -s other.ma a";
    folder.shell(links).expect_status(0);
    for flags in ["-o one", "-o in/two", "-o folder/two", "-o through", "", "--emit obj -o one"] {
        let outcome = folder.shell(&format!("$0 a.ma {flags}")).expect_status(2);
        assert_holds(&outcome.stderr, "would overwrite a source file");
    }
    folder.shell("ln other.ma hard && $0 a.ma --emit core -o hard").expect_status(0);
    assert_eq!([text(&folder, "other.ma"), text(&folder, "plain")], [NAT; 2]);
}

#[test]
fn a_dangling_link_stays_and_gets_its_file() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    let script = "mkdir in && ln -s made in/last && ln -s in/last first && $0 a.ma -o first \
                  && test -L first && test -L in/last && in/made 1";
    assert_eq!(folder.shell(script).expect_status(0).stdout, "2\n");
}

#[test]
fn a_link_that_leads_nowhere_is_an_error_and_stays() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    let links = "ln -s b a && ln -s a b && ln -s missing/c c && ln -s /dev/fd/9 d && ln -s e/ f";
    folder.shell(links).expect_status(0);
    for link in ["a", "c", "d", "f"] {
        let outcome = folder.shell(&format!("$0 --emit core a.ma -o {link} 9>&-")).expect_status(2);
        assert_holds(&outcome.stderr, &format!("cannot write `{link}`"));
        assert!(folder.path(link).is_symlink());
    }
    assert_eq!(folder.listing(), ["a", "a.ma", "b", "c", "d", "f"]);
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    let listing = folder.compile(&["--emit", "core", "a.ma"]).stdout;
    folder.shell("ln -s /dev/fd/3 link && ln -s /dev/fd folder").expect_status(0);
    let ours = ["/dev/fd/1", "/dev/stdout", "/dev/stderr", "/proc/thread-self/fd/1"];
    for path in ours.into_iter().chain(["/proc/self/fd/3", "link", "folder/3", "/proc/$$/fd/1"]) {
        folder.write("log", "old\n");
        let script = format!("exec >>log 2>&1 3>&1; $0 --emit core a.ma -o {path}; echo $?");
        folder.shell(&script);
        assert_eq!(text(&folder, "log"), format!("old\n{listing}0\n"), "{path}");
    }
    folder.shell("{ echo before; $0 --emit core a.ma -o /dev/stdout; echo after; } >log");
    assert_eq!(text(&folder, "log"), format!("before\n{listing}after\n"));
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.shell("$0 a.ma -o /dev/stdout >made && ./made 1").stdout, "2\n");
}

#[test]
fn a_descriptor_that_is_not_for_writing_is_refused() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    folder.write("notes", "precious");
    for words in ["/dev/stdin <notes", "/dev/fd/3 3<notes", "/dev/stdout >&-", "/dev/fd/1 >>a.ma"] {
        folder.shell(&format!("$0 --emit core a.ma -o {words}")).expect_status(2);
    }
    assert_eq!([text(&folder, "notes"), text(&folder, "a.ma")], ["precious", SUCCESSOR]);
}

#[test]
fn a_full_disk_is_reported() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    for words in ["a.ma -o /dev/full", "--emit core a.ma >/dev/full", "--help >/dev/full"] {
        assert_holds(
            &folder.shell(&format!("$0 {words}")).expect_status(2).stderr,
            "no space left",
        );
    }
    for mode in ["--run", "--eval"] {
        folder.shell(&format!("$0 {mode} a.ma -- --help >/dev/full")).expect_status(1);
    }
}

#[test]
fn an_object_file_links_by_hand_with_the_runtime() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    let script =
        "$0 --emit obj a.ma && $0 --emit runtime && cc a.o miniagda-runtime.o && ./a.out 6";
    assert_eq!(folder.shell(script).expect_status(0).stdout, "7\n");
    folder.shell("$0 --emit runtime -o - | cmp - miniagda-runtime.o").expect_status(0);
}

#[test]
fn an_executable_names_no_folder_of_the_builder() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    folder.shell("$0 a.ma && $0 --emit runtime -o runtime").expect_status(0);
    for name in ["a", "runtime"] {
        let contents = String::from_utf8_lossy(&folder.read(name)).into_owned();
        for part in [concat!(env!("CARGO_MANIFEST_DIR"), "/"), "/registry/src/", "/.rustup/"] {
            assert!(!contents.contains(part), "{name} holds {part}");
        }
    }
}
