//! Useless-variable elimination (Shivers, 1991; Wand and Siveroni, 1999), over the whole program:
//! each field, argument and result that nothing inspects or shows becomes the dummy.
//!
//! ```text
//! switch equal(m, n)                     switch equal(m, n)
//!   no: r = it.0                    =>     no: return no(_)
//!       return no(closure lift(r))
//! ```
//!
//! This is what removes the proofs that a program keeps. `parameters` and `fields` then drop the
//! places that held them.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Class, Classes, Part, Place};
use super::dead_code;
use super::unreachable::only_branch;
use miniagdac_ir::{Atom, Block, Exit, Expr, FunctionId, Label, Program, Statement, Var};

/// Something whose value the program may need.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Demand {
    Place(Place),
    Part(Class, Part),
}

/// Must run before there are several results.
pub fn remove(program: &mut Program) -> usize {
    let classes = Classes::new(program);
    let parameters = program.functions.iter().map(|function| function.parameters.clone());
    let context = Context { classes: &classes, parameters: parameters.collect() };
    let needed = context.solve(program);
    let mut count = 0;
    for id in program.function_ids() {
        let result = classes.places.result(id);
        if needed.contains(&Demand::Place(result)) {
            let joins = SecondaryMap::new();
            let mut sweep = Sweep { context: &context, needed: &needed, id, joins, count: 0 };
            sweep.block(&mut program[id].body);
            count += sweep.count + dead_code::remove(&mut program[id]);
        }
    }
    count
}

struct Context<'a> {
    classes: &'a Classes,
    parameters: PrimaryMap<FunctionId, Vec<Var>>,
}

/// Horn clauses: a demand leads to others, some of them only together with a second one.
#[derive(Default)]
struct Rules(FxHashMap<Demand, Vec<(Option<Demand>, Demand)>>);

impl Rules {
    fn add(&mut self, premise: Demand, also: Option<Demand>, conclusion: Demand) {
        self.0.entry(premise).or_default().push((also, conclusion));
    }

    fn consequences(mut self, mut pending: Vec<Demand>) -> FxHashSet<Demand> {
        let mut needed = FxHashSet::default();
        while let Some(demand) = pending.pop() {
            needed.insert(demand);
            for (also, conclusion) in self.0.remove(&demand).into_iter().flatten() {
                match also.filter(|also| !needed.contains(also)) {
                    Some(waiting) => self.add(waiting, None, conclusion),
                    None => pending.push(conclusion),
                }
            }
        }
        needed
    }
}

impl Context<'_> {
    fn variable(&self, id: FunctionId, var: Var) -> Demand {
        Demand::Place(self.classes.places.variable(id, var))
    }

    /// Nothing, if that part is needed whatever the program does.
    fn part(&self, class: Class, part: Part) -> Option<Demand> {
        (!self.classes.is_exposed(class)).then_some(Demand::Part(class, part))
    }

    /// For each operand, what must be needed besides `target` for the operand to be.
    fn conditions(&self, id: FunctionId, expr: &Expr, target: Place) -> Vec<Option<Demand>> {
        match expr {
            Expr::Construct(constructor, fields) => (0..fields.len() as u32)
                .map(|index| self.part(self.classes.of(target), Part::Field(*constructor, index)))
                .collect(),
            Expr::Call(callee, _) | Expr::Closure(callee, _) | Expr::Suspend(_, callee, _) => self
                .parameters[*callee]
                .iter()
                .map(|&it| Some(self.variable(*callee, it)))
                .collect(),
            Expr::Apply(Atom::Var(function), arguments) => {
                let stages = self.classes.applications(self.classes.of_variable(id, *function));
                let stages = stages.take(arguments.len()).map(|it| self.part(it, Part::Argument));
                [None].into_iter().chain(stages).collect()
            }
            _ => vec![None; expr.operands().count()],
        }
    }

    fn solve(&self, program: &Program) -> FxHashSet<Demand> {
        let mut rules = Rules::default();
        for id in program.function_ids() {
            let joins = program[id].join_parameters();
            program[id].body.for_each_block(&mut |block| self.block(id, block, &joins, &mut rules));
        }
        let roots = program.roots().map(|id| Demand::Place(self.classes.places.result(id)));
        rules.consequences(roots.collect())
    }

    fn block(
        &self,
        id: FunctionId,
        block: &Block,
        joins: &SecondaryMap<Label, &[Var]>,
        rules: &mut Rules,
    ) {
        for statement in &block.statements {
            if let Statement::Let(var, expr) = statement {
                self.expr(id, expr, self.classes.places.variable(id, *var), rules);
            }
        }
        let result = self.classes.places.result(id);
        match &block.exit {
            Exit::Tail(expr) => self.expr(id, expr, result, rules),
            Exit::Jump(label, arguments) => {
                for (argument, &parameter) in arguments.iter().zip(joins[*label]) {
                    if let Atom::Var(var) = argument {
                        rules.add(self.variable(id, parameter), None, self.variable(id, *var));
                    }
                }
            }
            test if only_branch(test).is_some() => {}
            test => {
                for var in test.operands().filter_map(Atom::as_var) {
                    rules.add(Demand::Place(result), None, self.variable(id, var));
                }
            }
        }
    }

    fn expr(&self, id: FunctionId, expr: &Expr, target: Place, rules: &mut Rules) {
        let whole = Demand::Place(target);
        for (operand, condition) in expr.operands().zip(self.conditions(id, expr, target)) {
            if let Atom::Var(var) = operand {
                rules.add(whole, condition, self.variable(id, *var));
            }
        }
        if let Expr::Field(Atom::Var(object), constructor, index) = *expr {
            let object = self.classes.of_variable(id, object);
            rules.add(whole, None, Demand::Part(object, Part::Field(constructor, index)));
        }
        if let Some(callee) = expr.function() {
            rules.add(whole, None, Demand::Place(self.classes.places.result(callee)));
            let awaited = &self.parameters[callee][expr.operands().count()..];
            for (&var, stage) in
                awaited.iter().zip(self.classes.applications(self.classes.of(target)))
            {
                rules.add(self.variable(callee, var), None, Demand::Part(stage, Part::Argument));
            }
        }
    }
}

/// Puts the dummy for each useless operand in one function.
struct Sweep<'a> {
    context: &'a Context<'a>,
    needed: &'a FxHashSet<Demand>,
    id: FunctionId,
    joins: SecondaryMap<Label, Vec<Option<Demand>>>,
    count: usize,
}

impl Sweep<'_> {
    fn is_useless(&self, var: Var) -> bool {
        !self.needed.contains(&self.context.variable(self.id, var))
    }

    fn block(&mut self, block: &mut Block) {
        while block.exit.operands().filter_map(Atom::as_var).any(|var| self.is_useless(var))
            && let Some(place) = only_branch(&block.exit)
        {
            let branch = block.exit.branches_mut().nth(place).map(std::mem::take);
            block.continue_as(branch.expect("it is one of the branches"));
            self.count += 1;
        }
        let places = &self.context.classes.places;
        for statement in &mut block.statements {
            match statement {
                Statement::Let(var, expr) => self.expr(expr, places.variable(self.id, *var)),
                Statement::Join(label, parameters, _) => {
                    let demands = parameters.iter().map(|&it| self.context.variable(self.id, it));
                    self.joins[*label] = demands.map(Some).collect();
                }
                Statement::LetMany(..) | Statement::Fill { .. } => unreachable!("they come later"),
            }
        }
        match &mut block.exit {
            Exit::Tail(expr) => self.expr(expr, places.result(self.id)),
            Exit::Jump(label, arguments) => self.clear(arguments, self.joins[*label].clone()),
            _ => {}
        }
        block.children_mut().for_each(|child| self.block(child));
    }

    fn expr(&mut self, expr: &mut Expr, target: Place) {
        let conditions = self.context.conditions(self.id, expr, target);
        self.clear(expr.operands_mut(), conditions);
    }

    fn clear<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e mut Atom>,
        conditions: Vec<Option<Demand>>,
    ) {
        for (operand, condition) in operands.into_iter().zip(conditions) {
            if *operand != Atom::Dummy && condition.is_some_and(|it| !self.needed.contains(&it)) {
                *operand = Atom::Dummy;
                self.count += 1;
            }
        }
    }
}
