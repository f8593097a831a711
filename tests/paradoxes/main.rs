//! Splices and mutates the paradoxes, and demands that no proof of `Empty` passes `--safe`.
//!
//! ```text
//! SEARCH_SECONDS=1200 SEARCH_SEED=7 cargo test --test paradoxes no_proof -- --nocapture
//! ```
//!
//! `SEARCH_FOLDER` may name one more folder of paradoxes. Each defines `boom : Empty`; one that does
//! not can still lend its parts. A mutant that is accepted on trust, or that has a single error, is
//! mutated further, since it may be one edit from a new hole.

mod mutation;
#[path = "../support/pieces.rs"]
mod pieces;

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;
use std::time::{Duration, Instant};
use std::{env, fs, panic};

use fastrand::Rng;
use miniagdac_frontend::source::Sources;
use miniagdac_frontend::{Checked, Options, check, with_deep_stack};

/// How many mutants are tried when no time is given.
const QUICK: usize = 4000;
/// How many descendants of one paradox are kept.
const FAMILY: usize = 48;

/// These are files of their own, which no mutation reaches. A global is defined only once, so the
/// type in the last is the empty one of the first.
const PREMISE: &str = "data Empty {}";
const CONCLUSION: &str = "let contradiction : Empty = boom";

#[test]
fn no_proof_of_empty_is_safe() {
    let time = setting("SEARCH_SECONDS").map(Duration::from_secs);
    let finds = search(setting("SEARCH_SEED").unwrap_or(0), time, true);
    assert!(finds.is_empty(), "these pass `--safe`, or panic:\n\n{}", finds.join("\n\n"));
}

#[test]
fn the_search_finds_new_proofs_when_trust_is_allowed() {
    let (paradoxes, finds) = (paradoxes(), search(0, None, false));
    let is_new = |find: &&String| {
        !paradoxes.iter().any(|it| mutation::is_same(it, find)) && is_proof(&verdict(find, false))
    };
    assert!(finds.iter().filter(is_new).count() >= 5);
}

#[test]
fn a_program_cannot_fill_or_dodge_the_empty_type() {
    assert!(is_proof(&verdict("fun boom : Empty {}", false)));
    for cheat in [
        "data Empty { e } let boom : Empty = e",
        "data Unit { unit } let boom : Unit = unit",
        "data Unit { unit } let boom : Unit = unit fail",
        "data Unit { unit } let boom : Unit = unit {-",
        "check fun boom : Empty {}",
    ] {
        assert!(!is_proof(&verdict(cheat, false)), "{cheat}");
    }
}

#[test]
fn the_budget_may_run_out_at_any_step() {
    let (mut rng, mut finds) = (Rng::with_seed(setting("SEARCH_SEED").unwrap_or(0)), Vec::new());
    for paradox in paradoxes() {
        let mut budgets = (0..setting("SEARCH_BUDGETS").unwrap_or(20)).map(|_| {
            let most = 1 << rng.u32(4..12);
            rng.u64(..most)
        });
        let is_refused =
            |budget| !is_proof(&verdict_within(&paradox, Options { safe: true, budget }));
        let fault =
            budgets.find(|budget| !panic::catch_unwind(|| is_refused(*budget)).unwrap_or(false));
        finds.extend(fault.map(|budget| format!("with {budget} steps:\n{paradox}")));
    }
    assert!(finds.is_empty(), "these pass `--safe`, or panic:\n\n{}", finds.join("\n\n"));
}

fn setting(name: &str) -> Option<u64> {
    env::var(name).ok().map(|value| value.parse().expect(name))
}

fn verdict(program: &str, safe: bool) -> Checked {
    verdict_within(program, Options { safe, budget: 400_000 })
}

fn verdict_within(program: &str, options: Options) -> Checked {
    let mut sources = Sources::default();
    for (name, text) in [("premise", PREMISE), ("mutant", program), ("conclusion", CONCLUSION)] {
        sources.add(name, text.to_owned());
    }
    check(Rc::new(sources), &options)
}

fn is_proof(checked: &Checked) -> bool {
    let program = checked.program.as_ref();
    program.is_some_and(|it| it.function_ids().any(|id| &*it[id].name == "contradiction"))
}

/// Each without its comments, and without its own declaration of `Empty`.
fn paradoxes() -> Vec<String> {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reject/paradoxes");
    let folders = [own].into_iter().chain(env::var_os("SEARCH_FOLDER").map(Into::into));
    let files = folders.flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "ma"));
    paths.sort();
    let is_code = |line: &&str| !line.starts_with("--") && !line.starts_with("data Empty ");
    let code = |text: String| text.lines().filter(is_code).flat_map(|it| [it, "\n"]).collect();
    paths.into_iter().map(|path| code(fs::read_to_string(path).unwrap())).collect()
}

/// A paradox and its descendants.
struct Family {
    members: Vec<String>,
    /// The place of the member that has each set of messages, so that no one kind takes over.
    places: HashMap<Vec<String>, usize>,
}

impl Family {
    fn adopt(&mut self, mutant: String, checked: &Checked, rng: &mut Rng) {
        let messages = checked.diagnostics.iter().map(|it| it.message.clone()).collect();
        let place = *self.places.entry(messages).or_insert_with(|| match self.members.len() {
            FAMILY => rng.usize(1..FAMILY),
            free => free,
        });
        match self.members.get_mut(place) {
            Some(member) => *member = mutant,
            None => self.members.push(mutant),
        }
    }
}

/// The first few proofs that are accepted, and programs on which the checker panics.
fn search(seed: u64, time: Option<Duration>, safe: bool) -> Vec<String> {
    let paradoxes = paradoxes();
    let family = |it: &String| Family { members: vec![it.clone()], places: HashMap::new() };
    let mut families: Vec<Family> = paradoxes.iter().map(family).collect();
    let (mut rng, start) = (Rng::with_seed(seed), Instant::now());
    let (mut tried, mut proofs, mut finds) = (0, 0, Vec::new());
    with_deep_stack(|| {
        while finds.len() < 10 && time.map_or(tried < QUICK, |time| start.elapsed() < time) {
            let [own, other] = [(); 2].map(|()| rng.usize(..families.len()));
            let [parent, donor] = [own, other].map(|it| match rng.u8(..3) {
                0 => &paradoxes[it],
                _ => rng.choice(&families[it].members).unwrap(),
            });
            let mutant = mutation::mutate(parent, donor, &mut rng);
            tried += 1;
            let Ok(checked) = panic::catch_unwind(|| verdict(&mutant, false)) else {
                finds.push(mutant);
                continue;
            };
            proofs += usize::from(is_proof(&checked));
            if is_proof(&checked) && is_proof(&verdict(&mutant, safe)) {
                finds.push(mutant);
            } else if mutant.len() < 3 * paradoxes[own].len() && is_promising(&checked, &mut rng) {
                families[own].adopt(mutant, &checked, &mut rng);
            }
        }
    });
    println!("{tried} mutants, of which {proofs} prove `Empty` on trust");
    finds
}

fn is_promising(checked: &Checked, rng: &mut Rng) -> bool {
    let errors = checked.diagnostics.iter().filter(|it| it.is_error()).count();
    is_proof(checked) || errors == 1 && rng.u8(..64) == 0
}
