//! Findings as plain text in aligned columns.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{Findings, Listing};

/// Makes a name safe where the text is going.
pub(crate) type Escape = for<'a> fn(&'a str) -> Cow<'a, str>;

/// A longer cell pushes its own row out of line, rather than widening all the others.
const WIDEST_COLUMN: usize = 60;

impl Findings {
    pub fn to_text(&self, escape: Escape) -> String {
        let mut text = format!("{}\n", escape(&self.headline));
        let figures = self.figures.iter().map(|(label, value)| vec![escape(label).into_owned(), plain_minus(value)]);
        write_columns(&mut text, &figures.collect::<Vec<_>>(), |_| true);
        for remark in &self.remarks {
            let _ = writeln!(text, "{}", escape(remark));
        }
        self.listings
            .iter()
            .filter(|listing| !listing.rows.is_empty())
            .for_each(|listing| listing.write(&mut text, escape));
        text
    }
}

impl Listing {
    fn write(&self, text: &mut String, escape: Escape) {
        let _ = writeln!(text, "\n{}", self.title);
        let is_text = |column: usize| column < self.labels || self.ends_in_text && column + 1 == self.header.len();
        let cell = |(column, cell): (usize, &String)| {
            if is_text(column) { escape(cell).into_owned() } else { plain_minus(cell) }
        };
        let header =
            (self.header.len() > 1).then(|| self.header.iter().map(|title| escape(title).into_owned()).collect());
        let rows = header.into_iter().chain(self.rows.iter().map(|row| row.iter().enumerate().map(cell).collect()));
        write_columns(text, &rows.collect::<Vec<_>>(), is_text);
        if !self.caption.is_empty() {
            let _ = writeln!(text, "{}", self.caption);
        }
    }
}

fn plain_minus(number: &str) -> String {
    number.replace('−', "-")
}

fn write_columns(text: &mut String, rows: &[Vec<String>], is_text: impl Fn(usize) -> bool) {
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(WIDEST_COLUMN);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    for row in rows {
        let padded = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            if is_text(column) { format!("  {cell}{padding}") } else { format!("  {padding}{cell}") }
        });
        let _ = writeln!(text, "{}", padded.collect::<String>().trim_end());
    }
}
