//! `Std`: its text, and the few of its names that notation stands for.

use super::globals::DataId;
use super::scope::Meaning;

macro_rules! parts {
    ($($part:literal)*) => {
        [
            ("Std", include_str!("../../std/Std.ma")),
            $((concat!("Std.", $part), include_str!(concat!("../../std/Std/", $part, ".ma")))),*
        ]
    };
}

/// Each module's name and text.
pub const MODULES: [(&str, &str); 14] = parts!(
    "Basic" "Maybe" "Either" "Nat" "Int" "List" "Char" "String" "Stream" "Map" "Vec" "Proof" "IO"
);

/// The folder in which messages place those modules.
pub const FOLDER: &str = "<std>";

/// Whether `Std` seems to have this type or function. It only serves a message.
pub fn declares(name: &str) -> bool {
    let starts = ["\nfun ", "\ncofun ", "\nlet ", "data "].map(|it| format!("{it}{name} "));
    MODULES.iter().any(|(_, text)| starts.iter().any(|start| text.contains(start)))
}

pub fn text_of(module: &str) -> Option<&'static str> {
    MODULES.iter().find(|it| it.0 == module).map(|it| it.1)
}

macro_rules! known {
    ($($case:ident = $module:literal $name:literal,)*) => {
        /// A name that a literal, a default or a coercion needs, whether or not it is in scope.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Known {
            $($case,)*
        }

        const KNOWN: &[(&str, &str)] = &[$(($module, $name),)*];
    };
}

known! {
    Unit = "Std.Basic" "Unit",
    Nat = "Std.Nat" "Nat",
    Divide = "Std.Nat" "divide",
    Int = "Std.Int" "Int",
    ToInt = "Std.Int" "toInt",
    NegSucc = "Std.Int" "negSucc",
    Negate = "Std.Int" "negate",
    List = "Std.List" "List",
    Nil = "Std.List" "nil",
    Cons = "Std.List" "cons",
    Char = "Std.Char" "Char",
    FromCode = "Std.Char" "fromCode",
    String = "Std.String" "String",
    Command = "Std.IO" "Command",
    Io = "Std.IO" "IO",
    Perform = "Std.IO" "perform",
    AndThen = "Std.IO" "andThen",
    StartWith = "Std.IO" "startWith",
}

impl Known {
    pub fn name(self) -> &'static str {
        KNOWN[self as usize].1
    }
}

/// What each [`Known`] name means, once its module has declared it.
#[derive(Clone, Copy, Default)]
pub struct Standard([Option<Meaning>; KNOWN.len()]);

impl Standard {
    /// The main module may be a copy of one of `Std`, which never replaces the original.
    pub fn note(&mut self, module: &str, name: &str, meaning: Meaning) {
        if let Some(place) = KNOWN.iter().position(|it| *it == (module, name)) {
            self.0[place].get_or_insert(meaning);
        }
    }

    pub fn get(&self, known: Known) -> Option<Meaning> {
        self.0[known as usize]
    }

    pub fn named(&self, name: &str) -> Option<Meaning> {
        self.0[KNOWN.iter().position(|it| it.1 == name)?]
    }

    pub fn data(&self, known: Known) -> Option<DataId> {
        if let Some(Meaning::Data(id)) = self.get(known) { Some(id) } else { None }
    }
}
