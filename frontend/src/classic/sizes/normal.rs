//! Normal forms of sizes.
//!
//! A size is `#`, or a maximum of sums. `#` absorbs `$`, `+` and `max`; `$` and `+` distribute over
//! `max`. Constants and repeated atoms are counted in big numbers, so a size costs its digits.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::classic::evaluation::{Kind, Semantics, SizeForm, Value};

#[derive(Clone)]
pub enum NormalSize {
    Infinite,
    /// Never empty.
    Max(Vec<Sum>),
}

/// `k1 * a1 + ... + kn * an + offset`, where the atoms are distinct variables or stuck calls.
#[derive(Clone, Default)]
pub struct Sum {
    pub atoms: Vec<(Value, BigUint)>,
    pub offset: BigUint,
}

impl Sum {
    /// The atom, if there is just one, taken once.
    pub fn only_atom(&self) -> Option<&Value> {
        match &self.atoms[..] {
            [(atom, count)] if count.is_one() => Some(atom),
            _ => None,
        }
    }

    pub fn value(&self) -> Value {
        let atoms = self.atoms.iter().map(|(atom, count)| match count.is_one() {
            true => atom.clone(),
            false => Value::size(SizeForm::Times(count.clone(), atom.clone())),
        });
        let plus = |left, right| Value::size(SizeForm::Plus(left, right));
        let constant = Value::size(SizeForm::Constant(self.offset.clone()));
        match (atoms.reduce(plus), u8::try_from(&self.offset)) {
            (None, _) => constant,
            (Some(sum), Ok(few @ 0..=4)) => (0..few).fold(sum, |sum, _| sum.successor()),
            (Some(sum), _) => plus(sum, constant),
        }
    }
}

impl NormalSize {
    pub fn sums(&self) -> &[Sum] {
        match self {
            NormalSize::Infinite => &[],
            NormalSize::Max(sums) => sums,
        }
    }

    pub fn as_sum(&self) -> Option<&Sum> {
        match self.sums() {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The variable or stuck call that this size is, with nothing added.
    pub fn as_atom(&self) -> Option<&Value> {
        self.as_sum().filter(|sum| sum.offset.is_zero())?.only_atom()
    }

    pub fn as_constant(&self) -> Option<&BigUint> {
        self.as_sum().filter(|sum| sum.atoms.is_empty()).map(|sum| &sum.offset)
    }

    pub fn is_zero(&self) -> bool {
        self.as_constant().is_some_and(Zero::is_zero)
    }

    pub fn is_infinite(&self) -> bool {
        matches!(self, NormalSize::Infinite)
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Value> {
        self.sums().iter().flat_map(|sum| sum.atoms.iter().map(|(atom, _)| atom))
    }

    /// The size that gives this one when `amount` is added, if that is evident.
    pub fn minus(&self, amount: &BigUint) -> Option<NormalSize> {
        let mut result = self.clone();
        if let NormalSize::Max(sums) = &mut result {
            for sum in sums {
                sum.offset = (sum.offset >= *amount).then(|| &sum.offset - amount)?;
            }
        }
        Some(result)
    }

    pub fn predecessor(&self) -> Option<NormalSize> {
        self.minus(&BigUint::one())
    }

    pub fn value(&self) -> Value {
        match self.sums() {
            [] => Value::size(SizeForm::Infinity),
            [only] => only.value(),
            sums => Value::size(SizeForm::Max(sums.iter().map(Sum::value).collect())),
        }
    }
}

impl Semantics {
    pub fn size(&mut self, value: &Value) -> NormalSize {
        let value = self.force(value);
        let constant = |offset| NormalSize::Max(vec![Sum { atoms: Vec::new(), offset }]);
        let value = if self.budget.spend(1) { value } else { Value::new(Kind::Unknown) };
        let Kind::Size(form) = value.kind() else {
            let atoms = vec![(value, BigUint::one())];
            return NormalSize::Max(vec![Sum { atoms, offset: BigUint::zero() }]);
        };
        match &**form {
            SizeForm::Infinity => NormalSize::Infinite,
            SizeForm::Constant(number) => constant(number.clone()),
            SizeForm::Times(factor, _) if factor.is_zero() => constant(BigUint::zero()),
            SizeForm::Successor(inner) => self.map_sums(inner, |sum| sum.offset += 1u8),
            SizeForm::Times(factor, inner) => self.map_sums(inner, |sum| {
                sum.offset *= factor;
                sum.atoms.iter_mut().for_each(|(_, count)| *count *= factor);
            }),
            SizeForm::Plus(left, right) => {
                let (left, right) = (self.size(left), self.size(right));
                self.add_sizes(&left, &right)
            }
            SizeForm::Max(members) => {
                let mut sums = Vec::new();
                for member in members {
                    let NormalSize::Max(more) = self.size(member) else {
                        return NormalSize::Infinite;
                    };
                    more.into_iter().for_each(|sum| self.insert_sum(&mut sums, sum));
                }
                NormalSize::Max(sums)
            }
        }
    }

    fn map_sums(&mut self, value: &Value, change: impl Fn(&mut Sum)) -> NormalSize {
        let mut size = self.size(value);
        if let NormalSize::Max(sums) = &mut size {
            sums.iter_mut().for_each(change);
        }
        size
    }

    fn add_sizes(&mut self, left: &NormalSize, right: &NormalSize) -> NormalSize {
        if left.is_infinite() || right.is_infinite() {
            return NormalSize::Infinite;
        }
        let mut sums = Vec::new();
        for (first, second) in
            left.sums().iter().flat_map(|first| right.sums().iter().map(move |it| (first, it)))
        {
            let mut sum = first.clone();
            sum.offset += &second.offset;
            for (atom, count) in &second.atoms {
                match self.find_atom(&sum, atom) {
                    Some(position) => sum.atoms[position].1 += count,
                    None => sum.atoms.push((atom.clone(), count.clone())),
                }
            }
            self.insert_sum(&mut sums, sum);
            if !self.budget.spend(1) {
                break;
            }
        }
        NormalSize::Max(sums)
    }

    /// Adds a member to a maximum, keeping only the greater of two that differ by a constant.
    pub fn insert_sum(&mut self, sums: &mut Vec<Sum>, new: Sum) {
        for old in sums.iter_mut() {
            let (only_old, only_new) = self.cancel(old, &new);
            if only_old.atoms.is_empty() && only_new.atoms.is_empty() {
                old.offset = old.offset.clone().max(new.offset);
                return;
            }
        }
        let is_zero = |sum: &Sum| sum.atoms.is_empty() && sum.offset.is_zero();
        if sums.is_empty() || !is_zero(&new) {
            sums.retain(|old| !is_zero(old));
            sums.push(new);
        }
    }

    fn find_atom(&mut self, sum: &Sum, atom: &Value) -> Option<usize> {
        self.budget.spend(sum.atoms.len() as u64);
        sum.atoms.iter().position(|(other, _)| self.comparing(|it| it.are_same_stuck(other, atom)))
    }

    /// Both sums without the atoms that they share.
    pub fn cancel(&mut self, left: &Sum, right: &Sum) -> (Sum, Sum) {
        let (mut left, mut right) = (left.clone(), right.clone());
        for (atom, count) in &mut left.atoms {
            if let Some(position) = self.find_atom(&right, atom) {
                let shared = count.clone().min(right.atoms[position].1.clone());
                *count -= &shared;
                right.atoms[position].1 -= shared;
            }
        }
        left.atoms.retain(|(_, count)| !count.is_zero());
        right.atoms.retain(|(_, count)| !count.is_zero());
        (left, right)
    }
}
