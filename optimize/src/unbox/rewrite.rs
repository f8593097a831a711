//! Writes a function anew for a plan, taking objects apart and building them where a whole place
//! meets a split one.

use cranelift_entity::SecondaryMap;

use super::layout::Layout;
use super::plan::Plan;
use crate::classes::{Class, Part, Place, Sort};
use crate::query::atoms;
use miniagdac_ir::{
    Atom, Block, Comparison, ConstructorId, Exit, Expr, Function, FunctionId, Label, Names,
    Program, Statement, Var,
};

/// What stands for a variable of the old function.
#[derive(Clone, Default)]
struct Value {
    whole: Option<Atom>,
    parts: Option<(Layout, Vec<Atom>)>,
}

enum Step {
    Statement(Statement),
    /// A test whose branches all jump to this label, where the rest of the block goes on.
    Choice(Label, Vec<Var>, Block),
}

struct Rewriter<'a> {
    program: &'a Program,
    plan: &'a Plan,
    id: FunctionId,
    joins: SecondaryMap<Label, &'a [Var]>,
    names: Names,
    /// A variable with neither form stands for itself.
    values: SecondaryMap<Var, Value>,
    /// The variables whose objects have been built in the blocks around this place.
    rebuilt: Vec<Var>,
    steps: Vec<Step>,
}

pub fn rewrite(program: &Program, plan: &Plan, id: FunctionId) -> Function {
    let old = &program[id];
    let (joins, names) = (old.join_parameters(), old.names());
    let (values, rebuilt, steps) = Default::default();
    let mut rewriter = Rewriter { program, plan, id, joins, names, values, rebuilt, steps };
    let parameters = rewriter.declare(&old.parameters);
    let body = rewriter.block(&old.body);
    let result_count =
        rewriter.results(id).iter().map(|it| it.map_or(1, Layout::width) as u32).sum();
    let new = Function::new(old.name.clone(), parameters, body, rewriter.names);
    Function { is_constant: old.is_constant, result_count, ..new }
}

impl Rewriter<'_> {
    fn place(&self, owner: FunctionId, var: Var) -> Place {
        self.plan.classes.places.variable(owner, var)
    }

    fn results(&self, id: FunctionId) -> Vec<Option<Layout>> {
        self.plan.classes.places.results(id).map(|place| self.plan.layout(place)).collect()
    }

    /// The binders that stand for these.
    fn declare(&mut self, vars: &[Var]) -> Vec<Var> {
        let layouts: Vec<_> =
            vars.iter().map(|&it| self.plan.layout(self.place(self.id, it))).collect();
        self.declare_as(vars, &layouts)
    }

    fn declare_as(&mut self, vars: &[Var], layouts: &[Option<Layout>]) -> Vec<Var> {
        let binders = vars.iter().zip(layouts).flat_map(|(&var, layout)| {
            let Some(layout) = *layout else { return vec![var] };
            let parts = self.names.variables(layout.width());
            self.values[var].parts = Some((layout, atoms(&parts)));
            parts
        });
        binders.collect()
    }

    fn bind(&mut self, expr: Expr) -> Atom {
        let var = self.names.variable();
        self.steps.push(Step::Statement(Statement::Let(var, expr)));
        var.into()
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Exit) -> Block {
        let (start, mark) = (self.steps.len(), self.rebuilt.len());
        let mut block = Block::from(write(self));
        self.rebuilt.drain(mark..).for_each(|var| self.values[var].whole = None);
        // The statements are gathered last first.
        for step in self.steps.drain(start..).rev() {
            match step {
                Step::Statement(statement) => block.statements.push(statement),
                Step::Choice(label, parameters, test) => {
                    let mut rest = std::mem::replace(&mut block, test);
                    rest.statements.reverse();
                    block.statements.reverse();
                    block.statements.push(Statement::Join(label, parameters, rest));
                }
            }
        }
        block.statements.reverse();
        block
    }

    fn block(&mut self, block: &Block) -> Block {
        self.nested(|this| {
            block.statements.iter().for_each(|statement| this.statement(statement));
            this.exit(&block.exit)
        })
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let(var, Expr::Call(callee, atoms)) => self.call(&[*var], *callee, atoms),
            Statement::LetMany(vars, callee, atoms) => self.call(vars, *callee, atoms),
            Statement::Let(var, expr) => self.define(*var, self.place(self.id, *var), expr),
            Statement::Join(label, parameters, body) => {
                let join = Statement::Join(*label, self.declare(parameters), self.block(body));
                self.steps.push(Step::Statement(join));
            }
            Statement::Fill { .. } => unreachable!("`fill` runs later"),
        }
    }

    fn define(&mut self, var: Var, place: Place, expr: &Expr) {
        let expr = match self.expr(expr) {
            Expr::Atom(atom) => return self.values[var].whole = Some(atom),
            expr => expr,
        };
        if let (Expr::Construct(id, fields), Some(layout)) = (&expr, self.plan.layout(place)) {
            let parts = self.parts_of(layout, self.plan.classes.of(place), *id, fields.clone());
            self.values[var] = Value { whole: Some(var.into()), parts: Some((layout, parts)) };
        }
        self.steps.push(Step::Statement(Statement::Let(var, expr)));
    }

    fn expr(&mut self, expr: &Expr) -> Expr {
        if let Expr::Field(Atom::Var(object), _, index) = *expr
            && let Some((layout, parts)) = &self.values[object].parts
        {
            return Expr::Atom(parts[usize::from(layout.is_sum) + index as usize].clone());
        }
        let mut expr = expr.clone();
        expr.operands_mut().for_each(|atom| *atom = self.whole(atom));
        expr
    }

    fn call(&mut self, vars: &[Var], callee: FunctionId, atoms: &[Atom]) {
        let arguments = self.arguments(atoms, callee, &self.program[callee].parameters);
        let binders = self.declare_as(vars, &self.results(callee));
        self.steps.push(Step::Statement(match binders[..] {
            [only] => Statement::Let(only, Expr::Call(callee, arguments)),
            _ => Statement::LetMany(binders, callee, arguments),
        }));
    }

    fn exit(&mut self, exit: &Exit) -> Exit {
        match exit {
            Exit::Tail(Expr::Call(callee, atoms))
                if self.results(*callee) == self.results(self.id) =>
            {
                let arguments = self.arguments(atoms, *callee, &self.program[*callee].parameters);
                Exit::Tail(Expr::Call(*callee, arguments))
            }
            // A split result makes tail calls only to others, so this frame is not piled up.
            Exit::Tail(Expr::Call(callee, arguments)) => {
                let results = self.names.variables(self.program[*callee].result_count as usize);
                self.call(&results, *callee, arguments);
                self.finish(&atoms(&results))
            }
            Exit::Tail(Expr::Atom(atom)) => self.finish(std::slice::from_ref(atom)),
            Exit::Tail(expr) if self.results(self.id) == [None] => Exit::Tail(self.expr(expr)),
            Exit::Tail(expr) => {
                let result = self.names.variable();
                self.define(result, self.plan.classes.places.result(self.id), expr);
                self.finish(&[result.into()])
            }
            Exit::ReturnMany(atoms) => self.finish(atoms),
            Exit::Jump(label, atoms) => {
                Exit::Jump(*label, self.arguments(atoms, self.id, self.joins[*label]))
            }
            Exit::If(comparison, left, right, then, otherwise) => {
                let [left, right] = [left, right].map(|atom| self.whole(atom));
                let [then, otherwise] = [then, otherwise].map(|it| Box::new(self.block(it)));
                Exit::If(*comparison, left, right, then, otherwise)
            }
            Exit::Switch(scrutinee, cases, default) => {
                let parts = scrutinee.as_var().and_then(|var| self.values[var].parts.clone());
                let subject =
                    parts.clone().map_or_else(|| self.whole(scrutinee), |it| it.1[0].clone());
                let cases = cases.iter().map(|(id, branch)| (*id, self.block(branch))).collect();
                let default = default.as_deref().map(|branch| self.block(branch));
                let Some((layout, _)) = parts else {
                    return Exit::Switch(subject, cases, default.map(Box::new));
                };
                let test = self.test_tag(layout, &subject, cases, default);
                self.steps.extend(test.statements.into_iter().map(Step::Statement));
                test.exit
            }
            Exit::Fail(_) => exit.clone(),
        }
    }

    fn finish(&mut self, results: &[Atom]) -> Exit {
        let mut values = self.pass(results, self.plan.classes.places.results(self.id));
        match values.len() {
            1 => Exit::Tail(Expr::Atom(values.remove(0))),
            _ => Exit::ReturnMany(values),
        }
    }

    fn arguments(&mut self, atoms: &[Atom], owner: FunctionId, parameters: &[Var]) -> Vec<Atom> {
        let places = &self.plan.classes.places;
        self.pass(atoms, parameters.iter().map(|&var| places.variable(owner, var)))
    }

    fn pass(&mut self, atoms: &[Atom], targets: impl Iterator<Item = Place>) -> Vec<Atom> {
        let values =
            atoms.iter().zip(targets).flat_map(|(atom, target)| match self.plan.layout(target) {
                Some(layout) => self.parts(atom, layout, self.plan.classes.of(target)),
                None => vec![self.whole(atom)],
            });
        values.collect()
    }

    /// A chain of tests, in one order for all switches so that the simplifier sees them repeat.
    fn test_tag(
        &self,
        layout: Layout,
        tag: &Atom,
        mut cases: Vec<(ConstructorId, Block)>,
        mut default: Option<Block>,
    ) -> Block {
        let constructors = layout.data.constructors(self.program);
        let mut others = constructors.filter(|&id| cases.iter().all(|case| case.0 != id));
        match (others.next(), others.next()) {
            (None, _) => default = None,
            (Some(only), None) => cases.extend(default.take().map(|branch| (only, branch))),
            _ => {}
        }
        cases.sort_by_key(|case| case.0);
        let last =
            default.or_else(|| cases.pop().map(|case| case.1)).expect("a switch has a branch");
        cases.into_iter().rfold(last, |otherwise, (id, then)| {
            let number = Layout::tag(self.program, id);
            Exit::If(Comparison::Equal, tag.clone(), number, then.into(), otherwise.into()).into()
        })
    }

    fn whole(&mut self, atom: &Atom) -> Atom {
        let &Atom::Var(var) = atom else { return atom.clone() };
        let (layout, parts) = match self.values[var].clone() {
            Value { whole: None, parts: Some(parts) } => parts,
            Value { whole, .. } => return whole.unwrap_or_else(|| atom.clone()),
        };
        let fields = &parts[usize::from(layout.is_sum)..];
        let built = self.choose(
            layout,
            1,
            |this, id| match this.program[id].fields.len() {
                0 => vec![Atom::Constructor(id)],
                count => vec![this.bind(Expr::Construct(id, fields[..count].to_vec()))],
            },
            |this, cases| this.test_tag(layout, &parts[0], cases, None),
        );
        self.values[var].whole = Some(built[0].clone());
        self.rebuilt.push(var);
        built[0].clone()
    }

    fn parts(&mut self, atom: &Atom, layout: Layout, class: Class) -> Vec<Atom> {
        if let Some((_, parts)) = atom.as_var().and_then(|var| self.values[var].parts.clone()) {
            return parts;
        }
        let object = self.whole(atom);
        let load = |this: &mut Self, id: ConstructorId| {
            let indices = 0..this.program[id].fields.len() as u32;
            let fields = indices.map(|it| this.bind(Expr::Field(object.clone(), id, it))).collect();
            this.parts_of(layout, class, id, fields)
        };
        match object {
            Atom::Var(_) => self.choose(layout, layout.width(), load, |_, cases| {
                Exit::Switch(object.clone(), cases, None).into()
            }),
            Atom::Constructor(id) => self.parts_of(layout, class, id, Vec::new()),
            Atom::Number(_) | Atom::Dummy => {
                self.parts_of(layout, class, layout.data.first(), Vec::new())
            }
        }
    }

    /// Gives `count` values, which `write` makes for each constructor and `test` chooses between.
    fn choose(
        &mut self,
        layout: Layout,
        count: usize,
        write: impl Fn(&mut Self, ConstructorId) -> Vec<Atom>,
        test: impl FnOnce(&Self, Vec<(ConstructorId, Block)>) -> Block,
    ) -> Vec<Atom> {
        let constructors = layout.data.constructors(self.program);
        if !layout.is_sum {
            return constructors.flat_map(|id| write(self, id)).collect();
        }
        let (label, values) = (self.names.label(), self.names.variables(count));
        let cases =
            constructors.map(|id| (id, self.nested(|this| Exit::Jump(label, write(this, id)))));
        let cases = cases.collect();
        self.steps.push(Step::Choice(label, values.clone(), test(self, cases)));
        atoms(&values)
    }

    /// Pads the fields. Where other constructors have a number, a number keeps the place uniform.
    fn parts_of(
        &self,
        layout: Layout,
        class: Class,
        id: ConstructorId,
        fields: Vec<Atom>,
    ) -> Vec<Atom> {
        let classes = &self.plan.classes;
        let padding = (fields.len()..layout.fields).map(|index| {
            let constructors = layout.data.constructors(self.program);
            let mut held =
                constructors.filter_map(|it| classes.part(class, Part::Field(it, index as u32)));
            if held.all(|it| classes.sort(it) == Sort::Number) {
                Atom::number(0)
            } else {
                Atom::Dummy
            }
        });
        let tag = layout.is_sum.then(|| Layout::tag(self.program, id));
        tag.into_iter().chain(fields).chain(padding).collect()
    }
}
