//! The sizes at which the method changes. No value of them changes the front.

/// The sizes at which the method changes. Tests vary them, so that small graphs take every path.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// About how many multipliers the search starts from.
    pub multipliers: usize,
    /// The local search ends once the share of new points falls below this. Above 1 it is skipped.
    pub new_share: f64,
    /// It tries the swaps of one new point in this many.
    pub stride: usize,
    /// The local search tries about this many edges on each tree.
    pub swap_edges: usize,
    /// The widest frontier that is swept.
    pub width: usize,
    /// The same, for a few boxes.
    pub width_for_few: usize,
    /// The forests that a sweep may look at, before any are granted for its boxes.
    pub work: usize,
    /// The forests that it may look at for each box.
    pub work_per_box: usize,
    /// The forests that the first sweep may look at besides.
    pub root_work: usize,
    /// Trees are counted by class where there are at most this many classes for each edge.
    pub classes_per_edge: f64,
    /// Up to this many boxes are few, and get multipliers of their own.
    pub few_boxes: usize,
    /// The most boxes that are kept.
    pub most_boxes: usize,
    /// The most multipliers that bound a sweep.
    pub sweep_multipliers: usize,
    /// A sweep starts from its other end too, once its partitions have this many forests each.
    pub crowding: f64,
    /// The two ends meet unless that is this many times the work of carrying their forests on.
    pub meeting_favour: f64,
    /// A sweep tests this many forests against its boxes before it judges the test.
    pub trial: usize,
    /// If the test has dropped less than this share of them, it is mostly left out.
    pub idle_share: f64,
    /// A node with more multipliers than this is split if each leaves few of its edges free.
    pub whole_multipliers: usize,
    /// Totals take at least this many words.
    pub words: usize,
}

impl Tuning {
    /// The sizes that suit this many scenarios.
    pub fn for_scenarios(q: usize) -> Self {
        let usual = Self {
            multipliers: 128,
            new_share: 0.03,
            stride: 4,
            swap_edges: 24,
            width: 9,
            width_for_few: 15,
            work: 150_000,
            work_per_box: 2000,
            root_work: 1_000_000,
            classes_per_edge: 0.5,
            few_boxes: 1200,
            most_boxes: usize::MAX,
            sweep_multipliers: 192,
            crowding: 6.0,
            meeting_favour: 2.0,
            trial: 8000,
            idle_share: 0.04,
            whole_multipliers: 64,
            words: 1,
        };
        match q {
            ..=2 => Self {
                new_share: 0.0002,
                stride: 1,
                swap_edges: 48,
                few_boxes: 256,
                ..usual
            },
            3 => usual,
            4 => Self {
                width: 10,
                few_boxes: 6000,
                ..usual
            },
            _ => Self {
                width: 16,
                work: 50_000_000,
                few_boxes: 256,
                most_boxes: (2_500_000 / q.saturating_pow(3)).max(8),
                ..usual
            },
        }
    }
}
