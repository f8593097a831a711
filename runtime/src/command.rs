//! The command line of a compiled program.

#![deny(unsafe_code)]

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::input::is_sequence;
use crate::tables::{Interface, Parameter};
use crate::text::parse::{Instruction, parse};

const OPTIONS: &str = "\
Options:
  --depth N      Show coinductive and delayed values to N nested levels [default: 10]
  --lines        Print a list or a stream one element a line, as the elements appear
  --stats        Report time, allocation, collections and peak heap on standard error
  --memory SIZE  Limit heap and stack together, as in 512M or 4G [default: most of what is free]
  -h, --help     Print this help
";

#[derive(Debug, PartialEq, Eq)]
pub enum Command {
    Help,
    Run(Options),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Options {
    pub depth: u64,
    pub lines: bool,
    pub stats: bool,
    pub memory: Option<usize>,
    /// How many commands to list instead of performing them.
    pub rehearsal: Option<u64>,
    pub arguments: Vec<Argument>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Argument {
    Value(Vec<Instruction>),
    /// A sequence with this grammar.
    StandardInput(u32),
}

pub fn has_effects(interface: &Interface) -> bool {
    interface.main.as_ref().is_some_and(|main| main.has_effects)
}

fn parameters(interface: &Interface) -> &[Parameter] {
    interface.main.as_ref().filter(|main| !main.has_effects).map_or(&[], |main| &main.parameters)
}

/// `defaults` is the text of `MINIAGDA_OPTIONS`. A program with effects has no other options.
pub fn interpret(
    interface: &Interface,
    defaults: &str,
    words: &[String],
) -> Result<Command, String> {
    let mut options = Options {
        depth: 10,
        lines: false,
        stats: false,
        memory: None,
        rehearsal: None,
        arguments: Vec::new(),
    };
    let in_variable = |error| format!("in MINIAGDA_OPTIONS: {error}");
    match options.read(defaults.split_whitespace()).map_err(in_variable)?.as_deref() {
        None => return Ok(Command::Help),
        Some([word, ..]) => return Err(in_variable(format!("`{word}` is no option"))),
        Some([]) if has_effects(interface) => return Ok(Command::Run(options)),
        Some([]) => {}
    }
    let Some(values) = options.read(words.iter().map(String::as_str))? else {
        return Ok(Command::Help);
    };
    if options.lines && !interface.main.as_ref().is_some_and(|main| main.returns_sequence) {
        return Err("--lines needs a `main` whose result is a list or a stream".to_string());
    }
    options.arguments = arguments(interface, &values)?;
    Ok(Command::Run(options))
}

impl Options {
    /// Gives the words that are no options, or nothing if help is asked for.
    fn read<'a>(
        &mut self,
        mut words: impl Iterator<Item = &'a str>,
    ) -> Result<Option<Vec<&'a str>>, String> {
        let mut values = Vec::new();
        while let Some(word) = words.next() {
            let (name, attached) = word.split_once('=').map_or((word, None), |(a, b)| (a, Some(b)));
            let mut value =
                || attached.or_else(|| words.next()).ok_or(format!("{name} needs a value"));
            match (name, attached) {
                ("--depth", _) => self.depth = count(name, value()?)?,
                ("--rehearse", _) => self.rehearsal = Some(count(name, value()?)?),
                ("--memory", _) => self.memory = Some(size(value()?)?),
                ("--lines", None) => self.lines = true,
                ("--stats", None) => self.stats = true,
                ("--help" | "-h", None) => return Ok(None),
                ("--", None) => values.extend(&mut words),
                _ if word.starts_with("--") => return Err(format!("unknown option `{word}`")),
                _ => values.push(word),
            }
        }
        Ok(Some(values))
    }
}

fn count(option: &str, text: &str) -> Result<u64, String> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{option} needs a natural number, not `{text}`"));
    }
    Ok(text.parse().unwrap_or(u64::MAX))
}

/// Bytes, or with `K`, `M`, `G` or `T` powers of 1024 of them. `B` or `iB` may follow.
fn size(text: &str) -> Result<usize, String> {
    let number = text.trim_end_matches(|it: char| it.is_ascii_alphabetic());
    let unit = text[number.len()..].to_ascii_uppercase();
    let powers = ["", "K", "M", "G", "T"].iter().position(|prefix| {
        unit.strip_prefix(prefix).is_some_and(|rest| matches!(rest, "" | "B" | "IB"))
    });
    let (whole, fraction) =
        number.trim_ascii_end().split_once('.').unwrap_or((number.trim_ascii_end(), ""));
    let digits = format!("{whole}{fraction}").parse::<u64>().ok();
    let bytes = digits.zip(powers).and_then(|(digits, powers)| {
        let scaled = u128::from(digits) << (10 * powers);
        Some((scaled / 10u128.checked_pow(fraction.len() as u32)?).min(1 << 60) as usize)
    });
    let complaint = || format!("--memory needs a size such as 512M or 4G, not `{text}`");
    bytes.filter(|&bytes| bytes > 0).ok_or_else(complaint)
}

fn arguments(interface: &Interface, values: &[&str]) -> Result<Vec<Argument>, String> {
    let parameters = parameters(interface);
    if values.len() != parameters.len() {
        let (wanted, given) = (parameters.len(), values.len());
        let plural = if wanted == 1 { "" } else { "s" };
        let advice =
            if given > wanted && wanted > 0 { ": quote a value that has spaces" } else { "" };
        return Err(format!("expected {wanted} argument{plural}, but got {given}{advice}"));
    }
    if values.iter().filter(|&&value| value == "-").count() > 1 {
        return Err("only one argument can be `-`, standard input".to_string());
    }
    let argument = |(index, (parameter, &value)): (usize, (&Parameter, &&str))| {
        let place = || format!("argument {}, of type {}", index + 1, parameter.ty);
        match value {
            "-" if is_sequence(interface, parameter.input) => {
                Ok(Argument::StandardInput(parameter.input))
            }
            "-" => Err(format!("{}: only a list or a stream can be `-`, standard input", place())),
            _ => parse(interface, parameter.input, value)
                .map(Argument::Value)
                .map_err(|error| format!("{}, column {}: {error}", place(), error.column)),
        }
    };
    parameters.iter().zip(values).enumerate().map(argument).collect()
}

fn label(index: usize, parameter: &Parameter) -> String {
    match parameter.name.as_str() {
        "" | "_" => format!("<argument {}>", index + 1),
        name => format!("<{name}>"),
    }
}

pub fn usage(interface: &Interface, program: &str) -> String {
    if has_effects(interface) {
        return format!("Usage: MINIAGDA_OPTIONS='[OPTIONS]' {program} [ARGUMENT]...");
    }
    let mut usage = format!("Usage: {program} [OPTIONS]");
    for (index, parameter) in parameters(interface).iter().enumerate() {
        usage += &format!(" {}", label(index, parameter));
    }
    usage
}

pub fn help(interface: &Interface, program: &str) -> String {
    let mut help = usage(interface, program) + "\n\n";
    if !parameters(interface).is_empty() {
        help += "Arguments, written as values are shown, such as 42 or 'cons 1 (cons 2 nil)':\n";
        for (index, parameter) in parameters(interface).iter().enumerate() {
            help += &format!("  {} : {}", label(index, parameter), parameter.ty);
            if is_sequence(interface, parameter.input) {
                help += "    (or - for standard input, one element a line)";
            }
            help += "\n";
        }
        help += "\n";
    }
    help + OPTIONS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::Main;
    use crate::text::tests::{LIST, NUMBER, STREAM, interface};

    fn taking(inputs: &[u32], line: &str) -> Result<Command, String> {
        let parameter = |&input| Parameter { name: "x".into(), ty: "T".into(), input };
        let parameters = inputs.iter().map(parameter).collect();
        let main = Some(Main { code: 0, parameters, returns_sequence: false, has_effects: false });
        let words: Vec<String> = line.split_whitespace().map(String::from).collect();
        interpret(&Interface { main, ..interface() }, "", &words)
    }

    #[test]
    fn options_and_arguments_mix() {
        let arguments =
            vec![Argument::StandardInput(STREAM), Argument::Value(vec![Instruction::Construct(0)])];
        let options = Options {
            depth: 3,
            lines: false,
            stats: true,
            memory: Some(1024),
            rehearsal: None,
            arguments,
        };
        let command = taking(&[STREAM, LIST], "--depth 3 - --memory=1k --stats -- nil");
        assert_eq!(command, Ok(Command::Run(options)));
        assert_eq!(taking(&[NUMBER], "x -h"), Ok(Command::Help));
    }

    #[test]
    fn sizes_have_units() {
        let sizes = ["7", "2K", "512M", "1.5g", "4GiB", "3 MB"].map(|text| size(text).unwrap());
        assert_eq!(sizes, [7, 2 << 10, 512 << 20, 3 << 29, 4 << 30, 3 << 20]);
        assert!(
            ["", "0", "M", "-1M", "1X", "1.2.3G", "1e9"].iter().all(|text| size(text).is_err())
        );
    }

    #[test]
    fn mistakes_are_named() {
        for (inputs, line, message) in [
            (&[][..], "--depth", "--depth needs a value"),
            (&[], "--depth -1", "--depth needs a natural number, not `-1`"),
            (&[], "--line", "unknown option `--line`"),
            (&[], "--lines", "--lines needs a `main` whose result is a list or a stream"),
            (&[NUMBER], "", "expected 1 argument, but got 0"),
            (
                &[LIST],
                "cons 1 nil",
                "expected 1 argument, but got 3: quote a value that has spaces",
            ),
            (&[LIST, LIST], "- -", "only one argument can be `-`, standard input"),
            (
                &[NUMBER],
                "-",
                "argument 1, of type T: only a list or a stream can be `-`, standard input",
            ),
            (
                &[NUMBER],
                "x",
                "argument 1, of type T, column 1: expected a natural number, found `x`",
            ),
        ] {
            assert_eq!(taking(inputs, line), Err(message.to_string()));
        }
    }
}
