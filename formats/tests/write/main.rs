//! The writers, from a solved problem to the bytes, the disk and the browser.

mod browser;
mod data;
mod files;
mod limits;
mod report;
mod summary;

use std::path::{Path, PathBuf};
use std::{env, io};

use owatree_core::{
    Cost, Engine, Instance, Limits, Problem, ProblemBuilder, Run, Silent, Solution,
};
use owatree_formats::read::{ReadOptions, read};
use owatree_kbest::KBest;

/// Names that would be markup, a formula, an escape sequence or a broken cell if they were written
/// as they are.
const AWKWARD: [&str; 18] = [
    "<script>document.title='ran'</script>",
    "</title></text><img src=x>",
    "=1+1",
    "+A1",
    "-B2",
    "@SUM(A1)",
    "'quoted",
    "\ttab",
    "\x1b[2J\x07",
    "\u{9b}31m\u{202e}",
    "say \"hi\", twice",
    "back\\",
    " padded ",
    "two\nlines",
    "&lt;",
    "007",
    "-7",
    "Zoë; 東京",
];

fn instance(scenarios: &[&str], rows: &[(&str, &str, &str)]) -> Instance {
    let mut builder = Instance::builder(scenarios.iter().copied()).unwrap();
    for (source, target, costs) in rows {
        let source = builder.vertex(source);
        let target = builder.vertex(target);
        let costs: Vec<Cost> = costs.split(' ').map(|cost| cost.parse().unwrap()).collect();
        builder.edge(source, target, &costs).unwrap();
    }
    builder.build().unwrap()
}

/// Its trees have the totals (5, 16), (7, 17) and (10, 9), and the scenarios' own optima are 5 and
/// 9.
fn triangle() -> ProblemBuilder {
    Problem::builder(instance(
        &["dry", "wet"],
        &[("A", "B", "1 12"), ("B", "C", "4 4"), ("A", "C", "6 5")],
    ))
}

fn awkward() -> ProblemBuilder {
    let rows: Vec<_> = AWKWARD
        .windows(2)
        .map(|pair| (pair[0], pair[1], "1.5 -2 1e-3"))
        .collect();
    Problem::builder(instance(&[AWKWARD[0], AWKWARD[2], AWKWARD[8]], &rows))
}

fn valley() -> ProblemBuilder {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/valley.csv");
    Problem::builder(read(&[path], &ReadOptions::default()).unwrap().instance)
}

/// A grid with seeded costs, and the coordinates of its vertices.
fn grid(columns: usize, rows: usize, q: usize) -> (ProblemBuilder, Vec<[f64; 2]>) {
    let mut random = fastrand::Rng::with_seed(5);
    let mut builder =
        Instance::builder((1..=q).map(|scenario| format!("year {scenario}"))).unwrap();
    let vertices: Vec<_> = (0..columns * rows)
        .map(|at| builder.vertex(&format!("v{at}")))
        .collect();
    for at in 0..vertices.len() {
        for earlier in [(at % columns > 0).then(|| at - 1), at.checked_sub(columns)]
            .into_iter()
            .flatten()
        {
            let costs: Vec<Cost> = (0..q).map(|_| random.i64(1..100).into()).collect();
            builder
                .edge(vertices[earlier], vertices[at], &costs)
                .unwrap();
        }
    }
    let place =
        |at: usize| [at % columns, at / columns].map(|whole| whole as f64 + 0.5 * random.f64());
    (
        Problem::builder(builder.build().unwrap()),
        (0..vertices.len()).map(place).collect(),
    )
}

fn solved(builder: ProblemBuilder) -> (Problem, Solution) {
    let problem = builder.build().unwrap();
    let limits = Limits::default();
    let shortcut = problem.solve_if_polynomial(&limits).unwrap();
    let solution =
        shortcut.unwrap_or_else(|| KBest::default().solve(&problem, &limits, &Silent).unwrap());
    (problem, solution)
}

/// A run that stops before any proof, after it has tried to spare the mean tree's worst scenario.
fn cut_short(builder: ProblemBuilder) -> (Problem, Solution) {
    let problem = builder.build().unwrap();
    let limits = Limits::default();
    let model = problem.model();
    let run = Run::start(model, &limits, &Silent).unwrap();
    let totals = run.totals_to_beat().unwrap();
    let worst = (0..totals.len())
        .max_by_key(|&scenario| totals[scenario])
        .unwrap();
    for share in [100, 10] {
        run.offer(&model.minimum_tree(|edge| {
            share * model.costs(edge).iter().sum::<i64>() + model.costs(edge)[worst]
        }));
    }
    let solution = run.finish(&problem, "trial").unwrap();
    (problem, solution)
}

/// The first of these programs on the `PATH`. Without one a test is passed over, except under CI.
fn program(names: &[&str]) -> Option<PathBuf> {
    let found = env::split_paths(&env::var_os("PATH")?)
        .flat_map(|folder| names.iter().map(move |name| folder.join(name)))
        .find(|path| path.is_file());
    if found.is_none() {
        assert!(
            env::var_os("CI").is_none(),
            "{} is not on the PATH",
            names[0]
        );
        eprintln!("skipped: {} is not on the PATH", names[0]);
    }
    found
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    parts
        .iter()
        .for_each(|part| assert!(text.contains(part), "{part:?} is not in:\n{text}"));
}

#[track_caller]
fn assert_inert(text: &str) {
    let is_active = |character: &char| {
        (character.is_control() && *character != '\n') || *character == '\u{202e}'
    };
    assert_eq!(text.chars().find(is_active), None);
}
