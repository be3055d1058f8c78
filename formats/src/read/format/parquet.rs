//! Parquet, column by column.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::column::reader::get_typed_column_reader;
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type,
    Int64Type, Int96Type,
};
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::{FileReader, RowGroupReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::ColumnDescriptor;
use serde::Deserialize;

use super::decoding::decoding;
use crate::read::bytes::Bytes;
use crate::read::error::{ReadError, Result, quoted, refuse};
use crate::read::findings::Findings;
use crate::read::limits::{CELL_BYTES, UNPACKED_BYTES, check_cells, check_columns};
use crate::read::options::ReadOptions;
use crate::read::table::words::Name;
use crate::read::table::{CellType, Frame, Values};

/// The name under which pandas saves an index that has none.
const PANDAS_INDEX: &str = "__index_level_";
const BATCH: usize = 1 << 16;

fn damaged(cause: impl Display) -> ReadError {
    ReadError::new(format!(
        "the Parquet file cannot be read: {}",
        cause.to_string().replace(char::is_control, " ")
    ))
}

/// The entries of one leaf of the schema: one a row, or several for a list.
struct Leaf<'f> {
    groups: &'f [Box<dyn RowGroupReader + 'f>],
    index: usize,
    column: &'f ColumnDescriptor,
    /// Whether each entry is null.
    gaps: Vec<bool>,
    /// For each entry of a list, zero if it starts a row.
    repetitions: Vec<i16>,
}

impl Leaf<'_> {
    /// The entries, with the default in each gap.
    fn read<T: DataType, V: Default>(
        &mut self,
        mut convert: impl FnMut(&T::T) -> V,
    ) -> Result<Vec<V>> {
        let mut entries = Vec::new();
        let mut definitions = Vec::new();
        let mut values = Vec::new();
        for group in self.groups {
            let mut reader =
                get_typed_column_reader::<T>(group.get_column_reader(self.index).map_err(damaged)?);
            loop {
                definitions.clear();
                values.clear();
                let counts = reader.read_records(
                    BATCH,
                    Some(&mut definitions),
                    Some(&mut self.repetitions),
                    &mut values,
                );
                let (_, _, count @ 1..) = counts.map_err(damaged)? else {
                    break;
                };
                if entries.len() + count > self.claimed() {
                    return Err(damaged("a column is longer than it claims"));
                }
                let mut present = values.iter();
                for at in 0..count {
                    let is_gap = definitions
                        .get(at)
                        .is_some_and(|&level| level < self.column.max_def_level());
                    let value = if is_gap { None } else { present.next() };
                    self.gaps.push(value.is_none());
                    entries.push(value.map(&mut convert).unwrap_or_default());
                }
            }
        }
        Ok(entries)
    }

    fn claimed(&self) -> usize {
        let counts = self
            .groups
            .iter()
            .map(|group| group.metadata().column(self.index).num_values());
        counts.fold(0, |total, count| total.saturating_add(count as usize))
    }

    /// The entries as cells of one type, with each distinct text stored once.
    fn coded<T: DataType>(
        &mut self,
        cell_type: CellType,
        text: impl Fn(&T::T) -> String,
    ) -> Result<Values> {
        let mut codes = HashMap::new();
        let entries = self.read::<T, u32>(|value| {
            let next = codes.len() as u32;
            *codes.entry(text(value)).or_insert(next)
        })?;
        let mut distinct = vec![(String::new(), cell_type); codes.len()];
        codes
            .into_iter()
            .for_each(|(text, code)| distinct[code as usize].0 = text);
        Ok(Values::Coded(entries, distinct))
    }

    fn values(&mut self) -> Result<Values> {
        let column = self.column;
        let logical = column.logical_type_ref();
        let scale = column.type_scale();
        let decimal = move |digits: i128| match scale {
            0 => digits.to_string(),
            _ => format!("{digits}e{}", -i64::from(scale)),
        };
        let packed = move |bytes: &[u8]| big_endian(bytes).map_or("NaN".into(), decimal);
        Ok(
            match (column.physical_type(), column.converted_type(), logical) {
                (Type::BOOLEAN, ..) => self.coded::<BoolType>(CellType::Text, bool::to_string)?,
                // Widening would turn 0.1 into 0.10000000149011612.
                (Type::FLOAT, ..) => Values::Float(self.read::<FloatType, _>(|float| {
                    format!("{float:e}").parse().unwrap_or(f64::NAN)
                })?),
                (Type::DOUBLE, ..) => Values::Float(self.read::<DoubleType, _>(|&float| float)?),
                (Type::INT32, ConvertedType::DECIMAL, _) => {
                    self.coded::<Int32Type>(CellType::Number, |&digits| decimal(digits.into()))?
                }
                (Type::INT32, ConvertedType::DATE, _) => {
                    self.coded::<Int32Type>(CellType::Date, |&days| Field::Date(days).to_string())?
                }
                (Type::INT32, ConvertedType::TIME_MILLIS, _)
                | (Type::INT32, _, Some(LogicalType::Time(_))) => self
                    .coded::<Int32Type>(CellType::Time, |&time| {
                        Field::TimeMillis(time).to_string()
                    })?,
                (Type::INT32, ConvertedType::UINT_32, _) => {
                    Values::Whole(self.read::<Int32Type, _>(|whole| whole.cast_unsigned().into())?)
                }
                (Type::INT32, ..) => {
                    Values::Whole(self.read::<Int32Type, _>(|&whole| whole.into())?)
                }
                (Type::INT64, ConvertedType::DECIMAL, _) => {
                    self.coded::<Int64Type>(CellType::Number, |&digits| decimal(digits.into()))?
                }
                (Type::INT64, ConvertedType::UINT_64, _) => self
                    .coded::<Int64Type>(CellType::Number, |whole| {
                        whole.cast_unsigned().to_string()
                    })?,
                (Type::INT64, ConvertedType::TIMESTAMP_MILLIS, _) => self.moments(1)?,
                (Type::INT64, ConvertedType::TIMESTAMP_MICROS, _) => self.moments(1000)?,
                (Type::INT64, _, Some(LogicalType::Timestamp(stamp))) => {
                    self.moments(match stamp.unit {
                        TimeUnit::MILLIS => 1,
                        TimeUnit::MICROS => 1000,
                        TimeUnit::NANOS => 1_000_000,
                    })?
                }
                (Type::INT64, ConvertedType::TIME_MICROS, _)
                | (Type::INT64, _, Some(LogicalType::Time(_))) => {
                    self.coded::<Int64Type>(CellType::Time, i64::to_string)?
                }
                (Type::INT64, ..) => Values::Whole(self.read::<Int64Type, _>(|&whole| whole)?),
                (Type::INT96, ..) => self.coded::<Int96Type>(CellType::Date, |stamp| {
                    Field::TimestampMillis(stamp.to_millis()).to_string()
                })?,
                (Type::BYTE_ARRAY, ConvertedType::DECIMAL, _) => {
                    self.coded::<ByteArrayType>(CellType::Number, |bytes| packed(bytes.data()))?
                }
                (Type::BYTE_ARRAY, ..) => {
                    self.coded::<ByteArrayType>(CellType::Text, |bytes| text_of(bytes.data()))?
                }
                (Type::FIXED_LEN_BYTE_ARRAY, ConvertedType::DECIMAL, _) => {
                    self.coded::<FixedLenByteArrayType>(CellType::Number, |bytes| {
                        packed(bytes.data())
                    })?
                }
                (Type::FIXED_LEN_BYTE_ARRAY, _, Some(LogicalType::Float16)) => {
                    return refuse("floats of 16 bits are not supported: save them with 32 or 64");
                }
                (Type::FIXED_LEN_BYTE_ARRAY, ..) => self
                    .coded::<FixedLenByteArrayType>(CellType::Text, |bytes| {
                        text_of(bytes.data())
                    })?,
            },
        )
    }

    fn moments(&mut self, per_millisecond: i64) -> Result<Values> {
        self.coded::<Int64Type>(CellType::Date, |stamp| {
            Field::TimestampMillis(stamp.div_euclid(per_millisecond)).to_string()
        })
    }

    /// The number of entries in each row's list, if it is the same in all.
    fn list_length(&self, rows: usize) -> Option<usize> {
        let length = self
            .repetitions
            .len()
            .checked_div(rows)
            .filter(|&length| length > 0)?;
        let mut levels = self.repetitions.iter().enumerate();
        (length * rows == self.repetitions.len()
            && levels.all(|(at, &level)| (level == 0) == (at % length == 0)))
        .then_some(length)
    }
}

fn big_endian(bytes: &[u8]) -> Option<i128> {
    let (&first, rest) = bytes.split_first()?;
    let next = |high: i128, &byte: &u8| high.checked_mul(256)?.checked_add(byte.into());
    rest.iter().try_fold(first.cast_signed().into(), next)
}

/// Binary data, such as a geometry or a UUID, is spelled in hexadecimal, and only its start is
/// kept.
fn text_of(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) if text.len() <= CELL_BYTES => text.to_owned(),
        _ => bytes
            .iter()
            .take(32)
            .fold("0x".to_owned(), |text, byte| text + &format!("{byte:02x}")),
    }
}

/// Entry `at` of each row's list.
fn item<T: Copy>(entries: &[T], at: usize, length: usize) -> Vec<T> {
    entries.iter().skip(at).step_by(length).copied().collect()
}

/// A list under a name such as `costs` has one scenario an item.
fn push_list(frame: &mut Frame, leaf: &mut Leaf, rows: usize) -> Result<()> {
    let values = leaf.values()?;
    let Some(length) = leaf.list_length(rows) else {
        return refuse("the lists of costs differ in length");
    };
    check_columns(length)?;
    for at in 0..length {
        let column = match &values {
            Values::Whole(all) => Values::Whole(item(all, at, length)),
            Values::Float(all) => Values::Float(item(all, at, length)),
            Values::Coded(..) => return refuse("a list of costs must hold integers or floats"),
        };
        frame.push(format!("s{}", at + 1), column, item(&leaf.gaps, at, length));
    }
    Ok(())
}

/// Checks the sizes that the file claims, before any page is unpacked.
fn check_claims(reader: &dyn FileReader) -> Result<()> {
    let mut cells = 0_usize;
    let mut bytes = 0_u64;
    for column in reader
        .metadata()
        .row_groups()
        .iter()
        .flat_map(|group| group.columns())
    {
        cells = cells.saturating_add(column.num_values() as usize);
        bytes = bytes.saturating_add(column.uncompressed_size() as u64);
    }
    if bytes > UNPACKED_BYTES {
        return refuse("the Parquet file unpacks to more than the limit of 2 GiB");
    }
    check_cells(cells)
}

/// What pandas says of a table that it saved, beyond Parquet's own types.
#[derive(Default, Deserialize)]
struct Pandas {
    /// Names of columns, or descriptions of ranges that were not saved.
    index_columns: Vec<serde_json::Value>,
    columns: Vec<PandasColumn>,
}

#[derive(Deserialize)]
struct PandasColumn {
    field_name: Option<String>,
    numpy_type: String,
}

impl Pandas {
    fn of(file: &FileMetaData) -> Option<Self> {
        let entry = file
            .key_value_metadata()?
            .iter()
            .find(|entry| entry.key == "pandas")?;
        serde_json::from_str(entry.value.as_ref()?).ok()
    }

    /// The columns whose integers count units of time, with the unit and what the cells are.
    fn times(&self) -> HashMap<&str, (&str, CellType)> {
        let times = self.columns.iter().filter_map(|column| {
            let (name, unit) = column.numpy_type.split_once('[')?;
            let cell_type = match name {
                "timedelta64" | "duration" => CellType::Time,
                "period" => CellType::Date,
                _ => return None,
            };
            Some((
                column.field_name.as_deref()?,
                (unit.split(']').next()?, cell_type),
            ))
        });
        times.collect()
    }
}

fn read_columns(bytes: Bytes, options: &ReadOptions, findings: &mut Findings) -> Result<Frame> {
    let reader = SerializedFileReader::new(bytes::Bytes::from_owner(bytes)).map_err(damaged)?;
    check_claims(&reader)?;
    let groups = (0..reader.num_row_groups()).map(|at| reader.get_row_group(at));
    let groups: Vec<_> = groups
        .collect::<std::result::Result<_, _>>()
        .map_err(damaged)?;
    let file = reader.metadata().file_metadata();
    let rows = file.num_rows() as usize;
    let mut columns: Vec<_> = file.schema_descr().columns().iter().enumerate().collect();
    check_columns(columns.len())?;
    // pandas saves its index last, and shows it first.
    let pandas = Pandas::of(file).unwrap_or_default();
    let index_names: HashSet<&str> = pandas
        .index_columns
        .iter()
        .filter_map(|name| name.as_str())
        .collect();
    columns.sort_by_key(|(_, column)| {
        !column.name().starts_with(PANDAS_INDEX) && !index_names.contains(column.name())
    });
    let times = pandas.times();
    let mut frame = Frame::default();
    let mut last_list = None;
    for (index, column) in columns {
        let field = column.path().parts().first().map_or("", |field| field);
        let mut leaf = Leaf {
            groups: &groups,
            index,
            column,
            gaps: Vec::new(),
            repetitions: Vec::new(),
        };
        let placed = |error: ReadError| error.in_column(quoted(field));
        if column.max_rep_level() == 0 {
            let name = if field.starts_with(PANDAS_INDEX) {
                String::new()
            } else {
                column.path().string()
            };
            let values = match (times.get(field), column.physical_type()) {
                (Some(&(unit, CellType::Time)), Type::INT64) => {
                    leaf.coded::<Int64Type>(CellType::Time, |count| format!("{count} {unit}"))
                }
                (Some(&(_, cell_type)), Type::INT64) => {
                    leaf.coded::<Int64Type>(cell_type, |count| format!("period {count}"))
                }
                _ => leaf.values(),
            };
            frame.push(name, values.map_err(placed)?, leaf.gaps);
        } else if column.max_rep_level() == 1 && Name::new(field).is_cost() {
            if last_list
                .replace(field.to_owned())
                .is_some_and(|last| last == field)
            {
                return refuse("its lists hold records: keep only the costs in them")
                    .map_err(placed);
            }
            push_list(&mut frame, &mut leaf, rows).map_err(placed)?;
        } else {
            let clause = format!("ignored the lists in column {}", quoted(field));
            let remedy = "if they hold costs, call it \"costs\"; if not, give --scenarios";
            findings.doubt(options.scenarios.is_empty(), clause, remedy);
        }
    }
    Ok(frame)
}

pub fn read(bytes: Bytes, options: &ReadOptions, findings: &mut Findings) -> Result<Frame> {
    decoding(|| read_columns(bytes, options, findings), damaged)
}
