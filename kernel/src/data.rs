//! Blocks of data types: their levels, their positivity, and where their sizes occur.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Numerals;
use crate::checker::{Checker, Typed};
use crate::error::{Fault, Flaw, Result, require, well_formed};
use crate::occurrence::Atom;
use crate::sizes::Ordinal;
use crate::syntax::{
    Constructor, ConstructorId, DataId, DataKind, DataType, Domain, Name, Relevance, Term,
};
use crate::value::{Node, Value, Variable};

/// What later blocks need to know of a constructor.
pub struct Shape {
    /// For each field, whether equal constructions may be taken to agree in it.
    pub is_injective: Vec<bool>,
    /// Its one field is kept, and of its own type.
    is_successor: bool,
}

/// The variables that the constructors of a type lie under.
struct Heading<'a> {
    parameters: Vec<Value<'a>>,
    /// The `++` parameters, by their variables' ids.
    positive: FxHashMap<u64, &'a Name>,
    size: Option<&'a Variable<'a>>,
}

/// A field, or with none an index of the target.
#[derive(Clone, Copy)]
struct Site<'a> {
    constructor: &'a Name,
    field: Option<&'a Name>,
}

impl Site<'_> {
    fn misplaced_size(self) -> Fault {
        Fault::MisplacedSize { constructor: self.constructor.clone(), field: self.field.cloned() }
    }

    fn not_positive(self, culprit: &Name) -> Fault {
        let (constructor, field) = (self.constructor.clone(), self.field.cloned());
        Fault::NotPositive { constructor, field, culprit: culprit.clone() }
    }
}

impl DataType {
    /// Whether the argument in this place is a `++` parameter.
    pub(crate) fn is_positive(&self, place: usize) -> bool {
        self.parameters.get(place).is_some_and(|parameter| parameter.is_positive)
    }
}

/// `(parameters) -> (indices) -> Set level`
pub fn type_of_former(data: &DataType) -> Rc<Term> {
    let parameters = data.parameters.iter().map(|parameter| (&parameter.name, &parameter.ty));
    let binders = parameters.chain(data.indices.iter().map(|(name, ty)| (name, ty)));
    binders.rfold(Rc::new(Term::Set(data.level)), |rest, (name, ty)| {
        Rc::new(Term::Pi(name.clone(), Domain::Term(Relevance::Kept, ty.clone()), rest))
    })
}

/// Inductive data has numerals if it has no index, and no constructors but a zero and a successor.
pub fn numerals(data: &DataType, first: u32, shapes: &[Shape]) -> Option<Numerals> {
    let zero = data.constructors.iter().position(|constructor| constructor.fields.is_empty())?;
    let successor = shapes.iter().position(|shape| shape.is_successor)?;
    let id = |place| ConstructorId(first + place as u32);
    (shapes.len() == 2 && data.indices.is_empty() && data.kind != DataKind::SizedCodata)
        .then(|| Numerals { zero: id(zero), successor: id(successor) })
}

impl<'a> Checker<'a> {
    /// The types of a block are one fixed point, so they are all of one kind.
    pub fn check_data_types(
        &mut self,
        types: &'a [DataType],
        formers: &'a [Rc<Term>],
    ) -> Result<Vec<Vec<Shape>>> {
        for (data, former) in types.iter().zip(formers) {
            self.position = data.position;
            require(data.kind == types[0].kind, || Fault::MixedBlock)?;
            self.level_of(former)?;
        }
        (self.own_data_types, self.own_formers) = (types, formers);
        let ids = (self.kernel.data_types.len() as u32..).map(DataId);
        let check = |(data, id)| self.scoped(|this| this.check_data_type(id, data));
        types.iter().zip(ids).map(check).collect()
    }

    fn check_data_type(&mut self, id: DataId, data: &'a DataType) -> Result<Vec<Shape>> {
        self.position = data.position;
        let mut heading = self.bind_parameters(data)?;
        let parameters = self.environment;
        if data.kind != DataKind::Data {
            let size = self.variable(None);
            let meaning = Typed::new(self.size_value(size, 0), &Node::Blank, Relevance::Kept);
            self.bind(&self.kernel.wildcard, meaning);
            heading.size = Some(size);
        }
        let check = |constructor: &'a Constructor| {
            self.position = constructor.position;
            self.scoped(|this| {
                let fields = this.bind_fields(constructor, data.level, &heading)?;
                well_formed(constructor.indices.len() == data.indices.len(), Flaw::WrongCount)?;
                let (mut scope, mut indices) = (parameters, Vec::new());
                for (term, (_, ty)) in constructor.indices.iter().zip(&data.indices) {
                    let index = this.checked(Relevance::Kept, term, this.delay(scope, ty)?)?;
                    let site = Site { constructor: &constructor.name, field: None };
                    this.require_absent(index, &heading, site)?;
                    scope = scope.with(index, this.arena);
                    indices.push(index);
                }
                this.shape(id, constructor, &fields, indices)
            })
        };
        data.constructors.iter().map(check).collect()
    }

    /// Rule 13: a `++` parameter is a type that occurs in no other parameter's or index's type.
    /// So a larger type may be put for it without making the other arguments ill typed.
    fn bind_parameters(&mut self, data: &'a DataType) -> Result<Heading<'a>> {
        let mut heading =
            Heading { parameters: Vec::new(), positive: FxHashMap::default(), size: None };
        for parameter in &data.parameters {
            let meaning = self.assume_independent(&parameter.name, &parameter.ty, &heading)?;
            heading.parameters.push(meaning.value);
            if parameter.is_positive {
                let is_type = matches!(self.force(meaning.ty)?, Node::Set(_));
                require(is_type, || Fault::BadPositiveParameter {
                    parameter: parameter.name.clone(),
                })?;
                let variable = meaning.value.as_variable();
                heading.positive.extend(variable.map(|variable| (variable.id, &parameter.name)));
            }
        }
        self.scoped(|this| {
            let mut indices = data.indices.iter();
            indices.try_for_each(|(name, ty)| this.assume_independent(name, ty, &heading).map(drop))
        })?;
        Ok(heading)
    }

    fn assume_independent(
        &mut self,
        name: &'a Name,
        ty: &'a Term,
        heading: &Heading<'a>,
    ) -> Result<Typed<'a>> {
        let (_, meaning) = self.assume(name, ty)?;
        let found = self.find(meaning.ty, |atom| match atom {
            Atom::Variable(variable) => heading.positive.get(&variable.id),
            Atom::Data(_) => None,
        })?;
        match found {
            Some(&name) => Err(Fault::BadPositiveParameter { parameter: name.clone() }.into()),
            None => Ok(meaning),
        }
    }

    /// Rule 10: every field, also an erased or a forced one, lies in the type's own universe.
    /// Otherwise a small type holds a large one, and so contains itself.
    fn bind_fields(
        &mut self,
        constructor: &'a Constructor,
        limit: u32,
        heading: &Heading<'a>,
    ) -> Result<Vec<Typed<'a>>> {
        let mut fields = Vec::new();
        for field in &constructor.fields {
            if let Term::At(position, _) = *field.ty {
                self.position = position;
            }
            let (level, meaning) = self.assume(&field.name, &field.ty)?;
            require(level <= limit, || Fault::FieldTooLarge {
                constructor: constructor.name.clone(),
                field: field.name.clone(),
                level,
                limit,
            })?;
            let site = Site { constructor: &constructor.name, field: Some(&field.name) };
            self.require_positive(meaning.ty, heading, site)?;
            self.position = constructor.position;
            fields.push(meaning);
        }
        Ok(fields)
    }

    /// Rule 13: the block's types and the `++` parameters occur only right of arrows and in `++`
    /// parameters. The constructors are then a monotone operator on sets, which has fixed points.
    fn require_positive(
        &mut self,
        ty: Value<'a>,
        heading: &Heading<'a>,
        site: Site<'a>,
    ) -> Result<()> {
        self.step()?;
        let ty = self.force(ty)?;
        match *ty {
            Node::Pi(binder, codomain) => {
                self.require_absent(binder.domain, heading, site)?;
                let argument = self.unknown();
                let codomain = self.instantiate(codomain, argument)?;
                self.require_positive(codomain, heading, site)
            }
            Node::Data(id, size, arguments) => {
                self.require_uniform(id, size, arguments, heading, site)?;
                for (place, argument) in arguments.iter().enumerate() {
                    if self.data(id)?.is_positive(place) {
                        self.require_positive(argument, heading, site)?;
                    } else {
                        self.require_absent(argument, heading, site)?;
                    }
                }
                Ok(())
            }
            _ if ty.as_variable().is_some() => Ok(()),
            _ => self.require_absent(ty, heading, site),
        }
    }

    /// Rules 2 and 13: a type of the block occurs at the constructor's own size and parameters, and
    /// any other at `#`. Each stage is then one fixed operator applied to the one before, so the
    /// stages stop changing, and `#` closes them.
    fn require_uniform(
        &mut self,
        id: DataId,
        size: Ordinal<'a>,
        arguments: &[Value<'a>],
        heading: &Heading<'a>,
        site: Site<'a>,
    ) -> Result<()> {
        let own_size = heading.size.filter(|_| self.is_own_data(id));
        let expected = own_size.map_or(Ordinal::Infinity, |size| self.sum(size, 0));
        require(size == expected, || site.misplaced_size())?;
        if !self.is_own_data(id) {
            return Ok(());
        }
        let data = self.data(id)?;
        let mut is_uniform = data.parameters.len() <= heading.parameters.len();
        for (argument, own) in arguments.iter().zip(&heading.parameters).take(data.parameters.len())
        {
            is_uniform &= self.is_same(argument, own)?;
        }
        require(is_uniform, || Fault::OtherParameters {
            constructor: site.constructor.clone(),
            field: site.field.unwrap_or(site.constructor).clone(),
            data: data.name.clone(),
        })
    }

    /// Neither a type of the block, nor a `++` parameter, nor the size occurs in the value.
    fn require_absent(
        &mut self,
        value: Value<'a>,
        heading: &Heading<'a>,
        site: Site<'a>,
    ) -> Result<()> {
        let (accepted, own) = (self.kernel.data_types.len(), self.own_data_types);
        let fault = self.find(value, |atom| match atom {
            Atom::Variable(variable) if heading.size == Some(variable) => {
                Some(site.misplaced_size())
            }
            Atom::Variable(variable) => {
                Some(site.not_positive(heading.positive.get(&variable.id)?))
            }
            Atom::Data(id) => {
                Some(site.not_positive(&own.get((id.0 as usize).checked_sub(accepted)?)?.name))
            }
        })?;
        fault.map_or(Ok(()), |fault| Err(fault.into()))
    }

    /// Rule 11: a constructor is injective in a kept field, unless that field's type mentions an
    /// erased one that the indices leave open. Two equal constructions need not agree in that
    /// erased field, so the kept ones need not even be of one type.
    fn shape(
        &mut self,
        owner: DataId,
        constructor: &Constructor,
        fields: &[Typed<'a>],
        indices: Vec<Value<'a>>,
    ) -> Result<Shape> {
        let is_kept = |place: usize| constructor.fields[place].relevance == Relevance::Kept;
        let erased = fields.iter().enumerate().filter(|&(place, _)| !is_kept(place));
        let mut open: FxHashSet<_> =
            erased.filter_map(|(_, field)| Some(field.value.as_variable()?.id)).collect();
        self.remove_determined(&mut open, indices)?;
        let is_open =
            |atom| matches!(atom, Atom::Variable(it) if open.contains(&it.id)).then_some(());
        let mut is_injective = Vec::new();
        for (place, field) in fields.iter().enumerate() {
            is_injective.push(
                is_kept(place) && (open.is_empty() || self.find(field.ty, is_open)?.is_none()),
            );
        }
        let is_successor = match fields {
            [field] if is_kept(0) => self.instance(field.ty)?.is_some_and(|ty| ty.id == owner),
            _ => false,
        };
        Ok(Shape { is_injective, is_successor })
    }

    /// An index determines the variables that it holds under injective constructors alone.
    fn remove_determined(
        &mut self,
        open: &mut FxHashSet<u64>,
        mut indices: Vec<Value<'a>>,
    ) -> Result<()> {
        while !open.is_empty()
            && let Some(index) = indices.pop()
        {
            let index = self.reduce(index)?;
            if let Some(variable) = index.as_variable() {
                open.remove(&variable.id);
            } else if let Node::Construct(id, fields) = *index {
                self.spend(fields.len())?;
                let (owner, shape) = &self.kernel.constructors[id.0 as usize];
                if self.is_inductive(*owner)? {
                    let fields = fields.iter().zip(&shape.is_injective);
                    indices.extend(fields.filter_map(|(field, &is)| is.then_some(*field)));
                }
            }
        }
        Ok(())
    }
}
