//! Edge lists and GML. All data is invented.

use hyp_io::graph::{NamedGraph, read_graph};
use hyp_io::{Error, Input};

fn read(text: impl Into<Vec<u8>>) -> Result<NamedGraph, Error> {
    read_graph(&mut Input::from_bytes("graph", text).into_text())
}

/// The edges by name, as `a-b b-c`.
fn edges(text: &str) -> String {
    let file = read(text).unwrap();
    let names: Vec<_> = file.names().collect();
    let mut edges: Vec<_> = file.graph().edges().map(|(from, to)| format!("{}-{}", names[from], names[to])).collect();
    edges.sort();
    edges.join(" ")
}

#[test]
fn edge_lists_are_read_however_they_are_separated() {
    for text in [
        "# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "% sym unweighted\r\n  1   2 \r\n\r\n2 3 # last",
        "\u{feff}1,2\n,\n2, 3,\n",
        "sep=;\n\"1\";\"2\"\n2;3\n",
        "Source,Target\n1,2\n2,3\n",
        "id_1 id_2\n1 2\n2 3\n",
        "1 2 0,5\n2 3\t7\n",
    ] {
        assert_eq!(edges(text), "1-2 2-3", "{text:?}");
    }
}

#[test]
fn names_are_kept_as_written() {
    assert_eq!(edges("007 7\n7 99999999999999999999999\n-1 7"), "007-7 7--1 7-99999999999999999999999");
    assert_eq!(edges("New York\tSão Paulo\n\"Rome, \"\"IT\"\"\",New York"), "New York-Rome, \"IT\" New York-São Paulo");
    assert_eq!(edges("a b {'weight': 1, 'age': 2}\nb c # near, far"), "a-b b-c");
    assert_eq!(edges("from,to\na,b"), "a-b");
}

#[test]
fn a_long_mixed_list_keeps_the_order_of_first_mention() {
    let name = |index: usize| if index % 700 == 699 { format!("v{index}") } else { (5000 - index).to_string() };
    let file =
        read((0..2000).map(|index| format!("{} {}\n", name(index), name(index + 1))).collect::<String>()).unwrap();
    assert!(file.names().eq((0..=2000).map(name)));
    assert!(file.graph().edges().eq((0..2000).map(|index| (index, index + 1))));
}

#[test]
fn names_that_look_alike_are_one_vertex_or_get_a_notice() {
    assert_eq!(edges("Zo\u{eb} a\nZoe\u{308} b"), "Zoë-a Zoë-b");
    for other in ["Ana", "ana.", "ａｎａ"] {
        let file = read(format!("ana ben\n{other} cho\nBen dev")).unwrap();
        assert_eq!(file.notices(), [format!("took \"ana\" and {other:?} as two vertices")]);
    }
    assert!(read("ana ben\nanna 7").unwrap().notices().is_empty());
}

#[test]
fn whatever_is_dropped_gets_a_notice() {
    let notices = read("u v\n1 2\n2 1 9\n1 2\n3 3\n").unwrap().notices().join("; ");
    for part in
        ["\"u\" and \"v\" as column titles", "on 1 of the lines, from line 3", "2 duplicate edges", "1 self-loop"]
    {
        assert!(notices.contains(part), "{notices}");
    }
    let gml = read("graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 4 ] ]").unwrap();
    assert_eq!(gml.notices(), ["ignored the edges' directions", "ignored the edges' weights"]);
}

#[test]
fn gml_gives_labels_in_any_order_and_layout() {
    let text = r#"Creator "a [tool]"
        # A comment
        graph
        [
          edge [ source 10 target 5000000000000 graphics [ source 0 ] ]
          node [ id 10 label "Caf&#233; &amp; Bar" graphics [ id 3 label "no" ] ]
          node[id 5000000000000]
          node [ label "Café & Bar" id -2 ]
          edge [ target -2 source 10 ]
        ]"#;
    assert_eq!(edges(text), "Café & Bar-5000000000000 Café & Bar-Café & Bar (id -2)");
}

#[test]
fn faults_name_their_place_and_cause() {
    let deep = format!("graph [ {}", "a [ ".repeat(100_000));
    let long = format!("1 2\n{}", "9".repeat(2 << 20));
    for (text, place, cause) in [
        ("1 2\n3\n", "line 2", "expected two vertices"),
        ("1,2\n,3\n", "line 2", "expected two vertices"),
        ("a \"b\n", "line 1", "quote is not closed"),
        ("c a comment\np edge 2 1\ne 1 2\n", "line 2", "DIMACS"),
        ("# nothing\n", "", "holds no edges"),
        (&long, "line 2", "longer than the limit"),
        (&deep, "line 1, column 517", "nested past the limit of 128"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3, column 1", "no node has the id 2"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3, column 1", "the id 1 too"),
        ("graph [ node [ label \"a\" ] ]", "line 1, column 9", "no id"),
        ("graph [ edge [ source 1 ] ]", "line 1, column 9", "a source and a target"),
        ("graph [ node [ id 1 ]", "line 1, column 22", "ends too early"),
        ("graph [ ] ]", "line 1, column 11", "closes no list"),
        ("graph [ ] graph [ ]", "line 1, column 11", "second graph"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.place().unwrap_or("") == place && error.cause().contains(cause), "{cause}: {error}");
    }
}
