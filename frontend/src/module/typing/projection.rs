//! `fields`: a projection is a function that matches on its constructor.
//!
//! ```text
//! fun tail : {A : Set} {i : Size} -> Stream @($i) A -> Stream @i A { tail (next _ xs) = xs }
//! ```

use std::rc::Rc;

use super::data::size_binder;
use crate::module::evaluation::{Head, Kind, Value};
use crate::module::explicit::Draft;
use crate::module::globals::{ConstructorId, DataId};
use crate::module::messages::TypeError;
use crate::module::scope::Meaning;
use crate::module::sizes::{Constraints, Member, Origin, Signature, Size};
use crate::module::surface::Name;
use crate::module::term::{Binder, Clause, Level, Mode, Passing, Pattern, Term};
use crate::module::{Elaborator, Result};

impl Elaborator {
    pub(super) fn projection(&mut self, data: DataId, name: &Name) -> Result<()> {
        let globals = &self.evaluator.globals;
        let position_in = |it: &ConstructorId| {
            globals.constructors[*it].fields().iter().position(|it| it.0.name == name.text)
        };
        let found = globals.data_types[data]
            .constructors
            .iter()
            .find_map(|it| Some((*it, position_in(it)?)));
        let (constructor, position) =
            found.ok_or_else(|| TypeError::UnknownField { name: &name.text }.at(name.span))?;
        let (is_sized, fields) =
            (globals.data_types[data].is_sized(), globals.constructors[constructor].fields());
        let ty = self.unit(name.span, |this| {
            let ty = this
                .projection_type(constructor, position)
                .ok_or_else(|| TypeError::HiddenDependency { name: &name.text }.at(name.span))?;
            this.zonk(Level(0), &ty)
        })?;

        let mut constraints = Constraints::default();
        let size = is_sized.then(|| constraints.bind(&mut None, None, Origin::Signature));
        let mut patterns: Vec<(Passing, Pattern)> = Vec::new();
        for (binder, _) in ty.telescope().0.iter().take_while(|it| it.0.passing != Passing::PLAIN) {
            let size = size.filter(|_| binder.passing.mode == Mode::Size);
            patterns.push((
                binder.passing,
                size.map_or_else(|| Pattern::Variable(binder.name.clone()), Pattern::Size),
            ));
        }
        let field = Level((patterns.len() - usize::from(is_sized) + position) as u32);
        let variables =
            fields.iter().map(|it| (it.0.passing, Pattern::Variable(it.0.name.clone())));
        patterns
            .push((Passing::PLAIN, Pattern::Constructor(constructor, None, variables.collect())));
        let clause =
            Clause { span: name.span, patterns, body: Some(Rc::new(Term::Variable(field))) };

        let signature = Signature {
            ty,
            names: size.iter().map(|_| None).collect(),
            slots: Vec::new(),
            produces: None,
        };
        let id = self.add_function(name, false, &signature);
        self.declare(name, Meaning::Function(id))?;
        let member = Member { constraints, variables: signature.names.len(), slots: Vec::new() };
        self.submit_functions(
            &[Draft { id, ty: signature.ty, clauses: vec![clause] }],
            &[member],
            None,
        )
    }

    /// The parameters, the size and the fields that the indices mention are hidden arguments. Any
    /// other field that the type mentions must be a projection already.
    fn projection_type(&mut self, constructor: ConstructorId, position: usize) -> Option<Rc<Term>> {
        let globals = &self.evaluator.globals;
        let (id, (_, target)) = (
            globals.constructors[constructor].data,
            globals.constructors[constructor].ty.telescope(),
        );
        let (is_sized, has_visible_size) =
            (globals.data_types[id].is_sized(), globals.data_types[id].has_visible_size);
        let (context, mut binders) = self.parameter_context(id);
        binders.iter_mut().for_each(|it| it.0.passing = Passing::HIDDEN);
        let parameters: Vec<Value> =
            (0..context.depth.0).map(|it| Value::variable(Level(it))).collect();
        let indexed = |field: usize| target.mentions(context.depth.plus(field as u32));
        let field_count = self.evaluator.globals.constructors[constructor].fields().len();
        let whole = context.depth.plus((0..field_count).filter(|it| indexed(*it)).count() as u32);

        let size = Value::new(Kind::Size(Size::variable(0)));
        let mut arguments: Vec<(Passing, Value)> =
            (0..whole.0).map(|it| (Passing::HIDDEN, Value::variable(Level(it)))).collect();
        arguments.extend(
            is_sized.then_some((Passing { is_hidden: !has_visible_size, mode: Mode::Size }, size)),
        );
        arguments.push((Passing::PLAIN, Value::variable(whole)));

        let (mut ty, mut result) =
            (self.constructor_type(constructor, &parameters, Size::variable(0)), None);
        if let Kind::ForallSize(_, _, rest) = ty.kind() {
            ty = rest.clone();
        }
        for field in 0..field_count {
            let Kind::Pi(binder, domain, rest) = ty.kind() else { return None };
            result = result.or((field == position).then(|| domain.clone()));
            let depth = Level(binders.len() as u32);
            let earlier = self.scope.rival(&binder.name, false).filter(|_| field < position);
            let value = match earlier {
                _ if indexed(field) => {
                    binders.push((
                        Binder::new(binder.name.clone(), Passing::HIDDEN),
                        self.evaluator.quote(depth, domain),
                    ));
                    Value::variable(depth)
                }
                Some(Meaning::Function(it))
                    if self.evaluator.globals.functions[it].span.start
                        > self.evaluator.globals.data_types[id].span.start =>
                {
                    Value::new(Kind::Applied(Head::Function(it), arguments.clone()))
                }
                _ => Value::unknown(),
            };
            ty = self.evaluator.instantiate(rest, value);
        }
        binders.extend(is_sized.then(|| size_binder(!has_visible_size)));
        binders.push((Binder::new("x", Passing::PLAIN), self.evaluator.quote(whole, &ty)));
        let ty = Term::pis(binders, self.evaluator.quote(whole.plus(1), &result?));
        let mut is_known = true;
        ty.for_each(&mut |term| is_known &= !matches!(term, Term::Unknown));
        is_known.then_some(ty)
    }
}
