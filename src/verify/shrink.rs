//! Making a failing case smaller.
//!
//! The sampler is run again on fewer or smaller random numbers. That way every candidate has the
//! right type, however its arguments depend on each other.

use std::mem::{Discriminant, discriminant};

use super::cases::Case;
use super::fuel::Fuel;
use super::{Difference, Failure, Stage, Verifier};

/// Each round compiles all its candidates at once.
const ROUNDS: usize = 12;
const CANDIDATES: usize = 200;

impl Verifier<'_> {
    pub(super) fn shrink(&mut self, case: &Case) -> Result<Option<Difference>, Failure> {
        let (mut choices, mut difference) =
            (case.drawn.choices.clone(), case.difference().cloned());
        // Among fewer cases the optimiser may compute one that it can see, which hides the fault.
        let mut is_opaque = true;
        let (subject, aim) = (case.drawn.subject, &case.drawn.aim);
        for _ in 0..ROUNDS {
            let mut fuel = Fuel::new(self.steps(subject));
            let mut candidates: Vec<Case> = Vec::new();
            for simpler in simplifications(&choices).take(CANDIDATES) {
                let mut replay = simpler.into_iter();
                let drawn = self.draw(subject, aim.clone(), &mut |bound| {
                    replay.next().unwrap_or(0).min(bound - 1)
                });
                if let Some(drawn) =
                    drawn.ok().filter(|it| candidates.iter().all(|old| old.drawn.text != it.text))
                {
                    candidates.push(self.decide(drawn, is_opaque, &mut fuel));
                }
            }
            candidates.retain(|candidate| weight(&candidate.drawn.choices) < weight(&choices));
            // A crash is blamed on the first case that has it, so the smallest comes first.
            candidates.sort_by_key(|it| (it.drawn.text.len(), weight(&it.drawn.choices)));
            self.compare(&mut candidates)?;
            match candidates.iter().find(|candidate| blame(candidate) == blame(case)) {
                Some(best) => {
                    (choices, difference) = (best.drawn.choices.clone(), best.difference().cloned())
                }
                None if is_opaque && !case.is_opaque => is_opaque = false,
                None => break,
            }
        }
        Ok(difference)
    }
}

/// A smaller case that fails at another stage shows another fault.
fn blame(case: &Case) -> Option<Discriminant<Stage>> {
    case.difference().map(|difference| discriminant(&difference.stage))
}

fn weight(choices: &[u32]) -> (usize, u64) {
    (choices.len(), choices.iter().copied().map(u64::from).sum())
}

/// The boldest first: a run of choices left out, then one choice made smaller.
fn simplifications(choices: &[u32]) -> impl Iterator<Item = Vec<u32>> {
    let shorter = [8, 4, 2].into_iter().flat_map(move |length| {
        let starts = (0..choices.len().saturating_sub(length - 1)).step_by(length / 2);
        starts.map(move |start| [&choices[..start], &choices[start + length..]].concat())
    });
    let reductions: [fn(u32) -> u32; 3] = [|_| 0, |choice| choice / 2, |choice| choice - 1];
    let smaller = reductions.into_iter().flat_map(move |reduce| {
        (0..choices.len())
            .filter(|&at| choices[at] > 0)
            .map(move |at| [&choices[..at], &[reduce(choices[at])], &choices[at + 1..]].concat())
    });
    shorter.chain(smaller)
}
