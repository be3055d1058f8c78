//! The search loop: depth first below one task, for any bound.

use std::ops::Range;

use owatree_core::Value;

use super::node::{Plan, Threshold, sum};
use super::trail::{Decision, Mark, Trail};
use super::{Bound, Node, Pass, Root, Task};
use crate::graph::{EdgeState, TaskEdge};

/// The edge on which a node branches.
#[derive(Clone, Copy)]
struct Branch {
    edge: TaskEdge,
    include_first: bool,
}

/// A node whose children are not all visited.
#[derive(Default)]
struct Frame<W> {
    mark: Mark,
    bound: Value,
    warm: W,
    /// None if the bound split the node into parts.
    branch: Option<Branch>,
    children: Range<usize>,
}

impl<W> Frame<W> {
    fn decision(&self, child: usize) -> Option<Decision> {
        let Branch {
            edge,
            include_first,
        } = self.branch?;
        Some(Decision {
            edge,
            state: EdgeState::fixed(include_first == (child == 0)),
        })
    }

    fn part(&self, child: usize) -> Option<usize> {
        self.branch.is_none().then_some(child)
    }
}

/// One thread's search.
pub(crate) struct Worker<B: Bound> {
    bound: B,
    trail: Trail,
    warm: B::Warm,
    /// The first `depth` frames are live. The others keep their buffers for later.
    frames: Vec<Frame<B::Warm>>,
    depth: usize,
    threshold: Threshold,
    /// The nodes that the bound asked to keep.
    roots: Vec<Root<B::Warm>>,
}

impl<B: Bound> Worker<B> {
    pub(crate) fn new(bound: B) -> Self {
        Self {
            bound,
            trail: Trail::default(),
            warm: B::Warm::default(),
            frames: Vec::new(),
            depth: 0,
            threshold: Threshold::UNKNOWN,
            roots: Vec::new(),
        }
    }

    /// Searches below `task`. After each node `between` is called, and may take open nodes with
    /// [`Self::donate`].
    pub(crate) fn search(
        &mut self,
        pass: &Pass<'_>,
        task: Task<B::Warm>,
        mut between: impl FnMut(&mut Self),
    ) {
        if pass.run.should_stop() {
            return pass.leave_open(task.bound);
        }
        self.trail.start(task.minor, task.included);
        self.warm = task.warm;
        self.depth = 0;
        self.threshold = Threshold::UNKNOWN;
        self.visit(pass, task.bound, task.part);
        loop {
            if self.depth > 0 && pass.run.should_stop() {
                let open = self.frames[..self.depth]
                    .iter()
                    .filter(|frame| !frame.children.is_empty());
                return open.for_each(|frame| pass.leave_open(frame.bound));
            }
            between(self);
            let Some(frame) = self.frames[..self.depth].last_mut() else {
                return;
            };
            let Some(child) = frame
                .children
                .next()
                .filter(|_| frame.bound < self.threshold.value)
            else {
                self.depth -= 1;
                continue;
            };
            let bound = frame.bound;
            let part = frame.part(child);
            if self
                .trail
                .step_from(pass.run.model(), frame.mark, frame.decision(child))
            {
                self.warm.clone_from(&frame.warm);
                // The last child takes its parent's frame, so a long run of exclusions does not
                // deepen the stack.
                self.depth -= usize::from(frame.children.is_empty());
                self.visit(pass, bound, part);
            }
        }
    }

    /// Evaluates the trail's node, and pushes a frame if it has children.
    fn visit(&mut self, pass: &Pass<'_>, bound: Value, part: Option<usize>) {
        let mut node = Node {
            pass,
            trail: &mut self.trail,
            plan: Plan::Undecided,
            part,
            bound,
            threshold: self.threshold,
            keeps_ties: false,
        };
        let is_top = pass.is_first && pass.claim_first_node();
        pass.run.add_nodes(1);
        node.refresh();
        let is_open = evaluate(&mut self.bound, &mut node, &mut self.warm);
        if is_top && pass.objective.rank == 0 {
            pass.run
                .set_root_bound(if is_open { node.bound } else { node.cutoff() });
        }
        if !node.keeps_ties {
            self.threshold = node.threshold;
        }
        if !is_open {
            return;
        }
        let bound = node.bound;
        let branch = |edge: usize, include_first| Branch {
            edge: node.trail.task_edge(edge.into()),
            include_first,
        };
        let (branch, children) = match node.plan {
            Plan::Keep(fixing_bounds) => {
                let task = Task {
                    minor: self.trail.minor.clone(),
                    included: self.trail.included(0).collect(),
                    warm: self.warm.clone(),
                    bound,
                    part: None,
                };
                return self.roots.push(Root {
                    task,
                    fixing_bounds,
                });
            }
            Plan::Parts(count) => (None, count),
            Plan::Edge {
                edge,
                include_first,
            } => {
                let chosen = node.minor().origins.iter().position(|&free| free == edge);
                (
                    Some(branch(chosen.expect("the edge is free"), include_first)),
                    2,
                )
            }
            Plan::Undecided => {
                let cheapest = (0..node.edge_count()).min_by_key(|&edge| sum(node.costs(edge)));
                (
                    Some(branch(cheapest.expect("an open node has edges"), true)),
                    2,
                )
            }
        };
        if self.depth == self.frames.len() {
            self.frames.push(Frame::default());
        }
        let frame = &mut self.frames[self.depth];
        frame.mark = self.trail.mark();
        frame.bound = bound;
        frame.branch = branch;
        frame.children = 0..children;
        std::mem::swap(&mut frame.warm, &mut self.warm);
        self.depth += 1;
    }

    /// Hands over the open node nearest the root, which is likely the largest.
    pub(crate) fn donate(&mut self, pass: &Pass<'_>) -> Option<Task<B::Warm>> {
        for frame in &mut self.frames[..self.depth] {
            while let Some(child) = frame.children.next_back() {
                let copy = self
                    .trail
                    .copy_at(pass.run.model(), frame.mark, frame.decision(child));
                if let Some((minor, included)) = copy {
                    return Some(Task {
                        minor,
                        included,
                        warm: frame.warm.clone(),
                        bound: frame.bound,
                        part: frame.part(child),
                    });
                }
            }
        }
        None
    }

    /// The number of open nodes.
    pub(super) fn open_count(&self) -> usize {
        self.frames[..self.depth]
            .iter()
            .map(|frame| frame.children.len())
            .sum()
    }

    /// Hands over the nodes that the bound asked to keep.
    pub(super) fn take_roots(&mut self) -> Vec<Root<B::Warm>> {
        std::mem::take(&mut self.roots)
    }
}

/// Runs the bound until it fixes no more edges or has a plan, and tells whether the node is still
/// open.
fn evaluate<B: Bound>(bound: &mut B, node: &mut Node<'_>, warm: &mut B::Warm) -> bool {
    if node.is_pruned() || node.offer_if_only_tree() {
        return false;
    }
    loop {
        let value = bound.evaluate(node, warm);
        node.raise_bound(value);
        node.refresh();
        if node.is_pruned() {
            return false;
        }
        if node
            .trail
            .states
            .iter()
            .all(|&state| state == EdgeState::Free)
        {
            return true;
        }
        if !node.contract() {
            return false;
        }
        match node.plan {
            Plan::Edge { edge, .. } if node.minor().origins.contains(&edge) => return true,
            _ => node.plan = Plan::Undecided,
        }
        if node.should_stop() {
            return true;
        }
    }
}
