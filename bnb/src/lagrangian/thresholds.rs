//! The sizes at which the Lagrangian bound changes its method.

/// The settings of the Lagrangian bound. The defaults are the measured best, and no value changes
/// the optimum. They follow the method, so they are no part of the released interface.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// The size of a listing at the start of a search, as about the number of trees that each half
    /// stores. 0 turns listing off.
    pub listed_trees: usize,
    /// Graphs with more edges than this are solved through a core.
    pub sifted_edges: usize,
    /// With more scenarios than this, multipliers come from the game instead of the LP.
    pub lp_scenarios: usize,
    /// Counts are branched on only where a level of costs has this many edges of a sample.
    pub level_edges: usize,
    /// The threshold of a tail is branched on only where the average scenario departs from a common
    /// cost on at most this many edges.
    pub deviations: usize,
    /// The graph must have this many vertices. Listings close a smaller one sooner.
    pub tail_vertices: usize,
    /// And the branch must close this share of the gap at the mix of trees.
    pub tail_gain: f64,
    /// Up to this many arrangements are tried without bounding the partial ones.
    pub unbounded_arrangements: usize,
    /// Whether the first pass keeps roots, to be searched under rising caps.
    pub rising_caps: bool,
    /// Whether local search runs. Without it the optimum is more often left for the search to find.
    pub local_search: bool,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            listed_trees: 1000,
            sifted_edges: 256,
            lp_scenarios: 32,
            level_edges: 12,
            deviations: 8,
            tail_vertices: 40,
            tail_gain: 0.2,
            unbounded_arrangements: 8,
            rising_caps: true,
            local_search: true,
        }
    }
}
