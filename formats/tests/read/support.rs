//! One small network in many forms, and ways to read and compare it.

use std::io::{Cursor, Write};

use owatree_core::Instance;
use owatree_formats::read::{Input, ReadError, ReadOptions, read, read_bytes};

pub const CLEAN: &str =
    "source,target,dry,wet\nAx,Bée,1.5,1200\nAx,Le Col,2,30.25\nBée,Le Col,0,-4\n";
pub const EDGES: &str = "0:Ax|Bée|1.5|1200 1:Ax|Le Col|2|30.25 2:Bée|Le Col|0|-4";

pub fn options() -> ReadOptions {
    ReadOptions::default()
}

pub fn edges(instance: &Instance) -> String {
    let edges = instance.edges().map(|edge| {
        let costs: String = edge.costs().map(|cost| format!("|{cost}")).collect();
        format!(
            "{}:{}|{}{costs}",
            edge.id().index(),
            instance.name(edge.source()),
            instance.name(edge.target())
        )
    });
    edges.collect::<Vec<_>>().join(" ")
}

pub fn attempt(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Input, ReadError> {
    read_bytes("in.csv", bytes.as_ref().to_vec(), options)
}

/// Reads files with these names and contents.
pub fn attempt_files(files: &[(&str, &str)], options: &ReadOptions) -> Result<Input, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> = files
        .iter()
        .map(|(name, _)| folder.path().join(name))
        .collect();
    paths
        .iter()
        .zip(files)
        .for_each(|(path, (_, text))| std::fs::write(path, text).unwrap());
    read(&paths, options)
}

fn shown(result: Result<Input, ReadError>) -> String {
    result.map_or_else(
        |error| format!("refused: {error}"),
        |input| edges(&input.instance),
    )
}

#[track_caller]
pub fn reads_with(bytes: impl AsRef<[u8]>, options: &ReadOptions, expected: &str) -> Input {
    let result = attempt(&bytes, options);
    assert_eq!(
        shown(result.clone()),
        expected,
        "{:?}",
        String::from_utf8_lossy(bytes.as_ref())
    );
    result.unwrap()
}

#[track_caller]
pub fn reads(bytes: impl AsRef<[u8]>, expected: &str) -> Input {
    reads_with(bytes, &options(), expected)
}

/// Checks the edges, and that there is no warning.
#[track_caller]
pub fn is_clean(bytes: impl AsRef<[u8]>, options: &ReadOptions, expected: &str) -> Input {
    let input = reads_with(bytes, options, expected);
    assert!(input.warnings.is_empty(), "{:?}", input.warnings);
    input
}

/// Checks the edges, and that some warning has these words.
#[track_caller]
pub fn warns(bytes: impl AsRef<[u8]>, expected: &str, words: &str) {
    says(reads(bytes, expected).warnings.concat(), words);
}

/// Checks that each text gives these edges, and shows all that do not.
#[track_caller]
pub fn all_read(texts: &[impl AsRef<str>], expected: &str) {
    let outcomes = texts
        .iter()
        .map(|text| (text.as_ref(), shown(attempt(text.as_ref(), &options()))));
    let wrong: Vec<_> = outcomes
        .filter(|(_, outcome)| outcome != expected)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Checks that each text is refused with a message that holds the given words.
#[track_caller]
pub fn all_refused(cases: &[(impl AsRef<str>, &str)]) {
    let outcomes = cases.iter().map(|(text, words)| {
        (
            text.as_ref(),
            words,
            shown(attempt(text.as_ref(), &options())),
        )
    });
    let wrong: Vec<_> = outcomes
        .filter(|(_, words, got)| !got.starts_with("refused") || !got.contains(**words))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
pub fn says(text: impl ToString, words: &str) {
    assert!(
        text.to_string().contains(words),
        "{:?} lacks {words:?}",
        text.to_string()
    );
}

/// The smallest workbook that has these sheets, each given as the XML inside `worksheet`.
pub fn workbook(sheets: &[&str]) -> Vec<u8> {
    workbook_with(sheets, "", &[])
}

/// The same with these `properties` of the workbook, and with other parts by name.
pub fn workbook_with(sheets: &[&str], properties: &str, others: &[(&str, &str)]) -> Vec<u8> {
    let each = |item: &dyn Fn(usize) -> String| (0..sheets.len()).map(item).collect::<String>();
    let listed = each(&|at| format!(r#"<sheet name="S{at}" sheetId="{at}" r:id="r{at}"/>"#));
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let links = each(&|at| {
        format!(
            r#"<Relationship Id="r{at}" Type="{kinds}/worksheet" Target="worksheets/{at}.xml"/>"#
        )
    });
    let root =
        format!(r#"<Relationship Id="r" Type="{kinds}/officeDocument" Target="xl/workbook.xml"/>"#);
    let mut parts = vec![
        (
            "_rels/.rels".to_owned(),
            format!("<Relationships>{root}</Relationships>"),
        ),
        (
            "xl/workbook.xml".to_owned(),
            format!("<workbook>{properties}<sheets>{listed}</sheets></workbook>"),
        ),
        (
            "xl/_rels/workbook.xml.rels".to_owned(),
            format!("<Relationships>{links}</Relationships>"),
        ),
    ];
    parts.extend(sheets.iter().enumerate().map(|(at, xml)| {
        (
            format!("xl/worksheets/{at}.xml"),
            format!("<worksheet>{xml}</worksheet>"),
        )
    }));
    parts.extend(
        others
            .iter()
            .map(|&(name, xml)| (name.to_owned(), xml.to_owned())),
    );
    zipped(parts)
}

/// An ods file with one sheet, given as the XML inside `table:table`.
pub fn ods(table: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><table:table table:name="S">{table}</table:table></office:document-content>"#
    );
    let parts = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ];
    zipped(parts.map(|(name, xml)| (name.to_owned(), xml.to_owned())))
}

fn zipped(parts: impl IntoIterator<Item = (String, String)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The XML of a sheet with the cells of this comma-separated text.
pub fn sheet(text: &str) -> String {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<c><v>{text}</v></c>"),
        Err(_) if text.is_empty() => "<c></c>".to_owned(),
        Err(_) => format!(
            r#"<c t="inlineStr"><is><t>{}</t></is></c>"#,
            text.replace(';', ",")
        ),
    };
    let rows: String = text
        .lines()
        .map(|line| {
            format!(
                "<row>{}</row>",
                line.split(',').map(cell).collect::<String>()
            )
        })
        .collect();
    format!("<sheetData>{rows}</sheetData>")
}
