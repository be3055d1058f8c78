//! The four rules. A tree below the bound, if there were one, would stay in some open node.

use std::collections::HashMap;
use std::io::Read;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::Result;
use crate::costs::Row;
use crate::node::{Limit, Node};
use crate::objective::Objective;
use crate::swaps::{Joins, replacements};
use crate::words::{Words, index, integer};

/// The most edges, totals and words of limits that the waiting nodes may hold together.
const MOST_HELD: usize = 1 << 26;

fn room_for(number: &IBig) -> usize {
    2 + number.bit_len() / 64
}

/// No tree of the root is worth less than `bound`, in the objective's whole units.
pub(crate) struct Claim<'a> {
    pub(crate) rows: &'a [Row],
    pub(crate) objective: &'a Objective,
    pub(crate) bound: &'a IBig,
}

/// What a multiplier shows: a tree below the bound has keys that add up to at most `slack` more
/// than those of the minimum forest.
struct Relaxation {
    keys: Vec<IBig>,
    order: Vec<usize>,
    tree: Vec<usize>,
    /// It is in units of 1 / the objective's total weight.
    slack: IBig,
}

impl Claim<'_> {
    /// Takes steps until no node is open, and returns how many it took.
    pub(crate) fn check(&self, words: &mut Words<impl Read>, root: Node) -> Result<u64> {
        let mut steps = 0;
        // Each open node, with what the nodes that wait below it hold.
        let mut open = vec![(root, 0)];
        while let Some((mut node, held)) = open.pop() {
            require!(held <= MOST_HELD, "the steps nest too deeply");
            let limits: usize = node.limits.iter().map(|limit| room_for(&limit.room)).sum();
            let size = 16 + node.edges.len() + node.totals.len() + limits;
            steps += 1;
            match words.next()? {
                "close" => self.close(words, &node)?,
                "fix" => {
                    self.fix(words, &mut node)?;
                    open.push((node, held));
                }
                "branch" => {
                    let edge = [index(words.next()?, self.rows.len())?];
                    let mut with = node.clone();
                    with.fix(self.rows, &edge, &[])?;
                    node.fix(self.rows, &[], &edge)?;
                    open.extend([(node, held), (with, held + size)]);
                }
                "split" => {
                    let most = integer(words.next()?)?;
                    let terms = words.terms(self.rows.len())?;
                    let mut held = held + 16 + room_for(&most);
                    let mut opposite = HashMap::new();
                    for (edge, factor) in &terms {
                        node.place(*edge)?;
                        opposite.insert(*edge, -factor);
                        held += 2 * room_for(factor);
                    }
                    let mut low = node.clone();
                    node.limits.push(Limit::new(opposite, -&most - IBig::ONE));
                    low.limits.push(Limit::new(HashMap::from_iter(terms), most));
                    open.extend([(node, held), (low, held + size)]);
                }
                "end" => return Err("the steps end, but a node is still open".into()),
                other => return Err(format!("{other:.40} is no step")),
            }
        }
        Ok(steps)
    }

    /// Reads a multiplier, and finds the minimum forest under its keys.
    fn relax(&self, words: &mut Words<impl Read>, node: &Node) -> Result<Relaxation> {
        let q = node.totals.len();
        let terms = words.terms(q + node.limits.len())?;
        let is_positive = terms.iter().all(|term| term.1 > IBig::ZERO);
        require!(is_positive, "a factor of the multiplier is not positive");
        let (scenarios, limits) = terms.split_at(terms.partition_point(|term| term.0 < q));
        let sum: IBig = scenarios.iter().map(|term| &term.1).sum();
        let is_allowed = self.objective.allows(scenarios, &sum);
        require!(
            is_allowed,
            "the multiplier is outside what the weights allow"
        );

        let shorten = |(at, factor): &(usize, IBig)| Some((*at, factor.try_into().ok()?));
        let short: Option<Vec<_>> = scenarios.iter().map(shorten).collect();
        let key = |row: &Row| match short.as_ref().and_then(|short| row.short_product(short)) {
            Some(product) => IBig::from(product),
            None => scenarios
                .iter()
                .map(|(at, factor)| factor * row.get(*at))
                .sum(),
        };
        let mut keys = Vec::from_iter(node.edges.iter().map(|edge| key(&self.rows[edge.id])));
        let included = scenarios
            .iter()
            .map(|(at, factor)| factor * &node.totals[*at]);
        let mut least: IBig = included.sum();
        for (at, factor) in limits {
            let limit = &node.limits[at - q];
            least -= factor * &limit.room;
            for (key, edge) in keys.iter_mut().zip(&node.edges) {
                *key += factor * limit.uses.get(&edge.id).unwrap_or(&IBig::ZERO);
            }
        }
        let (order, tree) = node.kruskal(&keys);
        least += tree.iter().map(|&place| &keys[place]).sum::<IBig>();
        let slack = sum * (self.bound - IBig::ONE) - least * &self.objective.total;
        Ok(Relaxation {
            keys,
            order,
            tree,
            slack,
        })
    }

    /// The node has no tree at all, or none below the bound.
    fn close(&self, words: &mut Words<impl Read>, node: &Node) -> Result<()> {
        let Relaxation { tree, slack, .. } = self.relax(words, node)?;
        let is_closed = tree.len() < node.missing || slack < IBig::ZERO;
        require!(is_closed, "close: the multiplier does not reach the bound");
        Ok(())
    }

    /// The cheapest forest that differs from the minimum one on an edge is one swap away from it.
    fn fix(&self, words: &mut Words<impl Read>, node: &mut Node) -> Result<()> {
        let Relaxation {
            keys,
            order,
            tree,
            slack,
        } = self.relax(words, node)?;
        require!(tree.len() == node.missing, "fix: the node has no tree");
        let is_too_dear = |entering: usize, leaving: usize| {
            (&keys[entering] - &keys[leaving]) * &self.objective.total > slack
        };
        let included = words.edges_after("in", self.rows.len())?;
        if !included.is_empty() {
            let swaps = replacements(node, &order, &tree);
            for &id in &included {
                let place = node.place(id)?;
                let is_needed = swaps[place].is_none_or(|other| is_too_dear(other, place));
                require!(
                    is_needed,
                    "fix: a tree without edge {id} may be below the bound"
                );
            }
        }
        let excluded = words.edges_after("out", self.rows.len())?;
        let joins = Joins::new(node, &tree);
        for &id in &excluded {
            let place = node.place(id)?;
            let is_useless = is_too_dear(place, tree[joins.heaviest(node.edges[place].ends)]);
            require!(
                is_useless,
                "fix: a tree with edge {id} may be below the bound"
            );
        }
        node.fix(self.rows, &included, &excluded)
    }
}
