//! What only OpenDocument spreadsheets have: repeats, covered cells and typed values.

use owatree_formats::read::Hidden;

use crate::support::*;

/// A row with these attributes. A cell is its value, and then after `@` its attributes; `~` marks a
/// covered one.
fn row(attributes: &str, cells: &str) -> String {
    let cell = |cell: &str| {
        let (value, own) = cell.split_once('@').unwrap_or((cell, ""));
        let (element, value) = match value.strip_prefix('~') {
            Some(value) => ("table:covered-table-cell", value),
            None => ("table:table-cell", value),
        };
        let value = match value.parse::<f64>() {
            _ if value.is_empty() => String::new(),
            Ok(_) => format!(r#"office:value-type="float" office:value="{value}""#),
            Err(_) => format!(r#"office:value-type="string" office:string-value="{value}""#),
        };
        format!("<{element} {value} {own}/>")
    };
    let cells: String = cells.split(',').map(cell).collect();
    format!("<table:table-row {attributes}>{cells}</table:table-row>")
}

fn table(rows: &[&str]) -> Vec<u8> {
    let rows: String = rows.iter().map(|cells| row("", cells)).collect();
    ods(&(row("", "from,to,dry,wet") + &rows))
}

#[test]
fn repeated_rows_and_cells_keep_their_places() {
    let book = ods(&[
        row(r#"table:number-rows-repeated="3""#, ""),
        row("", "from,to,dry,wet"),
        row(
            r#"table:number-rows-repeated="2""#,
            r#"a,b,4@table:number-columns-repeated="2""#,
        ),
        row(r#"table:visibility="filter""#, "a,c,1,2"),
        row("", "b,c,5,6"),
        row(
            r#"table:number-rows-repeated="1048000""#,
            r#"@table:number-columns-repeated="1024""#,
        ),
    ]
    .concat());
    warns(
        &book,
        "0:a|b|4|4 1:a|b|4|4 2:a|c|1|2 3:b|c|5|6",
        "1 hidden row",
    );
    is_clean(
        &book,
        &options().hidden(Hidden::Skip),
        "0:a|b|4|4 1:a|b|4|4 2:b|c|5|6",
    );
}

#[test]
fn a_covered_cell_has_the_value_over_it() {
    let book = table(&[
        r#"a@table:number-rows-spanned="2",b,1,9"#,
        r#"~old,c,2@table:number-columns-spanned="2",~77"#,
    ]);
    is_clean(book, &options(), "0:a|b|1|9 1:a|c|2|2");
    let twice = row(
        r#"table:number-rows-repeated="2""#,
        r#"a,b,3@table:number-columns-spanned="2",~"#,
    );
    let book = ods(&[row("", "from,to,dry,wet"), twice, row("", "a,c,1,2")].concat());
    reads(book, "0:a|b|3|3 1:a|b|3|3 2:a|c|1|2");
}

/// pandas writes the last row of a merge where its height belongs, and marks no cell as covered.
#[test]
fn a_span_ends_at_the_next_value() {
    let book = table(&[
        r#"a@table:number-rows-spanned="3",b@table:number-columns-spanned="2",1,9"#,
        ",c,2,8",
        r#"b@table:number-rows-spanned="4",c,3,7"#,
        ",d,4,6",
        "c,d,5,5",
    ]);
    reads(book, "0:a|b|1|9 1:a|c|2|8 2:b|c|3|7 3:b|d|4|6 4:c|d|5|5");
}

#[test]
fn several_currencies_are_a_doubt() {
    let book = table(&[r#"a,b,1@office:currency="USD",9@office:currency="EUR""#]);
    warns(&book, "0:a|b|1|9", r#"currencies "EUR", "USD""#);
    is_clean(&book, &options().scenarios(["wet"]), "0:a|b|9");
}

#[test]
fn a_formula_without_a_value_is_no_note() {
    for cell in [r#"@table:formula="of:=1+1""#, "=C2*2"] {
        let rows = ["a,b,1,", "a,c,2,"].map(|start| format!("{start}{cell}"));
        let error = attempt(table(&[&rows[0], &rows[1]]), &options()).unwrap_err();
        says(&error, "column \"wet\"");
        says(&error, "formula");
    }
}
