//! Graph files: GraphML, GML, Pajek, edge lists, DIMACS, SteinLib, TNTP and PHYLIP.

use std::io::Read;

use flate2::Compression;
use flate2::read::GzEncoder;
use owatree_formats::read::{Format, Symmetrize};

use crate::support::*;

pub const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d" for="edge" attr.name="dry" attr.type="double"><default>0</default></key>
<key id="w" for="edge" attr.name="wet" attr.type="string"/>
<graph edgedefault="undirected">
<edge source="Ax" target="B&#233;e"><data key="d">1.5</data><data key="w">1200</data></edge>
<node id="Ax"/><node id="Bée"/><node id="Le Col"/>
<edge source="Ax" target="Le Col"><data key="w"><![CDATA[30.25]]></data><data key="d"> 2 </data></edge>
<edge source="Bée" target="Le Col"><data key="w">-4</data></edge>
</graph></graphml>"#;
pub const GML: &str = r#"Creator "us"
graph [
# the valley
node [ id 7 label "Ax" graphics [ x 0 y 1 ] ] node [ id 8 label "B&eacute;e" graphics [ x 2 y 3 ] ]
node [ id 9 label "Le Col" graphics [ x 4 y 5 ] ]
edge [ source 7 target 8 dry 1.5 wet 1.2E3 ]
edge [ source 7 target 9 dry 2 wet 30.25 ]
edge [ source 8 target 9 dry 0 wet -4 ]
]"#;
pub const PAJEK: &str = "% the valley\n*Vertices 3\n1 Ax 0 1\n2 \"Bée\" 2 3\n3 \"Le Col\" 4 5\n\
    *Edges :1 \"dry\"\n1 2 1.5 c Blue\n1 3 2\n2 3 0\n*Edges :2 \"wet\"\n1 2 1200\n1 3 30.25\n2 3 -4\n";
pub const EDGE_LIST: &str = "Ax,Bée,{'dry': 1.5, 'wet': 1200, 'note': 'a, b: {c}'}\n\
    Ax,Le Col,{'dry': np.float64(2.0), 'wet': 30.25}\nBée,Le Col,{'wet': -4, 'dry': 0}\n";
pub const DIMACS: &str = "c roads\np sp 3 4\na 1 2 5\na 2 1 5\na 2 3 7\na 3 2 7\n";
pub const STEINLIB: &str = "33D32945 STP File\nSECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 7\n\
    END\nSECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n";
pub const TNTP: &str = "<NUMBER OF LINKS> 3\n<END OF METADATA>\n\
    ~\tInit node\tTerm node\tCapacity\tLength\t;\n1 2 900 5 ;\n2 3 800 7 ;\n2 1 900 5 ;\n";
pub const PHYLIP: &str = "3\nAx\nBe 5\nCol 6\n 7\n";
const PATH: &str = "0:1|2|5 1:2|3|7";

#[test]
fn graph_files_keep_their_names_and_attributes() {
    for text in [GRAPHML, GML, PAJEK, EDGE_LIST] {
        let input = is_clean(text, &options(), EDGES);
        assert_eq!(input.instance.scenarios(), ["dry", "wet"]);
        let mut packed = Vec::new();
        GzEncoder::new(text.as_bytes(), Compression::fast())
            .read_to_end(&mut packed)
            .unwrap();
        reads(&packed, EDGES);
        says(attempt(&packed[..40], &options()).unwrap_err(), "gzip");
    }
    for text in [GML, PAJEK] {
        assert_eq!(reads(text, EDGES).coordinates.unwrap()[2], [4.0, 5.0]);
    }
}

#[test]
fn the_format_names_the_endpoints_whatever_the_attributes_are_called() {
    let edge =
        |u, v, cost| format!(r#"{{"from":{u},"to":{v},"cost":{cost},"source":{u},"target":{v}}}"#);
    is_clean(
        format!("[{},{}]", edge(1, 2, 5), edge(2, 3, 7)),
        &options(),
        PATH,
    );
    is_clean(
        "1 2 {'a': 'x', 'b': 'y', 'c': 5}\n2 3 {'a': 'y', 'b': 'z', 'c': 7}\n",
        &options(),
        PATH,
    );
}

#[test]
fn early_networkx_links_are_places_among_the_nodes() {
    let graph = |nodes: [u8; 3]| {
        let nodes = nodes.map(|id| format!(r#"{{"id":{id}}}"#)).join(",");
        let links = r#"{"source":0,"target":1,"c":5},{"source":1,"target":2,"c":7}"#;
        format!(r#"{{"multigraph":false,"graph":{{}},"nodes":[{nodes}],"links":[{links}]}}"#)
    };
    reads(graph([1, 2, 3]), PATH);
    reads(graph([2, 0, 1]), "0:2|0|5 1:0|1|7");
}

#[test]
fn arcs_are_joined_and_one_way_links_are_told() {
    says(
        is_clean(DIMACS, &options(), "0:1|2|5 2:2|3|7").note,
        "joined the two directions of 2 links",
    );
    let unequal = DIMACS.replace("2 1 5", "2 1 6");
    all_refused(&[(&unequal, "--symmetrize")]);
    is_clean(
        unequal,
        &options().symmetrize(Symmetrize::Mean),
        "0:1|2|5.5 2:2|3|7",
    );
    warns(TNTP, PATH, "1 one-way link");
    warns(TNTP, PATH, "length as the only cost");
    is_clean(
        TNTP,
        &options().scenarios(["length"]).symmetrize(Symmetrize::Min),
        PATH,
    );
    warns(
        GRAPHML.replace("undirected", "directed"),
        EDGES,
        "3 one-way links",
    );
}

#[test]
fn what_a_benchmark_states_beyond_a_tree_is_told() {
    warns(STEINLIB, PATH, "not only the 2 terminals");
    is_clean(STEINLIB, &options().format(Format::SteinLib), PATH);
    warns(
        "p max 3 2\nn 1 s\nn 3 t\ne 1 2 5\ne 2 3 7\n",
        PATH,
        "capacities",
    );
    reads("p min 3 2\na 1 2 0 90 5\na 2 3 0 80 7\n", PATH);
    warns("3 2\n1 2 5\n2 3 7\n0 1\n", PATH, "1 line after the edges");
    warns(
        "3 4 9\n1 2 5\n2 3 7\n1 3 8\n1 2 6\n",
        "0:1|2|5 1:2|3|7 2:1|3|8 3:1|2|6",
        "counts of vertices and edges",
    );
    is_clean(
        "mmst 3 2 2 1\ne 0 1 5 6\ne 1 2 7 8\n",
        &options(),
        "0:0|1|5|6 1:1|2|7|8",
    );
}

#[test]
fn phylip_comes_as_a_square_or_either_triangle() {
    let others = [
        "3\nAx 0 5 6\nBe 5 0 7\nCol 6 7 0\n",
        " 3\nAx 5 6\nBe 7\nCol\n",
        "3\nAx 0\nBe 5 0\nCol 6 7 0\n",
    ];
    all_read(
        &[&[PHYLIP], &others[..]].concat(),
        "0:Ax|Be|5 1:Ax|Col|6 2:Be|Col|7",
    );
    reads("2\nLe Col    0 5\nTen_letter5 0\n", "0:Le Col|Ten_letter|5");
    reads("2\na\nb 5\n2\nb\na 6\n", "0:a|b|5|6");
}

#[test]
fn a_faulty_graph_file_is_named_with_its_line() {
    all_refused(&[
        (
            GRAPHML.replace("30.25", "dear"),
            r#"line 8, edge 1, key "wet""#,
        ),
        (
            GRAPHML.replace("<node id=\"Ax\"/>", ""),
            "no node has the id \"Ax\"",
        ),
        (GRAPHML.replace("1200", "&big;"), "unknown entity"),
        (GRAPHML.replace("</graph></graphml>", ""), "ends inside"),
        (
            GRAPHML.replace("</graph>", "<hyperedge/></graph>"),
            "hyperedge",
        ),
        (GML.replace(" wet -4", ""), r#"line 8, edge 2, key "wet""#),
        (GML.replace("id 8", "id 7"), "two nodes"),
        (GML[..GML.len() - 1].into(), "ends inside"),
        (
            PAJEK.replace("1 3 2", "1 4 2"),
            "line 8: there is no vertex 4",
        ),
        (EDGE_LIST.replace(": 0}", ": 0"), "line 3"),
        (DIMACS.replace("a 3 2 7\n", ""), "says 4 edges"),
        (STEINLIB.replace("E 2 3", "E 2 9"), "line 6"),
        (TNTP.replace("800 ", ""), "line 5"),
    ]);
}

#[test]
fn graph_files_have_limits() {
    all_refused(&[
        (format!("<graphml>{}", "<a>".repeat(200)), "128 levels"),
        (format!("graph [ {}", "a [ ".repeat(200)), "128 levels"),
        (DIMACS.replace("sp 3", "sp 99999999999"), "200 million"),
        (
            DIMACS.replace("sp 3", "sp 9999999"),
            "says 9999999 vertices",
        ),
        (
            PAJEK.replace("ces 3", "ces 9999999"),
            "says 9999999 vertices",
        ),
        (
            STEINLIB.replace("Nodes 3", "Nodes 9999999"),
            "says 9999999 vertices",
        ),
        (GML.replace("Le Col", &"x".repeat(70_000)), "64 KiB"),
    ]);
    says(
        attempt("999999999\na\n", &options().format(Format::Phylip)).unwrap_err(),
        "200 million",
    );
}

#[test]
fn numbers_in_phylips_names_are_not_taken_for_distances_unsaid() {
    let padded = "3\nHuman 1\nChimp 1    3\nGorilla 2  5 4\n";
    is_clean(
        padded,
        &options(),
        "0:Human 1|Chimp 1|3 1:Human 1|Gorilla 2|5 2:Chimp 1|Gorilla 2|4",
    );
    let numbered = attempt("4\n1\n2 3\n3 5 4\n4 7 8 9\n", &options()).unwrap();
    says(numbered.warnings.concat(), "--format phylip");
}

#[test]
fn booleans_and_lists_do_not_pass_unseen() {
    let paved = GRAPHML
        .replace(
            "<graph ",
            r#"<key id="p" attr.name="paved" attr.type="boolean"/><graph "#,
        )
        .replace("</edge>", r#"<data key="p">1</data></edge>"#);
    assert_eq!(
        attempt(paved, &options()).unwrap().instance.scenarios(),
        ["dry", "wet"]
    );
    let edges = (0..80).map(|at| format!("v{at},v{},{},{}\n", at + 1, 5 + at * 7 % 9, at % 2));
    let table = format!("from,to,cost,paved\n{}", String::from_iter(edges));
    says(
        attempt(table, &options()).unwrap().warnings.concat(),
        "only 0 and 1",
    );
    for text in [
        "a b {'weight': 2, 'times': [5, 9]}\nb c {'weight': 3, 'times': [6, 1]}\n",
        "Creator \"us\" graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 2 times [ a 5 b 9 ] ] ]",
    ] {
        says(
            attempt(text, &options()).unwrap().warnings.concat(),
            "of lists",
        );
    }
}

#[test]
fn an_edge_behind_a_hash_is_warned_of() {
    let text = "b c {'weight': 9}\nb #a {'weight': 8}\n#a c {'weight': 1}\n";
    says(
        attempt(text, &options()).unwrap().warnings.concat(),
        "after a #",
    );
}

#[test]
fn pajek_neither_drops_nor_merges_scenarios() {
    all_refused(&[
        ("*Vertices 2\n*Edges\n1 2 3 9\n", "one weight"),
        ("*Vertices 2\n*Edges\n1 2 3 [1]\n1 2 9 [2]\n", "no times"),
        (
            "*Vertices 2\n*Matrix\n0 1\n1 0\n*Matrix\n0 2\n2 0\n",
            "a relation",
        ),
        (
            "*Vertices 2\n*Edges\n1 2 3\n*Edges: 2\n1 2 9\n",
            "no heading",
        ),
    ]);
    let spaced = attempt(PAJEK.replace(" :", " : "), &options()).unwrap();
    assert_eq!(spaced.instance.scenarios(), ["dry", "wet"]);
}

#[test]
fn benchmark_files_may_hold_comments_and_say_what_else_they_ask() {
    reads(format!("c---- roads\nt title\n{DIMACS}"), "0:1|2|5 2:2|3|7");
    warns(
        STEINLIB.replace("E 1 2 5", "HopLimit 2\nE 1 2 5 # first"),
        PATH,
        "hops",
    );
    warns(
        STEINLIB.replace("T 1\nT 3", "TP 1 4\nTP 2 4\nTP 3 4"),
        PATH,
        "prizes",
    );
}

#[test]
fn a_group_is_a_vertex_only_if_an_edge_ends_at_it() {
    let nested = |end: &str| {
        format!(
            r#"<graphml><key id="w" for="edge"/><graph><node id="g"><graph><node id="a"/>
            <node id="b"/></graph></node><edge source="a" target="{end}"><data key="w">3</data>
            </edge></graph></graphml>"#
        )
    };
    let framed = is_clean(nested("b"), &options(), "0:a|b|3");
    assert_eq!(framed.instance.vertex_count(), 2);
    says(framed.note, "ignored 1 group");
    assert_eq!(reads(nested("g"), "0:a|g|3").instance.vertex_count(), 3);
    let gml = "graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] node [ id 2 gid 0 ]
        edge [ source 1 target 2 weight 3 ] ]";
    assert_eq!(reads(gml, "0:1|2|3").instance.vertex_count(), 2);
}

#[test]
fn a_dictionary_names_no_scenario() {
    let list = "a b {'length': 2, 'scen': {'dry': 5}}\nb c {'length': 4, 'scen': {'dry': 7}}\n";
    warns(list, "0:a|b|2 1:b|c|4", "\"scen\" of lists");
    all_refused(&[(
        "a b {'scen': {'dry': 5}}\nb c {'scen': {'dry': 7}}\n",
        "the name \"costs\"",
    )]);
}

#[test]
fn relations_warn_only_of_arcs_without_an_opposite() {
    let both = "*Vertices 2\n*Matrix :1 \"dry\"\n0 3\n3 0\n*Matrix :2 \"wet\"\n0 9\n9 0\n";
    is_clean(both, &options(), "0:1|2|3|9");
    warns(both.replace("9 0", "0 0"), "0:1|2|3|9", "1 one-way link");
}

#[test]
fn d3_links_by_place_where_names_are_numbers() {
    let text = r#"{"nodes": [{"name": "2"}, {"name": "0"}, {"name": "1"}], "links":
        [{"source": 0, "target": 1, "value": 3}, {"source": 1, "target": 2, "value": 4}]}"#;
    is_clean(text, &options(), "0:2|0|3 1:0|1|4");
    is_clean(text.replace("name", "id"), &options(), "0:0|1|3 1:1|2|4");
}
