//! `owatree._native`: the `owatree` library for the Python package. Its types are described in
//! `_native.pyi`.
#![cfg(feature = "extension")]

mod boundary;
mod cells;
mod certificate;
mod cluster;
mod command;
mod explain;
mod front;
mod instance;
mod problem;
mod reading;
mod run;
mod solution;
mod table;
mod verify;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::certificate::certificate;
    #[pymodule_export]
    use crate::cluster::run_task;
    #[pymodule_export]
    use crate::command::run_command;
    #[pymodule_export]
    use crate::explain::explain;
    #[pymodule_export]
    use crate::front::front;
    #[pymodule_export]
    use crate::instance::Instance;
    #[pymodule_export]
    use crate::problem::{Problem, Ranking};
    #[pymodule_export]
    use crate::reading::{read_files, read_instance, read_layer, read_matrices, read_table};
    #[pymodule_export]
    use crate::run::Run;
    #[pymodule_export]
    use crate::solution::Solution;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const BUILD: &str = env!("OWATREE_BUILD");

    /// The extension has its own copy of the standard library, and so its own panic hook.
    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        owatree::read::quiet_decoder_panics();
        Ok(())
    }
}
