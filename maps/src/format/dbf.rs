//! The dBase table of a shapefile.
//!
//! The `dbase` crate passes over deleted records unseen, which would shift properties onto the
//! wrong shapes, and rounds numbers to floats. So the fixed-width records are cut here.

use encoding_rs::{Encoding, UTF_8};
use owatree_formats::read::CellType;
use owatree_formats::read::shared::{Remarks, fault};

use super::properties::Properties;
use crate::Result;

/// The size of the header, and of each field's description after it.
const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0D;
const DELETED: u8 = b'*';

pub(super) struct Table {
    pub(super) properties: Properties,
    /// For each record.
    pub(super) is_deleted: Vec<bool>,
}

struct Field<'a> {
    label: &'a [u8],
    kind: u8,
    bytes: std::ops::Range<usize>,
}

/// The fields and the records.
fn cut(bytes: &[u8]) -> Option<(Vec<Field<'_>>, Vec<&[u8]>)> {
    let header: &[u8; BLOCK] = bytes.first_chunk()?;
    let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
    let start = usize::from(u16::from_le_bytes([header[8], header[9]]));
    let width = usize::from(u16::from_le_bytes([header[10], header[11]]));
    let blocks = bytes.get(BLOCK..start)?.as_chunks::<BLOCK>().0.iter();
    // The first byte of a record tells whether it is deleted.
    let mut end = 1;
    let mut fields = Vec::new();
    for block in blocks.take_while(|block| block[0] != END_OF_FIELDS) {
        let bytes = end..end + usize::from(block[16]);
        end = bytes.end;
        fields.push(Field {
            label: block[..11].split(|&byte| byte == 0).next()?,
            kind: block[11],
            bytes,
        });
    }
    let body = bytes.get(start..)?.get(..count.checked_mul(width)?)?;
    (end <= width).then(|| (fields, body.chunks(width).collect()))
}

/// The encoding that a `.cpg` names, as `UTF-8`, `1252` or `ANSI 1251`.
fn declared(text: &[u8]) -> Option<&'static Encoding> {
    let text = str::from_utf8(text).ok()?.trim().to_ascii_lowercase();
    let label = match text.trim_start_matches("ansi ").trim_start_matches("cp") {
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        page if page.starts_with("8859") => {
            format!("iso-8859-{}", page[4..].trim_start_matches('-'))
        }
        page if page.parse::<u16>().is_ok() => format!("windows-{page}"),
        _ => text.clone(),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// `given` is `--encoding`, and `cpg` the content of the `.cpg`.
pub(super) fn read(
    bytes: &[u8],
    given: Option<&'static Encoding>,
    cpg: Option<&[u8]>,
    remarks: &mut Remarks,
) -> Result<Table> {
    let (fields, records) =
        cut(bytes).ok_or_else(|| fault("the shapefile's .dbf is damaged or cut short"))?;
    let encoding = given.or_else(|| declared(cpg?)).unwrap_or_else(|| {
        let texts = fields.iter().filter(|field| field.kind == b'C');
        let cells =
            texts.flat_map(|field| records.iter().map(|record| &record[field.bytes.clone()]));
        guessed(fields.iter().map(|field| field.label).chain(cells), remarks)
    });
    let decode = |bytes: &[u8]| {
        let text = encoding.decode_without_bom_handling(bytes).0;
        text.trim_matches([' ', '\0']).to_owned()
    };
    let mut properties = Properties::default();
    for field in &fields {
        let column = properties.new_column(&decode(field.label));
        for (feature, record) in records.iter().enumerate() {
            let bytes = &record[field.bytes.clone()];
            if let Some((text, cell_type)) = cell(field.kind, bytes, decode(bytes)) {
                properties.set(feature, column, text, cell_type);
            }
        }
    }
    Ok(Table {
        properties,
        is_deleted: records.iter().map(|record| record[0] == DELETED).collect(),
    })
}

fn guessed<'a>(texts: impl Iterator<Item = &'a [u8]>, remarks: &mut Remarks) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new();
    let mut is_utf8 = true;
    for text in texts.filter(|text| !text.is_ascii()) {
        // A field's width may cut its last character short.
        is_utf8 &= str::from_utf8(text)
            .err()
            .is_none_or(|fault| fault.error_len().is_none());
        detector.feed(text, false);
        detector.feed(b" ", false);
    }
    if is_utf8 {
        return UTF_8;
    }
    let encoding = detector.guess(None, false);
    let name = encoding.name();
    remarks.note(format!(
        "took the .dbf to be in {name} (--encoding names another)"
    ));
    encoding
}

fn cell(kind: u8, bytes: &[u8], text: String) -> Option<(String, CellType)> {
    let cell_type = match kind {
        b'I' => {
            let whole = i32::from_le_bytes(bytes.try_into().ok()?);
            return Some((whole.to_string(), CellType::Number));
        }
        // A null number is blank, or all stars.
        _ if text.is_empty() => return None,
        b'N' | b'F' if text.bytes().all(|byte| byte == b'*') => return None,
        b'N' | b'F' if text.parse::<f64>().is_ok_and(f64::is_finite) => CellType::Number,
        b'D' if text.bytes().all(|byte| byte == b'0') => return None,
        b'D' => {
            let parts = [text.get(..4)?, text.get(4..6)?, text.get(6..)?];
            return Some((parts.join("-"), CellType::Date));
        }
        _ => CellType::Text,
    };
    Some((text, cell_type))
}
