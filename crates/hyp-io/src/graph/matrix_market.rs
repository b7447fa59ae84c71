//! Matrix Market's coordinate format. A square matrix joins its own rows, and any other joins rows to columns.

use std::io::BufRead;

use super::edges::{Edges, for_each_line};
use super::named::{GraphOptions, NamedGraph};
use super::weights;
use crate::Error;

pub(super) fn begins(head: &str) -> bool {
    let banner = head.trim_start().trim_start_matches('%').trim_start();
    head.trim_start().starts_with('%') && banner.get(..12).is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn read(text: &mut dyn BufRead, options: GraphOptions) -> Result<NamedGraph, Error> {
    let (mut edges, mut size, mut entries) = (Edges::default(), None::<[usize; 3]>, 0);
    let mut is_general = true;
    for_each_line(text, |line, number| {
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
        // A complex entry weighs its magnitude.
        let (real, imaginary) = (words.next(), words.next());
        let parts = real.and_then(weights::number).zip(imaginary.and_then(weights::number));
        let magnitude = parts.map(|(real, imaginary)| real.hypot(imaginary).to_string());
        let [from, to] = match rows == columns {
            true => [row.to_string(), column.to_string()],
            false => [format!("row {row}"), format!("column {column}")],
        };
        edges.push([&from, &to], magnitude.as_deref().or(real), number)
    })?;
    let [rows, columns, stated] = size.unwrap_or_default();
    if entries != stated {
        return Err(Error::new(format_args!("holds {entries} entries, but its line of sizes says {stated}")));
    }
    let notes = [
        (rows != columns, "the matrix is not square, so its rows and columns are different vertices"),
        (rows == columns && is_general, "the matrix is square, so row i and column i are one vertex"),
    ];
    edges.finish(notes.iter().filter(|(applies, _)| *applies).map(|&(_, note)| note.to_owned()).collect(), options)
}
