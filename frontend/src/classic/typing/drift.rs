//! An index that moves by a constant, as the `n` of `Fin n` does from each successor to the next.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use crate::classic::evaluation::{Kind, Semantics, Value, Variable};
use crate::classic::sizes::{NormalSize, Sum};
use crate::core::DataId;

/// A constructor may look this many successors into an index, beyond those that it takes away.
const MARGIN: u32 = 8;
const LONGEST_STRIDE: u32 = 256;

pub struct Drift {
    /// The move, for an index that is a variable with at least `MARGIN` added.
    pub from: Value,
    pub to: Value,
    base: Base,
    /// How far the index now lies above its base.
    height: BigUint,
    stride: BigInt,
}

enum Base {
    Zero(DataId),
    /// A size without its constant.
    Size(Sum),
}

impl Drift {
    /// How often the move keeps to the indices that `from` and `to` stand for, if not for ever.
    pub fn most_times(&self) -> Option<BigUint> {
        let room = self.height.clone().max(MARGIN.into()) - MARGIN;
        (self.stride.is_negative() || room.is_zero()).then(|| room / self.stride.magnitude())
    }

    pub fn after(&self, times: &BigUint) -> Value {
        let distance = times * self.stride.magnitude();
        let offset = if self.stride.is_negative() {
            &self.height - distance
        } else {
            &self.height + distance
        };
        match &self.base {
            Base::Zero(data) => Value::numeral(*data, offset),
            Base::Size(sum) => Sum { offset, ..sum.clone() }.value(),
        }
    }
}

impl Semantics {
    /// The move from `earlier` to `index`, if they are numbers or sizes and a little apart.
    pub fn drift(&mut self, earlier: &Value, index: &Value) -> Option<Drift> {
        let ((_, before), (base, height)) = (self.height_of(earlier)?, self.height_of(index)?);
        let stride = BigInt::from(height.clone()) - BigInt::from(before);
        let length = u32::try_from(stride.magnitude())
            .ok()
            .filter(|it| (1..=LONGEST_STRIDE).contains(it))?;
        let variable = self.variable_like(&base)?;
        let [low, high] = [MARGIN, MARGIN + length]
            .map(|count| (0..count).fold(variable.clone(), |inner, _| self.above(&base, inner)));
        let (from, to) = if stride.is_negative() { (high, low) } else { (low, high) };
        Some(Drift { from, to, base, height, stride })
    }

    fn height_of(&mut self, index: &Value) -> Option<(Base, BigUint)> {
        let mut index = self.whnf(index);
        for peeled in 0..=LONGEST_STRIDE {
            index = match (index.kind(), self.predecessor(&index)) {
                (Kind::Numeral(data, number), _) => {
                    return Some((Base::Zero(*data), number + peeled));
                }
                (Kind::Size(_), _) => {
                    let sum = self.size(&index).as_sum()?.clone();
                    return Some((Base::Size(sum.clone()), sum.offset));
                }
                (Kind::Construct(..), Some(predecessor)) => self.whnf(&predecessor),
                (Kind::Construct(id, _), None) => {
                    let data = self.program[*id].data;
                    return self.program[data].number.map(|_| (Base::Zero(data), peeled.into()));
                }
                _ => return None,
            };
        }
        None
    }

    /// A variable that stands for any value above `base`. There is none for a number whose own
    /// type is indexed, since its predecessors have other types.
    fn variable_like(&mut self, base: &Base) -> Option<Value> {
        let ty = match base {
            Base::Zero(data) => {
                self.data(*data).polarities.is_empty().then(|| self.data_head(*data))?
            }
            Base::Size(_) => self.size_type(),
        };
        let is_finite =
            matches!(base, Base::Size(sum) if self.is_finite(&NormalSize::Max(vec![sum.clone()])));
        Some(Value::variable(Variable {
            name: "n".into(),
            ty: Some(ty),
            is_finite: is_finite.into(),
            ..Default::default()
        }))
    }

    fn above(&self, base: &Base, value: Value) -> Value {
        let Base::Zero(data) = base else { return value.successor() };
        let (successor, mut arguments) = self.open_numeral(*data, &1u8.into());
        let kept = self.program[successor].arguments.iter().position(|it| it.mode.is_kept());
        arguments[kept.expect("a successor has a predecessor")] = value;
        Value::new(Kind::Construct(successor, arguments.into()))
    }
}
