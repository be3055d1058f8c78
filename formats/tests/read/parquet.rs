//! Parquet. The file was saved by pandas, with its index, in row groups of two.

use crate::support::*;

const LINKS: &[u8] = include_bytes!("files/links.parquet");

#[cfg(feature = "parquet")]
#[test]
fn columns_keep_their_types() {
    says(
        is_clean(LINKS, &options(), EDGES).note,
        r#"ignored columns 1, "built", "lit""#,
    );
    says(
        attempt(&LINKS[..LINKS.len() / 2], &options()).unwrap_err(),
        "Parquet",
    );
}

#[cfg(not(feature = "parquet"))]
#[test]
fn the_feature_is_named() {
    says(
        attempt(LINKS, &options()).unwrap_err(),
        "--features parquet",
    );
}

/// pyarrow saved these from pandas.
#[cfg(feature = "parquet")]
mod types {
    use crate::support::*;

    #[test]
    fn a_decimal_without_a_scale_names_a_vertex_as_written() {
        is_clean(
            include_bytes!("files/decimals.parquet"),
            &options(),
            "0:1|2|1.25 1:2|30|-0.5",
        );
    }

    #[test]
    fn lists_of_records_are_not_taken_apart() {
        let error = attempt(include_bytes!("files/records.parquet"), &options()).unwrap_err();
        says(error, "column \"costs\": its lists hold records");
    }

    #[test]
    fn a_duration_is_refused_and_a_period_is_no_cost() {
        let file = include_bytes!("files/times.parquet");
        says(
            attempt(file, &options()).unwrap_err(),
            "\"60 s\" is not a number but a time",
        );
        let input = is_clean(file, &options().scenarios(["dry"]), "0:a|b|1 1:b|c|2");
        let month = input
            .columns()
            .into_iter()
            .find(|column| column.name == "month");
        assert_eq!(month.unwrap().reason, "it holds text");
    }
}
