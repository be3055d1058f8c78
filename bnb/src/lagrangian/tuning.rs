//! The sizes at which the Lagrangian bound changes its method.

/// Thresholds that tests lower so that small graphs reach every rule. No value changes the optimum.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The size of a listing at the start of a search, as about the number of trees that each half stores. 0 turns listing off.
    pub listed_trees: usize,
    /// Graphs with more edges than this are solved through a core.
    pub sifted_edges: usize,
    /// With more scenarios than this, multipliers come from averaged subgradient steps instead of the LP.
    pub lp_scenarios: usize,
    /// From this many scenarios on, local search goes on as a tabu search.
    pub tabu_scenarios: usize,
    /// Up to this many arrangements are listed without bounding the partial ones.
    pub listed_arrangements: usize,
    /// Whether the first pass keeps roots, to be searched under widening caps.
    pub widening: bool,
    /// Whether local search runs. Without it the optimum is more often left for the search to find.
    pub local_search: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            listed_trees: 1000,
            sifted_edges: 256,
            lp_scenarios: 40,
            tabu_scenarios: 24,
            listed_arrangements: 8,
            widening: true,
            local_search: true,
        }
    }
}
