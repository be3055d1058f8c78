//! Which properties of zones are scenarios, and each zone's factors.

use owatree_formats::read::shared::{self, Remarks, quoted, some_names};
use owatree_formats::read::{CellType, ReadOptions};

use crate::Result;
use crate::draft::LENGTH;
use crate::layer::{Layer, is_gis_measure, letters};

/// A larger factor is allowed, but is more often an area or a year.
const LARGEST_USUAL: f64 = 1000.0;
const LARGEST: f64 = 1e15;
const REMEDY: &str = "name the factors with --scenarios";

pub(super) struct Factors {
    pub(super) scenarios: Vec<String>,
    /// For each feature, the scenarios in which it has a factor, and that factor.
    pub(super) of_zone: Vec<Vec<(usize, f64)>>,
}

/// Whether a property may hold factors. One with a faulty cell among numbers does, and is refused.
fn holds_numbers(layer: &Layer, column: usize) -> bool {
    let cells = (0..layer.shapes.len()).filter_map(|zone| layer.properties.text(zone, column));
    let mut numbers = 0;
    let mut others = 0;
    for (text, cell_type) in cells {
        if cell_type == CellType::Number {
            return true;
        }
        let is_number = cell_type != CellType::Date && number(&text.replace(',', ".")).is_some();
        numbers += usize::from(is_number);
        others += usize::from(!is_number);
    }
    numbers > 0 && 3 * numbers >= others
}

fn number(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

impl Factors {
    pub(super) fn read(
        layer: &Layer,
        reading: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let mut labels = layer.properties.labels();
        let width = labels.len();
        let is_aside = |at: usize| {
            shared::is_aside(labels[at])
                || (at == 0 && shared::is_id(labels[at]))
                || is_gis_measure(labels[at])
        };
        let numeric =
            Vec::from_iter((0..width).filter(|&at| !is_aside(at) && holds_numbers(layer, at)));
        let is_guessed = shared::scenarios(reading).is_empty();
        // Plain lengths can be asked for beside the hazards.
        if !is_guessed && shared::place_of(&labels, LENGTH).is_none() {
            labels.push(LENGTH);
        }
        let columns = if is_guessed {
            numeric.clone()
        } else {
            shared::picked(&labels, reading).map_err(|e| shared::in_file(e, &layer.name))?
        };
        let mut of_zone = Vec::new();
        for zone in 0..layer.shapes.len() {
            let mut factors = Vec::new();
            for (scenario, &column) in columns.iter().enumerate() {
                let found = factor(layer, zone, column, labels[column])?;
                factors.extend(found.map(|factor| (scenario, factor)));
            }
            let has = |&column: &usize| layer.properties.text(zone, column).is_some();
            if factors.is_empty() && !numeric.iter().any(has) {
                return Err(layer.error_at(
                    zone,
                    "the zone has no factor: give it a numeric property that is named for a \
                     scenario, such as flood = 3",
                ));
            }
            of_zone.push(factors);
        }
        let ignored = Vec::from_iter((0..width).filter(|at| !columns.contains(at)));
        if !ignored.is_empty() {
            let names = some_names(ignored.iter().map(|&at| labels[at]));
            remarks.note(format!("took no factors from the zones' {names}"));
        }
        let factors = Self {
            scenarios: columns.iter().map(|&at| labels[at].to_owned()).collect(),
            of_zone,
        };
        factors.warn_of_doubts(layer, is_guessed, remarks);
        Ok(factors)
    }

    fn warn_of_doubts(&self, layer: &Layer, is_guessed: bool, remarks: &mut Remarks) {
        let mut is_large = vec![false; self.scenarios.len()];
        for &(scenario, factor) in self.of_zone.iter().flatten() {
            is_large[scenario] |= factor > LARGEST_USUAL;
        }
        let is_doubtful = |&(label, is_large): &(&String, bool)| {
            let is_measure = ["area", "perimeter"]
                .iter()
                .any(|m| letters(label).starts_with(m));
            is_large || is_measure || shared::is_attribute(label) || shared::is_id(label)
        };
        let doubtful = Vec::from_iter(self.scenarios.iter().zip(is_large).filter(is_doubtful));
        if is_guessed && !doubtful.is_empty() {
            let names = some_names(doubtful.into_iter().map(|(label, _)| label));
            remarks.warn(format!(
                "took the zones' {names} as factors, though they may be none: {REMEDY}"
            ));
        }
        let free = self.of_zone.iter().enumerate().find_map(|(zone, factors)| {
            let (scenario, _) = factors.iter().find(|factor| factor.1 == 0.0)?;
            Some((zone, quoted(&self.scenarios[*scenario])))
        });
        if let Some((zone, scenario)) = free {
            remarks.warn(format!(
                "the zones' {} has the factor 0 in {scenario}, which makes links there free: leave \
                 it null if it has no effect",
                layer.describe(zone)
            ));
        }
    }
}

fn factor(layer: &Layer, zone: usize, column: usize, label: &str) -> Result<Option<f64>> {
    let Some((text, _)) = layer.properties.text(zone, column) else {
        return Ok(None);
    };
    let fault = match number(&text) {
        Some(factor) if (0.0..=LARGEST).contains(&factor) => return Ok(Some(factor)),
        Some(factor) if factor < 0.0 => "is negative",
        Some(_) => "is too large",
        None => "is not a number with a decimal point",
    };
    let cause = format!(
        "the factor {} in {} {fault}; if that property holds none, {REMEDY}",
        quoted(&text),
        quoted(label)
    );
    Err(layer.error_at(zone, cause))
}
