//! The page of a front: one HTML file that needs no network.
//!
//! Its script draws from a block of JSON. Names reach the page only through `maud`, which escapes
//! them, or through that block, from which the script sets them as text.

use std::io::{self, Write};

use maud::{DOCTYPE, Markup, PreEscaped, html};
use owatree_core::EdgeId;
use serde::Serialize;

use super::View;
use super::marks::Overview;
use crate::write::text::{counted, duration, readable, terminal_safe};
use crate::write::{buffered, digits, usable};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
/// A tree is spelled with six edges to a character, from this one up. They hold no `<`, and the one
/// backslash among them is escaped.
const FIRST_CHARACTER: u8 = b'?';

/// An edge that some point's tree holds.
#[derive(Serialize)]
struct Link<'a> {
    index: usize,
    ends: [usize; 2],
    names: [&'a str; 2],
    /// Whether every point's tree holds it.
    shared: bool,
}

/// All that the script needs but the points.
#[derive(Serialize)]
struct Graph<'a> {
    scenarios: &'a [String],
    vertices: Vec<&'a str>,
    coordinates: Option<&'a [[f64; 2]]>,
    links: Vec<Link<'a>>,
    marks: [usize; 3],
}

/// Writes the page: a scatter plot of two scenarios or parallel coordinates of more, and the tree
/// of the point that is clicked. Trees are drawn at `coordinates` if there is one for each vertex.
pub fn html(front: &View<'_>, coordinates: Option<&[[f64; 2]]>, out: impl Write) -> io::Result<()> {
    let instance = front.instance;
    let overview = Overview::of(front);
    let mut uses: Vec<usize> = Vec::new();
    for edge in (0..front.len).flat_map(front.edges) {
        uses.resize(uses.len().max(edge.index() + 1), 0);
        uses[edge.index()] += 1;
    }
    let mut places = vec![0; uses.len()];
    let mut links = Vec::new();
    for (index, &count) in uses.iter().enumerate().filter(|edge| *edge.1 > 0) {
        let edge = instance.edge(EdgeId::new(index));
        let edge = edge.expect("a tree holds edges of its own instance");
        places[index] = links.len();
        links.push(Link {
            index,
            ends: [edge.source().index(), edge.target().index()],
            names: edge.names(),
            shared: count == front.len,
        });
    }
    let graph = Graph {
        scenarios: instance.scenarios(),
        vertices: instance.vertices().map(|at| instance.name(at)).collect(),
        coordinates: usable(coordinates, instance),
        links,
        marks: overview.marks.each_ref().map(|mark| mark.point),
    };
    buffered(out, |out| {
        out.write_all(opening(front, &overview).0.as_bytes())?;
        // With no `<` in it, nothing in the block can end it.
        let text = serde_json::to_string(&graph)?.replace('<', "\\u003c");
        write!(
            out,
            r#"<script id="data" type="application/json">{{"graph":{text},"#
        )?;
        write_points(front, &places, graph.links.len(), out)?;
        let script = [
            include_str!("tree.js"),
            include_str!("plot.js"),
            include_str!("page.js"),
        ];
        writeln!(
            out,
            "}}</script><script>\"use strict\";\n{}</script></body></html>",
            script.concat()
        )
    })
}

/// Writes all the totals as one list, and all the trees as one string.
fn write_points(
    front: &View<'_>,
    places: &[usize],
    link_count: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut text = Vec::new();
    out.write_all(b"\"totals\":[")?;
    for point in 0..front.len {
        text.clear();
        text.extend((point > 0).then_some(b','));
        digits::push_numbers(&mut text, &(front.costs)(point));
        out.write_all(&text)?;
    }
    out.write_all(b"],\"trees\":\"")?;
    let mut sixes = vec![0; link_count.div_ceil(6)];
    for point in 0..front.len {
        sixes.fill(FIRST_CHARACTER);
        for place in (front.edges)(point).iter().map(|edge| places[edge.index()]) {
            sixes[place / 6] += 1 << (place % 6);
        }
        text.clear();
        for &character in &sixes {
            text.extend((character == b'\\').then_some(b'\\'));
            text.push(character);
        }
        out.write_all(&text)?;
    }
    out.write_all(b"\"")
}

fn remarks(id: &str, title: &str, sentences: &[String]) -> Markup {
    html! {
        @if !sentences.is_empty() {
            section.wide id=(id) {
                h2 { (title) }
                ul.remarks { @for sentence in sentences { li { (terminal_safe(sentence)) } } }
            }
        }
    }
}

/// The page up to its data, with `html` and `body` left open.
fn opening(front: &View<'_>, overview: &Overview) -> Markup {
    let title = if front.epsilon > 0.0 {
        "Cover of the Pareto front"
    } else {
        "Pareto front"
    };
    let points = counted(front.len, "point", "points");
    html! {
        (DOCTYPE)
        (PreEscaped("<html lang=\"en\">"))
        head {
            meta charset="utf-8";
            meta http-equiv="Content-Security-Policy" content=(POLICY);
            meta name="viewport" content="width=device-width, initial-scale=1";
            title { (title) ", " (points) }
            style {
                (PreEscaped(include_str!("../html/style.css")))
                (PreEscaped(include_str!("style.css")))
            }
        }
        (PreEscaped("<body>"))
        header {
            div {
                h1 { (title) }
                p { (points) " for " (front.graph()) ", found in " (duration(front.seconds)) }
            }
            p #status.optimal[front.is_complete()] { (front.verdict()) }
        }
        main {
            (remarks("warnings", "Check the input", &front.warnings()))
            section #front.wide {
                div.key {
                    h2 { "Totals" }
                    div #marks {
                        @for (at, mark) in overview.marks.iter().enumerate() {
                            button class={ "mark" (at) } {
                                i {} (mark.name) " " small { (readable(&mark.value)) }
                            }
                        }
                    }
                }
                p { "Click the plot to see a tree. The buttons show the best one under each objective." }
                noscript { p { "The plot needs JavaScript." } }
                canvas #plot role="img" aria-label="The totals of all points" {}
            }
            section #chosen {
                div.key {
                    h2 #title aria-live="polite" {}
                    div { button #previous { "Previous" } " " button #next { "Next" } }
                }
                p #shown {}
                div.scroll { table {
                    thead { tr {
                        th { "Scenario" } th.n { "Total" } th.n { "Range" } th { "Show up to" }
                    } }
                    tbody #totals {}
                } }
                details {
                    summary { "Edges" }
                    div.scroll { table {
                        thead { tr { th.n { "Index" } th { "Source" } th { "Target" } } }
                        tbody #edges {}
                    } }
                }
            }
            section #picture {
                h2 { "Its tree" }
                ul.legend {
                    li { i.line.shared {} "in the tree of every point" }
                    li { i.line.robust {} "in this one" }
                }
                svg #drawing viewBox="0 0 520 380" role="img" aria-label="The chosen tree" {}
            }
            (remarks("notes", "What was read", front.instance.notes()))
        }
        footer { "Made with owatree " (env!("CARGO_PKG_VERSION")) }
    }
}
