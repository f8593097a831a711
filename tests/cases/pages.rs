//! The code blocks of the manual.

use std::fs;
use std::path::Path;
use std::process::Command;

use libtest_mimic::Trial;

use crate::support::{COMPILER, run};
use crate::trial;

struct Block {
    line: usize,
    /// The words after the opening fence.
    words: Vec<String>,
    text: String,
}

impl Block {
    fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }
}

/// One test for each MiniAgda block, and one for all the console blocks.
pub fn trials(page: &Path) -> Vec<Trial> {
    let mut blocks = read_blocks(&fs::read_to_string(page).unwrap());
    let mut trials = Vec::new();
    let mut earlier = String::new();
    for block in blocks.iter_mut().filter(|block| block.has("miniagda")) {
        if block.has("continued") {
            block.text.insert_str(0, &earlier);
        }
        if !block.has("reject") {
            earlier.clone_from(&block.text);
        }
        let mut command = Command::new(COMPILER);
        command.args(["--check", "-"]);
        command.args(["--prelude", "--safe"].into_iter().filter(|flag| block.has(&flag[2..])));
        let (text, status) = (block.text.clone(), i32::from(block.has("reject")));
        trials.push(trial(format!("{}:{}", page.display(), block.line), move || {
            run(&mut command, text.as_bytes()).expect_status(status);
        }));
    }
    if blocks.iter().any(|block| block.has("console")) {
        trials.push(trial(format!("{} console", page.display()), move || replay(&blocks)));
    }
    trials
}

fn read_blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        let Some(words) = opening.trim_start().strip_prefix("```") else { continue };
        let body = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != "```");
        let text = body.flat_map(|text| [text, "\n"]).collect();
        let words = words.split([' ', ',']).map(str::to_owned).collect();
        blocks.push(Block { line, words, text });
    }
    blocks
}

/// Follows a page as its reader would, in an empty folder with the examples beside them.
fn replay(blocks: &[Block]) {
    let folder = tempfile::tempdir().unwrap();
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    std::os::unix::fs::symlink(examples, folder.path().join("examples")).unwrap();
    for block in blocks {
        if let Some(name) = block.words.iter().find_map(|word| word.strip_prefix("file=")) {
            fs::write(folder.path().join(name), &block.text).unwrap();
        }
        if block.has("console") {
            for step in format!("\n{}", block.text).split("\n$ ").skip(1) {
                let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                let printed = shell(command, folder.path());
                assert_eq!(printed.trim_end(), shown.trim_end(), "line {}: {command}", block.line);
            }
        }
    }
}

/// What a terminal would show, with the compiler under test first on the path.
fn shell(command: &str, folder: &Path) -> String {
    let script = format!("exec 2>&1; PATH=\"$0:$PATH\"; {command}");
    let tools = Path::new(COMPILER).parent().unwrap();
    run(Command::new("sh").args(["-c", &script]).arg(tools).current_dir(folder), b"").stdout
}
