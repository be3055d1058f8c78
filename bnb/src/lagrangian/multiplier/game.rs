//! The best multiplier for any number of scenarios, from a game between a few planes and a few
//! trees.
//!
//! The game's mix of planes goes to Kruskal, which gives a lower bound and a new tree. Its mix of
//! trees goes to the objective, which gives an upper bound on the relaxation and a new plane.

use typed_index_collections::{TiSlice, TiVec};

use super::heights::Heights;
use super::matrix_game::{LIMIT_ROOM, MatrixGame, edge_shares, normalise};
use super::{Effort, Position};
use crate::graph::MinorEdge;
use crate::lagrangian::objective::Piece;
use crate::lagrangian::subproblem::{
    Dual, Kind, MixedSubproblem, TailTangents, Tangents, TreeTotals,
};
use crate::search::Node;

/// The game may end when the bound can rise by no more than this share of the gap.
const ROOT_SLACK: f64 = 0.02;
const NODE_SLACK: f64 = 0.55;
const MOST_ROUNDS: usize = 20_000;
/// A game that rounding has stalled ends after this many rounds in which neither side gained.
const MOST_IDLE_ROUNDS: usize = 300;
/// A position is thinned when it has this many planes or trees, and three times as many as it
/// mixes.
const CROWDED: usize = 96;

/// What a game is played on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Board {
    pub(crate) position: Position,
    pub(crate) subproblem: MixedSubproblem,
    pub(crate) tangents: Tangents,
    /// It gives the planes in place of `tangents` if the node has a range for its tail.
    pub(crate) tail: TailTangents,
    pub(crate) has_range: bool,
    pub(crate) totals: TreeTotals,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Game {
    matrix: MatrixGame,
    mix: Vec<f64>,
    heights: Heights,
    /// The heights of a new plane at each tree.
    row: Vec<f64>,
    edge_shares: TiVec<MinorEdge, f64>,
}

/// How far a game has got.
struct Score {
    best: Dual,
    /// Whether the subproblem was last solved at the best mix.
    best_is_last: bool,
    /// The least value of a mix of trees that keeps the limits. No bound can pass it.
    upper: f64,
    /// Whether the last mix of trees has been to the objective.
    is_valued: bool,
    /// The share of the way to the game's optimum that the next mix goes.
    stride: f64,
}

impl Game {
    /// Solves the subproblem at the planes' own shares.
    pub(crate) fn solve_at_best(
        &mut self,
        node: &Node<'_>,
        board: &mut Board,
        piece: &Piece,
    ) -> Dual {
        let planes = &mut board.position.planes;
        self.mix.clear();
        self.mix
            .extend(planes.heads.iter().map(|plane| plane.share));
        normalise(planes, &mut self.mix);
        self.adopt_mix(board);
        board
            .subproblem
            .solve(node, &board.position.planes, &self.mix, piece.scale())
    }

    fn adopt_mix(&self, board: &mut Board) {
        for (plane, &share) in board.position.planes.heads.iter_mut().zip(&self.mix) {
            plane.share = share;
        }
    }

    /// Improves the planes' shares until the bound reaches the cutoff, or until it cannot and is
    /// close enough to the best. Unless it reaches the cutoff or the run stops, the subproblem is
    /// left solved at those shares.
    pub(crate) fn play(
        &mut self,
        node: &mut Node<'_>,
        board: &mut Board,
        piece: &Piece,
        effort: Effort,
    ) -> Dual {
        let first = self.solve_at_best(node, board, piece);
        if first.gap(node.cutoff()) < 0.0 {
            return first;
        }
        let mut score = self.restart(board, first, f64::INFINITY);
        let highest = piece.norm * board.tangents.highest_total(node);
        let is_slow = node.edge_count() * node.base().len() > 100_000;
        let mut failures = 0;
        let mut last_gain = 0;
        let mut known = [f64::NAN; 2];
        for round in 1..MOST_ROUNDS {
            let target = first.scale.below(node.cutoff()).min(highest);
            if score.best.bound > highest {
                // No tree keeps the limits.
                score.best.bound = f64::INFINITY;
            }
            if score.best.bound > target || ((is_slow || round % 16 == 0) && node.should_stop()) {
                return score.best;
            }
            let value = self.matrix.solve(&mut board.position);
            node.add_work(self.matrix.take_work());
            let Some(value) = value else {
                failures += 1;
                if failures > 2 {
                    break;
                }
                score = self.thin(node, board, piece, score.upper);
                continue;
            };

            let bound = score.best.product;
            if std::mem::replace(&mut known, [bound, score.upper]) != known {
                last_gain = round;
            } else if round > last_gain + MOST_IDLE_ROUNDS {
                break;
            }
            let unit = self.matrix.unit();
            let tolerance = 1e-10 * unit + 1e-12 * bound.abs();
            let slack = match effort {
                _ if score.upper > target => 0.0,
                Effort::Root => ROOT_SLACK,
                Effort::Node => NODE_SLACK,
            };
            if score.upper - bound <= slack * (target - bound).min(4.0 * unit) + 2.0 * tolerance {
                break;
            }
            if is_crowded(&board.position) {
                score = self.thin(node, board, piece, score.upper);
                if is_crowded(&board.position) {
                    break;
                }
                continue;
            }
            let is_settled = value - bound <= tolerance;
            let needs_planes = value <= target && value - bound < 0.5 * (score.upper - bound);
            if !score.is_valued && (is_settled || needs_planes) {
                self.answer_with_plane(node, board, piece, value + tolerance, &mut score);
                continue;
            }
            // A mix of planes that promises far more than the cutoff needs is mostly wrong.
            let reach = (value - bound).min(4.0 * (target - bound) + 4.0 * unit);
            if is_settled || !self.answer_with_tree(node, board, reach, effort, &mut score) {
                if score.is_valued || value > target {
                    break;
                }
                self.answer_with_plane(node, board, piece, value + tolerance, &mut score);
            }
        }
        if score.best_is_last {
            score.best
        } else {
            self.solve_at_best(node, board, piece)
        }
    }

    /// Sets the LP up, with the tree of `best` among the trees.
    fn restart(&mut self, board: &mut Board, best: Dual, upper: f64) -> Score {
        board.position.trees.push(&board.subproblem.tree().raw);
        self.heights.reset(board.subproblem.minor.edge_count());
        self.matrix
            .start(&board.position, best.product, &mut self.heights);
        Score {
            best,
            best_is_last: true,
            upper,
            is_valued: false,
            stride: 0.5,
        }
    }

    fn thin(&mut self, node: &Node<'_>, board: &mut Board, piece: &Piece, upper: f64) -> Score {
        let mixed = mixed_trees(&board.position);
        let most_planes =
            (3 * mixed / 2 + CROWDED / 3).min(3 * board.position.planes.capacity() / 4);
        board.position.thin(most_planes, mixed / 4 + 4);
        board.ensure_objective(node, piece);
        let best = self.solve_at_best(node, board, piece);
        self.restart(board, best, upper)
    }

    /// Values the mix of trees, and adds the plane that touches there if that is above `value`.
    fn answer_with_plane(
        &mut self,
        node: &mut Node<'_>,
        board: &mut Board,
        piece: &Piece,
        value: f64,
        score: &mut Score,
    ) {
        edge_shares(&board.position, node.edge_count(), &mut self.edge_shares);
        node.add_work(node.vertex_count() * board.position.trees.len());
        let planes = &mut board.position.planes;
        let breaks_a_limit = if board.has_range {
            board.tail.tail.add_limit(node, &self.edge_shares, planes)
        } else {
            board.tangents.move_to_mix(node, &self.edge_shares);
            board.tangents.add_rank_limit(node, planes)
        };
        if breaks_a_limit {
            // The LP gives a limit some room, and would not move for one that is broken by less.
            let least = 100.0 * LIMIT_ROOM * planes.heads[planes.len() - 1].largest;
            if self.keep_above(board, least).1 {
                return;
            }
        }
        // The mix of trees jumps about while there are few planes. A plane that touches half-way to
        // the best mix so far is of more lasting use, if it cuts this one off.
        if score.upper.is_finite() && mixed_trees(&board.position) > 1 {
            let between = board.add_towards_best(node, piece, &self.edge_shares, 0.5);
            score.upper = score.upper.min(between);
            if self.keep_above(board, value).1 {
                return;
            }
        }
        board.add_towards_best(node, piece, &self.edge_shares, 0.0);
        let (height, is_kept) = self.keep_above(board, value);
        score.is_valued = !is_kept;
        score.upper = score.upper.min(height.max(value));
        let trees = &board.position.trees;
        let whole = trees.shares.iter().position(|&share| share > 1.0 - 1e-9);
        if let Some(tree) = whole.filter(|_| height <= score.best.scale.below(node.threshold())) {
            board.totals.offer(node, trees.edges(tree));
        }
    }

    /// The last plane's height at the mix of trees, and whether that is above `least`. If so the
    /// plane joins the game, and otherwise it is dropped.
    fn keep_above(&mut self, board: &mut Board, least: f64) -> (f64, bool) {
        let Position { planes, trees, .. } = &mut board.position;
        let last = planes.len() - 1;
        self.row.clear();
        self.row
            .extend((0..trees.len()).map(|tree| planes.height(last, trees.edges(tree))));
        let terms = self.row.iter().zip(&trees.shares);
        let height: f64 = terms.map(|(height, share)| height * share).sum();
        if height > least {
            self.matrix.add_plane(&planes.heads[last], &self.row);
        } else {
            planes.pop();
        }
        (height, height > least)
    }

    /// Tries a mix of planes on the way to one that promises `reach` more than the best, and tells
    /// whether that brought the game any further.
    fn answer_with_tree(
        &mut self,
        node: &mut Node<'_>,
        board: &mut Board,
        reach: f64,
        effort: Effort,
        score: &mut Score,
    ) -> bool {
        let planes = &board.position.planes;
        let bound = score.best.product;
        self.matrix
            .mix_towards(planes, bound, bound + score.stride * reach, &mut self.mix);
        let dual = board
            .subproblem
            .solve(node, planes, &self.mix, score.best.scale);
        let tree = &board.subproblem.tree().raw;
        let heights = self.heights.at(planes, tree);
        node.add_work(12 * planes.len() + 2 * tree.len());
        if effort == Effort::Root {
            let most = dual.scale.below(node.threshold());
            let mut pairs = planes.heads.iter().zip(heights);
            let may_be_wanted = pairs.all(|(plane, &height)| match plane.kind {
                Kind::Objective => height <= most,
                Kind::Budget => height <= 0.0,
                Kind::Rank | Kind::Count(_) | Kind::Cover => true,
            });
            if may_be_wanted {
                board.totals.offer(node, tree);
            }
        }

        let has_risen = dual.bound > score.best.bound;
        let is_new = self.matrix.gains_by(planes, heights);
        let went_all_the_way = score.stride == 1.0;
        if is_new {
            self.matrix.add_tree(planes, heights);
            board.position.trees.push(tree);
            score.is_valued = false;
            score.stride = (score.stride * if has_risen { 1.3 } else { 0.7 }).clamp(0.1, 0.7);
        } else {
            // The tree does not cut the game's optimum off, so the bound rose on the way there.
            score.stride = 1.0;
        }
        score.best_is_last = has_risen;
        if has_risen {
            score.best = dual;
            self.adopt_mix(board);
        }
        is_new || has_risen || !went_all_the_way
    }
}

impl Board {
    /// Adds a plane a share `pull` of the way from the mix of trees with these `shares` to the best
    /// mix, and returns the value there.
    fn add_towards_best(
        &mut self,
        node: &Node<'_>,
        piece: &Piece,
        shares: &TiSlice<MinorEdge, f64>,
        pull: f64,
    ) -> f64 {
        let planes = &mut self.position.planes;
        if self.has_range {
            self.tail.add_towards_best(node, shares, planes, pull)
        } else {
            self.tangents.add_towards_best(node, piece, planes, pull)
        }
    }

    /// Gives the position an objective plane if it has none: the one that touches the best tree.
    pub(crate) fn ensure_objective(&mut self, node: &Node<'_>, piece: &Piece) {
        let planes = &mut self.position.planes;
        if !planes.heads.iter().any(|plane| plane.is_objective()) {
            let totals = node.totals_to_beat();
            self.tangents
                .move_to_totals(totals.as_deref().unwrap_or(node.base()));
            self.tangents.add_objective(node, piece, planes);
        }
    }
}

/// How many trees the position mixes.
pub(crate) fn mixed_trees(position: &Position) -> usize {
    let shares = position.trees.shares.iter();
    shares.filter(|&&share| share > 0.0).count()
}

fn is_crowded(position: &Position) -> bool {
    let Position { planes, trees, .. } = position;
    let many = CROWDED.max(3 * mixed_trees(position));
    planes.len() + 2 >= (many + CROWDED).min(planes.capacity())
        || trees.len() >= many.min(trees.capacity())
}
