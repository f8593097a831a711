//! `docs/std.md` is made from the comments in `std/`, and from the types that the checker infers.

use std::fmt::Write;
use std::fs;

use miniagdac_frontend::editor::{Document, Kind, Symbol};
use miniagdac_frontend::source::Sources;
use miniagdac_frontend::{Options, Request};

const PAGE: &str = "docs/std.md";

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The comment at the top of a file.
fn introduction(text: &str) -> String {
    let lines = text.lines().map_while(|line| line.strip_prefix("-- "));
    lines.map(|line| format!("{line}\n")).collect()
}

/// Each part that `Std` passes on without a qualifier, and the names if it does not pass on all.
fn parts(root: &str) -> Vec<(&str, Option<Vec<&str>>)> {
    let imports = root.split("\nimport Std.").skip(1).filter(|it| !it.contains(" as "));
    let words = imports.map(|it| it.split([' ', '\n', '(', ')', ',']).filter(|it| !it.is_empty()));
    let words = words.map(|it| it.take_while(|word| *word != "public").collect::<Vec<_>>());
    words.map(|it| (it[0], Some(it[1..].to_vec()).filter(|it| !it.is_empty()))).collect()
}

/// Sizes are shown where they tie a result to an argument. Leading hidden arguments are left out.
fn shown_type(plain: String, sized: Option<String>) -> String {
    let sized = sized
        .map(|it| it.replace(" @#", ""))
        .filter(|it| it.rsplit("->").next().unwrap().contains('@') && it.matches('@').count() > 1);
    let mut ty = sized.as_deref().unwrap_or(&plain);
    while let Some((_, rest)) = ty.strip_prefix('{').and_then(|it| it.split_once("} -> ")) {
        ty = rest;
    }
    ty.to_owned()
}

fn row(
    document: &mut Document,
    text: &str,
    symbol: &Symbol,
    qualified: &dyn Fn(&str) -> String,
) -> String {
    let description = document.hover(symbol.name.start).unwrap().meanings.remove(0);
    let name = description.name;
    let comment = description.comment.unwrap_or_else(|| panic!("`{name}` has no comment"));
    let fixities = text.lines().filter(|it| it.starts_with("infix"));
    let operators = fixities.filter_map(|it| it.strip_suffix(&format!(" = {name}")));
    let operators: String = operators.map(|it| format!(", `{it}`")).collect();
    let written = one_line(&text[symbol.whole.start as usize..symbol.whole.end as usize]);
    let ty = match (symbol.kind, written.split_once(" { private")) {
        (Kind::Type, Some((head, _))) => head.to_owned(),
        (Kind::Type, None) => written.replace(" ;", ";"),
        _ => shown_type(
            description.ty.unwrap_or_else(|| panic!("`{name}` has no type")),
            description.sized,
        ),
    };
    let cells =
        [format!("`{}`{operators}", qualified(&name)), format!("`{ty}`"), one_line(&comment)];
    format!("| {} |\n", cells.map(|it| it.replace('|', "\\|")).join(" | "))
}

pub fn page_is_current() {
    miniagdac_frontend::with_deep_stack(compare_page);
}

fn compare_page() {
    let root = fs::read_to_string("std/Std.ma").unwrap();
    let mut page = format!("# Std\n\n{}", introduction(&root));
    page += "\nA type here leaves out its leading hidden arguments, and shows sizes where they tie a result to an argument.\n\
        This page is made from the comments in `std/`, by `INSTA_UPDATE=always cargo test --test cases standard`.\n";
    for (part, unqualified) in parts(&root) {
        let text = fs::read_to_string(format!("std/Std/{part}.ma")).unwrap();
        let (mut sources, mut document) =
            (Sources::default(), Document::new(Request::new(Options::default())));
        sources.add("part.ma", text.clone());
        document.update(sources);
        let qualified = |name: &str| match &unqualified {
            Some(names) if !names.contains(&name) => format!("{part}.{name}"),
            _ => name.to_owned(),
        };
        write!(
            page,
            "\n## {part}\n\n{}\n| name | type | meaning |\n|---|---|---|\n",
            introduction(&text)
        )
        .unwrap();
        for symbol in document.symbols() {
            let is_private = text[..symbol.whole.start as usize].ends_with("private ")
                || text[symbol.whole.start as usize..].starts_with("private ");
            if !is_private && matches!(symbol.kind, Kind::Type | Kind::Function | Kind::Constant) {
                page += &row(&mut document, &text, &symbol, &qualified);
            }
        }
    }
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return fs::write(PAGE, page).unwrap();
    }
    assert!(
        fs::read_to_string(PAGE).unwrap() == page,
        "{PAGE} is out of date: run this test with INSTA_UPDATE=always"
    );
}
