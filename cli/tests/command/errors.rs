//! Bad input exits with 1, bad usage with 2, and each says why.

use crate::Folder;

#[test]
fn bad_input_exits_with_1_and_names_the_cause() {
    let folder = Folder::new()
        .with("nan.csv", "u,v,a,b\nx,y,1,2\ny,z,NaN,2\nx,z,3,4\n")
        .with("short.csv", "u,v,a,b\nx,y,1,2\ny,z,1\nx,z,3,4\n");
    for (arguments, cause) in [
        ("absent.csv", "absent.csv"),
        ("nan.csv", "line 3"),
        ("short.csv", "line 3"),
        ("valley.csv --weights 3,2,1", "3 weights for 4 scenarios"),
        ("valley.csv --weights -1,2,3,4", "negative"),
        ("valley.csv --weights 0,0,0,0", "all zero"),
        ("valley.csv --weights worst", "unknown weights"),
        ("valley.csv --probabilities drought=1", "drought"),
        ("valley.csv --weights leximax --epsilon 0.1", "leximax"),
        ("valley.csv --require Harbour,Atlantis", "Atlantis"),
        ("valley.csv --require 0 --require 1 --require 4", "cycle"),
        ("valley.csv --forbid 15 --forbid 16", "High Pass"),
    ] {
        folder.run(&format!("solve {arguments}")).fails(1, cause);
    }
}

#[test]
fn bad_usage_exits_with_2_before_any_file_is_read() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("solve", "FILE"),
        ("solve absent.csv --fast", "--fast"),
        (
            "solve absent.csv --engine simplex",
            "bnb, kbest, milp or cover",
        ),
        (
            "solve absent.csv --bound kbest",
            "lagrangian, paper, average or lp",
        ),
        (
            "solve absent.csv --engine kbest --bound paper",
            "takes no bound",
        ),
        ("solve absent.csv --epsilon -0.1", "epsilon"),
        ("solve absent.csv --time-limit NaN", "time-limit"),
        ("solve absent.csv --threads 1000000", "threads"),
        ("solve absent.csv --alternatives 0", "alternatives"),
        ("solve absent.csv --symmetrize both", "min, max or mean"),
        ("evaluate - --tree -", "not both"),
        ("enumerate absent.csv -k 0", "--count"),
        ("compare absent.csv --only simplex", "simplex"),
    ] {
        folder.run(arguments).fails(2, cause);
    }
    assert_eq!(folder.run("").code, Some(2));
}

#[test]
fn a_bound_that_does_not_hold_is_refused_even_where_one_kruskal_would_do() {
    let folder = Folder::new().with("alike.csv", "u,v,a,b\nx,y,1,2\ny,z,3,5\nx,z,2,7\n");
    assert_eq!(
        folder.json("solve alike.csv --weights 1,3")["engine"],
        "kruskal"
    );
    for choice in ["--bound paper", "--bound average", "--bound lp"] {
        folder
            .run(&format!("solve alike.csv --weights 1,3 {choice}"))
            .fails(1, "lagrangian");
    }
    folder
        .run("solve alike.csv --weights 1,3 --engine kbest")
        .fails(1, "bnb");
}

#[test]
#[cfg(not(feature = "highs"))]
fn without_highs_its_users_say_how_to_get_it() {
    for arguments in ["solve valley.csv --engine milp", "bench race --quick"] {
        Folder::new().run(arguments).fails(1, "--features highs");
    }
}

#[test]
fn no_escape_sequence_of_the_users_reaches_the_terminal() {
    let folder = Folder::new().with("names.csv", "u,v,a\u{1b}[31m,b\nx\u{1b}[2J,y\u{9b}1m,1,2\n");
    for arguments in [
        "solve names.csv",
        "enumerate names.csv",
        "solve \u{1b}]0;title\u{7}",
        "solve names.csv --\u{9b}2J",
        "\u{9b}2J",
    ] {
        let ended = folder.run(arguments);
        let text = ended.stdout + &ended.stderr;
        assert!(
            text.contains("\\u{") && !text.contains(|sign: char| sign.is_control() && sign != '\n'),
            "{text:?}"
        );
    }
}
