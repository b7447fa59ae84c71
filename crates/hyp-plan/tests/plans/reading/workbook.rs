use std::io::{Cursor, Write};

use hyp_plan::Assort;
use zip::write::SimpleFileOptions;

use super::travel_times::{assert_reads, with_times};
use super::{PRODUCTS, SEGMENTS, assert_reads_as_clean, products, products_with, revenues};
use crate::{assert_refused, planned};

/// The XML of rows written as CSV, starting at B3. `=5` is a formula with the value 5, and `@1` begins a number in style 1.
fn rows(table: &str) -> String {
    let cell = |(text, column): (&str, char), row| match text.parse::<f64>() {
        _ if text.starts_with('=') => format!("<c r=\"{column}{row}\"><f>1+2</f><v>{}</v></c>", &text[1..]),
        _ if text.starts_with('@') => format!("<c r=\"{column}{row}\" s=\"{}\"><v>{}</v></c>", &text[1..2], &text[2..]),
        Ok(_) => format!("<c r=\"{column}{row}\"><v>{text}</v></c>"),
        Err(_) => format!("<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    let cells = |line: &str, row| line.split(',').zip('B'..).map(|entry| cell(entry, row)).collect::<String>();
    table.lines().zip(3..).map(|(line, row)| format!("<row r=\"{row}\">{}</row>", cells(line, row))).collect()
}

fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    workbook_with(sheets, "")
}

fn workbook_with(sheets: &[(&str, String)], settings: &str) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: String| {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let link = |id: &str, kind, target: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{OFFICE}/{kind}\" Target=\"{target}\"/>")
    };
    let (mut listed, mut links) = (String::new(), String::new());
    for (index, (name, rows)) in sheets.iter().enumerate() {
        add(
            &format!("xl/worksheets/{index}.xml"),
            format!(
                "<worksheet><sheetData>{}</worksheet>",
                if rows.contains("</sheetData>") { rows.clone() } else { format!("{rows}</sheetData>") }
            ),
        );
        listed += &format!("<sheet name=\"{name}\" sheetId=\"{index}\" r:id=\"s{index}\"/>");
        links += &link(&format!("s{index}"), "worksheet", &format!("worksheets/{index}.xml"));
    }
    add("_rels/.rels", format!("<Relationships>{}</Relationships>", link("w", "officeDocument", "xl/workbook.xml")));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    add("xl/workbook.xml", format!("<workbook xmlns:r=\"{OFFICE}\"><sheets>{listed}</sheets>{settings}</workbook>"));
    let styles = [0, 21, 46, 14].map(|format| format!("<xf numFmtId=\"{format}\"/>")).concat();
    add("xl/styles.xml", format!("<styleSheet><cellXfs>{styles}</cellXfs></styleSheet>"));
    archive.finish().unwrap().into_inner()
}

#[test]
fn the_sheet_is_found_by_its_headings() {
    assert_reads_as_clean(workbook(&[("Notes", rows("Read me")), ("A", rows(SEGMENTS)), ("B", rows(PRODUCTS))]));
}

#[test]
fn of_two_fitting_sheets_one_must_be_named() {
    let old = rows("product,revenue,all\nMilk,1.234,1");
    assert_reads_as_clean(workbook(&[("Old", old.clone()), ("Products", rows(PRODUCTS))]));
    let book = workbook(&[("Old", old), ("New", rows(PRODUCTS))]);
    assert_refused(products(&book), "FILE.xlsx#Old");
    let read = |sheet| {
        planned::<Assort>(
            &format!("--products p.xlsx#{sheet} --segments s.csv"),
            &[("p.xlsx", &book), ("s.csv", &SEGMENTS)],
        )
    };
    assert_eq!(revenues(&read("old").unwrap()), [1.234]);
    assert_refused(read("Next"), "has no sheet \"Next\"");
}

#[test]
fn a_cell_in_the_far_corner_costs_no_memory() {
    let corner = "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>";
    assert_refused(products(workbook(&[("A", rows(PRODUCTS) + corner)])), "p.csv#A: row 1048576, column \"product\"");
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused_whatever_it_claims() {
    let mut book = workbook(&[("A", rows(PRODUCTS) + &" ".repeat(2 << 20))]);
    assert_refused(products(&book), "unpacks to too much");
    // The first entry of the central directory has its unpacked size at offset 24.
    let directory = book.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    book[directory + 24..directory + 28].copy_from_slice(&100_u32.to_le_bytes());
    assert_refused(products(&book), "not a readable .xlsx workbook");
}

#[test]
fn damaged_and_old_workbooks_are_named_as_such() {
    assert_refused(products(&workbook(&[("A", rows(PRODUCTS))])[..200]), "not a readable .xlsx workbook");
    assert_refused(products(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), "old .xls workbook");
}

#[test]
fn a_formula_that_was_never_calculated_is_named() {
    let awaits = "<calcPr fullCalcOnLoad=\"1\"/>";
    let read = |table: &str, settings| products(workbook_with(&[("A", rows(table))], settings));
    for (value, settings) in [("=0", awaits), ("=", awaits), ("=", "")] {
        assert_refused(read(&PRODUCTS.replace("2.25", value), settings), "the formula in C5 was never calculated");
    }
    assert_eq!(revenues(&read(&PRODUCTS.replace("2.25", "=0"), "").unwrap()), [1234.5, 0.0]);
    assert_eq!(revenues(&read("product,revenue,all\na,=3,1\nb,=0,1", awaits).unwrap()), [3.0, 0.0]);
    let unused = read("product,revenue,all,note\na,3,1,=0\nb,4,1,=0\nTotal,=0,=0", awaits);
    assert_eq!(revenues(&unused.unwrap()), [3.0, 4.0]);
}

#[test]
fn durations_are_minutes_and_dates_are_refused() {
    let cell = |style, minutes: f64| format!("@{style}{}", minutes / 1440.0);
    let table = |style| {
        let row = |times: [f64; 3]| times.map(|minutes| cell(style, minutes)).join(",");
        workbook(&[(
            "A",
            rows(&format!("customer,Mill,Pier,Rival\nAsh,{}\nElm,{}", row([2.0, 5.0, 4.0]), row([4.0, 1.0, 2.5]))),
        )])
    };
    assert!(assert_reads(table(1)).to_text().contains("the travel time in minutes"));
    assert_reads(table(2));
    // Typed as 2:00 for two minutes, they have become hours.
    let hours = format!("customer,Mill,Pier,Rival\nAsh,{0},{0},{0}\nElm,{0},{0},{0}", cell(1, 120.0));
    assert_refused(with_times(workbook(&[("A", rows(&hours))]), ""), "may have been typed as minutes and seconds");
    let dated = workbook(&[("A", rows("customer,Mill,Pier,Rival\nAsh,@345000,1,1\nElm,1,1,1"))]);
    assert_refused(with_times(dated, ""), "found \"2023-03-15\"");
}

#[test]
fn a_merged_cell_holds_for_all_its_rows() {
    let table = rows("product,revenue,all,brand\na,5,1,Acme\nb,4,1,\nc,3,1,Bolt");
    let merged = format!("{table}</sheetData><mergeCells><mergeCell ref=\"E4:E5\"/></mergeCells>");
    let plan = products_with(workbook(&[("A", merged)]), "--max-per brand=1").unwrap();
    assert_eq!(plan.solution().selected_names().unwrap(), ["a", "c"]);
    assert_refused(
        products_with(workbook(&[("A", table)]), "--max-per brand=1"),
        "row 5, column \"brand\": the cell is empty",
    );
}
