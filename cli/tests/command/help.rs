//! The help, its examples and the completions.

use crate::Folder;

const COMMANDS: [&str; 6] = [
    "solve",
    "evaluate",
    "enumerate",
    "compare",
    "verify",
    "generate",
];
const OTHERS: [&str; 8] = [
    "bench",
    "bench planning",
    "bench growth",
    "bench paper",
    "bench race",
    "bench scale",
    "bench objectives",
    "completions",
];

fn examples(folder: &Folder, command: &str) -> Vec<String> {
    let help = folder.run(&format!("{command} --help")).succeeds().stdout;
    let lines = help
        .lines()
        .skip_while(|line| *line != "Examples:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    lines.map(|line| line.trim().to_owned()).collect()
}

#[test]
fn every_command_has_examples_of_itself() {
    for command in COMMANDS.into_iter().chain(OTHERS) {
        let examples = examples(&Folder::new(), command);
        assert!(
            examples
                .iter()
                .any(|line| line.contains(&format!("owatree {command}"))),
            "{command}"
        );
    }
}

#[test]
#[cfg(unix)]
fn the_examples_run() {
    let folder = Folder::new();
    std::os::unix::fs::symlink(".", folder.path("examples")).unwrap();
    for example in [""]
        .into_iter()
        .chain(COMMANDS)
        .flat_map(|command| examples(&folder, command))
    {
        let mut shell = std::process::Command::new("sh");
        shell.args([
            "-c",
            &format!("owatree() {{ \"$0\" \"$@\"; }}; {example}"),
            crate::BINARY,
        ]);
        let output = shell.current_dir(folder.path("")).output().unwrap();
        assert!(
            output.status.success(),
            "{example}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

#[test]
fn a_commands_help_starts_as_the_list_of_commands_describes_it() {
    let folder = Folder::new();
    let list = folder.run("--help").succeeds().stdout;
    for command in COMMANDS {
        let help = folder.run(&format!("{command} --help")).succeeds().stdout;
        let start: String = help.chars().take(25).collect();
        assert!(list.contains(&start), "{command}: {start}");
    }
}

#[test]
fn each_command_has_a_man_page_with_its_flags() {
    let folder = Folder::new();
    folder.run("man pages/man1").succeeds();
    let page = |name: &str| {
        folder
            .read(&format!("pages/man1/{name}.1"))
            .replace("\\-", "-")
    };
    for command in COMMANDS {
        assert!(page("owatree").contains(&format!("owatree-{command}(1)")));
    }
    assert!(page("owatree-solve").contains("--time-limit"));
    assert!(page("owatree-bench-paper").contains("--quick"));
    folder.run("man valley.csv").fails(1, "cannot write");
}

#[test]
fn completions_know_the_flags_and_their_choices() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new()
            .run(&format!("completions {shell}"))
            .succeeds()
            .stdout;
        assert!(
            ["time-limit", "lagrangian", "objectives"]
                .iter()
                .all(|word| script.contains(word)),
            "{shell}"
        );
    }
}
