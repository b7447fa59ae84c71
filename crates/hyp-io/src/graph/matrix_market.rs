//! Matrix Market's coordinate format. A square matrix joins its own rows, and any other joins rows to columns.

use std::io::BufRead;

use super::NamedGraph;
use super::edges::{Edges, for_each_line};
use crate::Error;

pub(super) fn begins(head: &str) -> bool {
    let banner = head.trim_start().trim_start_matches('%').trim_start();
    head.trim_start().starts_with('%') && banner.get(..12).is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn read(text: &mut dyn BufRead) -> Result<NamedGraph, Error> {
    let (mut edges, mut size, mut entries) = (Edges::default(), None::<[usize; 3]>, 0);
    let (mut is_general, mut is_weighted) = (true, false);
    for_each_line(text, |line, _| {
        if begins(line) {
            let banner = line.to_lowercase();
            is_general = banner.contains("general");
            if !banner.contains("coordinate") {
                return Err(Error::new(
                    "this is Matrix Market's array format; save the matrix in its coordinate format",
                ));
            }
        }
        if line.is_empty() || line.starts_with('%') {
            return Ok(());
        }
        let mut words = line.split_whitespace();
        let mut whole = || words.next().and_then(|word| word.parse::<usize>().ok());
        let Some([rows, columns, _]) = size else {
            let counts = (|| Some([whole()?, whole()?, whole()?]))();
            size = Some(
                counts.ok_or_else(|| Error::new("expected Matrix Market's numbers of rows, columns and entries"))?,
            );
            return Ok(());
        };
        let ends =
            whole().zip(whole()).filter(|(row, column)| (1..=rows).contains(row) && (1..=columns).contains(column));
        let (row, column) = ends.ok_or_else(|| {
            Error::new(format_args!("expected a row from 1 to {rows} and a column from 1 to {columns}"))
        })?;
        entries += 1;
        let mut values = words.map(|word| word.parse::<f64>().ok()).peekable();
        is_weighted |= values.peek().is_some_and(|&value| value != Some(1.0));
        if values.peek().is_some() && values.all(|value| value == Some(0.0)) {
            Ok(())
        } else if rows == columns {
            edges.push(&row.to_string(), &column.to_string())
        } else {
            edges.push(&format!("row {row}"), &format!("column {column}"))
        }
    })?;
    let [rows, columns, stated] = size.unwrap_or_default();
    if entries != stated {
        return Err(Error::new(format_args!("holds {entries} entries, but its line of sizes says {stated}")));
    }
    let notices = [
        (rows != columns, "the matrix is not square, so its rows and columns are different vertices"),
        (rows == columns && is_general, "the matrix is square, so row i and column i are one vertex"),
        (is_weighted, "took each entry that is not zero as an edge, and ignored its value"),
    ];
    edges.finish(notices.iter().filter(|(applies, _)| *applies).map(|&(_, notice)| notice.to_owned()).collect())
}
