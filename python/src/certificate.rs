//! `owatree._native.certificate`: writing and checking certificates.

use std::fs::File;
use std::path::{Path, PathBuf};

use owatree::write::{OutputFile, OutputFormat};
use owatree::{CertificateReader, Number, Options, Refusal};
use pyo3::prelude::*;

use crate::boundary::{Failure, Result, Settings, indices, output_failure, released};
use crate::instance::Instance;
use crate::problem::Problem;
use crate::run::Run;
use crate::solution::Solution;

#[pyo3::pymodule]
pub mod certificate {
    #[pymodule_export]
    use super::{budget_names, check, solve};
}

/// Solves and writes a certificate. It returns a warning too, if a limit ended the proof.
#[pyfunction]
fn solve(
    py: Python<'_>,
    run: &Run,
    problem: &Problem,
    path: PathBuf,
    inputs: Vec<PathBuf>,
) -> PyResult<(Solution, Option<String>)> {
    let options = run.governing(problem.options.clone());
    let problem = &problem.inner;
    released(py, || {
        let file = OutputFile::create_as(path, inputs, OutputFormat::Json);
        let file = file.map_err(output_failure)?;
        owatree::can_certify(problem)?;
        let solution = owatree::solve(problem, &options, run)?;
        let certificate = owatree::certify(problem, &solution, &options, run)?;
        file.write_with(|out| certificate.write(out))
            .map_err(output_failure)?;
        Ok((Solution(solution), certificate.warning()))
    })
}

/// Numbers that a check has proved go as `N` or `N/D`, with every digit.
#[derive(IntoPyObject)]
struct Checked {
    objective: String,
    lower_bound: String,
    optimal: bool,
    gap: f64,
    indices: Vec<usize>,
    scenarios: Vec<String>,
    weights: String,
    probabilities: Option<Vec<f64>>,
    regret: bool,
    forest: bool,
    required: Vec<usize>,
    forbidden: Vec<usize>,
    budgets: Vec<(String, f64)>,
    steps: u64,
    summary: String,
}

fn refused(path: &Path, refusal: &Refusal) -> Failure {
    Failure::value(format!("{path:?} is refused at {refusal}"))
}

fn open(path: &Path, options: &Options) -> Result<CertificateReader<File>> {
    let file = File::open(path).map_err(|error| Failure(error.into()))?;
    CertificateReader::open(file, options).map_err(|refusal| refused(path, &refusal))
}

/// The columns that a certificate has budgets on.
#[pyfunction]
fn budget_names(py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
    released(py, || {
        let reader = open(&path, &Options::default())?;
        Ok(reader.budget_names().map(Into::into).collect())
    })
}

#[pyfunction]
fn check(
    py: Python<'_>,
    run: &Run,
    instance: &Instance,
    path: PathBuf,
    settings: Settings,
) -> PyResult<Checked> {
    let instance = &instance.inner;
    released(py, || {
        let reader = open(&path, &run.governing(settings.options()?))?;
        let checked = reader
            .check(instance, &[])
            .map_err(|refusal| refused(&path, &refusal))?;
        let floats = |numbers: &Vec<Number>| numbers.iter().map(Number::to_f64).collect();
        let budgets = checked.budgets.iter();
        Ok(Checked {
            objective: format!("{:?}", checked.objective),
            lower_bound: format!("{:?}", checked.lower_bound),
            optimal: checked.optimal,
            gap: checked.gap(),
            indices: indices(&checked.edges),
            probabilities: checked.probabilities.as_ref().map(floats),
            regret: checked.regret,
            forest: checked.forest,
            required: indices(&checked.required),
            forbidden: indices(&checked.forbidden),
            budgets: budgets
                .map(|(name, limit)| (name.clone(), limit.to_f64()))
                .collect(),
            steps: checked.steps,
            summary: checked.summary(instance),
            scenarios: checked.scenarios,
            weights: checked.weights,
        })
    })
}
