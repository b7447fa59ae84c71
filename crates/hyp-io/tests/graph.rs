//! Graphs in every format. All data is invented.

use hyp_io::graph::{GraphOptions, NamedGraph, read_graph};
use hyp_io::{Error, Input};

fn read(text: impl Into<Vec<u8>>) -> Result<NamedGraph, Error> {
    read_graph(&mut Input::from_bytes("graph", text).into_text(), GraphOptions::default())
}

fn read_vouched(text: &str) -> Result<NamedGraph, Error> {
    let options = GraphOptions { ignore_weights: true, exact_names: true };
    read_graph(&mut Input::from_bytes("graph", text).into_text(), options)
}

fn edges(text: &str) -> String {
    listed(&read(text).unwrap())
}

/// The edges by name, as `a-b b-c`.
fn listed(file: &NamedGraph) -> String {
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
        "1 2 0,5\n2 3\t.5\n",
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
fn names_that_look_alike_are_one_vertex_or_refused() {
    assert_eq!(edges("Zo\u{eb} a\nZoe\u{308} b"), "Zoë-a Zoë-b");
    for other in ["Ana", "ana.", "ａｎａ"] {
        let text = format!("ana ben\n{other} cho");
        assert!(read(text.clone()).unwrap_err().cause().starts_with(&format!("\"ana\" and {other:?} may be one")));
        assert_eq!(read_vouched(&text).unwrap().graph().vertex_count(), 4);
    }
    assert!(read("ana ben\nanna 7").unwrap().notes().is_empty());
}

#[test]
fn whatever_is_dropped_gets_a_note() {
    let notes = read("u v\n1 2\n2 1\n1 2\n3 3\n").unwrap().notes().join("; ");
    assert_eq!(notes, "took the columns \"u\" and \"v\" as the edges; dropped 2 duplicate edges; dropped 1 self-loop");
    let gml = read("graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 4 ] ]").unwrap();
    assert_eq!(gml.notes(), ["counted each edge of weight 4 as 1", "ignored the edges' directions"]);
    assert_eq!(read("a b kin\nb c").unwrap().notes(), ["did not use the further fields of 1 line"]);
    let titled = read("from,to,year,weight\na,b,1999,1\nb,c,2003,1").unwrap();
    assert!(titled.notes()[0].ends_with("and \"weight\" as their weights; did not use \"year\""));
}

/// The edges 1-2, 2-3 and 3-4 with the weights P, Q and R, in each format.
const WEIGHTED: [&str; 10] = [
    "1 2 P\n2 3 Q\n3 4 R",
    "% sym positive\n1\t2\tP\t1600\n2\t3\tQ\t1700\n3\t4\tR\t1800",
    "1;2;P,0\n2;3;Q,0\n3;4;R,0",
    "Weight,Source,Target,Type\nP,1,2,kin\nQ,2,3,kin\nR,3,4,work",
    "1 2 {'age': 5, 'weight': P}\n2 3 {'weight': np.float64(Q)}\n3 4 {'weight': R}",
    "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ]
        edge [ source 1 target 2 weight P ] edge [ source 2 target 3 value Q ] edge [ source 3 target 4 weight R ] ]",
    r#"<graphml><key id="w" for="edge" attr.name="weight"><default>Q</default></key><graph>
        <node id="1"/><node id="2"/><node id="3"/><node id="4"/><edge source="1" target="2"><data key="w">P</data></edge>
        <edge source="2" target="3"/><edge source="3" target="4"><data key="w">R</data></edge></graph></graphml>"#,
    "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n1 2 P\n2 3 Q\n3 4 R\n4 4 -17",
    "%%MatrixMarket matrix coordinate complex hermitian\n4 4 3\n1 2 0 P\n2 3 Q 0\n3 4 R 0",
    "4 3 1\n2 P\n1 P 3 Q\n2 Q 4 R\n3 R",
];

#[test]
fn a_weight_of_zero_is_no_edge_and_the_others_must_be_equal() {
    for format in WEIGHTED {
        let text = |[p, q, r]: [&str; 3]| format.replace('P', p).replace('Q', q).replace('R', r);
        assert_eq!(edges(&text(["7", "7", "7"])), "1-2 2-3 3-4", "{format}");
        assert_eq!(edges(&text(["7", "0", "7"])), "1-2 3-4", "{format}");
        let error = read(text(["7", "0", "8"])).unwrap_err();
        assert!(error.cause().starts_with("the weights 7 and 8 differ") && error.place().is_some(), "{error}");
        assert_eq!(listed(&read_vouched(&text(["7", "0", "8"])).unwrap()), "1-2 3-4", "{format}");
    }
}

#[test]
fn what_may_be_a_weight_is_not_passed_over() {
    for (text, cause) in [
        ("from,to,calls\na,b,3\nb,c,5", "under \"calls\" may be weights"),
        ("wer,wen,Gewicht\na,b,3\nb,c,5", "under \"Gewicht\" may be weights"),
        ("id,friend,weight\na,b,3\nb,c,5", "3 and 5 differ"),
        ("from,to,weight\na,b,n/a\nb,c,1", "\"n/a\" is not a number"),
        ("a b 2\nb c", "2 and 1 differ"),
        ("a b -1\nb c -1", "negative"),
    ] {
        assert!(read(text).unwrap_err().cause().contains(cause), "{text}");
        assert_eq!(listed(&read_vouched(text).unwrap()), "a-b b-c", "{text}");
    }
    assert!(read("3 2 10\n4 2\n5 1 3\n4 2").unwrap_err().cause().contains("vertices' weights differ"));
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
        ("from,to\n1,a,b\n", "line 2", "more fields than there are titles"),
        ("from,to,weight\na,b,2,5\n", "line 2", "more fields than there are titles"),
        ("from,weight\na,2\nb,2\n", "", "not two columns of vertices"),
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

#[test]
fn columns_are_found_by_their_titles() {
    for text in [
        "Id,Source,Target,Weight\n0,a,b,1\n1,b,c,\n",
        ",source,target\n0,a,b\n1,b,c\n",
        "\tfrom_id\tto_id\n0\ta\tb\n1\tb\tc\n",
        "type;Target;Source\nx;b;a\n;c;b\n",
        "\"\",\"who\",\"whom\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n",
        "node1 node2\na b\nb c\n",
        "Our network\nMay,\nsource,target\na,b\nb,c\n",
    ] {
        assert_eq!(edges(text), "a-b b-c", "{text:?}");
    }
    assert_eq!(edges("node1 node2\nnode2 node3\n"), "node1-node2 node2-node3");
}

#[test]
fn under_titles_a_name_may_begin_with_a_comment_mark() {
    assert_eq!(edges("#made,today\nfrom,to\n#x,#y\n# a note, here\n%z,#y\n"), "#x-#y #y-%z");
    for text in ["#x,#y\na,b\n", "a,#x\n#x,b\n"] {
        assert!(read(text).unwrap_err().cause().contains("a comment or an edge"), "{text}");
    }
    assert_eq!(edges("#from to\na b\n#b c\n"), "a-b");
}

#[test]
fn a_first_line_that_may_count_the_others_is_refused() {
    for (counts, rest, expected) in [
        ("4 3", "1 2\n1 3\n1 4", "1-2 1-3 1-4"),
        ("9 3", "0 1\n0 2\n0 3", "0-1 0-2 0-3"),
        ("5 4", "1 2\n1 3\n1 4\n2 3\n2 4", "1-2 1-3 1-4 2-3 2-4"),
        ("3 2", "a b\nb c", "a-b b-c"),
        ("3 2", "10 20\n20 30", "10-20 20-30"),
        ("3 2", "1 2\n2 1\n1 3\n3 1", "1-2 1-3"),
        ("4 3", "1 2 5\n1 3 0\n1 4 5", "1-2 1-4"),
    ] {
        assert!(read(format!("{counts}\n{rest}")).unwrap_err().cause().contains("the first line may count"), "{rest}");
        assert_eq!(edges(&format!("#{counts}\n{rest}")), expected);
    }
    assert_eq!(edges("source target\n3 2\n1 2\n1 3"), "2-1 3-1 3-2");
    assert_eq!(edges("1 2\n2 3\n3 1"), "1-2 1-3 2-3");
}

#[test]
fn unknown_titles_do_not_change_the_densest_subgraph() {
    let file = read("who,whom\na,b\nb,c\n").unwrap();
    let names: Vec<_> = file.names().collect();
    assert!(file.graph().densest_subgraph().vertices().iter().map(|&vertex| names[vertex]).eq(["a", "b", "c"]));
}

#[test]
fn bipartite_files_number_each_side_apart() {
    assert_eq!(edges("% bip unweighted\n% 2 1 2\n1 1\n1 2\n"), "left 1-right 1 left 1-right 2");
    let matrix = |sizes: &str| {
        format!("%%MatrixMarket matrix coordinate real general\n% a note\n{sizes}\n1 2 1\n2 1 0\n2 3 1\n")
    };
    assert_eq!(edges(&matrix("2 3 3")), "row 1-column 2 row 2-column 3");
    assert_eq!(edges(&matrix("3 3 3")), "1-2 2-3");
    assert!(read(matrix("3 3 4")).unwrap_err().cause().contains("holds 3 entries"));
    assert_eq!(read(matrix("2 2 3")).unwrap_err().place(), Some("line 6"));
}

#[test]
fn metis_is_read_with_or_without_weights() {
    for text in ["% a path\n4 2\n2\n1 4\n\n2\n", "4 2 11\n7 2 5\n7 1 5 4 5\n7\n7 2 5\n"] {
        assert_eq!(edges(text), "1-2 2-4", "{text:?}");
    }
    let named = |text: &str| read_graph(&mut Input::from_bytes("g.graph", text).into_text(), GraphOptions::default());
    assert!(named("3 2\n2 3\n1\n2\n").unwrap_err().cause().contains("from both of its ends"));
    assert_eq!(named("1 2\n2 3\n3 4\n").unwrap().graph().edge_count(), 3);
}

#[test]
fn graphml_gives_labels_and_nested_nodes() {
    let text = r#"<?xml version="1.0"?><graphml><key id="d" for="node" attr.name="name"/><key id="w" attr.name="weight"/>
        <graph edgedefault="directed"><!-- <node id="no"/> -->
        <node id="n0"><data key="d">Salt &amp; Co</data><graph><node id="n0::a"/></graph></node>
        <edge source="n0" target="n0::a"><data key="w">2</data></edge></graph></graphml>"#;
    assert_eq!(edges(text), "Salt & Co-n0::a");
    assert_eq!(read(text).unwrap().notes().len(), 2);
    assert!(read(&text[..text.len() - 10]).unwrap_err().cause().contains("ends too early"));
    assert!(read(text.replace("target=\"n0::a", "target=\"b")).unwrap_err().cause().contains("no node has the id b"));
    assert_eq!(edges("graph [ node [ id 007 ] node [ id 8 ] edge [ source 7 target +8 ] ]"), "7-8");
}

#[test]
fn other_formats_are_refused_by_name() {
    for (text, format) in [
        ("a\tpp\tb\nb\tpp\tc\n", "SIF"),
        ("1 2 3 4\n2 3 4\n3 4\n4\n", "adjacency list"),
        ("a b c\nb c a\nc a b\n", "adjacency list"),
        ("0 1 1\n1 0 0\n1 0 0\n", "adjacency matrix"),
        (",a,b,c\na,0,2,3\nb,2,0,0\nc,3,0,0\n", "adjacency matrix"),
        ("a,b,c\n0,1,1\n1,0,0\n1,0,0\n", "adjacency matrix"),
        ("graph G {\na -- b\n}", "DOT"),
        ("a -> b\nb -> c\n", "DOT"),
        ("nodedef>name VARCHAR,label VARCHAR\na,A\n", "GDF"),
        ("<?xml version=\"1.0\"?>\n<gexf>", "XML"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n", "array format"),
    ] {
        let error = read(text).map(|file| file.notes().to_vec()).unwrap_err();
        assert!(error.cause().contains(format), "{text:?}: {error}");
    }
    assert_eq!(edges("1 2 1\n2 3 1\n3 1 1\n"), "1-2 1-3 2-3");
}
