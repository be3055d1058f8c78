//! What there is to say about the trade-off, in the same words for the terminal and the report.

use std::cmp::Ordering;

use owatree_core::{Corner, Number, Status, Tree};

use super::prices::{Prices, cause, distance, short};
use crate::write::difference;
use crate::write::distribution::Distribution;
use crate::write::text::{counted, grouped, rounded};
use crate::write::text_table::TextTable;

impl Prices<'_> {
    fn worst(&self, tree: &Tree) -> Number {
        let distribution = Distribution::new(self.problem, tree);
        distribution.outcomes[distribution.worst()].clone()
    }

    /// The title of the mean.
    pub(in crate::write) fn mean_title(&self) -> &'static str {
        match self.problem.probabilities() {
            Some(_) => "Expected cost",
            None => "Average cost",
        }
    }

    /// How much more than the cheapest tree this one costs on average, and what it saves for that.
    pub(in crate::write) fn caution(&self) -> String {
        let noun = self.noun;
        let ours = &self.explanation.solution.tree;
        let cheapest = &self.explanation.tradeoff[0];
        let mean = self.problem.mean_of(ours);
        let found = match self.explanation.tradeoff_status {
            Status::Optimal => "",
            _ => " found",
        };
        if mean == cheapest.mean {
            return format!(
                "Nothing: at {}, this {noun} is also the cheapest{found} on average.",
                short(&mean)
            );
        }
        let our_worst = self.worst(ours);
        let their_worst = self.worst(&cheapest.tree);
        let change = distance(&our_worst, &their_worst);
        let gain = match (our_worst.cmp(&their_worst), self.problem.is_regret()) {
            (Ordering::Less, false) => format!("and saves {change} in the worst case"),
            (Ordering::Equal, false) => "and the same in the worst case".to_owned(),
            (Ordering::Greater, false) => format!("and {change} more in the worst case"),
            (Ordering::Less, true) => format!("and saves {change} of regret in the worst case"),
            (Ordering::Equal, true) => "and has the same regret in the worst case".to_owned(),
            (Ordering::Greater, true) => format!("and has {change} more regret in the worst case"),
        };
        let mut text = format!(
            "This {noun} costs {} more on average than the cheapest {noun}{found}, {gain}.",
            distance(&mean, &cheapest.mean)
        );
        let measure = self.measure();
        if our_worst >= their_worst && self.value < &cheapest.tree.objective {
            let fall = distance(self.value, &cheapest.tree.objective);
            text += &format!(" Its {measure} is lower by {fall}.");
        }
        let mut corners = self.explanation.tradeoff.iter();
        let tied = corners.find(|corner| self.is_tied(&corner.tree) && corner.mean < mean);
        if let Some(tied) = tied {
            let saving = distance(&tied.mean, &mean);
            text += &format!(
                " Another {noun} has the same {measure}, and costs {saving} less on average."
            );
        }
        text
    }

    fn is_tied(&self, tree: &Tree) -> bool {
        tree.objective == *self.value
    }

    /// What the corners are, and what is proved of them, to go with a table of up to `most`.
    pub(in crate::write) fn corners_sentence(&self, most: usize) -> String {
        let noun = self.noun;
        let count = self.explanation.tradeoff.len();
        let trees = counted(count, &format!("{noun} is"), &format!("{noun}s are"));
        let blend = format!(
            "best for some blend of the average and the {}",
            self.measure()
        );
        let sentence = match self.explanation.tradeoff_status {
            Status::Optimal => format!("{trees} {blend}"),
            Status::WithinEpsilon => format!("To within epsilon, {trees} {blend}"),
            status => format!("Of those found before {}, {trees} {blend}", cause(status)),
        };
        match count > most {
            true => format!("{sentence}. These are {most}, and the JSON result has them all"),
            false => sentence,
        }
    }

    /// Up to `most` corners, evenly spread, with both ends among them.
    pub(in crate::write) fn corners_table(&self, most: usize) -> TextTable {
        let corners = &self.explanation.tradeoff;
        let ours = &self.explanation.solution.tree;
        let worst = if self.problem.is_regret() {
            "Worst regret"
        } else {
            "Worst total"
        };
        let titles = ["", self.mean_title(), "Value", worst, "Other edges"];
        let mut table = TextTable::plain(titles, 1);
        let shown = corners.len().min(most);
        for row in 0..shown {
            let place = row * (corners.len() - 1) / (shown - 1).max(1);
            let Corner { mean, tree, .. } = &corners[place];
            let others = difference(&tree.edges, &ours.edges).len();
            let label = match (others, place) {
                (0, _) => format!("This {}", self.noun),
                (_, 0) => "Cheapest".to_owned(),
                _ if self.is_tied(tree) => "Same value".to_owned(),
                _ => String::new(),
            };
            let numbers = [mean, &tree.objective, &self.worst(tree)].map(|x| rounded(x, 8));
            table.push(
                [label]
                    .into_iter()
                    .chain(numbers)
                    .chain([grouped(others as u64)]),
            );
        }
        table
    }
}
