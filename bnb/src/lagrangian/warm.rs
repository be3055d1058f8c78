//! What a node of the Lagrangian bound passes on to its children.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::branching::CountLimit;
use super::objective::{Arrangement, Piece};
use super::relaxation::{PlaneStart, ScenarioStart};
use super::steps::Outcome;
use super::subproblem::TailRange;
use crate::search::Node;

/// The state that [`Lagrangian`](super::Lagrangian) passes from a node to its children.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Warm {
    /// Only for weights that rise somewhere.
    arrangement: Option<Arc<Arrangement>>,
    #[serde(skip)]
    piece: Option<Arc<Piece>>,
    pub(super) scenarios: ScenarioStart,
    pub(super) planes: PlaneStart,
    /// The limits on counts that the ancestors branched on.
    pub(super) limits: Vec<CountLimit>,
    /// The range of the tail's threshold, if an ancestor branched on it.
    pub(super) tail: Option<TailRange>,
    pub(super) parent: Outcome,
    /// Whether an ancestor had the same piece.
    pub(super) is_below_root: bool,
}

impl Clone for Warm {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, other: &Self) {
        self.arrangement.clone_from(&other.arrangement);
        self.piece.clone_from(&other.piece);
        self.scenarios.copy_from(&other.scenarios);
        self.planes.clone_from(&other.planes);
        self.limits.clone_from(&other.limits);
        self.tail = other.tail;
        self.parent = other.parent;
        self.is_below_root = other.is_below_root;
    }
}

/// What is still to be decided about a node's arrangement.
pub(super) struct OpenArrangements {
    /// The choices of the next step. There is none once the piece is final.
    pub(super) choices: usize,
    /// About how many complete arrangements are below.
    pub(super) completions: f64,
}

impl Warm {
    /// Takes the limit that made the node, if one did. Otherwise it returns the node's part.
    pub(super) fn take_limit(&mut self, part: Option<usize>) -> Option<usize> {
        match self.parent {
            Outcome::Counted(first) => {
                let limit = if part? == 0 { first } else { first.opposite() };
                self.limits.retain(|&looser| !limit.is_like(looser));
                self.limits.push(limit);
            }
            Outcome::Ranged(ranges) => self.tail = Some(ranges[part?]),
            Outcome::Plain | Outcome::Branched(_) => return part,
        }
        None
    }

    /// Takes the step in the arrangement that made the node, if one did.
    pub(super) fn arrange(&mut self, node: &Node<'_>, choice: Option<usize>) -> OpenArrangements {
        let complete = OpenArrangements {
            choices: 0,
            completions: 1.0,
        };
        let Some(weights) = node.owa().weights().filter(|_| !node.owa().is_convex()) else {
            return complete;
        };
        let arrangement = self.arrangement.get_or_insert_with(|| {
            let totals = node
                .totals_to_beat()
                .unwrap_or_else(|| node.base().to_vec());
            let mut order: Vec<usize> = (0..weights.len()).collect();
            order.sort_by_key(|&scenario| totals[scenario]);
            Arc::new(Arrangement::new(order))
        });
        if let Some(choice) = choice {
            Arc::make_mut(arrangement).choose(weights, choice);
            self.piece = None;
            self.scenarios = ScenarioStart::default();
            self.planes = PlaneStart::default();
        }
        match arrangement.choices(weights) {
            0 => complete,
            choices => OpenArrangements {
                choices,
                completions: arrangement.completions(weights),
            },
        }
    }

    /// The node's piece.
    pub(super) fn piece(&mut self, node: &Node<'_>) -> Arc<Piece> {
        let piece = self.piece.get_or_insert_with(|| {
            let settled = node.settled_sums().len();
            Arc::new(match (&self.arrangement, node.owa().weights()) {
                (Some(arrangement), Some(weights)) => arrangement.piece(weights),
                (_, Some(weights)) if settled > 0 => {
                    Piece::of_worst_sum(weights.len(), settled + 1, node.settled_value())
                }
                _ => Piece::of(node.owa()),
            })
        });
        Arc::clone(piece)
    }
}
