//! An explanation in words.

use std::io::{self, Write};

use owatree_core::{Explanation, Problem};

use super::prices::Prices;
use crate::write::buffered;

/// The edges that get a sentence, of the dearest and of the closest.
const TOLD: usize = 5;
const MOST_CORNERS: usize = 12;

fn paragraph(
    out: &mut impl Write,
    title: &str,
    sentences: impl IntoIterator<Item = String>,
) -> io::Result<()> {
    let mut sentences = sentences.into_iter().peekable();
    if sentences.peek().is_some() {
        writeln!(out, "\n{title}:")?;
    }
    sentences.try_for_each(|sentence| writeln!(out, "  {sentence}"))
}

/// Writes the summary of the solution, and then the edges that matter most, the closest calls, and
/// what the caution costs.
pub fn summary(problem: &Problem, explanation: &Explanation, out: impl Write) -> io::Result<()> {
    buffered(out, |out| {
        crate::write::summary(problem, &explanation.solution, &mut *out)?;
        let prices = Prices::new(problem, explanation);
        writeln!(out, "\n{}", prices.coverage())?;
        let told = |all: Vec<_>| {
            all.into_iter()
                .take(TOLD)
                .map(|price| prices.sentence(price))
        };
        let dearest = prices
            .irreversible_sentence(true)
            .into_iter()
            .chain(told(prices.dearest()));
        paragraph(out, "The links that matter most", dearest)?;
        let closest = told(prices.closest()).chain(prices.irreversible_sentence(false));
        paragraph(out, "The closest calls", closest)?;
        paragraph(out, "What the caution costs", [prices.caution()])?;

        if explanation.tradeoff.len() > 1 {
            writeln!(out, "\n{}:", prices.corners_sentence(MOST_CORNERS))?;
            write!(out, "{}", prices.corners_table(MOST_CORNERS))?;
        }
        Ok(())
    })
}
