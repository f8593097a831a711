//! An index that moves by a constant, as the `n` of `Fin n` does from each successor to the next.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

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
    /// What lies under so many successors of this number, which is still being computed.
    Under(DataId, Value),
    /// A size without its constant.
    Size(Sum),
}

impl Drift {
    /// How often the move keeps to the indices that `from` and `to` stand for, if not for ever.
    pub fn most_times(&self) -> Option<BigUint> {
        let room = self.height.clone().max(MARGIN.into()) - MARGIN;
        (self.stride.is_negative() || room.is_zero()).then(|| room / self.stride.magnitude())
    }

    pub fn after(&self, semantics: &mut Semantics, times: &BigUint) -> Value {
        let distance = times * self.stride.magnitude();
        let offset = || {
            if self.stride.is_negative() {
                &self.height - &distance
            } else {
                &self.height + &distance
            }
        };
        match &self.base {
            Base::Zero(data) => Value::numeral(*data, offset()),
            Base::Under(_, index) => semantics.peel(index, distance.to_u64().unwrap_or(u64::MAX)).0,
            Base::Size(sum) => Sum { offset: offset(), ..sum.clone() }.value(),
        }
    }
}

impl Semantics {
    /// The move from `earlier` to `index`, if they are numbers or sizes and a little apart.
    /// It is wanted up to `times` times.
    pub fn drift(&mut self, earlier: &Value, index: &Value, times: &BigUint) -> Option<Drift> {
        let (base, height, stride) = match (self.height_of(earlier), self.height_of(index)) {
            (Some((_, before)), Some((base, height))) => {
                (base, height.clone(), BigInt::from(height) - BigInt::from(before))
            }
            _ => self.computed_drift(earlier, index, times)?,
        };
        let length = u32::try_from(stride.magnitude())
            .ok()
            .filter(|it| (1..=LONGEST_STRIDE).contains(it))?;
        let variable = self.variable_like(&base)?;
        let [low, high] = [MARGIN, MARGIN + length]
            .map(|count| (0..count).fold(variable.clone(), |inner, _| self.above(&base, inner)));
        let (from, to) = if stride.is_negative() { (high, low) } else { (low, high) };
        Some(Drift { from, to, base, height, stride })
    }

    /// An `index` that lies under a few successors of `earlier` is computed as far as it will be needed.
    fn computed_drift(
        &mut self,
        earlier: &Value,
        index: &Value,
        times: &BigUint,
    ) -> Option<(Base, BigUint, BigInt)> {
        let index = self.whnf(index);
        let data = self.program[self.builder(&index)?].data;
        let stride = (1..=MARGIN).find(|count| self.peel(earlier, (*count).into()).0.is(&index))?;
        let (_, height) = self.peel(&index, (times * stride + MARGIN).to_u64().unwrap_or(u64::MAX));
        Some((Base::Under(data, index), height.into(), -BigInt::from(stride)))
    }

    /// Takes up to `most` successors off `number`, but none off a numeral. Also returns how many.
    fn peel(&mut self, number: &Value, most: u64) -> (Value, u64) {
        let (mut rest, mut count) = (self.whnf(number), 0);
        while count < most
            && let (Kind::Construct(..), Some(predecessor)) = (rest.kind(), self.predecessor(&rest))
            && self.budget.spend(1)
        {
            (rest, count) = (self.whnf(&predecessor), count + 1);
        }
        (rest, count)
    }

    fn height_of(&mut self, index: &Value) -> Option<(Base, BigUint)> {
        let (rest, peeled) = self.peel(index, LONGEST_STRIDE.into());
        match rest.kind() {
            Kind::Numeral(data, number) => Some((Base::Zero(*data), number + peeled)),
            Kind::Size(_) => {
                let sum = self.size(&rest).as_sum()?.clone();
                Some((Base::Size(sum.clone()), sum.offset))
            }
            Kind::Construct(id, _) if self.predecessor(&rest).is_none() => {
                let data = self.program[*id].data;
                self.program[data].number.map(|_| (Base::Zero(data), peeled.into()))
            }
            _ => None,
        }
    }

    /// A variable that stands for any value above `base`. There is none for a number whose own
    /// type is indexed, since its predecessors have other types.
    fn variable_like(&mut self, base: &Base) -> Option<Value> {
        let ty = match base {
            Base::Zero(data) | Base::Under(data, _) => {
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
        let (Base::Zero(data) | Base::Under(data, _)) = base else { return value.successor() };
        let (successor, mut arguments) = self.open_numeral(*data, &1u8.into());
        let kept = self.program[successor].arguments.iter().position(|it| it.mode.is_kept());
        arguments[kept.expect("a successor has a predecessor")] = value;
        Value::new(Kind::Construct(successor, arguments.into()))
    }
}
