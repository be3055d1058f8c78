//! Solving a problem: an [`Engine`] searches within [`Limits`], keeps its findings in a [`Run`],
//! tells an [`Observer`], and returns a [`Solution`].

mod engine;
mod explanation;
mod history;
mod limits;
mod observer;
mod polynomial;
mod pool;
mod room;
mod run;
mod solution;

pub use engine::Engine;
pub use explanation::{Corner, Explanation, Price};
pub use limits::{Interrupt, Limits};
pub use observer::{Observer, Progress, Silent};
pub use run::Run;
pub use solution::{Shortcut, Solution, Status};
