//! Limits, Ctrl-C, and what a terminal shows meanwhile.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::{Ended, Folder, column};

fn spawn(command: &mut Command) -> Child {
    // A child inherits a signal that is ignored here, as under `nohup`, but not one that is
    // handled.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGHUP, std::sync::Arc::default()).unwrap();
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

pub fn send(child: &Child, signal: &str) {
    let line = format!("kill -{signal} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &line])
            .status()
            .unwrap()
            .success()
    );
}

/// Starts a command, and waits until it has said what it read.
pub fn searching(command: &mut Command) -> Child {
    let mut child = spawn(command);
    BufReader::new(child.stderr.as_mut().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    child
}

/// Runs a command until it has said what it read, and interrupts it.
fn interrupted(folder: &Folder, line: &str) -> Value {
    let child = searching(&mut folder.command(line));
    send(&child, "INT");
    let ended = Ended::from(child.wait_with_output().unwrap());
    assert_eq!(ended.code, Some(130), "{ended:?}");
    ended.json()
}

#[track_caller]
fn assert_unproved_tree(result: &Value, status: &str) {
    assert_eq!(
        (
            result["status"].as_str(),
            result["edges"].as_array().unwrap().len()
        ),
        (Some(status), 59)
    );
    assert!(result["lower_bound"].as_f64().unwrap() < result["objective"].as_f64().unwrap());
}

#[test]
fn a_limit_returns_a_tree_and_a_bound_with_no_progress_in_a_pipe() {
    let folder = Folder::new().with_hard_instance();
    for (flags, status) in [
        ("--time-limit 0", "time_limit"),
        ("--time-limit 700ms", "time_limit"),
        ("--time-limit 0 --bound paper", "time_limit"),
        ("--engine kbest --memory-limit 1MiB", "memory_limit"),
    ] {
        let ended = folder
            .run(&format!("solve hard.csv --weights max --json {flags}"))
            .succeeds();
        assert_unproved_tree(&ended.json(), status);
        assert!(
            ended.stderr.lines().count() == 1 && !ended.stderr.contains("gap"),
            "{ended:?}"
        );
    }
}

#[test]
fn a_limit_cuts_a_list_of_alternatives_short_and_says_so() {
    let folder = Folder::new();
    let line = "solve valley.csv --alternatives 1000000";
    let cut = folder.json(&format!("{line} --memory-limit 20KiB"));
    let listed = cut["alternatives"].as_array().unwrap();
    assert!((2..40).contains(&listed.len()), "{}", listed.len());
    assert!(cut["status"] == "memory_limit" && cut["alternatives_proved"] == true);
    let whole = folder.json(&format!("solve valley.csv --alternatives {}", listed.len()));
    assert_eq!(
        column(&cut["alternatives"], "objective"),
        column(&whole["alternatives"], "objective")
    );
    let summary = folder
        .run(&format!("{line} --memory-limit 20KiB"))
        .succeeds();
    assert!(
        summary.stdout.contains("no room for 1,000,000"),
        "{summary:?}"
    );
}

#[test]
fn ctrl_c_in_a_search_still_writes_the_best_tree() {
    let folder = Folder::new().with_hard_instance();
    let result = interrupted(&folder, "solve hard.csv --weights max --json -o best.json");
    assert_unproved_tree(&result, "interrupted");
    assert_eq!(
        serde_json::from_str::<Value>(&folder.read("best.json")).unwrap(),
        result
    );
}

#[test]
fn ctrl_c_leaves_an_enumeration_and_a_comparison_as_whole_json() {
    let folder = Folder::new().with_hard_instance();
    assert!(interrupted(&folder, "enumerate hard.csv -k 1000000000 --json")["trees"].is_array());
    let comparison = interrupted(
        &folder,
        "compare hard.csv --weights max --time-limit inf --json",
    );
    assert!(comparison["runs"].as_array().unwrap().len() <= 1);
}

#[test]
fn sigterm_and_sighup_stop_every_search_as_ctrl_c_does() {
    let folder = Folder::new().with_hard_instance();
    folder
        .run("solve hard.csv --weights mean -o mean.csv")
        .succeeds();
    for (signal, code) in [("TERM", 143), ("HUP", 129)] {
        for (line, field) in [
            ("solve hard.csv --weights max", "edges"),
            ("evaluate hard.csv --weights max --tree mean.csv", "edges"),
            ("enumerate hard.csv -k 1000000000", "trees"),
            ("front hard.csv", "points"),
            ("compare hard.csv --weights max --time-limit inf", "runs"),
        ] {
            let child = searching(&mut folder.command(&format!("{line} --json")));
            send(&child, signal);
            let ended = Ended::from(child.wait_with_output().unwrap());
            assert_eq!(ended.code, Some(code), "{line}: {ended:?}");
            // Until it has read its tree, evaluate has nothing to save.
            let is_early = line.starts_with("evaluate") && ended.stdout.is_empty();
            assert!(is_early || ended.json()[field].is_array(), "{line}");
            let says_so = ended.stderr.contains("the list was interrupted after");
            assert_eq!(says_so, line.starts_with("enumerate"), "{line}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_files_are_written_when_standard_output_is_gone() {
    let folder = Folder::new().with_hard_instance();
    let mut command = Command::new("sh");
    let line = "exec \"$0\" solve hard.csv --weights max -o best.json > /dev/full";
    let child = searching(
        command
            .args(["-c", line, crate::BINARY])
            .current_dir(folder.path("")),
    );
    send(&child, "HUP");
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(129));
    assert_unproved_tree(
        &serde_json::from_str(&folder.read("best.json")).unwrap(),
        "interrupted",
    );
}

#[test]
fn under_nohup_a_hangup_stops_nothing() {
    let folder = Folder::new().with_hard_instance();
    let mut command = Command::new("nohup");
    command
        .arg(crate::BINARY)
        .args("solve hard.csv --weights max --time-limit 0.5 --json".split(' '));
    let child = searching(command.current_dir(folder.path("")));
    send(&child, "HUP");
    let ended = Ended::from(child.wait_with_output().unwrap()).succeeds();
    assert_unproved_tree(&ended.json(), "time_limit");
}

#[test]
fn ctrl_c_while_reading_exits_at_once() {
    let folder = Folder::new();
    for line in ["solve -", "evaluate valley.csv --tree -"] {
        let mut child = spawn(&mut folder.command(line));
        // More than a pipe holds: once it is written the child is reading, and it waits for the
        // rest.
        let mut input = child.stdin.take().unwrap();
        input
            .write_all("Harbour,Saltmarsh,1,2\n".repeat(100_000).as_bytes())
            .unwrap();
        send(&child, "INT");
        let ended = Ended::from(child.wait_with_output().unwrap());
        assert_eq!((ended.code, ended.stdout.as_str()), (Some(130), ""));
    }
}

/// Runs a command on a pseudo-terminal, which util-linux's `script` provides.
#[cfg(target_os = "linux")]
fn on_terminal(folder: &Folder, line: &str) -> Command {
    let mut command = Command::new("script");
    command
        .args([
            "-qefc",
            &format!("exec '{}' {line}", crate::BINARY),
            "/dev/null",
        ])
        .current_dir(folder.path(""));
    command
        .env("TERM", "xterm")
        .env("SHELL", "/bin/sh")
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR");
    command
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_shows_progress_until_ctrl_c() {
    let folder = Folder::new().with_hard_instance();
    let mut child = spawn(&mut on_terminal(
        &folder,
        "solve hard.csv --weights max --time-limit 60",
    ));
    let mut screen = String::new();
    while !["best ", "bound ", "gap ", "nodes "]
        .iter()
        .all(|word| screen.contains(word))
    {
        let mut more = [0; 256];
        let count = child.stdout.as_mut().unwrap().read(&mut more).unwrap();
        assert!(count > 0, "no progress in {screen:?}");
        screen += &String::from_utf8_lossy(&more[..count]);
    }
    let mut keyboard = child.stdin.take().unwrap();
    keyboard.write_all(b"\x03").unwrap();
    let ended = Ended::from(child.wait_with_output().unwrap());
    assert!(
        ended.code == Some(130) && ended.stdout.contains("interrupted"),
        "{ended:?}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn no_color_turns_styles_off() {
    let folder = Folder::new();
    for line in ["solve absent.csv", "--help"] {
        let is_styled = |command: &mut Command| command.output().unwrap().stdout.contains(&0x1b);
        assert!(is_styled(&mut on_terminal(&folder, line)), "{line}");
        assert!(
            !is_styled(on_terminal(&folder, line).env("NO_COLOR", "1")),
            "{line}"
        );
    }
}
