//! A small change to a definition makes the hardest near miss. Whatever the pass then does, the
//! function must keep its results. `MUTANTS=10000` runs more of them for each file.

use fastrand::Rng;
use miniagdac_ir::{Atom, Block, Comparison, Exit, Expr, Function, Operator, Statement};

use crate::{FILES, Spellings, compare, recognized};

#[test]
fn mutants_keep_their_results() {
    let count = std::env::var("MUTANTS").map_or(40, |count| count.parse().unwrap());
    let mut random = compare::seeded();
    let (mut replaced, mut agreements) = (0, 0);
    for spellings in FILES.iter().map(|name| Spellings::load(name)) {
        for _ in 0..count {
            let mut mutant = spellings.program.clone();
            let chosen = spellings.functions[random.usize(0..spellings.functions.len())];
            for _ in 0..random.usize(1..=2) {
                mutate(&mut mutant[chosen], &mut random);
            }
            mutant.evals.push(("chosen".into(), chosen));
            mutant.remove_unreachable();
            let (_, chosen) = mutant.evals.remove(0);
            let (after, _) = recognized(&mutant);
            if after[chosen].body != mutant[chosen].body {
                replaced += 1;
                agreements += compare::agreements(&mutant, &after, &[chosen], 36);
            }
        }
    }
    println!(
        "{replaced} of {} mutants got a closed form; {agreements} runs agree",
        count * FILES.len()
    );
    assert!(3 * replaced > count * FILES.len() && agreements > 20 * replaced);
}

fn mutate(function: &mut Function, random: &mut Rng) {
    let numbers =
        (0..).zip(&function.parameters).filter(|(n, _)| function.number_parameters >> n & 1 == 1);
    let mut atoms: Vec<Atom> = numbers.map(|(_, parameter)| (*parameter).into()).collect();
    atoms.extend([0, 1, 2, 3, 50].map(Atom::number));
    let mut count = 0;
    function.body.for_each_block(&mut |_| count += 1);
    let (chosen, mut place) = (random.usize(1..=count), 0);
    function.body.for_each_block_mut(&mut |block| {
        place += 1;
        if place == chosen {
            mutate_block(block, &atoms, random);
        }
    });
}

fn mutate_block(block: &mut Block, atoms: &[Atom], random: &mut Rng) {
    let atom = atoms[random.usize(0..atoms.len())].clone();
    let position = random.usize(0..=block.statements.len());
    match (block.statements.get_mut(position), &mut block.exit) {
        (Some(Statement::Let(_, expr)), _) | (None, Exit::Tail(expr)) => {
            mutate_expr(expr, atom, random)
        }
        (None, Exit::If(comparison, _, right, yes, no)) => match random.usize(0..4) {
            0 => (*comparison, *right) = (Comparison::Less, atom),
            1 => *right = atom,
            2 => yes.exit = Exit::Fail("mutant".into()),
            _ => std::mem::swap(yes, no),
        },
        _ => {}
    }
}

fn mutate_expr(expr: &mut Expr, atom: Atom, random: &mut Rng) {
    use Operator::{Add, Divide, Multiply, Remainder, Subtract};
    match expr {
        Expr::Arithmetic(operator, _, right) => {
            *operator =
                [Add, Add, Subtract, Subtract, Multiply, Divide, Remainder][random.usize(0..7)];
            *right = atom;
        }
        Expr::Call(_, operands) | Expr::Construct(_, operands) if !operands.is_empty() => {
            let [one, other] = [(); 2].map(|()| random.usize(0..operands.len()));
            if one == other { operands[one] = atom } else { operands.swap(one, other) }
        }
        Expr::Atom(own) => *own = atom,
        _ => {}
    }
}
