use std::io::{Cursor, Write};

use hyp_io::planning::{AssortmentOptions, read_assortment};
use zip::write::SimpleFileOptions;

use crate::{PRODUCTS, SEGMENTS, assert_reads_as_clean, assert_refused, file, products};

/// The XML of rows written as CSV, starting at B3.
fn rows(table: &str) -> String {
    let cell = |(text, column): (&str, char), row| match text.parse::<f64>() {
        Ok(_) => format!("<c r=\"{column}{row}\"><v>{text}</v></c>"),
        Err(_) => format!("<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    let cells = |line: &str, row| line.split(',').zip('B'..).map(|entry| cell(entry, row)).collect::<String>();
    table.lines().zip(3..).map(|(line, row)| format!("<row r=\"{row}\">{}</row>", cells(line, row))).collect()
}

fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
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
        add(&format!("xl/worksheets/{index}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"));
        listed += &format!("<sheet name=\"{name}\" sheetId=\"{index}\" r:id=\"s{index}\"/>");
        links += &link(&format!("s{index}"), "worksheet", &format!("worksheets/{index}.xml"));
    }
    add("_rels/.rels", format!("<Relationships>{}</Relationships>", link("w", "officeDocument", "xl/workbook.xml")));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    add("xl/workbook.xml", format!("<workbook xmlns:r=\"{OFFICE}\"><sheets>{listed}</sheets></workbook>"));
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
        read_assortment(file("p.xlsx", &book).with_sheet(sheet), file("s.csv", SEGMENTS), &AssortmentOptions::default())
    };
    assert_eq!(read("old").unwrap().model.revenues(), [1.234]);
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
