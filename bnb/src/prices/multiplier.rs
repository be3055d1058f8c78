//! One multiplier for all the prices, from a game between orders of the weights and trees.
//!
//! It is the game of the Lagrangian bound, but on the instance's own costs, and it keeps a factor
//! for each scenario and budget. Whatever the LP answers, the scenarios get a mix of orders of the
//! weights and no budget a negative factor, so a poor game costs time and nothing else.

use owatree_core::Tree;
use owatree_core::internal::Floats;
use typed_index_collections::TiVec;

use super::choices::Choices;
use crate::graph::{Kruskal, MinorEdge};
use crate::lagrangian::Tableau;

const MOST_ROUNDS: usize = 120;
/// The game ends when it can gain no more than this share of the gap to the solution.
const SHORTFALL: f64 = 0.05;
/// The room that a budget gets, so that the LP does not start out degenerate.
const BUDGET_ROOM: f64 = 1e-10;
/// A budget's factor stays below this, so that costs too small for floats stay small under it.
const MOST_FACTOR: f64 = 1e15;

/// A factor for each scenario, and then for each budget.
pub(super) struct Multiplier {
    pub(super) factors: Vec<f64>,
    /// Each factor is within this many roundings of that of an exact mix.
    pub(super) roundings: usize,
}

/// A multiplier with its minimum tree's outcomes, and their product.
struct Probe {
    factors: Vec<f64>,
    outcomes: Vec<f64>,
    bound: f64,
}

struct Prober<'a> {
    choices: &'a Choices,
    floats: &'a Floats<'a>,
    /// The outcomes of the required edges alone.
    base: Vec<f64>,
    keys: TiVec<MinorEdge, f64>,
    kruskal: Kruskal,
}

impl Prober<'_> {
    fn outcomes(&self, tree: &[MinorEdge]) -> Vec<f64> {
        let mut outcomes = self.base.clone();
        for &edge in tree {
            self.floats.add(self.choices.ids[edge], &mut outcomes);
        }
        outcomes
    }

    fn probe(&mut self, factors: Vec<f64>) -> Probe {
        let ids = self.choices.ids.iter();
        self.keys.clear();
        self.keys
            .extend(ids.map(|&id| self.floats.weighted_sum(id, &factors)));
        self.kruskal.run(&self.choices.minor, &self.keys);
        let outcomes = self.outcomes(&self.kruskal.tree().raw);
        Probe {
            bound: dot(&factors, &outcomes),
            factors,
            outcomes,
        }
    }
}

fn dot(factors: &[f64], outcomes: &[f64]) -> f64 {
    factors.iter().zip(outcomes).map(|(a, b)| a * b).sum()
}

/// The mix of `rows` in proportion to `shares`, if those are usable.
fn mix(rows: &[Vec<f64>], shares: &[f64]) -> Option<Vec<f64>> {
    let total: f64 = shares.iter().sum();
    if !total.is_normal() || shares.iter().any(|&share| share < 0.0) {
        return None;
    }
    let mut mixed = vec![0.0; rows[0].len()];
    for (row, share) in rows.iter().zip(shares).filter(|pair| *pair.1 > 0.0) {
        let share = share / total;
        for (sum, entry) in mixed.iter_mut().zip(row) {
            *sum += share * entry;
        }
    }
    Some(mixed)
}

/// The planes and the trees so far. The LP has a row for each budget, and then for each plane,
/// whose heights enter as (height − floor) / unit.
struct Game {
    tableau: Tableau,
    planes: Vec<Vec<f64>>,
    trees: Vec<Vec<f64>>,
    floor: f64,
    unit: f64,
    /// The unit of each budget's row.
    budget_units: Vec<f64>,
}

impl Game {
    /// Starts from a plane whose minimum tree lies `gap` below the solution.
    fn new(first: &Probe, gap: f64, solution: Vec<f64>, scenario_count: usize) -> Self {
        let excesses = first.outcomes.iter().zip(&solution).skip(scenario_count);
        let sizes = excesses.map(|(one, other)| one.abs().max(other.abs()));
        let mut game = Self {
            tableau: Tableau::default(),
            planes: Vec::new(),
            trees: Vec::new(),
            floor: first.bound - gap,
            unit: gap,
            budget_units: sizes
                .map(|size| if size > 0.0 { size } else { 1.0 })
                .collect(),
        };
        game.tableau.clear();
        for _ in &game.budget_units {
            game.tableau.add_row(&[], BUDGET_ROOM);
        }
        game.add_plane(first.factors.clone());
        game.add_tree(solution);
        game.add_tree(first.outcomes.clone());
        game
    }

    fn entry(&self, plane: &[f64], tree: &[f64]) -> f64 {
        (dot(plane, tree) - self.floor) / self.unit
    }

    fn add_plane(&mut self, plane: Vec<f64>) {
        let entries = Vec::from_iter(self.trees.iter().map(|tree| self.entry(&plane, tree)));
        self.tableau.add_row(&entries, 1.0);
        self.planes.push(plane);
    }

    fn add_tree(&mut self, tree: Vec<f64>) {
        let excesses = &tree[tree.len() - self.budget_units.len()..];
        let budgets = excesses.iter().zip(&self.budget_units);
        let mut entries = Vec::from_iter(budgets.map(|(excess, unit)| excess / unit));
        entries.extend(self.planes.iter().map(|plane| self.entry(plane, &tree)));
        self.tableau.add_column(&entries);
        self.trees.push(tree);
    }

    /// The best mix of the planes, and the outcomes of the best mix of the trees.
    fn solve(&mut self) -> Option<[Vec<f64>; 2]> {
        self.tableau.solve().then_some(())?;
        let mut shares = Vec::new();
        self.tableau.dual(&mut shares);
        let (of_budgets, of_planes) = shares.split_at(self.budget_units.len());
        let mut factors = mix(&self.planes, of_planes)?;
        let per_share = self.unit / of_planes.iter().sum::<f64>();
        let budgets = of_budgets.iter().zip(&self.budget_units).rev();
        for (factor, (share, unit)) in factors.iter_mut().rev().zip(budgets) {
            *factor = share * per_share / unit;
            (0.0..MOST_FACTOR).contains(factor).then_some(())?;
        }
        self.tableau.primal(&mut shares, &mut Vec::new());
        Some([factors, mix(&self.trees, &shares)?])
    }
}

/// The best multiplier that is found before a stop. Where the weights rise no multiplier gives a
/// bound, and this is only a guide: the weights as they fall on `solution`.
pub(super) fn find(
    choices: &Choices,
    floats: &Floats<'_>,
    solution: &Tree,
    should_stop: impl Fn() -> bool,
) -> Multiplier {
    let mut prober = Prober {
        choices,
        floats,
        base: floats.origin(),
        keys: TiVec::new(),
        kruskal: Kruskal::default(),
    };
    for &id in &choices.required {
        floats.add(id, &mut prober.base);
    }
    let outcomes = prober.outcomes(&choices.tree.raw);
    let mut factors = floats.weights_at(&outcomes);
    let mut rounds = 0;
    if floats.is_convex() && !choices.tree.is_empty() && !should_stop() {
        let value = solution.objective.to_f64();
        let mut best = prober.probe(factors);
        let first_gap = value - best.bound;
        let noise = 1e-13 * value.abs() + 1e-9 * first_gap;
        let mut game = Game::new(&best, first_gap, outcomes, floats.scenario_count());
        let mut ceiling = value;
        while rounds < MOST_ROUNDS
            && ceiling - best.bound > SHORTFALL * (value - best.bound) + noise
            && !should_stop()
            && let Some([proposal, mixed]) = game.solve()
        {
            rounds += 1;
            let plane = floats.weights_at(&mixed);
            ceiling = ceiling.min(dot(&plane, &mixed));
            game.add_plane(plane);
            // Going halfway keeps the multiplier from jumping about.
            let halfway = best.factors.iter().zip(&proposal);
            let probe = prober.probe(halfway.map(|(a, b)| 0.5 * (a + b)).collect());
            game.add_tree(probe.outcomes.clone());
            if probe.bound > best.bound {
                best = probe;
            }
        }
        factors = best.factors;
    }
    Multiplier {
        factors,
        // A mix takes one for each share in the total and one for each plane in the sum, and each
        // halving one more.
        roundings: 3 * rounds + 8,
    }
}
