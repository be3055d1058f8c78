//! Valid certificates, edited at random. Whatever is still accepted has to be true.

use std::cell::Cell;

use fastrand::Rng;
use num_bigint::BigInt;
use owatree_checker::{Proved, Weights};
use owatree_tests::oracle::{Fraction, Oracle};
use owatree_tests::{Case, Costs, Recipe, Verdict, certified, ensure, for_cases, pick};

use crate::{CONVEX, solved};

const MUTATIONS: usize = 60;

/// Moves one of the numbers in a word, mostly by a little.
fn nudged(word: &str, rng: &mut Rng) -> String {
    let mut parts = Vec::from_iter(word.split_inclusive([':', '/']).map(str::to_owned));
    parts.resize(parts.len().max(1), String::new());
    let place = rng.usize(..parts.len());
    let digits = parts[place].trim_end_matches([':', '/']);
    if let Ok(number) = digits.parse::<BigInt>() {
        let moved = match rng.u8(..8) {
            0 => -number,
            1 => number * 2,
            2 => number / 2,
            3 => number << 64,
            _ => number + pick(rng, &[-2, -1, 1, 1, 2]),
        };
        parts[place] = format!("{moved}{}", &parts[place][digits.len()..]);
    }
    parts.concat()
}

/// Edits a line after the digest, or one of the budgets before it.
fn mutate(lines: &mut Vec<String>, rng: &mut Rng) {
    let at = rng.usize(2..lines.len());
    let other = rng.usize(2..lines.len());
    let mut words = Vec::from_iter(lines[at].split(' ').map(str::to_owned));
    let word = rng.usize(..words.len());
    let edge = rng.usize(..12);
    match rng.u8(..12) {
        0 => return drop(lines.remove(at)),
        1 => return lines.swap(at, other),
        2 => return lines.insert(at, lines[other].clone()),
        3 => _ = words.remove(word),
        4 => words.insert(
            word + 1,
            pick(rng, &[format!("{edge}"), format!("{edge}:1")]),
        ),
        5 => words[word] = pick(rng, &["in", "out", "close", "fix", "require", "forbid"]).into(),
        6 => {
            let added = [
                "regret".into(),
                format!("require {edge}"),
                format!("forbid {edge}"),
            ];
            return lines.insert(at, pick(rng, &added));
        }
        _ => words[word] = nudged(&words[word], rng),
    }
    lines[at] = words.join(" ");
}

/// The problem that the checker says that it has proved something about.
fn stated(case: &Case, proved: &Proved) -> Case {
    let limits = case.budgets.iter().zip(&proved.columns.budgets);
    Case {
        weights: match &proved.weights {
            Weights::Ranks(weights) => weights.join(","),
            Weights::Tail(tail) => {
                let (part, all) = tail.split_once('/').unwrap();
                let [part, all] = [part, all].map(|digits| digits.parse::<BigInt>().unwrap());
                format!("cvar:{}/{all}", &all - part)
            }
        },
        probabilities: proved.probabilities.as_ref().map(|list| list.join(",")),
        regret: proved.regret,
        forest: true,
        required: proved.required.clone(),
        forbidden: proved.forbidden.clone(),
        budgets: limits
            .map(|(own, new)| (own.0.clone(), new.limit.clone()))
            .collect(),
        ..case.clone()
    }
}

fn is_true(case: &Case, proved: &Proved) -> Verdict {
    let oracle = Oracle::new(&stated(case, proved));
    let tree = oracle.trees.iter().find(|tree| tree.edges == proved.tree);
    let value = &tree.ok_or("the tree is not allowed")?.value;
    ensure!(
        *value == Fraction::parse(&proved.objective),
        "the tree is worth {value:?}"
    );
    let optimum = oracle.optimum();
    ensure!(
        Fraction::parse(&proved.lower_bound) <= *optimum,
        "the optimum is {optimum:?}"
    );
    ensure!(
        !proved.optimal || value == optimum,
        "the optimum is {optimum:?}"
    );
    Ok(())
}

#[test]
fn no_mutation_proves_a_bound_above_the_optimum() {
    let accepted = Cell::new(0);
    let refused = Cell::new(0);
    for budgets in [false, true] {
        let recipe = Recipe {
            vertices: (3, 6),
            spare_edges: (3, 6),
            scenarios: (2, 4),
            costs: &[
                Costs::Ties,
                Costs::Whole,
                Costs::Opposed,
                Costs::Decimal,
                Costs::Levels,
            ],
            budgets,
            ..CONVEX
        };
        for_cases(200, recipe, |case, _, _, rng| {
            let (problem, solution) = solved(case, 0.0)?;
            let limits = owatree_core::Limits::default().with_threads(1);
            let outcome = certified((case, &problem), &solution, &limits, u64::MAX)?;
            let (text, proved) = outcome.ok_or("it has no certificate")?;
            // Half of the mutations start from the least false claim, and try to make it pass.
            let (above, below) = proved.objective.split_once('/').ok_or("no fraction")?;
            let too_high = format!("{}/{below}", above.parse::<BigInt>()? + 1);
            let boast = text.replace("\noptimal\n", &format!("\nbound {too_high}\n"));
            for original in [&text, &boast].repeat(MUTATIONS / 2) {
                let mut lines = Vec::from_iter(original.lines().map(str::to_owned));
                (0..pick(rng, &[1, 1, 2, 3])).for_each(|_| mutate(&mut lines, rng));
                let mutant = lines.join("\n");
                let Ok(proved) = case.check(mutant.as_bytes()) else {
                    refused.set(refused.get() + 1);
                    continue;
                };
                accepted.set(accepted.get() + usize::from(mutant != original.trim_end()));
                is_true(case, &proved).map_err(|fault| format!("{fault}\n{mutant}"))?;
            }
            Ok(())
        });
    }
    assert!(
        accepted.get() > 50 && refused.get() > 2000,
        "{accepted:?} {refused:?}"
    );
}
