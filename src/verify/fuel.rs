//! The steps that one stage may take on the inputs of one definition.
//!
//! A run that uses up its steps costs the most and shows nothing, and where one does, more will. So
//! each such run halves what the next one gets, and together they cost about twice the first.

/// What stays however many runs have failed: this share of the full amount, or so many steps.
const LEAST_SHARE: u32 = 8;
const LEAST_STEPS: u64 = 1000;

/// Counting up to a large number is hopeless, and all else is cheap. Such an input starts as if so
/// many runs had failed.
const LARGE_HANDICAP: u32 = 4;

pub(super) struct Fuel {
    full: u64,
    failures: u32,
    /// What the runs that finished have taken, in order of size.
    costs: Vec<u64>,
}

impl Fuel {
    pub(super) fn new(full: u64) -> Fuel {
        Fuel { full, failures: 0, costs: Vec::new() }
    }

    /// The steps for the next run. They are always enough for one like most that have finished.
    pub(super) fn grant(&mut self, is_large: bool) -> u64 {
        if is_large {
            self.failures = self.failures.max(LARGE_HANDICAP);
        }
        let usual = self.costs.get(self.costs.len() / 2).map_or(0, |cost| cost.saturating_mul(2));
        (self.full >> self.failures.min(LEAST_SHARE)).max(LEAST_STEPS).max(usual).min(self.full)
    }

    pub(super) fn note_finished(&mut self, cost: u64) {
        self.costs.insert(self.costs.partition_point(|&other| other < cost), cost);
    }

    pub(super) fn note_used_up(&mut self) {
        self.failures += 1;
    }
}

#[test]
fn hopeless_runs_cost_little_more_than_two() {
    let mut fuel = Fuel::new(256_000);
    let mut waste = 0;
    for _ in 0..100 {
        waste += fuel.grant(false);
        fuel.note_used_up();
    }
    assert_eq!(waste, 510_000 + 92 * 1000);
    [100, 20_000, 250_000].into_iter().for_each(|cost| fuel.note_finished(cost));
    assert_eq!(fuel.grant(true), 40_000);
}
