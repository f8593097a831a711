//! The comment that documents a declaration.

/// The text of the comment just above the line of `offset`: a run of `--` lines, or one block.
pub(crate) fn above(text: &str, offset: u32) -> Option<String> {
    let before = &text[..text[..offset as usize].rfind('\n')?];
    let lines = before.rsplit('\n').map_while(|it| it.trim_start().strip_prefix("--"));
    let mut lines: Vec<&str> = lines.map(without_marks).collect();
    lines.reverse();
    let last = before.rsplit('\n').next().unwrap_or(before);
    if lines.is_empty() && last.trim_end().ends_with("-}") {
        let (code, block) = before.trim_end().strip_suffix("-}")?.rsplit_once("{-")?;
        let starts_line = code.rsplit('\n').next().is_some_and(|it| it.trim().is_empty());
        lines
            .extend(block.lines().filter(|_| starts_line).map(|it| without_marks(it).trim_start()));
    }
    Some(lines.join("\n").trim().to_owned()).filter(|it| !it.is_empty())
}

/// The text of a `--` comment that follows `offset` on its line.
pub(super) fn after(text: &str, offset: u32) -> Option<String> {
    let rest =
        text[offset as usize..].trim_start_matches([' ', '\t', ';', '}']).strip_prefix("--")?;
    Some(without_marks(rest.lines().next()?).to_owned()).filter(|it| !it.is_empty())
}

/// Drops further dashes, one space, and the `|` that Haskell's users are used to.
fn without_marks(line: &str) -> &str {
    let line = line.trim_start_matches('-').trim_end();
    [" | ", "| ", " "].iter().find_map(|it| line.strip_prefix(it)).unwrap_or(line)
}
