//! Properties that budgets limit, on routes whose costs are their lengths.

use owatree_core::{Cost, Instance};
use owatree_formats::read::shared::{place_of, quoted};

use crate::layer::Layer;
use crate::{MapOptions, Result};

/// Adds the properties that the options ask for. One that is not there is left for the budget to
/// miss, and a scenario goes before a property of the same name.
pub(crate) fn with_side_columns(
    mut instance: Instance,
    layer: &Layer,
    options: &MapOptions,
) -> Result<Instance> {
    let labels = layer.properties.labels();
    for name in &options.side_columns {
        let is_scenario = place_of(instance.scenarios(), name).is_some();
        let Some(column) = place_of(&labels, name).filter(|_| !is_scenario) else {
            continue;
        };
        let label = quoted(labels[column]);
        if options.existing.is_some() {
            return Err(layer.error(format!(
                "--budget names {label}, which the links to the existing lines do not have"
            )));
        }
        let value = |feature: usize| {
            let is_part = feature > 0 && layer.numbers[feature - 1] == layer.numbers[feature];
            let cause = match layer.cell(feature, column) {
                _ if is_part => "cannot be shared out among parts that do not join".into(),
                None => "is missing".into(),
                Some(text) => match text.trim().parse::<Cost>() {
                    Ok(value) => return Ok(value),
                    Err(_) => format!("is {}, which is not a number", quoted(&text)),
                },
            };
            Err(layer.error_at(feature, format!("the budget's property {label} {cause}")))
        };
        let values = (0..layer.shapes.len()).map(value).collect::<Result<_>>()?;
        instance = instance.with_side_column(labels[column].into(), values);
    }
    Ok(instance)
}
