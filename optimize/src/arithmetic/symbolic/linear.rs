//! Refutes inequalities by Fourier-Motzkin elimination over the integers.
//!
//! Each product of factors counts as a variable of its own. What ties `x * y` to `x` and `y` is
//! the product of two inequalities, which is added when it brings no new variable.
//!
//! Leaving an inequality out is always sound, and is the answer to overflow.

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Budget, Factor, Polynomial};

/// Elimination gives up when it has made this many inequalities at once.
const MOST_ROWS: usize = 200;
/// The largest total [`Polynomial::size`] that is attempted.
const LARGEST_SYSTEM: usize = 2_000;

/// The coefficients of a sum that is at least 0, with the constant first.
type Row = Vec<i128>;

/// Whether no integers make all of these at least 0. `false` means only that it is not shown.
pub fn is_infeasible(inequalities: &[Polynomial], budget: &Budget) -> bool {
    let size: usize = inequalities.iter().map(Polynomial::size).sum();
    if !budget.spend(size / 16) || size > LARGEST_SYSTEM {
        return false;
    }
    let columns = Columns::of(inequalities);
    let mut rows: Vec<Row> = inequalities.iter().filter_map(|fact| columns.row(fact)).collect();
    if columns.products.iter().any(|product| product.len() > 1) {
        rows.extend(columns.products_of(&rows));
    }
    loop {
        if !budget.spend(1 + rows.len() / 2) {
            return false;
        }
        rows.iter_mut().for_each(|row| tighten(row));
        if rows.iter().any(|row| columns.is_absurd(row)) {
            return true;
        }
        rows.retain(|row| !columns.is_trivial(row));
        // Of parallel inequalities, the one with the least constant implies the others.
        rows.sort_by(|left, right| left[1..].cmp(&right[1..]).then(left[0].cmp(&right[0])));
        rows.dedup_by(|later, first| later[1..] == first[1..]);
        match cheapest_column(&rows) {
            Some(column) if rows.len() <= MOST_ROWS => {
                rows = eliminate(rows, column, columns.is_natural[column]);
            }
            _ => return false,
        }
    }
}

struct Columns<'a> {
    /// The empty product comes first.
    products: Vec<&'a [Factor]>,
    /// Such a variable is at least 0 without a row that says so.
    is_natural: Vec<bool>,
}

impl<'a> Columns<'a> {
    fn of(inequalities: &'a [Polynomial]) -> Self {
        let mut products: Vec<&[Factor]> = vec![&[]];
        for term in inequalities.iter().flat_map(Polynomial::terms) {
            for product in term.factors.chunks(1).chain([&term.factors[..]]) {
                if !products.contains(&product) {
                    products.push(product);
                }
            }
        }
        let is_natural = products.iter().map(|of| of.iter().all(Factor::is_plainly_natural));
        Columns { is_natural: is_natural.collect(), products }
    }

    fn position(&self, product: &[Factor]) -> Option<usize> {
        self.products.iter().position(|known| *known == product)
    }

    fn row(&self, inequality: &Polynomial) -> Option<Row> {
        let mut row = vec![0; self.products.len()];
        for term in inequality.terms() {
            row[self.position(&term.factors)?] = fitting(term.coefficient.to_i128())?;
        }
        Some(row)
    }

    fn is_trivial(&self, row: &Row) -> bool {
        row.iter()
            .zip(&self.is_natural)
            .all(|(&entry, &natural)| entry == 0 || entry > 0 && natural)
    }

    fn is_absurd(&self, row: &Row) -> bool {
        let mut entries = row.iter().zip(&self.is_natural);
        row[0] < 0 && entries.all(|(&entry, &natural)| entry == 0 || entry < 0 && natural)
    }

    /// The products of two inequalities that need no further column.
    fn products_of(&self, rows: &[Row]) -> Vec<Row> {
        let width = self.products.len();
        let naturals = (1..width).filter(|&column| self.is_natural[column]);
        let entries = |row: &Row| row.iter().copied().enumerate().filter(|e| e.1 != 0).collect();
        let sparse: Vec<Vec<(usize, i128)>> =
            naturals.map(|column| vec![(column, 1)]).chain(rows.iter().map(entries)).collect();
        let table = self.multiplication_table();
        let multiply = |left: &[(usize, i128)], right: &[(usize, i128)]| {
            let pairs = || left.iter().flat_map(|l| right.iter().map(move |r| (l, r)));
            pairs().try_for_each(|(l, r)| table[l.0][r.0].map(drop))?;
            let mut row = vec![0i128; width];
            for (l, r) in pairs() {
                let entry = &mut row[table[l.0][r.0]?];
                *entry = fitting(entry.checked_add(l.1.checked_mul(r.1)?))?;
            }
            Some(row)
        };
        let pairs = (0..sparse.len()).flat_map(|left| (0..=left).map(move |right| (left, right)));
        pairs.filter_map(|(left, right)| multiply(&sparse[left], &sparse[right])).collect()
    }

    /// The column of the product of two columns, where one is a constant or a single factor.
    fn multiplication_table(&self) -> Vec<Vec<Option<usize>>> {
        let width = self.products.len();
        let mut table = vec![vec![None; width]; width];
        for (column, product) in self.products.iter().enumerate() {
            (table[0][column], table[column][0]) = (Some(column), Some(column));
            for split in 0..product.len() {
                let rest = [&product[..split], &product[split + 1..]].concat();
                let parts = self.position(&product[split..=split]).zip(self.position(&rest));
                if let Some((one, other)) = parts {
                    (table[one][other], table[other][one]) = (Some(column), Some(column));
                }
            }
        }
        table
    }
}

/// Entries must have a negation.
fn fitting(entry: Option<i128>) -> Option<i128> {
    entry.filter(|&entry| entry != i128::MIN)
}

/// Divides by the common factor of the variables. Rounding the constant down is what makes
/// `2x >= 1` into `x >= 1`.
fn tighten(row: &mut [i128]) {
    if row[1..].iter().any(|entry| entry.abs() == 1) {
        return;
    }
    let common = row[1..].iter().fold(0, |gcd, entry| entry.gcd(&gcd));
    if common > 1 {
        row.iter_mut().for_each(|entry| *entry = entry.div_euclid(common));
    }
}

/// Prefers a variable whose elimination is exact over the integers, then one that adds few rows.
fn cheapest_column(rows: &[Row]) -> Option<usize> {
    let cost = |column: usize| {
        let count = |test: fn(i128) -> bool| rows.iter().filter(|row| test(row[column])).count();
        let (lower, upper) = (count(|entry| entry > 0), count(|entry| entry < 0));
        let is_inexact = count(|entry| entry > 1) > 0 && count(|entry| entry < -1) > 0;
        (lower + upper > 0).then_some((is_inexact, lower * upper, column))
    };
    Some((1..rows.first()?.len()).filter_map(cost).min()?.2)
}

/// Combines each lower bound on a variable with each upper bound.
fn eliminate(rows: Vec<Row>, column: usize, is_natural: bool) -> Vec<Row> {
    let (bounds, mut others): (Vec<Row>, Vec<Row>) = rows.into_iter().partition(|r| r[column] != 0);
    let (lowers, uppers): (Vec<Row>, Vec<Row>) = bounds.into_iter().partition(|r| r[column] > 0);
    for mut upper in uppers {
        others.extend(lowers.iter().filter_map(|lower| {
            let combine = |(from_lower, from_upper): (&i128, &i128)| {
                let scaled = from_lower.checked_mul(-upper[column])?;
                fitting(scaled.checked_add(from_upper.checked_mul(lower[column])?))
            };
            lower.iter().zip(&upper).map(combine).collect::<Option<Row>>()
        }));
        if is_natural {
            upper[column] = 0;
            others.push(upper);
        }
    }
    others
}
