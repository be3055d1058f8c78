//! The properties of features, gathered cell by cell into a table.

use std::collections::HashMap;

use owatree_core::Instance;
use owatree_formats::read::{CellType, Frame, Values};

use crate::{Result, refuse};

/// A code that stands for no cell.
const BLANK: u32 = u32::MAX;

#[derive(Default)]
struct Column {
    label: String,
    features: Vec<usize>,
    cells: Vec<(String, CellType)>,
}

/// Features may each have properties of their own, so only the cells that are there are kept.
#[derive(Default)]
pub(super) struct Properties {
    columns: Vec<Column>,
    places: HashMap<String, usize>,
}

impl Properties {
    /// The column with this label, added if it is new.
    pub(super) fn column(&mut self, label: &str) -> usize {
        self.places
            .get(label)
            .copied()
            .unwrap_or_else(|| self.new_column(label))
    }

    pub(super) fn new_column(&mut self, label: &str) -> usize {
        self.places.insert(label.into(), self.columns.len());
        self.columns.push(Column {
            label: label.into(),
            ..Column::default()
        });
        self.columns.len() - 1
    }

    pub(super) fn set(&mut self, feature: usize, column: usize, text: String, cell_type: CellType) {
        self.columns[column].features.push(feature);
        self.columns[column].cells.push((text, cell_type));
    }

    pub(super) fn into_frame(self, features: usize) -> Result<Frame> {
        if features.saturating_mul(self.columns.len()) > 2 * Instance::MAX_COSTS {
            return refuse("the properties span more cells than the limit of 400 million");
        }
        let mut frame = Frame::default();
        for column in self.columns {
            let mut codes = vec![BLANK; features];
            for (feature, code) in column.features.into_iter().zip(0..) {
                codes[feature] = code;
            }
            frame.push(column.label, Values::Coded(codes, column.cells), Vec::new());
        }
        Ok(frame)
    }
}
