//! The report's text, for every kind of problem.

use owatree_core::{Problem, ProblemBuilder};
use owatree_formats::write;

use crate::{
    assert_holds, assert_inert, awkward, cut_short, grid, instance, solved, triangle, valley,
    written,
};

fn report(builder: ProblemBuilder, coordinates: Option<&[[f64; 2]]>) -> String {
    let (problem, solution) = solved(builder);
    let page = written(|out| write::html(&problem, &solution, coordinates, out));
    assert!(!page.contains("NaN") && !page.contains("inf"), "{page}");
    page
}

#[test]
fn the_headline_gives_the_gain_and_the_price_of_robustness() {
    let pair = || {
        Problem::builder(instance(
            &["x", "y"],
            &[("a", "b", "0 20"), ("a", "b", "12 12")],
        ))
    };
    let page = report(pair().weights("max".parse().unwrap()), None);
    assert_holds(
        &page,
        &[
            "40% less</b> than the mean tree’s 20",
            "20% more</b> than the mean tree’s 10",
        ],
    );
    assert_holds(
        &report(pair().weights("mean".parse().unwrap()), None),
        &["robustness costs nothing here"],
    );
}

#[test]
fn it_follows_the_objective() {
    assert_holds(
        &report(triangle().regret(true), None),
        &["Worst regret<span>dry</span></h2><strong class=\"\" title=\"5\">"],
    );
    assert_holds(
        &report(valley().alternatives(3), None),
        &["The 3 best trees"],
    );
    let certain = report(triangle().probabilities("1,0".parse().unwrap()), None);
    assert_holds(
        &certain,
        &["Expected cost", "Worst scenario<span>dry", "100% likely"],
    );
}

#[test]
fn any_numbers_and_any_shape_can_be_drawn() {
    for costs in [
        "0 0",
        "-5 -7",
        "-1 1",
        "1e308 -1e308",
        "1e-400 2e-400",
        "1000000000000001 1000000000000002",
    ] {
        for q in [1, 6, 30] {
            let names = vec!["s"; 2 * q];
            let costs = vec![costs; q].join(" ");
            let rows = [
                ("a", "b", &*costs),
                ("b", "c", &*costs),
                ("d", "e", &*costs),
                ("alone", "alone", &*costs),
            ];
            assert_holds(
                &report(Problem::builder(instance(&names, &rows[..1])), None),
                &["1 edge chosen"],
            );
            let forest = report(Problem::builder(instance(&names, &rows)).forest(true), None);
            assert_holds(&forest, &["Robust spanning forest", "<title>alone</title>"]);
        }
    }
}

#[test]
fn coordinates_are_used_when_they_place_every_vertex() {
    let placed = report(triangle(), Some(&[[0.0, 0.0], [2.0, 0.0], [2.0, 1.0]]));
    assert_holds(
        &placed,
        &[
            "M56 234h.01\"><title>A",
            "M464 234h.01\"><title>B",
            "M464 30h.01\"><title>C",
        ],
    );
    for unusable in [
        &[[0.0, 1.0]][..],
        &[[1.0, 1.0]; 3],
        &[[0.0, 0.0], [f64::NAN, 0.0], [1.0, 1.0]],
    ] {
        assert_holds(&report(triangle(), Some(unusable)), &["not to scale"]);
    }
}

#[test]
fn names_are_escaped_and_nothing_is_fetched() {
    let page = report(awkward(), None);
    assert_inert(&page);
    assert_holds(&page, &["&lt;script&gt;", "&amp;lt;"]);
    assert!(
        ["<script", "<img", "<link", "href", "url(", "://"]
            .iter()
            .all(|part| !page.contains(part))
    );
}

#[test]
fn the_list_of_a_vast_tree_ends_and_says_so_while_the_drawing_is_whole() {
    let (problem, solution) = cut_short(grid(50_001, 2, 2).0);
    let page = written(|out| write::html(&problem, &solution, None, out));
    for part in ["These are the first 25,000;", "Edges 21,001 to 25,000<"] {
        assert!(page.contains(part), "{part}");
    }
    let layer = |class: &str| {
        let (_, rest) = page.split_once(&format!("<g class=\"{class}\">")).unwrap();
        rest.split_once("</g>").unwrap().0.matches('M').count()
    };
    let mean_tree = problem.mean_tree().edges;
    let is_shared = |edge: &&_| mean_tree.binary_search(edge).is_ok();
    let shared = solution.tree.edges.iter().filter(is_shared).count();
    assert_eq!(
        [layer("shared"), layer("robust")],
        [shared, 100_001 - shared]
    );
}

#[test]
fn many_scenarios_on_a_large_graph_go_without_their_own_optima() {
    for (columns, has_optima) in [(10, true), (20_100, false)] {
        let (problem, solution) = cut_short(grid(columns, 2, 51).0);
        let page = written(|out| write::html(&problem, &solution, None, out));
        assert!(page.contains("These are the worst 25"));
        for words in ["Own optimum", "Its regret", "Regret is how much"] {
            assert_eq!(page.contains(words), has_optima, "{words}");
        }
    }
}
