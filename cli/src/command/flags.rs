//! The flags that stand for [`Options`]. Their values go to the library as text, so that Python
//! reads them alike.

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches};
use owatree::Options;

use crate::command::failure::Failure;

/// A flag's name, what to call its value (nothing for a switch, and `a|b` for a choice), and its
/// help.
type Flag = (&'static str, &'static str, &'static str);

const WEIGHTS: &str = "The weight of each rank, worst scenario first, in any scale (6,3,1 or \
    1/2,1/3,1/6), or a name: max, mean, linear, top:K, leximax, hurwicz:A, trimmed:K, median, \
    cvar:A [default: a benchmark file's own, or linear]";

const OBJECTIVE: &[Flag] = &[
    ("weights", "W", WEIGHTS),
    (
        "probabilities",
        "P",
        "How likely each scenario is, in any scale: 5,3,2 in column order, or dry=5,wet=3,flood=2",
    ),
    (
        "regret",
        "",
        "Judge each total less that scenario's own optimum",
    ),
    (
        "alternatives",
        "K",
        "Find the K best trees, the optimum first",
    ),
];

const CONSTRAINTS: &[Flag] = &[
    (
        "require",
        "EDGE",
        "An edge that the tree must hold: U,V, an index, or @FILE for an edge list. It repeats",
    ),
    (
        "forbid",
        "EDGE",
        "An edge that the tree must not hold, in the same forms. It repeats",
    ),
    (
        "forest",
        "",
        "Accept a disconnected graph, and span each of its components",
    ),
];

/// A constraint too, but only where the best tree is sought.
const BUDGET: &[Flag] = &[(
    "budget",
    "NAME=V",
    "Allow only trees whose total in this column is at most V. It need not be among --scenarios, \
     and it repeats",
)];

const SEARCH: &[Flag] = &[
    (
        "engine",
        "bnb|kbest|milp|cover",
        "Branch and bound, trees in order of mean cost, HiGHS, or the best tree of a cover of the \
         Pareto front [default: bnb]",
    ),
    (
        "bound",
        "lagrangian|paper|average|lp",
        "The bound of the branch and bound [default: lagrangian]",
    ),
    (
        "epsilon",
        "E",
        "Stop once objective - bound <= E x |bound|, as in 0.01 or 1% [default: 0]",
    ),
    (
        "time-limit",
        "SECONDS",
        "Return the best tree and a bound after this long, reading included. Also 500ms, 5m, 2h",
    ),
    (
        "memory-limit",
        "SIZE",
        "The most that may be stored of alternatives, a front, a proof or kbest's trees, in bytes \
         or as in 500MiB [default: 2GiB]",
    ),
    (
        "threads",
        "N",
        "The number of threads [default: one a core]",
    ),
];

const READING: &[Flag] = &[
    (
        "format",
        "wide|long|matrix|json|benchmark|tsplib|graphml|gml|pajek|networkx|dimacs|steinlib|tntp|\
         phylip",
        "The form of the input",
    ),
    (
        "header",
        "yes|no",
        "Whether the first row names the columns",
    ),
    (
        "delimiter",
        "SIGN",
        "What parts the cells: comma, semicolon, tab, pipe, space, or one sign",
    ),
    ("decimal", "point|comma", "The decimal mark"),
    (
        "encoding",
        "LABEL",
        "The text encoding, such as utf-8, utf-16le or windows-1252",
    ),
    (
        "source",
        "COLUMN",
        "The column of one endpoint, by its header or its place from 1",
    ),
    ("target", "COLUMN", "The column of the other endpoint"),
    (
        "scenarios",
        "NAMES",
        "The scenarios to read, parted by commas, by name or by place from 1",
    ),
    (
        "symmetrize",
        "min|max|mean",
        "Join the two directions of each link in this way",
    ),
    (
        "missing",
        "VALUE",
        "A value that means no edge, such as 0 or NA",
    ),
    (
        "sheet",
        "SHEET",
        "A sheet of a workbook, by its name or its place from 1. It repeats",
    ),
    (
        "diagonal",
        "yes|no",
        "Whether a triangle of costs includes its diagonal",
    ),
    (
        "hidden",
        "read|skip",
        "What becomes of a workbook's hidden rows and columns",
    ),
];

const MAPS: &[Flag] = &[
    (
        "zones",
        "FILE",
        "Polygons. Each numeric property is a scenario, and holds the factor on each metre inside",
    ),
    (
        "existing",
        "FILE",
        "Lines already built, which any place may join by the shortest link",
    ),
    (
        "root",
        "NAME",
        "A source, in any graph. It repeats, and each vertex reaches exactly one",
    ),
    (
        "neighbours",
        "K",
        "Link each place only to its Delaunay neighbours and its K nearest [default: all pairs \
         up to 2,000 places, then 8]",
    ),
    (
        "snap",
        "METRES",
        "Ends of routes that are this close are one vertex [default: 0.01]",
    ),
    (
        "length",
        "",
        "Take each route's length as its cost, and not its properties",
    ),
    (
        "crs",
        "SYSTEM",
        "The coordinate system of files that state none: EPSG:25832, WKT, or none for a plane",
    ),
    (
        "layer",
        "NAME",
        "A layer of a file that has several. It repeats, the input's first",
    ),
    (
        "save-edges",
        "FILE.csv",
        "Also write all candidate edges and their costs, as a wide table",
    ),
];

const GROUPS: [(&str, &[Flag]); 6] = [
    ("Objective", OBJECTIVE),
    ("Constraints", CONSTRAINTS),
    ("Constraints", BUDGET),
    ("Search", SEARCH),
    ("Reading (found from the content unless given)", READING),
    ("Maps", MAPS),
];

/// Offers choices to the help and to shell completions, and leaves the checking to the library.
#[derive(Clone)]
struct Choices(&'static str);

impl TypedValueParser for Choices {
    type Value = String;

    fn parse_ref(
        &self,
        of: &clap::Command,
        arg: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(of, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.split('|').map(PossibleValue::new)))
    }
}

fn arg(heading: &'static str, &(name, value, help): &Flag) -> Arg {
    let arg = Arg::new(name).long(name).help(help).help_heading(heading);
    match name {
        _ if value.is_empty() => arg.action(ArgAction::SetTrue),
        _ if value.contains('|') => arg.value_name("NAME").value_parser(Choices(value)),
        "require" | "forbid" | "budget" | "sheet" | "root" | "layer" => {
            arg.value_name(value).action(ArgAction::Append)
        }
        // A list that starts with a negative number gets the library's message, not one about an
        // unknown flag.
        "weights" | "probabilities" | "missing" => arg.value_name(value).allow_hyphen_values(true),
        _ => arg.value_name(value).allow_negative_numbers(true),
    }
}

fn chosen(keep: impl Fn(&str) -> bool) -> Vec<Arg> {
    let flags = GROUPS
        .iter()
        .flat_map(|&(heading, flags)| flags.iter().map(move |flag| (heading, flag)));
    flags
        .filter(|(_, flag)| keep(flag.0))
        .map(|(heading, flag)| arg(heading, flag))
        .collect()
}

pub fn all_but(names: &[&str]) -> Vec<Arg> {
    chosen(|name| !names.contains(&name))
}

pub fn only(names: &[&str]) -> Vec<Arg> {
    chosen(|name| names.contains(&name))
}

pub fn reading() -> Vec<Arg> {
    chosen(|name| READING.iter().chain(MAPS).any(|flag| flag.0 == name))
}

/// The flags that say which graph is meant, and these others.
pub fn graph_and(names: &[&str]) -> Vec<Arg> {
    chosen(|name| {
        names.contains(&name)
            || [CONSTRAINTS, READING, MAPS]
                .into_iter()
                .flatten()
                .any(|flag| flag.0 == name)
    })
}

/// A time limit that has a default, for commands that should never run on unasked.
pub fn time_limit(default: &'static str, help: &'static str) -> Arg {
    arg("Search", &("time-limit", "SECONDS", help)).default_value(default)
}

/// The options that the innermost subcommand was given.
pub fn options(mut matches: &ArgMatches) -> Result<Options, Failure> {
    while let Some((_, inner)) = matches.subcommand() {
        matches = inner;
    }
    let mut options = Options::default();
    for name in matches.ids().map(clap::Id::as_str) {
        if GROUPS
            .iter()
            .any(|(_, flags)| flags.iter().any(|flag| flag.0 == name))
        {
            for value in matches.get_raw(name).into_iter().flatten() {
                options = options.set(name, &value.to_string_lossy())?;
            }
        }
    }
    options.method()?;
    Ok(options)
}
