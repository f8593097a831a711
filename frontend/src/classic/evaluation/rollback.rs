//! The one way to undo work: take a snapshot, and roll back to it.

use super::{Epoch, Semantics};

pub trait Rollback {
    type Snapshot;

    fn snapshot(&self) -> Self::Snapshot;

    /// Snapshots are used in the reverse of the order in which they were taken.
    fn roll_back(&mut self, snapshot: Self::Snapshot);

    /// Runs `work`, then forgets what it assumed.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let snapshot = self.snapshot();
        let result = work(self);
        self.roll_back(snapshot);
        result
    }
}

/// A state of the assumptions: the solved variables, the rewrites and the hypotheses on sizes.
pub struct Assumptions {
    solved: usize,
    rewrites: usize,
    hypotheses: usize,
    epoch: Epoch,
}

impl Rollback for Semantics {
    type Snapshot = Assumptions;

    fn snapshot(&self) -> Assumptions {
        Assumptions {
            solved: self.solved.len(),
            rewrites: self.rewrites.len(),
            hypotheses: self.hypotheses.len(),
            epoch: self.epoch,
        }
    }

    fn roll_back(&mut self, snapshot: Assumptions) {
        for unknown in self.solved.drain(snapshot.solved..) {
            unknown.set_solution(None);
        }
        self.rewrites.truncate(snapshot.rewrites);
        self.hypotheses.truncate(snapshot.hypotheses);
        self.epoch = snapshot.epoch;
    }
}
