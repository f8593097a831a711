//! The concrete tree and the notation of modules. The messages for classic files are tested in
//! `tests/reject`.

mod rebuild;

use std::fs;
use std::path::Path;

use super::cst::{DeclKind, ExprKind, File};
use super::{Dialect, parse};
use crate::diagnostic::Coded;
use crate::source::FileId;
use crate::with_deep_stack;
use rebuild::Writer;

fn parsed(text: &str) -> (File, Vec<Coded>) {
    let mut errors = Vec::new();
    (parse(FileId(0), text, &mut errors), errors)
}

/// How `text` is grouped. It must parse, and be rebuilt from its tree.
pub(super) fn shape(text: &str) -> String {
    let (file, errors) = parsed(text);
    assert_eq!(errors, [], "{text}");
    let writer = Writer::write(&file, text);
    assert_eq!(writer.text, text);
    writer.shape.join(" ")
}

/// Each line is a shape, whose source is the same without the `‹ ›`.
fn assert_shapes(before: &str, lines: &str) {
    for line in lines.lines().map(str::trim) {
        let source = line.replace(['‹', '›'], "").replace("xs @ ", "xs@");
        assert_eq!(shape(&format!("{before} {source}")), format!("{before} {line}"));
    }
}

fn rebuild_all(folder: &Path) -> usize {
    let count = |path: &Path| {
        if path.is_dir() {
            return rebuild_all(path);
        }
        let is_source = path.extension().is_some_and(|extension| extension == "ma");
        let text = is_source.then(|| fs::read_to_string(path).ok()).flatten();
        text.filter(|text| parsed(text).1.is_empty()).map(|text| shape(&text)).iter().count()
    };
    fs::read_dir(folder).unwrap().map(|entry| count(&entry.unwrap().path())).sum()
}

#[test]
fn the_text_of_every_program_is_rebuilt_from_its_tree() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let count = |folder| with_deep_stack(|| rebuild_all(&root.join(folder)));
    assert!(["tests", "examples", "bench"].map(count).iter().sum::<usize>() > 100);
}

#[test]
fn comments_and_spellings_are_kept() {
    shape("-- a\r\n data {- b -} D (+ A : Set) { ;; c;; } let f = λ x → ((x)) {- c -} -- d");
}

#[test]
fn the_first_word_chooses_the_dialect() {
    assert_eq!(Dialect::of("-- a\n{- b -} module M"), Dialect::Module);
    assert_eq!(Dialect::of("import M"), Dialect::Module);
    for text in ["", "-- module M", "modules", "let import = module"] {
        assert_eq!(Dialect::of(text), Dialect::Classic);
    }
    assert_shapes("let do =", "‹if then else private infixl›");
}

#[test]
fn classic_chains_are_flat_and_end_in_any_expression() {
    assert_shapes(
        "let e =",
        r"‹‹f a› <| b + ‹2 * c› |> d›
        ‹a + ‹b -> ‹c + d›››
        ‹f <| ‹\ x -> ‹x , y›››",
    );
}

#[test]
fn expressions_of_modules() {
    assert_shapes(
        "module M let e =",
        r#"‹a + b * ‹f c› :: d <$> g <*> h >>= k || l /= m % n ∘ o›
        ‹‹‹a == b› & ‹c < d›› -> ‹2 * e››
        ‹Data.Queue.push @ _ @ ‹$ i› @ # ‹( + )› ? ?goal 'a' "b -- \" {-" max as public›
        ‹‹{ A : Set }› ‹{ m , n : N }› -> ‹‹[ A ]› -> ‹P ‹[ a ]››››
        ‹‹[ ]› ++ ‹[ ‹x < y› ]› ++ ‹( ‹x < y› )››
        ‹‹\ ‹@ A› ‹( ‹a , b› )› _ -> a› , ‹if a then b else ‹c + d›› , ‹let x = y in x› , z›
        ‹m >>= ‹\ x -> ‹x + 1›››
        ‹each xs ‹\ x -> x››
        ‹let ‹( ‹a , b› )› = e in ‹let ‹x :: s› : S = e in ‹let f ‹( x : A )› = x in ‹let [ p ] = q in f››››
        ‹‹case e { ‹just x› -> a ; ‹‹c x› :: ‹[ y , 'z' ]›› -> b ; ‹( )› }› + 1›
        ‹do { ‹‹( ‹a , b› )› <- m› ; ‹let q = e› ; ‹let r = e in r› ; ‹do { ‹x <- m› ; m }› ; m }›"#,
    );
}

#[test]
fn patterns_of_modules() {
    assert_shapes(
        "module M fun f : T { f",
        r#"‹@ A› ‹xs @ ‹( ‹x :: _› )›› x ‹@ y› = a }
        ‹( ‹Q.c ‹@ ‹( ‹‹max i k› > j› )›› "a"› )› ‹( ‹_ > j› )› ‹( ‹‹$ i› > j› )› = a }
        ‹@ ‹( ‹$ j› )›› ‹. c› ‹. #› ‹[ ]› = a }"#,
    );
}

#[test]
fn declarations_of_modules() {
    assert_shapes(
        "module Data.Queue",
        r"import A.B.C import A as Q import A ( T , f ) public import A as Q ( ) public
        infixl 6 + = add infixr 5 :: = L.cons private infix 4 == = equal
        private { let a = b let c = d }
        data Id ‹{ A : Set }› ‹( a : A )› : T { refl }
        data D ‹{ A : Set }› { c : D }
        data D { c : D } fields c",
    );
}

#[test]
fn operators_need_no_spaces() {
    let text = "import M let e = a<=b--c\n&&d->$i";
    assert_eq!(shape(text), "import M let e = ‹‹a <= b && d› -> ‹$ i››");
}

#[test]
fn literals_have_the_escapes_of_rust() {
    let value = |literal: &str| {
        let (mut file, _) = parsed(&format!("module M let e = {literal}"));
        let DeclKind::Let { definition, .. } = file.decls.remove(0).kind else { panic!() };
        definition.value.kind
    };
    assert!(matches!(value(r#""a\n\u{e9}\\'""#), ExprKind::String(it) if it == "a\né\\'"));
    assert!(matches!(value(r"'\''"), ExprKind::Character('\'')));
    assert!(matches!(value("'\"'"), ExprKind::Character('"')));
}

#[test]
fn a_mistake_in_a_module_gets_one_error() {
    for (source, code, place) in [
        ("let a = \"b", "unclosed-literal", "\"b"),
        (r#"let a = "b\qc""#, "invalid-escape", r"\q"),
        ("let a = 'bc'", "invalid-character", "'bc'"),
        ("let a = b import N", "misplaced-import", "import"),
        ("module N", "misplaced-import", "module"),
        ("import N public as Q", "unexpected-token", "as"),
        ("infixl 10 + = add", "operator-level", "10"),
        ("infixl 1 -> = add", "unexpected-token", "->"),
        ("let a = do { x <- m }", "unfinished-do", "x <- m"),
        ("let a = (+ 1 +)", "unexpected-token", "+"),
        ("let a = (\\ x -> x +)", "unexpected-token", ")"),
        ("let a = (if b then c)", "unexpected-token", ")"),
        ("let then = a", "unexpected-token", "then"),
    ] {
        let text = format!("module M\n{source}\nlet fine = a");
        let (file, errors) = parsed(&text);
        let found =
            |it: &Coded| (it.code, &text[it.primary.span.start as _..it.primary.span.end as _]);
        assert_eq!(errors.iter().map(found).collect::<Vec<_>>(), [(code, place)]);
        assert!(matches!(file.decls.last().unwrap().kind, DeclKind::Let { .. }));
    }
}

#[test]
fn modules_nest_up_to_the_limit() {
    let codes = |open: &str, close: &str, count: usize| {
        let text = format!("module M let e = {}x{}", open.repeat(count), close.repeat(count));
        with_deep_stack(|| parsed(&text).1.iter().map(|it| it.code).collect::<Vec<_>>())
    };
    for (open, close) in [
        ("f (", ")"),
        ("[", "]"),
        ("x + ", ""),
        ("do { y <- ", "; y }"),
        ("if a then b else ", ""),
        ("case x { y -> ", "}"),
    ] {
        assert_eq!(codes(open, close, 99_000), [""; 0], "{open}");
        assert_eq!(codes(open, close, 101_000), ["too-deep"], "{open}");
    }
    assert_eq!(codes("(", &format!("{})", " + x".repeat(400)), 400), ["too-deep"]);
}
