//! The roles of columns, and the warnings where one is in doubt.

use owatree_formats::read::{
    CellType, Decimal, Frame, Header, Role, Symmetrize, Values, read_frame,
};

use crate::support::*;

const ROWS: [&str; 6] = ["a,b,12", "b,c,17", "c,d,14", "a,c,25", "b,d,29", "a,d,31"];
const SIX: &str = "0:a|b|12 1:b|c|17 2:c|d|14 3:a|c|25 4:b|d|29 5:a|d|31";

/// The six rows with more cells, where `#` stands for the row's number.
fn beside(header: &str, cells: &str) -> String {
    let rows = ROWS.iter().zip(1..).map(|(row, number): (_, u8)| {
        format!("{row},{}\n", cells.replace('#', &number.to_string()))
    });
    format!("from,to,dry,{header}\n{}", rows.collect::<String>())
}

#[test]
fn ids_coordinates_and_directions_are_no_scenarios() {
    for (header, cells) in [
        ("osmid", "9#7"),
        ("FID,OBJECTID_1,ogc_fid", "#,#,#"),
        ("from_lat,from_lon,to_lat,to_lon", "4#.5,#.25,4#.7,#.5"),
        ("x1,y1,x2,y2", "#,2#,3#,#4"),
        ("STARTX,STARTY,startZ", "#,2#,3#"),
        ("oneway", "1"),
        ("", "#"),
    ] {
        is_clean(beside(header, cells), &options(), SIX);
    }
    warns(beside("x,y", "#,2#"), SIX, "as coordinates");
    for header in ["x,y", "x1,x2", "cost_x,cost_y"] {
        is_clean(
            format!("from,to,{header}\na,b,1,2\n"),
            &options(),
            "0:a|b|1|2",
        );
    }
    warns(
        "from,to,lat,lon\na,b,1,2\n",
        "0:a|b|1|2",
        "may be coordinates",
    );
    all_refused(&[("x1,y1,x2,y2,cost\n0,0,3,4,5\n3,4,6,8,5\n", "--source")]);
}

#[test]
fn a_scenario_that_may_be_none_is_solved_with_a_warning() {
    for (header, cells, words) in [
        ("DestinationRank", "#0", "seldom names a cost"),
        ("lanes", "#0", "seldom names a cost"),
        ("X", "30#", "numbers or ranks the rows"),
        ("toll", "7", "the same in every row"),
        ("stamp", "#70000", "a thousand times"),
        ("", "#0", "blank or merged"),
        ("Unnamed: 3", "#0", "blank or merged"),
    ] {
        let text = beside(header, cells);
        let input = attempt(&text, &options()).unwrap();
        assert_eq!(input.instance.scenarios().len(), 2, "{text}");
        says(input.warnings.concat(), words);
        says(input.warnings.concat(), "--scenarios");
        is_clean(text, &options().scenarios(["dry"]), SIX);
    }
    warns(beside("key", "#.5"), SIX, "decimal numbers");
    warns(beside("price", "ask"), SIX, "names a cost");
}

#[test]
fn a_column_that_may_be_a_cost_is_never_dropped() {
    for cells in [
        "#0 km",
        "# kVA",
        "#%",
        "§#",
        "0:1#:00",
        "Err:50#",
        "0 days 00:0#:00",
        "1h#5",
        "PT#M",
    ] {
        let text = beside("wet", cells);
        all_refused(&[(&text, "line 2, column \"wet\""), (&text, "--scenarios")]);
        is_clean(text, &options().scenarios(["dry"]), SIX);
    }
    is_clean(
        b"from,to,dry,wet\na,b,1,\xA390\nb,c,2,\xA35\n",
        &options(),
        "0:a|b|1|90 1:b|c|2|5",
    );
    reads("from,to,dry,€\na,b,1,90\n", "0:a|b|1|90");
    reads("from,to,hour,cost\na,b,8:00,1\na,b,9:30,2\n", "0:a|b|1|2");
}

#[test]
fn headers_name_the_endpoints_before_any_guess() {
    let path = "0:1|2|5 1:2|3|7 2:3|4|6";
    all_read(
        &[
            "u,v,lit,paved,length\n1,2,yes,no,5\n2,3,no,part,7\n3,4,part,yes,6\n",
            "oneway,reversed,length,u,v\nTrue,False,5,1,2\nFalse,Both,7,2,3\nBoth,True,6,3,4\n",
            "InputID,TargetID,Distance\n1,2,5\n2,3,7\n3,4,6\n",
            "ObjectID,OriginID,DestinationID,Total_Length\n7,1,2,5\n8,2,3,7\n9,3,4,6\n",
            "LENGTH,FNODE_,TNODE_\n5,1,2\n7,2,3\n6,3,4\n",
        ],
        path,
    );
    warns(
        "here,there,start,end\na,b,1,2\nb,c,2,3\n",
        "0:a|b|1|2 1:b|c|2|3",
        "--source",
    );
    reads(
        ",index,variable,value\n0,a,a,0\n1,b,a,5\n2,a,b,5\n3,b,b,0\n",
        "1:b|a|5 2:a|b|5",
    );
}

#[test]
fn an_index_of_pandas_may_hold_the_endpoints() {
    let input = is_clean(
        ",,cost,cost\n,,dry,wet\nfrom,to,,\na,b,1,2\nb,c,3,4\n",
        &options(),
        "0:a|b|1|2 1:b|c|3|4",
    );
    assert_eq!(input.instance.scenarios(), ["dry", "wet"]);
    warns(
        ",,0\na,a,0\na,b,5\nb,b,0\na,c,0\nc,c,0\n",
        "1:a|b|5 3:a|c|0",
        "--missing 0",
    );
}

#[test]
fn a_first_row_that_counts_from_zero_may_be_a_header() {
    let text = "0,1,2\n0,1,12\n1,2,17\n2,3,14\n0,2,25\n";
    all_refused(&[(text, "--header")]);
    is_clean(
        text,
        &options().header(Header::Yes),
        "0:0|1|12 1:1|2|17 2:2|3|14 3:0|2|25",
    );
    warns("0,1,2\n1,2,17\n", "0:0|1|2 1:1|2|17", "--header");
}

#[test]
fn two_directions_are_joined_when_asked() {
    let text = "from,to,way,minutes\na,b,AB,10\nb,c,AB,11\nb,a,BA,19\nc,b,BA,18\nc,d,AB,3\n";
    warns(
        text,
        "0:a|b|10 1:b|c|11 2:b|a|19 3:c|b|18 4:c|d|3",
        "--symmetrize",
    );
    is_clean(
        text,
        &options().symmetrize(Symmetrize::Max),
        "0:a|b|19 1:b|c|18 4:c|d|3",
    );
    // Among parallel links, equal costs show which rows belong together.
    is_clean(
        "u,v,c\na,b,1\na,b,9\nb,a,9\nb,a,3\n",
        &options().symmetrize(Symmetrize::Mean),
        "0:a|b|2 1:a|b|9",
    );
}

#[test]
fn minus_one_may_mean_no_edge() {
    let text = "u,v,c\na,b,5\nb,c,-1\na,c,7\n";
    warns(text, "0:a|b|5 1:b|c|-1 2:a|c|7", "--missing -1");
    is_clean(text, &options().missing("-1"), "0:a|b|5 2:a|c|7");
    is_clean(text, &options().missing("none"), "0:a|b|5 1:b|c|-1 2:a|c|7");
}

#[test]
fn a_flag_that_can_have_no_effect_is_warned_of() {
    for (text, options, flag) in [
        (CLEAN, options().symmetrize(Symmetrize::Min), "--symmetrize"),
        (
            crate::graphs::GML,
            options().header(Header::Yes),
            "--header",
        ),
        (
            crate::json::GRAPH,
            options().decimal(Decimal::Comma),
            "--decimal",
        ),
    ] {
        says(
            reads_with(text, &options, EDGES).warnings.concat(),
            &format!("{flag} has no effect"),
        );
    }
}

#[test]
fn each_column_has_a_role_and_a_reason() {
    let columns = attempt(beside("FID,road", "#,A#"), &options())
        .unwrap()
        .columns();
    let roles: Vec<_> = columns
        .iter()
        .map(|column| (&*column.name, column.role))
        .collect();
    assert_eq!(
        roles,
        [
            ("from", Role::Source),
            ("to", Role::Target),
            ("dry", Role::Scenario),
            ("FID", Role::Ignored),
            ("road", Role::Ignored)
        ]
    );
    says(columns[3].reason, "id");
    says(columns[4].reason, "text");
}

#[test]
fn a_frame_follows_the_same_rules() {
    let names = ["a", "b", "c"].map(|name| (name.to_owned(), CellType::Text));
    let mut frame = Frame::default();
    frame.push("fid".into(), Values::Whole(vec![7, 8]), Vec::new());
    frame.push("dry".into(), Values::Float(vec![0.1, 1.234]), Vec::new());
    frame.push(
        "here".into(),
        Values::Coded(vec![0, 1], names.to_vec()),
        Vec::new(),
    );
    frame.push(
        "there".into(),
        Values::Coded(vec![1, 2], names.to_vec()),
        Vec::new(),
    );
    frame.set_ends(3, 2);
    assert_eq!(
        edges(&read_frame(&frame, &options()).unwrap().instance),
        "0:b|a|0.1 1:c|b|1.234"
    );
    frame.push("wet".into(), Values::Whole(vec![5, 0]), vec![false, true]);
    says(
        read_frame(&frame, &options()).unwrap_err(),
        "row 2, column \"wet\": the cost is missing",
    );
}
