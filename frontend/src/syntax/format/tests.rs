//! The style by example, and what must hold of any file.

use std::fs;
use std::path::Path;

use super::{format, pieces};
use crate::syntax::tests::shape;

const MODULE: &str = include_str!("samples/module.ma");
const CLASSIC: &str = include_str!("samples/classic.ma");
const COMMENTS: &str = include_str!("samples/comments.ma");

#[track_caller]
fn formatted(source: &str) -> String {
    let result = format(source).unwrap_or_else(|errors| panic!("{errors:?} in:\n{source}"));
    let again = format(&result).unwrap_or_else(|errors| panic!("{errors:?} in:\n{result}"));
    let difference = result.lines().zip(again.lines()).find(|(first, second)| first != second);
    assert!(result == again, "a second run changes {difference:?} in:\n{result}");
    result
}

/// `source` with `gap()` in place of the white space within each line of code and at its end.
fn respaced(source: &str, mut gap: impl FnMut() -> &'static str) -> String {
    let (mut result, mut end) = (String::new(), 0);
    for piece in pieces(source) {
        let start = piece.as_ptr().addr() - source.as_ptr().addr();
        let old = &source[end..start];
        let is_by_comment = [piece, result.lines().next_back().unwrap_or_default()]
            .iter()
            .any(|text| text.contains("--") || text.contains("-}"));
        let is_kept = is_by_comment || old.contains("\n\n") || old.is_empty() && piece == "@";
        result += if is_kept { old } else { gap() };
        result += piece;
        end = start + piece.len();
    }
    result
}

fn programs(folder: &Path, found: &mut Vec<String>) {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() {
            programs(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "ma") {
            found.extend(fs::read_to_string(path).ok().filter(|text| format(text).is_ok()));
        }
    }
}

#[test]
fn the_samples_show_the_style_however_they_are_spaced() {
    for sample in [MODULE, CLASSIC] {
        assert_eq!(formatted(sample), sample);
        assert_eq!(formatted(&respaced(sample, || " ")), sample);
        assert_eq!(formatted(&respaced(sample, || "\t\n   ")), sample);
    }
}

#[test]
fn comments_stay_with_what_they_are_about() {
    assert_eq!(formatted(COMMENTS), COMMENTS);
    let unindented: Vec<_> = COMMENTS.lines().map(str::trim_start).collect();
    assert_eq!(formatted(&unindented.join(" \n")), COMMENTS);
    assert_eq!(formatted("data D {\n-- a\na;\n-- b\nb}"), "data D\n{ -- a\n  a\n; -- b\n  b\n}\n");
}

#[test]
fn files_with_next_to_nothing() {
    assert_eq!(formatted(""), "");
    assert_eq!(formatted(" \n\n"), "");
    assert_eq!(formatted("\n\n  -- a  "), "-- a\n");
    assert_eq!(formatted("{- a\n  b -} module   M"), "{- a\n  b -} module M\n");
}

#[test]
fn white_space_that_has_a_meaning_is_kept() {
    assert_eq!(
        formatted("module M fun f:A{f x @y z@ w=g@x(r).p q.p}"),
        "module M\nfun f : A { f x @y z@w = g @x (r) .p q.p }\n"
    );
    assert_eq!(formatted("let T = < |i| -> A : B >"), "let T = < |i| -> A : B>\n");
}

#[test]
fn a_syntax_error_is_reported() {
    assert_eq!(format("let x = (").unwrap_err()[0].code, "unexpected-token");
}

#[test]
fn deep_and_long_input_stays_in_proportion() {
    let times = 20_000;
    for (before, after) in [
        ("f (", ")"),
        ("f (g (", ") x)"),
        ("case x { a -> b; c -> ", " }"),
        ("\\ x -> ", ""),
        ("let x = y in ", ""),
        ("if a then b else ", ""),
        ("A -> ", ""),
        ("a * b + ", ""),
        ("[a, ", "]"),
    ] {
        let source = format!("module M let x = {}x{}", before.repeat(times), after.repeat(times));
        assert!(format(&source).unwrap().len() < 40 * source.len(), "{before}");
    }
}

#[test]
fn any_spacing_and_any_comments_keep_the_tree_and_settle_at_once() {
    const GAPS: [&str; 12] = [
        "\n",
        "\n\n\n",
        "\t\u{A0} ",
        " -- a\n",
        " -- a\n\n",
        "\n-- a \n",
        "\n\n-- a\n\n-- b\n",
        " {- a -} ",
        " {- a -}\n",
        "\n{- a -} ",
        "\n{- a -} {- b -}\n",
        " {- a\n b -} ",
    ];
    let mut sources = vec![MODULE.to_owned(), CLASSIC.to_owned()];
    for folder in ["../examples", "../tests/run", "../tests/accept"] {
        programs(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut sources);
    }
    assert!(sources.len() > 100);
    let mut random = fastrand::Rng::with_seed(1);
    for source in &sources {
        for rarity in [1, 4, 30] {
            let gap = || *GAPS.get(random.usize(..GAPS.len() * rarity)).unwrap_or(&" ");
            let result = formatted(&respaced(source, gap));
            crate::with_deep_stack(|| assert_eq!(shape(&result), shape(source)));
            assert!(!result.contains("\n\n\n") || source.contains("\n\n\n"), "{result}");
        }
    }
}
