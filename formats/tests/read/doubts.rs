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
    ] {
        is_clean(with_points(header), &options(), SIX);
    }
    for header in ["ax,ay,bx,by", "E1,N1,E2,N2", "x_x,y_x,x_y,y_y"] {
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
    for name in ["pk", "cat", "TLID", "LINKNO", "row.names", "rownum"] {
        is_clean(with_id(name), &options(), SIX);
    }
    for name in ["X", "level_0", "feature"] {
        doubted(&with_id(name), "before the endpoints");
    }
    let costs_first = table("dry,from,to", |_, u, v, cost| format!("{cost},{u},{v}"));
    is_clean(costs_first, &options(), SIX);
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
    all_refused(&["Â£#", "â‚¬#", "=C#*2"].map(|pattern| (with(pattern), "column \"wet\"")));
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
