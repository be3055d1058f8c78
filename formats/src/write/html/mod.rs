//! The report: one HTML file that needs no network.

use std::io::{self, Write};

use owatree_core::{Problem, Solution};

/// Writes the report.
pub fn html(problem: &Problem, solution: &Solution, _: Option<&[[f64; 2]]>, mut out: impl Write) -> io::Result<()> {
    let mut text = Vec::new();
    super::summary(problem, solution, &mut text)?;
    let page = maud::html! { (maud::DOCTYPE) meta charset="utf-8"; pre { (String::from_utf8_lossy(&text)) } };
    out.write_all(page.0.as_bytes())
}
