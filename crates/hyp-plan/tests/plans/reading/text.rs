use super::{PRODUCTS, assert_reads_as_clean, products};
use crate::assert_refused;

#[test]
fn encodings_and_line_ends_do_not_matter() {
    assert_reads_as_clean(format!("\u{feff}{}", PRODUCTS.replace('\n', "\r\n")));
    assert_reads_as_clean(PRODUCTS.replace('é', "e\u{301}").replace('\n', "\r"));
    assert_reads_as_clean(Vec::from_iter(PRODUCTS.chars().map(|character| character as u8)));
    let unicode_text = format!("\u{feff}{}", PRODUCTS.replace(',', "\t"));
    assert_reads_as_clean(Vec::from_iter(unicode_text.encode_utf16().flat_map(u16::to_le_bytes)));
}

#[test]
fn layouts_do_not_matter() {
    for content in [
        "sep=;\nproduct;revenue;all\nCafé noir;1.234,50 €;0,5\nTea;2,25 €;1,5",
        " ALL | Revenue ($) | Product Name \n0.5 | 1234.5 | Café\u{a0}noir\n1.5 | 2.25 | Tea\n",
        "Range, spring\nProduct,every one\n\n,product,revenue,all,\n,Café noir,1234.5,0.5,\n,,,,\n \n,Tea,2.25,1.5,\n",
        "product, revenue, all\n\"Café noir\", \"$1,234.50\", 50%\nTea, $2.25, 150%\n",
        "product,revenue,all\nCafé noir,1234.5,0.5,\nTea,2.25,1.5,\n",
        "product,note,revenue,all\nCafé noir,\"two\nlines, \"\"quoted\"\"\",1234.5,0.5\nTea,12\" tin,2.25,1.5\n",
        "```csv\nproduct,revenue,all\nCafé noir,1234.5,0.5\nTea,2.25,1.5\nTotal,1236.75,\n```\n",
    ] {
        assert_reads_as_clean(content);
    }
}

#[test]
fn faults_name_the_row_that_a_spreadsheet_shows() {
    for (content, expected) in [
        ("", "p.csv: is empty"),
        ("product,revenue,all\n", "row 1: there are no products below"),
        ("\nTitle\n\nproduct,revenue,all\n\"a\nb\",1,1\n\nc,1,\n", "p.csv: row 7, column \"all\": expected a weight"),
        (
            "product,revenue,all\na,1,1\nb,1,1\na,2,1\n",
            "row 4, column \"product\": the name \"a\" is a duplicate of row 2",
        ),
        ("product,revenue,all\n,1,1\n", "row 2, column \"product\": expected a name"),
        ("product,revenu,all\na,1,1\n", "row 1: there is no column \"revenue\"; did you mean \"revenu\"?"),
        ("product,Revenue,all,REVENUE\na,1,1,2\n", "columns B and D are both \"revenue\""),
        ("product,revenue,all\na,1,5,1\n", "row 2: it has 4 cells, but the header has 3"),
        ("product,revenue,all,note\na,1,5,1,\nb,2,1,\n", "row 2: it has 5 cells"),
        ("product,revenue,all,note\na,1,1,\"open\nb,2,1,x\n", "row 2: a quotation mark"),
    ] {
        assert_refused(products(content), expected);
    }
}
