//! Spanning trees under one key an edge: minors, Kruskal's algorithm and reduced costs.
//!
//! Nothing here knows of an objective or of the search. `owatree-front` uses it too, but it is no
//! part of the public interface.

mod difference;
mod ids;
mod kruskal;
mod lookup;
mod minor;
mod path_maxima;
mod reduced_costs;
mod rooted;
mod sets;

pub(crate) use difference::TreeDifference;
pub use ids::{MinorEdge, ModelEdge, Slot, TaskEdge, refill};
pub use kruskal::{Kruskal, MinimumTree, Tree};
pub(crate) use lookup::EdgeLookup;
pub use minor::{Contraction, EdgeState, Minor};
pub use reduced_costs::ReducedCosts;
pub use rooted::RootedTree;
pub use sets::DisjointSets;
