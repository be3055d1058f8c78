//! What reading gives.

use owatree_core::{Instance, Weights};

use super::findings::{Findings, sentence};
use super::roles::{Column, Legend};
use super::shared::Remarks;

/// What was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The network. It carries the notes and the warnings to the writers.
    pub instance: Instance,
    /// The notes and then the warnings, as one line.
    pub note: String,
    /// What was understood and what was ignored, as sentences. The first gives the form and the
    /// sizes.
    pub notes: Vec<String>,
    /// The doubts, as sentences that say what settles each. A clean file has none.
    pub warnings: Vec<String>,
    /// A position for each vertex, by its index, where the input gives them.
    pub coordinates: Option<Vec<[f64; 2]>>,
    /// The weights that a benchmark file gives.
    pub weights: Option<Weights>,
    notes_line: String,
    pub(super) remarks: Remarks,
    pub(super) legend: Legend,
}

impl Input {
    pub(super) fn new(instance: Instance, findings: &Findings, legend: Legend) -> Self {
        let sentences =
            |clauses: &[String]| clauses.iter().map(|clause| sentence(clause)).collect();
        let notes: Vec<String> = sentences(&findings.notes);
        let warnings: Vec<String> = sentences(&findings.warnings);
        Self {
            instance: instance.with_remarks(notes.clone(), warnings.clone()),
            note: [&findings.notes[..], &findings.warnings]
                .concat()
                .join("; "),
            notes,
            warnings,
            coordinates: None,
            weights: None,
            notes_line: findings.notes.join("; "),
            remarks: findings.clone().into(),
            legend,
        }
    }

    /// The notes as one line, without the warnings.
    pub fn notes_line(&self) -> &str {
        &self.notes_line
    }

    /// Each column of a table of edges, with its role and the reason. Matrices have none.
    pub fn columns(&self) -> Vec<Column> {
        self.legend.columns()
    }
}

/// An instance that was made and not read, as an input to inspect.
impl From<Instance> for Input {
    fn from(instance: Instance) -> Self {
        Self::new(instance, &Findings::default(), Legend::default())
    }
}
