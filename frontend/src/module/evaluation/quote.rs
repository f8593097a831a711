//! From values back to terms, possibly into the smaller context of a metavariable.

use std::rc::Rc;

use super::value::Case;
use super::{Closure, Definitions, Environment, Evaluator, Head, Kind, MetaId, Role, Spine, Value};
use crate::module::globals::{DataId, DataType};
use crate::module::sizes::Size;
use crate::module::term::{Clause, Level, Passing, Pattern, Term};

/// A partial map from the variables of a value to those of the term that is made of it.
pub struct Renaming {
    pub definitions: Definitions,
    /// The variables below this level keep their place.
    pub shared: Level,
    pub moved: Vec<(Level, Level)>,
    /// The depths of the two contexts.
    pub source: Level,
    pub target: Level,
    /// The metavariable that is being solved, which must not occur.
    pub solving: Option<MetaId>,
}

/// Why a value has no counterpart in the other context.
pub enum Obstacle {
    Occurs,
    Escapes(Level),
    /// It may have one once these are solved.
    Blocked(Vec<MetaId>),
}

/// Where a sized type stands in a type that varies with it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Whole,
    /// Under `++` parameters.
    Inside,
    /// Also right of arrows.
    Codomain,
    /// Also left of one.
    Domain,
}

type Quoted = Result<Rc<Term>, Obstacle>;
type ChooseSize<'a> = dyn FnMut(DataId, &DataType, &Size, Place) -> Option<Size> + 'a;

impl Renaming {
    pub fn identity(depth: Level, definitions: Definitions) -> Renaming {
        Renaming {
            definitions,
            shared: depth,
            moved: Vec::new(),
            source: depth,
            target: depth,
            solving: None,
        }
    }

    fn get(&self, level: Level) -> Option<Level> {
        match level.0.checked_sub(self.source.0) {
            Some(inner) => Some(self.target.plus(inner)),
            None => self
                .moved
                .iter()
                .rfind(|it| it.0 == level)
                .map(|it| it.1)
                .or((level < self.shared).then_some(level)),
        }
    }
}

impl Evaluator {
    /// Reads a value back where it is. That fails only when the budget has run out.
    pub fn quote(&mut self, depth: Level, value: &Value) -> Rc<Term> {
        let renaming = Renaming::identity(depth, Definitions::default());
        self.rename(&renaming, 0, value).unwrap_or_else(|_| Rc::new(Term::Unknown))
    }

    /// Reads back a value that lies under so many more `binders`. A definition is unfolded only if
    /// it stands in the way.
    pub fn rename(&mut self, renaming: &Renaming, binders: u32, value: &Value) -> Quoted {
        if !self.step() {
            return Err(Obstacle::Occurs);
        }
        let value = self.resolve(value);
        let term = match value.kind() {
            Kind::Applied(head, spine) => {
                let obstacle = match self.rename_applied(renaming, binders, head, spine) {
                    Ok(term) => return Ok(term),
                    Err(obstacle) => obstacle,
                };
                let (reduct, mut blockers) = self.whnf_or_blocked(&renaming.definitions, &value);
                return match obstacle {
                    _ if !reduct.is(&value) => self.rename(renaming, binders, &reduct),
                    _ if blockers.is_empty() => Err(obstacle),
                    Obstacle::Occurs if value.as_meta().map(|it| it.0) == renaming.solving => {
                        Err(obstacle)
                    }
                    Obstacle::Blocked(more) => Err(Obstacle::Blocked({
                        blockers.extend(more);
                        blockers
                    })),
                    _ => Err(Obstacle::Blocked(blockers)),
                };
            }
            Kind::Lambda(binder, body) => {
                let body = self.open(renaming, binders, body);
                Term::Lambda(binder.clone(), self.rename(renaming, binders + 1, &body)?)
            }
            Kind::Pi(binder, domain, body) => {
                let domain = self.rename(renaming, binders, domain)?;
                let body = self.open(renaming, binders, body);
                Term::Pi(binder.clone(), domain, self.rename(renaming, binders + 1, &body)?)
            }
            Kind::ForallSize(binder, size, body) => Term::ForallSize(
                binder.clone(),
                size.clone(),
                self.rename(renaming, binders, body)?,
            ),
            Kind::Set(level) => Term::Set(*level),
            Kind::Numeral(data, number, size) => Term::Numeral(*data, number.clone(), size.clone()),
            Kind::Size(size) => Term::Size(size.clone()),
        };
        Ok(Rc::new(term))
    }

    fn open(&mut self, renaming: &Renaming, binders: u32, body: &Closure) -> Value {
        self.instantiate(body, Value::variable(renaming.source.plus(binders)))
    }

    fn rename_applied(
        &mut self,
        renaming: &Renaming,
        binders: u32,
        head: &Head,
        spine: &Spine,
    ) -> Quoted {
        let head = match head {
            Head::Variable(level) => {
                Term::Variable(renaming.get(*level).ok_or(Obstacle::Escapes(*level))?)
            }
            Head::Meta(meta, environment) => {
                self.rename_meta(renaming, binders, *meta, environment)?
            }
            Head::Function(id) => Term::Function(*id),
            Head::Data(id, size) => Term::Data(*id, size.clone()),
            Head::Constructor(id) => Term::Constructor(*id),
            Head::Case(case) => self.rename_case(renaming, binders, case)?,
            Head::Unknown => Term::Unknown,
        };
        let arguments =
            spine.iter().map(|(passing, it)| Ok((*passing, self.rename(renaming, binders, it)?)));
        Ok(Term::apply(Rc::new(head), arguments.collect::<Result<_, _>>()?))
    }

    /// A metavariable that sees more variables than the one being solved is pruned.
    fn rename_meta(
        &mut self,
        renaming: &Renaming,
        binders: u32,
        meta: MetaId,
        environment: &Environment,
    ) -> Result<Term, Obstacle> {
        if renaming.solving == Some(meta) {
            return Err(Obstacle::Occurs);
        }
        let shared = environment.unchanged().min(renaming.shared);
        let mut terms = Vec::new();
        for value in environment.values_from(shared) {
            let pruner = renaming.solving.filter(|_| self.metas[meta].role != Role::Placeholder);
            match (self.rename(renaming, binders, &value), pruner) {
                (Ok(term), _) if pruner.is_none() || !self.has_placeholder(&term) => {
                    terms.push(term)
                }
                (_, Some(outer)) => {
                    self.metas.restrict(
                        meta,
                        shared.plus(terms.len() as u32),
                        self.metas[outer].sizes,
                    );
                    break;
                }
                (_, None) => return Err(Obstacle::Blocked(vec![meta])),
            }
        }
        Ok(match self.metas[meta].solution.as_deref() {
            Some(Term::Meta(narrower, ..)) => Term::Meta(*narrower, shared, terms),
            _ => Term::Meta(meta, shared, terms),
        })
    }

    /// Such as a `let`'s value that is not checked yet. Its own types must not come to mention it.
    fn has_placeholder(&self, term: &Term) -> bool {
        let mut is_found = false;
        term.for_each(&mut |part| {
            is_found |=
                matches!(part, Term::Meta(it, ..) if self.metas[*it].role == Role::Placeholder)
        });
        is_found
    }

    fn rename_case(
        &mut self,
        renaming: &Renaming,
        binders: u32,
        case: &Case,
    ) -> Result<Term, Obstacle> {
        let scrutinee = self.rename(renaming, binders, &case.scrutinee)?;
        let mut branches = Vec::new();
        for branch in case.branches.iter() {
            let body = self.open_branch(&case.environment, branch, renaming.source.plus(binders));
            let body =
                body.map(|it| self.rename(renaming, binders + branch.width(), &it)).transpose()?;
            let mut patterns = branch.patterns.clone();
            if case.environment.sizes.is_some() {
                forget_sizes(&mut patterns);
            }
            branches.push(Clause { span: branch.span, patterns, body });
        }
        Ok(Term::Case(case.mode, scrutinee, branches.into()))
    }

    /// The body of a branch, with the variables from `depth` on for those of its pattern.
    pub fn open_branch(
        &mut self,
        environment: &Environment,
        branch: &Clause,
        depth: Level,
    ) -> Option<Value> {
        let mut environment = environment.clone();
        (0..branch.width()).for_each(|it| environment.push(Value::variable(depth.plus(it))));
        Some(self.eval(&environment, branch.body.as_ref()?))
    }

    /// Reads back a type, and lets `choose` replace the size of each sized type that it varies with.
    /// A synonym is unfolded only if that happens inside it.
    pub fn resize(&mut self, renaming: &Renaming, ty: &Value, choose: &mut ChooseSize) -> Quoted {
        Ok(self.resize_at(renaming, 0, ty, Place::Whole, choose)?.0)
    }

    fn resize_at(
        &mut self,
        renaming: &Renaming,
        binders: u32,
        ty: &Value,
        place: Place,
        choose: &mut ChooseSize,
    ) -> Result<(Rc<Term>, bool), Obstacle> {
        let ty = self.resolve(ty);
        let reduct = self.whnf(&renaming.definitions, &ty);
        let (term, has_changed) = match reduct.kind() {
            Kind::Pi(binder, domain, body) if self.step() => {
                let domain = self.resize_at(renaming, binders, domain, Place::Domain, choose)?;
                let body = self.open(renaming, binders, body);
                let body = self.resize_at(
                    renaming,
                    binders + 1,
                    &body,
                    place.max(Place::Codomain),
                    choose,
                )?;
                (Rc::new(Term::Pi(binder.clone(), domain.0, body.0)), domain.1 || body.1)
            }
            Kind::Applied(Head::Data(id, size), spine) if self.step() => {
                let chosen = size
                    .as_ref()
                    .and_then(|it| choose(*id, &self.globals.data_types[*id], it, place));
                let mut has_changed = chosen.is_some();
                let mut arguments = Vec::new();
                for (position, (passing, argument)) in spine.iter().enumerate() {
                    let (argument, inner) =
                        match self.globals.data_types[*id].positive.get(position) {
                            Some(true) => self.resize_at(
                                renaming,
                                binders,
                                argument,
                                place.max(Place::Inside),
                                choose,
                            )?,
                            _ => (self.rename(renaming, binders, argument)?, false),
                        };
                    has_changed |= inner;
                    arguments.push((*passing, argument));
                }
                (
                    Term::apply(Rc::new(Term::Data(*id, chosen.or(size.clone()))), arguments),
                    has_changed,
                )
            }
            _ => return Ok((self.rename(renaming, binders, &ty)?, false)),
        };
        let is_synonym = !has_changed && !reduct.is(&ty);
        Ok((if is_synonym { self.rename(renaming, binders, &ty)? } else { term }, has_changed))
    }
}

/// The sizes in the body of a global have become `#`, and its names for them mean nothing here.
fn forget_sizes(patterns: &mut [(Passing, Pattern)]) {
    for (_, pattern) in patterns {
        let mut pattern = pattern;
        while let Pattern::Named(_, inner) = pattern {
            pattern = inner;
        }
        match pattern {
            Pattern::Constructor(_, size, fields) => {
                *size = None;
                forget_sizes(fields);
            }
            Pattern::Numeral(_, _, size) => *size = None,
            _ => {}
        }
    }
}
