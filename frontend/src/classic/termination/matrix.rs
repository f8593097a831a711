//! What a call does to the arguments: a size-change graph, with distances on its edges.

/// What lies between an expression and the root of its clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guard {
    /// Only lambdas, branches and the bodies of `let`s.
    Root,
    /// Those, and at least one coconstructor of unsized codata.
    Guarded,
    Unguarded,
}

/// By how much a value descends; negative is an increase. The range is small, so that there are
/// finitely many matrices. A greater change is a better one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Change(Option<i8>);

impl Change {
    pub const UNKNOWN: Change = Change(None);
    pub const SAME: Change = Change(Some(0));

    pub fn by(descent: i8) -> Change {
        Change((descent >= -2).then_some(descent.min(3)))
    }

    pub fn then(self, next: Change) -> Change {
        self.0.zip(next.0).map_or(Change::UNKNOWN, |(first, second)| Change::by(first + second))
    }
}

/// The callee's position `to` gets something that lies `change` below the caller's position `from`.
/// Position 0 is the guard, and the arguments follow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Entry {
    pub to: u32,
    pub from: u32,
    pub change: Change,
}

/// The known entries, in order.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix(Vec<Entry>);

impl Matrix {
    pub fn new(rows: Vec<Vec<Change>>, guard: Guard) -> Matrix {
        let guard = match guard {
            Guard::Root => Change::SAME,
            Guard::Guarded => Change::by(1),
            Guard::Unguarded => Change::UNKNOWN,
        };
        let entries = (1..).zip(rows).flat_map(|(to, row)| {
            (1..).zip(row).map(move |(from, change)| Entry { to, from, change })
        });
        Matrix::from_entries(entries.chain([Entry { to: 0, from: 0, change: guard }]).collect())
    }

    pub fn from_entries(mut entries: Vec<Entry>) -> Matrix {
        entries.retain(|entry| entry.change != Change::UNKNOWN);
        entries
            .sort_unstable_by_key(|entry| (entry.to, entry.from, std::cmp::Reverse(entry.change)));
        entries.dedup_by_key(|entry| (entry.to, entry.from));
        entries.shrink_to_fit();
        Matrix(entries)
    }

    pub fn entries(&self) -> &[Entry] {
        &self.0
    }

    /// The entries for the callee's position `to`.
    pub fn row(&self, to: u32) -> impl Iterator<Item = &Entry> {
        let rest = &self.0[self.0.partition_point(|entry| entry.to < to)..];
        rest.iter().take_while(move |entry| entry.to == to)
    }

    /// This call, and then `next`: sums along a path, and the best of all paths.
    pub fn then(&self, next: &Matrix) -> Matrix {
        let paths = next.0.iter().flat_map(|second| {
            self.row(second.from).map(|first| Entry {
                to: second.to,
                from: first.from,
                change: first.change.then(second.change),
            })
        });
        Matrix::from_entries(paths.collect())
    }

    /// What becomes of the argument at `position` in its own place.
    pub fn diagonal(&self, position: u32) -> Change {
        self.row(position).find(|it| it.from == position).map_or(Change::UNKNOWN, |it| it.change)
    }

    pub fn has_descending_cycle(&self) -> bool {
        let mut power = self.clone();
        (0..self.0.len()).any(|_| {
            let descends = power.0.iter().any(|it| it.to == it.from && it.change > Change::SAME);
            power = power.then(self);
            descends
        })
    }
}
