//! The lower convex hull of all trees in the plane of mean and objective, by dichotomy.
//!
//! Two neighbouring corners of the trees found so far tie under one blend of mean and objective. A
//! search under that blend finds a tree below their side, or proves that there is none. Under
//! regret the blend holds the mean regret, which is the mean less a constant.
//!
//! The two ends need no rule for ties. A tree with the least mean and a lower objective than the
//! first corner is below the first side, so some search finds it, and likewise at the other end.

use std::collections::{BTreeMap, BTreeSet};

use owatree_core::{Corner, EdgeId, Error, Limits, Number, Problem, Solution, Status, Tree};

pub(super) struct Tradeoff<'a> {
    problem: &'a Problem,
    epsilon: f64,
    /// By rising mean and falling objective. Each lies strictly below the line between its
    /// neighbours.
    corners: Vec<Corner>,
    /// What is proved under each share of the mean that is done with. At 0 it is the solution's.
    proved: BTreeMap<Number, Status>,
    /// The shares whose search ended short for something that more time would not cure.
    abandoned: BTreeSet<Number>,
    most_corners: usize,
}

/// The share of the mean in the blend under which two corners tie.
fn tying_share(left: &Corner, right: &Corner) -> Number {
    let fall = &left.tree.objective - &right.tree.objective;
    &fall / &(&fall + &(&right.mean - &left.mean))
}

fn is_proof(status: Status) -> bool {
    matches!(status, Status::Optimal | Status::WithinEpsilon)
}

impl<'a> Tradeoff<'a> {
    pub(super) fn new(problem: &'a Problem, solution: &Solution, limits: &Limits) -> Self {
        let tree = &solution.tree;
        let bytes = size_of_val(&tree.edges[..]) + 2 * size_of_val(&tree.costs[..]);
        let mut tradeoff = Self {
            problem,
            epsilon: limits.epsilon(),
            corners: Vec::new(),
            proved: BTreeMap::from([(0.into(), solution.status)]),
            abandoned: BTreeSet::new(),
            most_corners: (limits.memory_limit() / bytes).max(3),
        };
        for tree in [tree].into_iter().chain(&solution.alternatives) {
            tradeoff.insert(tree.clone());
        }
        // So that even a run that was stopped has something to set the tree against. It may be over
        // a budget.
        if let Ok(tree) = problem.evaluate(&problem.mean_tree().edges) {
            tradeoff.insert(tree);
        }
        tradeoff
    }

    pub(super) fn count(&self) -> usize {
        self.corners.len()
    }

    /// Keeps a tree if it is a new corner, and drops the corners that it makes none.
    fn insert(&mut self, tree: Tree) {
        let new = Corner::new(self.problem.mean_of(&tree), tree);
        let is_before =
            |old: &Corner| (&old.mean, &old.tree.objective) <= (&new.mean, &new.tree.objective);
        let mut points = std::mem::take(&mut self.corners);
        points.insert(points.partition_point(is_before), new);
        for point in points {
            let is_lower = |last: &Corner| point.tree.objective < last.tree.objective;
            if !self.corners.last().is_none_or(is_lower) {
                continue;
            }
            while let [.., left, middle] = &self.corners[..]
                && !is_below(middle, left, &point)
            {
                self.corners.pop();
            }
            self.corners.push(point);
        }
    }

    /// The shares that a proof needs, each with the corner that is best under it: the mean alone,
    /// and then the sides, the largest first, so that a stop leaves an even picture.
    fn shares(&self) -> impl Iterator<Item = (Number, &Corner)> {
        let area = |pair: &[Corner]| {
            let width = &pair[1].mean - &pair[0].mean;
            width.to_f64() * (&pair[0].tree.objective - &pair[1].tree.objective).to_f64()
        };
        let mut sides: Vec<_> = self
            .corners
            .windows(2)
            .map(|pair| (area(pair), pair))
            .collect();
        sides.sort_by(|a, b| b.0.total_cmp(&a.0));
        let sides = sides.into_iter();
        let sides = sides.map(|(_, pair)| (tying_share(&pair[0], &pair[1]), &pair[0]));
        std::iter::once((1.into(), &self.corners[0])).chain(sides)
    }

    /// Searches under one blend, shows its tree to `meet`, and tells whether there was any to do.
    pub(super) fn advance(
        &mut self,
        search: impl FnOnce(&Problem) -> Result<Solution, Error>,
        meet: impl FnOnce(&Tree),
    ) -> Result<bool, Error> {
        let is_open = |(share, _): &(Number, _)| {
            !self.proved.contains_key(share) && !self.abandoned.contains(share)
        };
        let has_room = self.corners.len() < self.most_corners;
        let Some((share, corner)) = self.shares().find(is_open).filter(|_| has_room) else {
            return Ok(false);
        };
        let is_mean = share == 1.into();
        let start: &[EdgeId] = &corner.tree.edges;
        let builder = self.problem.variation().starting_from(start.to_vec());
        let blend = if is_mean {
            builder.weights("mean".parse()?).build()?
        } else {
            builder.blended_with_mean(share.clone()).build()?
        };
        let found = match search(&blend) {
            // Presolve has ruled out the start, and a limit came before any other tree.
            Err(Error::NoTreeFound(_)) => return Ok(false),
            found => found?,
        };
        // Under ε the side itself may be near enough to the bound, and need no further corner.
        let suffices = self.epsilon > 0.0 && !is_mean && {
            let gap = &blend.evaluate(start)?.objective - &found.lower_bound;
            gap.to_f64() < self.epsilon * (1.0 - 1e-9) * found.lower_bound.to_f64().abs()
        };
        let tree = self.problem.evaluate(&found.tree.edges)?;
        meet(&tree);
        if suffices && tree.edges != start {
            self.proved.insert(share, Status::WithinEpsilon);
            return Ok(true);
        }
        self.insert(tree);
        if is_proof(found.status) {
            self.proved.insert(share, found.status);
        } else if found.status != Status::TimeLimit {
            self.abandoned.insert(share);
        }
        Ok(true)
    }

    /// The corners, and what is proved of them. `stopped` is why the work ended early, if it did.
    pub(super) fn finish(self, stopped: Option<Status>) -> (Vec<Corner>, Status) {
        let unproved = stopped.unwrap_or(Status::MemoryLimit);
        let shares = self.shares().map(|(share, _)| share).chain([0.into()]);
        let mut status = Status::Optimal;
        for share in shares {
            match self.proved.get(&share).copied().unwrap_or(unproved) {
                Status::Optimal => {}
                Status::WithinEpsilon if !is_proof(status) => {}
                weaker => status = weaker,
            }
        }
        (self.corners, status)
    }
}

/// Whether `middle` lies strictly below the line from `left` to `right`.
fn is_below(middle: &Corner, left: &Corner, right: &Corner) -> bool {
    let rise = |to: &Corner| &to.tree.objective - &left.tree.objective;
    let run = |to: &Corner| &to.mean - &left.mean;
    &rise(middle) * &run(right) < &rise(right) * &run(middle)
}
