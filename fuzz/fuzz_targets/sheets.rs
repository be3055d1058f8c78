//! The XML of a sheet, packed into an xlsx or an ods workbook, or the records of an xls workbook.
//! The last byte chooses which, and what becomes of hidden cells.

#![no_main]

mod check;

use std::io::{Cursor, Write};
use std::sync::Once;

use libfuzzer_sys::fuzz_target;
use owatree_formats::read::{Hidden, ReadOptions, quiet_decoder_panics};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn packed(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for &(name, content) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn link(kind: &str, target: &str) -> Vec<u8> {
    let link = format!(r#"<Relationship Id="r" Type="{KINDS}/{kind}" Target="{target}"/>"#);
    format!("<Relationships>{link}</Relationships>").into()
}

fn xlsx(sheet: &[u8]) -> Vec<u8> {
    let book = br#"<workbook><sheets><sheet name="S" sheetId="1" r:id="r"/></sheets></workbook>"#;
    packed(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", book),
        (
            "xl/_rels/workbook.xml.rels",
            &link("worksheet", "worksheets/1.xml"),
        ),
        ("xl/worksheets/1.xml", sheet),
    ])
}

fn ods(content: &[u8]) -> Vec<u8> {
    packed(&[
        (
            "mimetype",
            b"application/vnd.oasis.opendocument.spreadsheet",
        ),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content),
    ])
}

fn xls(records: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    let mut stream = file.create_stream("Workbook").unwrap();
    stream.write_all(records).unwrap();
    drop(stream);
    file.into_inner().into_inner()
}

fuzz_target!(|data: &[u8]| {
    let Some((&choice, content)) = data.split_last() else {
        return;
    };
    // The fuzzer's own hook would end the run at a panic of calamine's, which the reader catches.
    static QUIET: Once = Once::new();
    QUIET.call_once(quiet_decoder_panics);
    let book = match choice & 5 {
        0 => xlsx(content),
        1 => ods(content),
        _ => xls(content),
    };
    let hidden = if choice & 2 == 0 {
        Hidden::Read
    } else {
        Hidden::Skip
    };
    check::check(book, &ReadOptions::default().hidden(hidden));
});
