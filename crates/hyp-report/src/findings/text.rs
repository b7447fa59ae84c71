//! Findings as plain text in aligned columns.

use std::borrow::Cow;
use std::fmt::Write;

use super::{Findings, Listing};
use crate::columns::aligned;

/// Makes a name safe where the text is going.
pub(crate) type Escape = for<'a> fn(&'a str) -> Cow<'a, str>;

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
    for line in aligned(rows, is_text) {
        let _ = writeln!(text, "{}", format!("  {line}").trim_end());
    }
}
