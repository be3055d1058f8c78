//! Columns and layouts that their values give away, whatever their headers say.

use crate::support::*;

const PAIRS: [(usize, usize, u32); 6] = [
    (0, 1, 12),
    (1, 2, 17),
    (2, 3, 14),
    (0, 2, 25),
    (1, 3, 29),
    (0, 3, 31),
];
const SIX: &str = "0:1|2|12 1:2|3|17 2:3|4|14 3:1|3|25 4:2|4|29 5:1|4|31";

/// Six rows under a header. `row` gets the row's number, its vertices from 1, and its cost.
fn table(header: &str, row: impl Fn(usize, usize, usize, u32) -> String) -> String {
    let rows = PAIRS.iter().enumerate();
    let rows = rows.map(|(at, &(u, v, cost))| row(at, u + 1, v + 1, cost) + "\n");
    format!("{header}\n{}", rows.collect::<String>())
}

#[track_caller]
fn doubted(text: &str, words: &str) {
    says(attempt(text, &options()).unwrap().warnings.concat(), words);
}

fn with_points(header: &str) -> String {
    table(&format!("from,to,{header},cost"), |_, u, v, cost| {
        format!("{u},{v},{u}.5,5{u}.25,{v}.5,5{v}.25,{cost}")
    })
}

#[test]
fn coordinates_are_known_by_name_or_doubted_by_value() {
    for header in [
        "olon,olat,dlon,dlat",
        "srclng,srclat,dstlng,dstlat",
        "FROM_X,FROM_Y,NEAR_X,NEAR_Y",
        "x1 [m],y1 [m],x2 [m],y2 [m]",
        "originx,originy,destx,desty",
        "x_x,y_x,x_y,y_y",
        "ux,uy,vx,vy",
        "x_left,y_left,x_right,y_right",
        "fromlongitude,fromlatitude,tolongitude,tolatitude",
    ] {
        is_clean(with_points(header), &options(), SIX);
    }
    for header in ["ax,ay,bx,by", "E1,N1,E2,N2"] {
        doubted(&with_points(header), "one endpoint decides");
    }
}

#[test]
fn ids_are_known_by_name_or_doubted_by_place() {
    let with_id = |name: &str| {
        table(&format!("{name},from,to,cost"), |at, u, v, cost| {
            format!("{},{u},{v},{cost}", 40 + 7 * at)
        })
    };
    for name in [
        "pk",
        "cat",
        "TLID",
        "LINKNO",
        "row.names",
        "rownum",
        "ROUTEID",
    ] {
        is_clean(with_id(name), &options(), SIX);
    }
    for name in ["X", "level_0", "feature"] {
        doubted(&with_id(name), "before the endpoints");
    }
    let costs_first = table("dry,from,to", |_, u, v, cost| format!("{cost},{u},{v}"));
    is_clean(costs_first, &options(), SIX);
}

#[test]
fn an_id_after_the_costs_is_doubted_by_its_name() {
    let behind = |name: &str| {
        table(&format!("from,to,cost,{name}"), |at, u, v, cost| {
            format!("{u},{v},{cost},{}", 40 + 7 * at)
        })
    };
    for name in ["TRACKID", "ROUTE_NO", "S.No", "serial", "X", "X.1"] {
        doubted(&behind(name), "like an id's");
    }
    for name in ["humid", "x", "X1", "cost_index"] {
        let warnings = attempt(behind(name), &options()).unwrap().warnings;
        assert!(warnings.is_empty(), "{warnings:?}");
    }
}

#[test]
fn endpoints_are_known_by_name_behind_a_cost() {
    for ends in ["u_id,v_id", "bus0,bus1", "F_NODE,T_NODE", "fr,to"] {
        let text = table(&format!("length,{ends}"), |_, u, v, cost| {
            format!("{cost},{u},{v}")
        });
        is_clean(text, &options(), SIX);
    }
}

#[test]
fn two_ids_that_make_a_network_rival_text_that_makes_none() {
    let text = table("pylon_id,next_id,owner,soil,cost", |at, u, v, cost| {
        let kinds = ["grid,clay", "grid,rock", "farm,clay"][at % 3];
        format!("{u},{v},{kinds},{cost}")
    });
    doubted(&text, r#""pylon_id" and "next_id" may be them"#);
}

#[test]
fn the_reshaped_frames_of_pandas_are_read() {
    let texts = [
        "level_0,level_1,0\na,b,5\na,c,4\nb,c,3\n",
        ",,value\nvariable,,dry\nfrom,to,\na,b,5\na,c,4\nb,c,3\n",
        "Link,,cost\na,b,5\na,c,4\nb,c,3\n",
    ];
    all_read(&texts, "0:a|b|5 1:a|c|4 2:b|c|3");
    let pivot = "from,b,c,d\na,5,4,7\nb,,3,8\nc,,,9\n";
    let edges = "0:a|b|5 1:a|c|4 2:a|d|7 3:b|c|3 4:b|d|8 5:c|d|9";
    is_clean(pivot, &options(), edges);
    all_refused(&[(pivot.replace("c,,,9", "c,1,,9"), "no column")]);
}

#[test]
fn a_header_of_pandas_is_doubted_over_small_costs_too() {
    let from_one = table("0,1,2", |at, u, v, _| format!("{u},{v},{}", at + 1));
    let reversed = "0,1,2\n1,0,3\n1,2,4\n2,3,1\n3,0,5\n".to_owned();
    all_refused(&[(from_one, "--header"), (reversed, "--header")]);
}

#[test]
fn edges_that_add_up_to_a_square_are_no_phylip_matrix() {
    let text = "5\n0 1 9\n1 2 8\n2 3 7\n3 4 6\n0 2 5\n1 3 4\n0 4 3\n2 4 2\n0 3 9\n1 4 8\n";
    let input = attempt(text, &options()).unwrap();
    assert_eq!(input.instance.edge_count(), 10);
    assert!(input.warnings.is_empty(), "{:?}", input.warnings);
}

#[test]
fn formats_that_look_like_tables_are_named() {
    all_refused(&[
        ("LEDA.GRAPH\nvoid\ndouble\n-2\n2\n1 2 0 |{7}|\n", "LEDA"),
        ("%%MatrixMarket matrix array real general\n2 2\n", "dense"),
        ("fgb\x03fgb\x00", "FlatGeobuf"),
        ("\x03\x7C\x05\x11\x02\x00\x00\x00", ".shp"),
        ("<kml><Document/></kml>", "GeoJSON"),
    ]);
}

#[test]
fn a_total_and_a_mark_for_no_value_are_doubted() {
    let totals = table("from,to,dry,wet,all", |_, u, v, cost| {
        format!("{u},{v},{cost},{},{}", 2 * cost + 1, 3 * cost + 1)
    });
    doubted(&totals, "\"all\" as a scenario, though it is the sum");
    doubted("from,to,cost\na,b,5\nb,c,-9999\na,c,7\n", "--missing -9999");
    doubted(
        ",a,b,c\na,0,5,-999\nb,5,0,7\nc,-999,7,0\n",
        "--missing -999",
    );
}

#[test]
fn text_around_numbers_is_never_dropped_in_silence() {
    let with = |pattern: &str| {
        table("from,to,dry,wet", |_, u, v, cost| {
            format!(
                "{u},{v},{cost},{}",
                pattern.replace('#', &(cost + 9).to_string())
            )
        })
    };
    for pattern in ["Rp#", "ca. #", "#*", "# (est.)", "# kg CO2e", "about #.5"] {
        warns(with(pattern), SIX, "may be an amount");
    }
    let refused = ["Â£#", "â‚¬#", "=C#*2", "\\#", "np.float64(#)"];
    all_refused(&refused.map(|pattern| (with(pattern), "column \"wet\"")));
    for pattern in ["A#", "Route #", "LK-#", "#-2", "20#-01-05"] {
        is_clean(with(pattern), &options(), SIX);
    }
}

#[test]
fn a_price_in_windows_1252_may_have_a_hard_space() {
    reads(
        b"from;to;cost\na;b;61\xA0\x80\nb;c;8\xA0\x80\n",
        "0:a|b|61 1:b|c|8",
    );
    // The euro of ISO 8859-15 is the sign for any currency in Windows-1252.
    reads(b"from,to,cost\na,b,\xA461\nb,c,\xA48\n", "0:a|b|61 1:b|c|8");
}

#[test]
fn kinds_of_links_do_not_beat_the_endpoints() {
    let kinds = |at: usize| {
        [at % 3, at / 2]
            .map(|kind| ["main", "side", "path"][kind])
            .join(",")
    };
    let behind = |ends: &str| {
        table(&format!("{ends},road,next,cost"), |at, u, v, cost| {
            format!("{u},{v},{},{cost}", kinds(at))
        })
    };
    for ends in [
        "StartNode,EndNode",
        "from_stop_id,to_stop_id",
        "o,d",
        "s,t",
        "row,col",
    ] {
        is_clean(behind(ends), &options(), SIX);
    }
    warns(behind("Var1,Var2"), SIX, "--source");
    let before = table("road,next,u,v,cost", |at, u, v, cost| {
        format!("{},{u},{v},{cost}", kinds(at))
    });
    is_clean(before, &options(), SIX);
}

#[test]
fn the_row_numbers_of_pandas_and_r_are_no_data() {
    let indexed = |header: &str, gap: &str| {
        table(header, |at, u, v, cost| {
            format!("{at}{gap}{u}{gap}{v}{gap}{cost}")
        })
    };
    let subset = table(r#""from" "to" "cost""#, |at, u, v, cost| {
        format!("\"{}\" {u} {v} {cost}", 3 * at + 2)
    });
    all_read(
        &[indexed(",0,1,2", ","), indexed(" 0 1 2", " "), subset],
        SIX,
    );
    let bare = table("0,1,2", |_, u, v, cost| format!("{u},{v},{cost}"));
    all_refused(&[(bare, "--header")]);
}

#[test]
fn a_matrix_may_have_numbers_for_labels_on_one_side() {
    all_read(
        &[
            "20,0,5,4\n7,5,0,3\n9,4,3,0\n",
            "20,7,9\n0,5,4\n5,0,3\n4,3,0\n",
            ",20,7,9\n20,,5,4\n7,,,3\n9,,,\n",
        ],
        "0:20|7|5 1:20|9|4 2:7|9|3",
    );
    is_clean(
        "3\n0\n4\t0\n5\t3\t0\n",
        &options(),
        "0:0|1|4 1:0|2|5 2:1|2|3",
    );
}

#[test]
fn r_may_head_the_labels_of_a_matrix_with_x() {
    is_clean(
        "X,X20,X7,X9\n20,0,5,4\n7,5,0,3\n9,4,3,0\n",
        &options(),
        "0:20|7|5 1:20|9|4 2:7|9|3",
    );
}

#[test]
fn equal_costs_along_a_triangle_are_no_diagonal_unasked() {
    let unsure = ["1\n2 1\n3 2 1\n", "6\n2 6\n", "6 2\n4\n"];
    all_refused(&unsure.map(|text| (text, "--diagonal")));
    let sure = ["99\n5 99\n4 3 99\n", "-1 5 4\n-1 3\n-1\n"];
    all_read(&sure, "0:0|1|5 1:0|2|4 2:1|2|3");
}
