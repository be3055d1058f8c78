//! Workbooks. `links.xlsx` and `matrices.xlsx` were saved by openpyxl.

use owatree_formats::read::Hidden;

use crate::long::LONG;
use crate::matrices::DRY;
use crate::support::*;

pub const LINKS: &[u8] = include_bytes!("files/links.xlsx");
const MATRICES: &[u8] = include_bytes!("files/matrices.xlsx");

#[test]
fn the_table_is_found_among_notes_and_hidden_sheets() {
    let input = reads(LINKS, EDGES);
    assert_eq!(input.instance.scenarios(), ["dry", "wet"]);
    says(
        input.note,
        r#"sheet "Links"; ignored the sheets "Old", "Read me""#,
    );
    reads_with(LINKS, &options().sheet("old"), "0:Ax|Bée|9");
    says(
        attempt(LINKS, &options().sheet("New")).unwrap_err(),
        r#"not among "Read me", "Links", "Old""#,
    );
    reads(
        workbook(&[
            &sheet("town,x,y\nAx,1,2\nBée,3,4\nLe Col,5,7"),
            &sheet(LONG),
        ]),
        EDGES,
    );
}

#[test]
fn matrices_are_one_a_sheet() {
    assert_eq!(reads(MATRICES, EDGES).instance.scenarios(), ["dry", "wet"]);
    reads_with(
        MATRICES,
        &options().sheet("dry"),
        "0:Ax|Bée|1.5 1:Ax|Le Col|2 2:Bée|Le Col|0",
    );
    reads(
        workbook(&[&sheet("\n,0,5\n,5,0"), &sheet("0,6\n6,0")]),
        "0:0|1|5|6",
    );
}

#[test]
fn rival_sheets_need_the_flag() {
    for other in [CLEAN, DRY] {
        let book = workbook(&[&sheet(CLEAN), &sheet(other)]);
        says(attempt(&book, &options()).unwrap_err(), "--sheet");
        reads_with(&book, &options().sheet("1"), EDGES);
    }
}

#[test]
fn true_numbers_have_no_decimal_mark_to_guess() {
    reads(
        workbook(&[&sheet("from,to,cost\n1,2,1.234\n2,3,2;5")]),
        "0:1|2|1.234 1:2|3|2.5",
    );
}

#[test]
fn a_bad_cell_is_named_with_its_sheet_and_row() {
    let book =
        workbook(&[&sheet(&format!("\n{CLEAN}")).replace("<c><v>30.25", "<c t=\"e\"><v>#DIV/0!")]);
    says(
        attempt(book, &options()).unwrap_err(),
        r##"in.csv, sheet "S0", line 4, column "wet": "#DIV/0!""##,
    );
    says(
        attempt(workbook(&[&sheet(&CLEAN.replace("-4", ""))]), &options()).unwrap_err(),
        "the cost is missing",
    );
}

#[test]
fn damage_is_an_error() {
    says(attempt(&LINKS[..2000], &options()).unwrap_err(), "damaged");
    for place in ["A99999999999999", "ZZZZZZZZZZZZ1", "A4000000000", "A0"] {
        let xml = sheet(CLEAN).replacen("<c>", &format!("<c r=\"{place}\">"), 1);
        says(
            attempt(workbook(&[&xml]), &options()).unwrap_err(),
            "damaged",
        );
    }
}

/// The clean sheet, with this in place of the cell that holds 30.25.
fn with_cell(cell: &str) -> Vec<u8> {
    workbook(&[&sheet(CLEAN).replace("<c><v>30.25</v></c>", cell)])
}

#[test]
fn a_formula_counts_only_if_it_was_calculated() {
    is_clean(
        with_cell("<c><f>30+0.25</f><v>30.25</v></c>"),
        &options(),
        EDGES,
    );
    says(
        attempt(with_cell("<c><f>30+0.25</f><v></v></c>"), &options()).unwrap_err(),
        "line 3, column \"wet\": the formula",
    );
    let stale = |value: &str| {
        let cell = format!("<c><f>30+0.25</f><v>{value}</v></c>");
        workbook(&[&(sheet(CLEAN).replace("<c><v>30.25</v></c>", &cell)
            + r#"<sheetCalcPr fullCalcOnLoad="1"/>"#)])
    };
    says(attempt(stale("0"), &options()).unwrap_err(), "the formula");
    warns(stale("30.25"), EDGES, "out of date");
}

#[test]
fn errors_matter_only_where_costs_may_be() {
    let with = |header: &str| {
        let xml = sheet(&format!("from,to,dry,{header}\na,b,1,77\nb,c,2,77"));
        workbook(&[&xml.replace("<c><v>77", "<c t=\"e\"><v>#SPILL!")])
    };
    is_clean(with("notes"), &options(), "0:a|b|1 1:b|c|2");
    says(
        attempt(with("wet"), &options()).unwrap_err(),
        "column \"wet\": \"#SPILL!\"",
    );
}

/// LibreOffice saved these from one sheet, which has formulas, costs in a currency format, a hidden
/// row and a hidden column.
pub const SHOWN: [&[u8]; 3] = [
    include_bytes!("files/shown.xlsx"),
    include_bytes!("files/shown.xls"),
    include_bytes!("files/shown.ods"),
];

#[test]
fn hidden_rows_and_columns_are_read_with_a_warning() {
    let all = "0:Ax|Bée|1.5|7|1200 1:Ax|Le Col|2|8|30.25 2:Bée|Le Col|0|9|-4 3:Ax|Dun|5|6|10";
    for book in SHOWN {
        warns(book, all, "1 hidden row");
        warns(book, all, "1 hidden column");
        is_clean(book, &options().hidden(Hidden::Read), all);
        is_clean(book, &options().hidden(Hidden::Skip), EDGES);
    }
}

#[test]
fn a_duration_is_no_text_to_drop() {
    for book in SHOWN {
        let error = attempt(book, &options().sheet("Times")).unwrap_err();
        says(&error, "column \"wet\"");
        says(&error, "a time");
    }
}

/// xlwt saved it with the format `0.00 USD`, whose letters could be those of a date.
#[test]
fn an_amount_in_a_format_with_letters_is_no_date() {
    reads(
        include_bytes!("files/dollars.xls"),
        "0:a|b|1|20000 1:b|c|2|30000",
    );
}

/// A workbook in which the cells that `sheet` gives the value 77 have a number format, and
/// `values`.
fn formatted(text: &str, properties: &str, code: &str, values: &[&str]) -> Vec<u8> {
    let styles = format!(
        r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="{code}"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>"#
    );
    let xml = values.iter().fold(sheet(text), |xml, value| {
        xml.replacen("<c><v>77", &format!(r#"<c s="1"><v>{value}"#), 1)
    });
    workbook_with(&[&xml], properties, &[("xl/styles.xml", &styles)])
}

const WET: &str = "from,to,dry,wet\na,b,1,77\nb,c,2,77";

#[test]
fn dates_follow_the_epoch_of_the_workbook() {
    let long = "from,to,day,cost\na,b,77,1\na,b,77,2";
    for (properties, days) in [
        ("", ["2023-03-15", "2023-03-16"]),
        (
            r#"<workbookPr date1904="1"/>"#,
            ["2027-03-16", "2027-03-17"],
        ),
    ] {
        let book = formatted(long, properties, "yyyy-mm-dd", &["45000", "45001"]);
        assert_eq!(reads(book, "0:a|b|1|2").instance.scenarios(), days);
    }
}

#[test]
fn a_format_tells_an_amount_from_a_time() {
    for code in ["General km", "0.0%", "#,##0 [$€-407]", "@"] {
        reads(
            formatted(WET, "", code, &["0.5", "30000"]),
            "0:a|b|1|0.5 1:b|c|2|30000",
        );
    }
    for (code, values) in [
        ("MM:SS.00", ["0.01", "0.02"]),
        ("h:mm", ["45000.25", "45000.5"]),
        ("[h]:mm", ["-0.5", "2"]),
        // A spreadsheet made a date of the first cost, which was typed as 1.5.
        ("d-mmm", ["45047", "14.5"]),
    ] {
        let error = attempt(formatted(WET, "", code, &values), &options()).unwrap_err();
        says(error, "column \"wet\"");
    }
}

#[test]
fn shared_text_joins_its_runs_and_drops_its_reading_aid() {
    let strings = r#"<sst><si><r><t>Le</t></r><r><t xml:space="preserve"> Col</t></r>
        <rPh sb="0" eb="1"><t>kol</t></rPh></si><si><t>B_x00E9_e</t></si></sst>"#;
    let inline = |name: &str| format!(r#"<c t="inlineStr"><is><t>{name}</t></is></c>"#);
    let xml = sheet(CLEAN)
        .replacen(&inline("Le Col"), r#"<c t="s"><v>0</v></c>"#, 1)
        .replacen(&inline("Bée"), r#"<c t="s"><v>1</v></c>"#, 1);
    let book = workbook_with(&[&xml], "", &[("xl/sharedStrings.xml", strings)]);
    is_clean(book, &options(), EDGES);
}

#[test]
fn a_line_without_size_is_hidden() {
    let flat = sheet(CLEAN).replacen("</row><row>", r#"</row><row ht="0">"#, 1);
    warns(workbook(&[&flat]), EDGES, "1 hidden row");
    let narrow = format!(
        r#"<cols><col min="4" max="4" width="0"/></cols>{}"#,
        sheet(CLEAN)
    );
    warns(workbook(&[&narrow]), EDGES, "1 hidden column");
    // xlwt saved it with one tall row, and the last a twentieth of a point high.
    let flat = include_bytes!("files/flat.xls");
    warns(flat, "0:a|b|5 1:b|c|3 2:a|c|4", "1 hidden row");
}

#[test]
fn a_switch_may_be_written_as_on() {
    let hidden = sheet(CLEAN).replacen("</row><row>", r#"</row><row hidden="on">"#, 1);
    warns(workbook(&[&hidden]), EDGES, "1 hidden row");
}

#[test]
fn formulas_that_are_all_zero_are_a_doubt() {
    let xml = sheet("from,to,dry,wet\na,b,1,77\nb,c,2,77\na,c,3,77");
    let book = workbook(&[&xml.replace("<v>77", "<f>C2*2</f><v>0")]);
    warns(&book, "0:a|b|1|0 1:b|c|2|0 2:a|c|3|0", "never calculated");
    is_clean(
        &book,
        &options().scenarios(["dry"]),
        "0:a|b|1 1:b|c|2 2:a|c|3",
    );
}

/// xlwt saved it in manual calculation, without calculating on saving, and with dollars in one
/// column and euros in the other. The value of its one formula was then set to 8.
#[test]
fn an_xls_workbook_shows_its_currencies_and_stale_formulas() {
    for doubt in ["out of date", r#"currencies "$", "€""#] {
        warns(
            include_bytes!("files/manual.xls"),
            "0:a|b|1|9 1:b|c|2|8",
            doubt,
        );
    }
}

#[test]
fn a_matrix_with_its_labels_on_the_right_is_no_table() {
    let book = workbook(&[&sheet("c,b,a\n4,5,0,a\n3,0,5,b\n0,3,4,c")]);
    says(
        attempt(book, &options()).unwrap_err(),
        "labels on the right",
    );
}

#[test]
fn a_sheet_of_formulas_without_values_is_not_passed_over() {
    for text in [
        ",a,b,c\na,77,77,77\nb,77,77,77\nc,77,77,77",
        "77,77,77\n77,77,77\n77,77,77",
    ] {
        let formulas = sheet(text).replace("<v>77</v>", "<f>S0!B2*2</f>");
        let book = workbook(&[&sheet(&text.replace("77", "5")), &formulas]);
        says(attempt(book, &options()).unwrap_err(), "\"S1\"");
    }
}
