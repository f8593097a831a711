//! The names of the passes, their switches, and the tally of what they did.

use std::fmt;
use std::str::FromStr;

macro_rules! passes {
    ($($variant:ident $name:literal $summary:literal)*) => {
        /// A part of the optimiser that can be switched off.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Pass {
            $(#[doc = $summary] $variant,)*
        }

        impl Pass {
            /// In the order in which they first run.
            pub const ALL: &[Pass] = &[$(Pass::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Pass::$variant => $name,)*
                }
            }

            pub fn summary(self) -> &'static str {
                match self {
                    $(Pass::$variant => $summary,)*
                }
            }
        }
    };
}

passes! {
    DropUseless "drop-useless" "Drop the fields, arguments and results that nothing inspects or shows"
    ShareCalls "share-calls" "Make a repeated call once"
    Arithmetic "arithmetic" "Replace recursion on numbers by proved closed forms"
    Integers "integers" "Give a type of integers the machine's signed arithmetic"
    DemoteConstants "demote-constants" "Stop remembering a constant that is read only once"
    UnboxJoins "unbox-joins" "Pass the parts of an object to a join point"
    ThreadJumps "thread-jumps" "Jump straight to the branch that a known value selects"
    Simplify "simplify" "Use what is known of values and branches"
    Fold "fold" "Run calls with constant arguments, within a budget"
    Inline "inline" "Replace a call by the body of its function"
    DeadCode "dead-code" "Drop what nothing uses"
    ShareChoices "share-choices" "Reuse the value that an equal small test has chosen"
    Sink "sink" "Move work into the branches that need it"
    RunEarly "run-early" "Run a suspension at once when it is cheap or sure to be forced"
    EagerFields "eager-fields" "Compute a delayed field at once if it is cheap, or the state of a loop"
    DropParameters "drop-parameters" "Drop parameters that are unused or always the same"
    Specialize "specialize" "Copy a function for its known arguments"
    FuseStreams "fuse-streams" "Move a suspension into its only consumer"
    FuseData "fuse-data" "Merge a function that builds a list or a tree with its only consumer"
    RaiseArity "raise-arity" "Merge a call with the application of its result"
    Hoist "hoist" "Compute once what every round of a recursion computes alike"
    UnboxParameters "unbox-parameters" "Pass the fields of a record or a small sum in its place"
    UnboxResults "unbox-results" "Return the fields of a record or a small sum in its place"
    Accumulate "accumulate" "Turn recursion under a sum or a product into loops"
    Loops "loops" "Turn tail recursion into loops"
    TrimFields "trim-fields" "Store only the fields that are read, and small records in line"
    DropUnreachable "drop-unreachable" "Drop the cases that the types rule out"
    Reload "reload" "Load fields after a recursive call instead of saving them"
    JumpPointers "jump-pointers" "Give the cells of a searched list the link after next"
    Fill "fill" "Turn recursion under a constructor into loops"
    MergeCases "merge-cases" "Share the code of cases that do the same with their fields"
    Peel "peel" "Test for a base case before a recursive call"
}

impl fmt::Display for Pass {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Pass {
    type Err = String;

    fn from_str(name: &str) -> Result<Pass, String> {
        Pass::ALL.iter().copied().find(|pass| pass.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Pass::ALL.iter().map(|pass| pass.name()).collect();
            format!("there is no pass `{name}`; the passes are {}", names.join(", "))
        })
    }
}

/// Which passes are on, and how many rewrites each has made.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    is_off: [bool; Pass::ALL.len()],
    rewrites: [usize; Pass::ALL.len()],
}

impl Tally {
    pub fn new(disabled: &[Pass]) -> Tally {
        let mut tally = Tally::default();
        disabled.iter().for_each(|&pass| tally.is_off[pass as usize] = true);
        tally
    }

    pub fn is_on(&self, pass: Pass) -> bool {
        !self.is_off[pass as usize]
    }

    pub fn add(&mut self, pass: Pass, rewrites: usize) {
        self.rewrites[pass as usize] += rewrites;
    }

    pub fn rewrites(&self, pass: Pass) -> usize {
        self.rewrites[pass as usize]
    }

    /// Runs `rewrite` unless its pass is off, and says whether it changed anything.
    pub fn run(&mut self, pass: Pass, rewrite: impl FnOnce() -> usize) -> bool {
        let rewrites = if self.is_on(pass) { rewrite() } else { 0 };
        self.add(pass, rewrites);
        rewrites > 0
    }
}
