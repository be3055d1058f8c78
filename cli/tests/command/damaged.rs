//! Files on which a decoder from another crate panics.

use crate::Folder;

/// xlwt saved it with one merged range, and its record of merges was then made to claim two.
#[test]
fn a_damaged_workbook_gets_one_line() {
    let folder = Folder::new();
    std::fs::write(folder.path("links.xls"), include_bytes!("damaged.xls")).unwrap();
    let ended = folder.run("solve links.xls");
    ended.fails(1, "the workbook is damaged: its content is malformed");
    assert_eq!(ended.stderr.lines().count(), 1, "{ended:?}");
}
