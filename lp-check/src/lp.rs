//! Small programs through good_lp, on whichever solver this build has.

use good_lp::solvers::SolutionStatus;
use good_lp::variable::UnsolvedProblem;
use good_lp::{Constraint, Solution, SolverModel, Variable};

/// The solver of this build: `highs` or `microlp`.
pub const SOLVER: &str = if cfg!(feature = "highs") {
    "highs"
} else {
    "microlp"
};

/// These programs take a millisecond. One that the solver cannot finish has to fail, not hang.
const MOST_SECONDS: u32 = 30;

#[cfg(feature = "highs")]
fn solver(problem: UnsolvedProblem, seconds: u32) -> impl SolverModel {
    let exact = good_lp::highs(problem)
        .set_option("mip_rel_gap", 0.0)
        .set_option("mip_abs_gap", 0.0);
    // On a handful of variables this heuristic takes longer than all the rest.
    exact
        .set_option("mip_heuristic_run_feasibility_jump", false)
        .set_option("time_limit", f64::from(seconds))
        .set_threads(1)
}

#[cfg(not(feature = "highs"))]
fn solver(problem: UnsolvedProblem, seconds: u32) -> impl SolverModel {
    good_lp::WithTimeLimit::with_time_limit(good_lp::microlp(problem), seconds)
}

/// The values of `variables` at an optimum with no gap, or what the solver said instead.
pub(crate) fn optimum(
    problem: UnsolvedProblem,
    rows: impl IntoIterator<Item = Constraint>,
    variables: &[Variable],
) -> Result<Vec<f64>, String> {
    optimum_within(MOST_SECONDS, problem, rows, variables)
}

fn optimum_within(
    seconds: u32,
    problem: UnsolvedProblem,
    rows: impl IntoIterator<Item = Constraint>,
    variables: &[Variable],
) -> Result<Vec<f64>, String> {
    let solution = solver(problem, seconds)
        .with_all(rows)
        .solve()
        .map_err(|error| error.to_string())?;
    match solution.status() {
        SolutionStatus::Optimal => Ok(variables
            .iter()
            .map(|&variable| solution.value(variable))
            .collect()),
        status => Err(format!("{status:?}")),
    }
}

#[cfg(test)]
mod tests {
    use good_lp::{Expression, ProblemVariables, variable};

    use super::*;

    /// A knapsack with two rows, which presolve alone does not settle.
    fn knapsack(seconds: u32) -> Result<f64, String> {
        let values = [10.0, 13.0, 7.0, 8.0, 9.0, 4.0];
        let mut all = ProblemVariables::new();
        let items = all.add_vector(variable().binary(), values.len());
        let sum = |factors: [f64; 6]| -> Expression {
            items
                .iter()
                .zip(factors)
                .map(|(&item, factor)| factor * item)
                .sum()
        };
        let rows = [
            sum([5.0, 7.0, 4.0, 5.0, 6.0, 3.0]).leq(15),
            sum([6.0, 3.0, 5.0, 2.0, 7.0, 4.0]).leq(13),
        ];
        let taken = optimum_within(seconds, all.maximise(sum(values)), rows, &items)?;
        Ok(taken
            .iter()
            .zip(values)
            .map(|(taken, value)| taken.round() * value)
            .sum())
    }

    #[test]
    fn a_program_that_runs_out_of_time_gives_no_optimum() {
        assert_eq!(knapsack(MOST_SECONDS), Ok(27.0));
        assert!(knapsack(0).is_err());
    }
}
