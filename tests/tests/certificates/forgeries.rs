//! `forgeries.json` has valid certificates, and for each rule an edit that breaks it. The tests of
//! the Python package give the same to the second checker.

use owatree_tests::Case;
use serde_json::Value;

struct Original {
    case: Case,
    text: String,
    forgeries: Vec<Value>,
}

fn lines(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|line| line.as_str().unwrap())
}

fn originals() -> Vec<Original> {
    let groups: Vec<Value> = serde_json::from_str(include_str!("forgeries.json")).unwrap();
    let original = |group: &Value| {
        let numbered = |row: &str| {
            row.replace('A', "0")
                .replace('B', "1")
                .replace('C', "2")
                .replace('D', "3")
                + " "
        };
        Original {
            case: Case::new(
                &String::from_iter(lines(&group["table"]).skip(1).map(numbered)),
                "",
            ),
            text: lines(&group["certificate"])
                .flat_map(|line| [line, "\n"])
                .collect(),
            forgeries: group["forgeries"].as_array().unwrap().clone(),
        }
    };
    groups.iter().map(original).collect()
}

#[test]
fn each_forgery_is_refused_for_the_rule_that_it_breaks() {
    for Original {
        case,
        text,
        forgeries,
    } in originals()
    {
        case.check(text.as_bytes()).unwrap();
        for forgery in forgeries {
            let [rule, old, new, reason] =
                ["rule", "old", "new", "reason"].map(|key| forgery[key].as_str().unwrap());
            assert_eq!(text.matches(old).count(), 1, "{rule}");
            // The checker takes columns by place. Finding them by name is the command's part.
            if rule != "a budget's column" {
                let refusal = case
                    .check(text.replace(old, new).as_bytes())
                    .expect_err(rule);
                assert!(refusal.reason.contains(reason), "{rule}: {refusal}");
            }
        }
    }
}

#[test]
fn a_certificate_that_is_cut_off_anywhere_is_refused() {
    for Original { case, text, .. } in originals() {
        for length in 0..text.trim_end().len() {
            assert!(case.check(&text.as_bytes()[..length]).is_err(), "{length}");
        }
    }
}

#[test]
fn a_change_to_any_edge_makes_another_instance() {
    for Original { case, text, .. } in originals() {
        let links = (0..case.edges.len()).filter(|&at| case.edges[at].0 != case.edges[at].1);
        for edge in links {
            let mut others = vec![case.clone(); case.scenario_count() + 2];
            for (column, other) in others[2..].iter_mut().enumerate() {
                other.edges[edge].2[column] = "77".into();
            }
            others[0].edges[edge].1 = case.edges[edge].0;
            others[1].edges.push(case.edges[edge].clone());
            for other in others {
                let refusal = other.check(text.as_bytes()).unwrap_err();
                assert!(refusal.reason.contains("another instance"), "{refusal}");
            }
        }
    }
}

#[test]
fn an_oversized_certificate_is_refused_before_it_fills_the_memory() {
    let Original { case, text, .. } = originals().remove(0);
    let head = &text[..text.find("fix").unwrap()];
    let nested = format!("split {} 0:1\n", "9".repeat(4000)).repeat(1000);
    for (forged, reason) in [
        (format!("{head}close 0:{}", "1".repeat(5000)), "too long"),
        (format!("{head}{nested}"), "nest too deeply"),
        (
            text.replace("scenarios 2", "scenarios 100001"),
            "below 100001",
        ),
        (
            text.replace("digest", &"budget dry 1/1 ".repeat(16)),
            "too many budgets",
        ),
    ] {
        let refusal = case.check(forged.as_bytes()).unwrap_err();
        assert!(refusal.reason.contains(reason), "{refusal}");
    }
}
