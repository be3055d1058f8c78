//! A front in a few lines.

use std::io::{self, Write};

use super::View;
use super::marks::Overview;
use crate::write::buffered;
use crate::write::distribution::LISTED_SCENARIOS;
use crate::write::text::{duration, grouped, readable, shortened, terminal_safe};
use crate::write::text_table::TextTable;

/// A tree is listed up to this many edges.
const LISTED_EDGES: usize = 12;

/// Writes the count, each scenario's range, and the min-max, mean and linear trees.
pub fn summary(front: &View<'_>, out: impl Write) -> io::Result<()> {
    buffered(out, |out| {
        let instance = front.instance;
        for warning in front.warnings() {
            writeln!(out, "Warning    {}", terminal_safe(&warning))?;
        }
        writeln!(out, "Status     {}", front.verdict())?;
        writeln!(out, "Points     {}", grouped(front.len as u64))?;
        writeln!(out, "Network    {}", front.graph())?;
        writeln!(out, "Time       {}", duration(front.seconds))?;
        for note in instance.notes() {
            writeln!(out, "Input      {}", terminal_safe(note))?;
        }

        let Overview { ranges, marks } = Overview::of(front);
        let names = marks.iter().map(|mark| mark.name);
        let mut table = TextTable::plain(["scenario", "least", "most"].into_iter().chain(names), 1);
        let totals = marks.each_ref().map(|mark| (front.costs)(mark.point));
        for (at, name) in instance
            .scenarios()
            .iter()
            .enumerate()
            .take(LISTED_SCENARIOS)
        {
            let numbers = ranges[at].iter().chain(totals.iter().map(|tree| &tree[at]));
            table.push(
                [shortened(name, 30)]
                    .into_iter()
                    .chain(numbers.map(readable)),
            );
        }
        write!(out, "\n{table}")?;
        if ranges.len() > LISTED_SCENARIOS {
            writeln!(
                out,
                "and {} more",
                grouped((ranges.len() - LISTED_SCENARIOS) as u64)
            )?;
        }

        let heading = match front.is_complete() && front.epsilon == 0.0 {
            true => "The best trees",
            false => "The best of these points",
        };
        writeln!(out, "\n{heading}:")?;
        for mark in &marks {
            let ids = (front.edges)(mark.point);
            let edges = ids.iter().filter_map(|&id| instance.edge(id));
            let listed = edges.take(LISTED_EDGES).map(|edge| {
                let [source, target] = edge.names().map(|name| shortened(name, 20));
                format!("{source}-{target}")
            });
            let mut listed = listed.collect::<Vec<_>>().join(", ");
            if ids.len() > LISTED_EDGES {
                listed += &format!(" and {} more", grouped((ids.len() - LISTED_EDGES) as u64));
            }
            let value = readable(&mark.value);
            writeln!(
                out,
                "{:<9}point {}, value {value}: {listed}",
                mark.name, mark.point
            )?;
        }
        Ok(())
    })
}
