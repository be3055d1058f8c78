//! Budgets as users give them, by the name of a column, which need not be a scenario.

use owatree_core::{Budget, Cost, Instance};
use owatree_formats::read::shared::{self, Remarks, counted, place_of, quoted, some_names};
use owatree_formats::read::{Input, ReadError, ReadOptions};

use crate::{Error, Options};

/// The column that a map has without reading it.
const LENGTH: &str = "length";

/// A limit on the total in the column with a name.
#[derive(Clone, Debug)]
pub(crate) struct NamedBudget {
    pub(crate) name: String,
    limit: Cost,
}

impl NamedBudget {
    /// Reads `NAME=V`. An error says what was expected.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let parsed = text.rsplit_once('=').and_then(|(name, limit)| {
            let name = Some(name.trim()).filter(|name| !name.is_empty())?;
            Some(Self {
                name: name.to_owned(),
                limit: limit.trim().parse().ok()?,
            })
        });
        parsed.ok_or_else(|| "a column and its largest total, such as length=1200".into())
    }

    pub(crate) fn on(&self, instance: &Instance) -> Result<Budget, Error> {
        budget_on(instance, &self.name, self.limit).ok_or_else(|| {
            let cause = format!(
                "--budget names {}, which is not among the columns read ({}): to read it beside \
                 the scenarios, list those with --scenarios",
                quoted(&self.name),
                some_names(instance.scenarios()),
            );
            shared::fault(cause).into()
        })
    }
}

/// A budget on the scenario or the side column with this name, as written or else in any case.
pub(crate) fn budget_on(instance: &Instance, name: &str, limit: Cost) -> Option<Budget> {
    let scenarios = instance.scenarios();
    let mut names: Vec<&str> = scenarios.iter().map(String::as_str).collect();
    names.extend(instance.side_columns().map(|(name, _)| name));
    names.push(LENGTH);
    let place = place_of(&names, name)?;
    Budget::on_scenario(instance, place, limit).or_else(|| {
        let costs = instance.side_column(names[place])?;
        Some(Budget::new(names[place], costs.iter().copied(), limit))
    })
}

impl Options {
    /// Allows only the trees whose total in the column `name` is at most `limit`. Each call adds a
    /// budget.
    ///
    /// If [`with_scenarios`](Self::with_scenarios) leaves the column out, then [`read`](Self::read)
    /// reads it all the same, beside the scenarios. A map also has the column `length`.
    pub fn with_budget(mut self, name: impl Into<String>, limit: Cost) -> Self {
        let name = name.into();
        self.budgets.push(NamedBudget { name, limit });
        self
    }

    /// Reads the listed scenarios and the budgets' columns together, so that the same rules hold
    /// for both, and then sets the latter aside.
    pub(crate) fn read_with_budgets(
        &self,
        mut read: impl FnMut(&ReadOptions) -> Result<Input, ReadError>,
    ) -> Result<Input, Error> {
        let listed = shared::scenarios(self.reading());
        let mut all = listed.to_vec();
        for budget in self.budgets.iter().filter(|_| !listed.is_empty()) {
            if place_of(&all, &budget.name).is_none() {
                all.push(budget.name.clone());
            }
        }
        let mut attempt = |names: &[String]| {
            let input = read(&self.reading().clone().scenarios(names))?;
            Ok::<_, ReadError>(self.set_aside(input, names, names.len() - listed.len()))
        };
        let error = match attempt(&all) {
            Ok(input) => return Ok(input),
            Err(error) => error,
        };
        // A column cannot be listed if it is a map's length under zones, or if it is a scenario
        // that was listed by its place.
        let mut but_length = all.clone();
        if let Some(at) = place_of(&all[listed.len()..], LENGTH) {
            but_length.remove(listed.len() + at);
        }
        let mut shorter = vec![&but_length[..], listed];
        shorter.dedup();
        shorter.retain(|names| names.len() < all.len());
        let has_all = |input: &Input| {
            let mut budgets = self.budgets.iter();
            budgets.all(|budget| budget.on(&input.instance).is_ok())
        };
        let mut inputs = shorter.into_iter().filter_map(|names| attempt(names).ok());
        let blamed = || blame_budgets(error, &all[listed.len()..]).into();
        inputs.find(has_all).ok_or_else(blamed)
    }

    /// Sets the last `count` scenarios aside. They were read by the last of `names`.
    fn set_aside(&self, input: Input, names: &[String], count: usize) -> Input {
        if self.budgets.is_empty() {
            return input;
        }
        let mut remarks = Remarks::of(&input);
        let before = &input.instance;
        let mut instance = before.clone().set_aside(count);
        for NamedBudget { name, limit } in &self.budgets {
            // A column that was named by its place keeps that name too. A map's length is stored,
            // so that it goes wherever the instance is sent.
            let is_stored = place_of(instance.scenarios(), name).is_some()
                || place_of(&Vec::from_iter(instance.side_columns().map(|c| c.0)), name).is_some();
            let by_place = || Budget::on_scenario(before, place_of(names, name)?, *limit);
            let found = || by_place().or_else(|| budget_on(&instance, name, *limit));
            if let Some(budget) = (!is_stored).then(found).flatten() {
                instance = instance.with_side_column(name.clone(), budget.costs().to_vec());
            }
        }
        if count > 0 {
            let [read, kept] = [before, &instance].map(|instance| {
                let scenarios = instance.scenarios();
                let count = counted(scenarios.len(), "scenario");
                format!("{count} ({})", some_names(scenarios))
            });
            if let Some(sizes) = remarks.notes.first_mut() {
                *sizes = sizes.replace(&read, &kept);
            }
            let aside = some_names(&before.scenarios()[instance.scenarios().len()..]);
            remarks.note(format!("read {aside} for budgets only"));
        }
        let mut output = remarks.input(instance, Some(&input));
        output.coordinates = input.coordinates;
        output
    }
}

/// The reader takes every name for one of `--scenarios`.
fn blame_budgets(error: ReadError, names: &[String]) -> ReadError {
    let message = error.to_string();
    let blamed = |name: &String| format!("--scenarios names {}", quoted(name));
    match names.iter().any(|name| message.contains(&blamed(name))) {
        true => shared::fault(message.replace("--scenarios names", "--budget names")),
        false => error,
    }
}
