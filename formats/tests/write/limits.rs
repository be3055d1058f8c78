//! What results say of budgets, and of alternatives that a limit cut short.

use owatree_core::{Budget, Engine, Limits, Run, Silent};
use owatree_formats::write;
use owatree_kbest::KBest;
use serde_json::{Value, json};

use crate::{assert_holds, awkward, solved, triangle, valley, written};

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn a_budget_is_shown_with_the_total_of_the_tree() {
    let length = Budget::new("length", [900, 87, 1100].map(Into::into), 1200.into());
    let problem = triangle().budget(length).build().unwrap();
    let limits = Limits::default();
    let run = Run::start_within_budgets(problem.model(), &limits, &Silent).unwrap();
    let solution = run.finish(&problem, "trial").unwrap();
    let tree = problem.mean_tree();
    let text = written(|out| write::evaluation_json(&problem, &tree, &solution, out));
    let expected = json!([{"name": "length", "limit": 1200, "total": 1187}]);
    assert_eq!(parsed(&text)["budgets"], expected);
    let text = written(|out| write::json(&problem, &solution, out));
    assert_eq!(parsed(&text)["budgets"], expected);
    let text = written(|out| write::summary(&problem, &solution, out));
    assert_holds(&text, &["Budget     length: 1187 of 1200"]);
    let page = written(|out| write::html(&problem, &solution, None, out));
    assert_holds(&page, &["<dt>Budget</dt><dd>length: 1187 of 1200"]);
    assert!(!page.contains("over budget"));
}

#[test]
fn the_report_says_when_the_mean_tree_is_over_a_budget() {
    let length = Budget::new("<len>", [100, 500, 500].map(Into::into), 600.into());
    let problem = triangle().budget(length).build().unwrap();
    let limits = Limits::default();
    let run = Run::start_within_budgets(problem.model(), &limits, &Silent).unwrap();
    for tree in [[0, 1], [0, 2], [1, 2]] {
        if problem.model().fits(&tree) {
            run.offer(&tree);
        }
    }
    let solution = run.finish(&problem, "trial").unwrap();
    let page = written(|out| write::html(&problem, &solution, None, out));
    let over = "over budget</b> (&lt;len&gt;: 1000 of 600)";
    assert_holds(&page, &["&lt;len&gt;: 600 of 600", over]);
}

#[test]
fn a_short_list_says_how_many_were_asked_for() {
    let problem = valley().alternatives(5000).build().unwrap();
    let limits = Limits::default().with_memory_limit(0);
    let solution = KBest::default().solve(&problem, &limits, &Silent).unwrap();
    let result = parsed(&written(|out| write::json(&problem, &solution, out)));
    let fields = ["status", "alternatives_asked", "alternatives_proved"].map(|name| &result[name]);
    assert_eq!(json!(fields), json!(["memory_limit", 5000, false]));
    let text = written(|out| write::summary(&problem, &solution, out));
    assert_holds(&text, &["found of 5,000 asked for, not proved"]);
}

#[test]
fn a_listed_tree_has_the_same_edges_as_the_best() {
    let (problem, solution) = solved(awkward().alternatives(3));
    let result = parsed(&written(|out| write::json(&problem, &solution, out)));
    assert_eq!(result["alternatives"][0]["edges"], result["edges"]);
    for (tree, listed) in solution
        .alternatives
        .iter()
        .zip(result["alternatives"].as_array().unwrap())
    {
        let indices = listed["edges"]
            .as_array()
            .unwrap()
            .iter()
            .map(|edge| &edge["index"]);
        assert!(
            indices.eq(tree
                .edges
                .iter()
                .map(|edge| edge.index())
                .collect::<Vec<_>>()
                .iter())
        );
    }
}
