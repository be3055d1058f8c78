//! Merged cells in an xlsx workbook.

use crate::support::*;

fn merged(text: &str, ranges: &[&str]) -> Vec<u8> {
    let ranges: String = ranges
        .iter()
        .map(|range| format!(r#"<mergeCell ref="{range}"/>"#))
        .collect();
    workbook(&[&format!("{}<mergeCells>{ranges}</mergeCells>", sheet(text))])
}

const TWO: &str = "0:a|b|1|9 1:a|c|2|8";

#[test]
fn a_header_over_two_rows_gives_the_lower_names() {
    for top in ["cost", "2030"] {
        let text = format!("from,to,{top},\n,,dry,wet\na,b,1,9\n,c,2,8");
        let tiers = merged(&text, &["A1:A2", "B1:B2", "C1:D1", "A3:A4"]);
        let input = is_clean(tiers, &options(), TWO);
        assert_eq!(input.instance.scenarios(), ["dry", "wet"]);
    }
}

#[test]
fn a_header_over_two_columns_names_the_first() {
    for top in ["cost", "2030"] {
        let text = format!("from,to,{top},\na,b,1,9\na,c,2,8");
        warns(merged(&text, &["C1:D1"]), TWO, "merged");
    }
}

#[test]
fn a_cost_stands_for_all_that_it_covers() {
    let matrix = merged(",a,b,c\na,0,5,\nb,,0,3\nc,,,0", &["C2:D2"]);
    is_clean(matrix, &options(), "0:a|b|5 1:a|c|5 2:b|c|3");
    let unlabelled = merged("0,5,\n5,0,3\n,3,0", &["B1:C1", "A2:A3"]);
    is_clean(unlabelled, &options(), "0:0|1|5 1:0|2|5 2:1|2|3");
    let block = merged("from,to,dry,wet\na,b,4,\na,c,,\nb,c,1,2", &["C2:D3"]);
    reads(block, "0:a|b|4|4 1:a|c|4|4 2:b|c|1|2");
}

#[test]
fn what_a_merge_hides_does_not_count() {
    let table = "from,to,dry,wet\na,b,1,77\na,c,2,8";
    reads(merged(table, &["C2:D2"]), "0:a|b|1|1 1:a|c|2|8");
    let blank = merged(&table.replace(",1,", ",,"), &["C2:D2"]);
    says(attempt(blank, &options()).unwrap_err(), "missing");
}

#[test]
fn a_title_that_is_a_number_stays_a_title() {
    reads(
        merged("2026\nfrom,to,dry,wet\na,b,1,9\na,c,2,8", &["A1:D1"]),
        TWO,
    );
    let matrix = merged(",2026\n,a,b,c\na,0,5,4\nb,5,0,3\nc,4,3,0", &["B1:D1"]);
    reads(matrix, "0:a|b|5 1:a|c|4 2:b|c|3");
}

#[test]
fn merges_that_overlap_or_cover_too_much_are_refused() {
    let overlap = merged(
        "from,to,cost\na,b,1\n,c,2\nb,c,3\n,d,4",
        &["A2:A4", "A4:A5"],
    );
    says(attempt(overlap, &options()).unwrap_err(), "overlap");
    let wide = format!("{}1{}", ",".repeat(2000), "\n1".repeat(2000));
    let vast = merged(&wide, &["A1:XFD1048576"]);
    says(attempt(vast, &options()).unwrap_err(), "unmerge");
}
