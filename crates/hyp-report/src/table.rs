//! Tables that scroll sideways on a narrow screen.

use maud::{Markup, Render, html};

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub header: Vec<String>,
    labels: usize,
    ends_in_text: bool,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// A table whose first `labels` columns are text and whose others are numbers.
    pub(crate) fn new(header: impl IntoIterator<Item = impl Into<String>>, labels: usize) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), labels, ends_in_text: false, rows: Vec::new() }
    }

    /// The last column is text too.
    pub(crate) fn ending_in_text(self) -> Self {
        Self { ends_in_text: true, ..self }
    }

    pub(crate) fn is_text(&self, column: usize) -> bool {
        column < self.labels || self.ends_in_text && column + 1 == self.header.len()
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        self.rows.push(cells.into_iter().map(Into::into).collect());
    }
}

impl Render for Table {
    fn render(&self) -> Markup {
        html! {
            div.scroll tabindex="0" {
                table {
                    thead { tr {
                        @for (index, title) in self.header.iter().enumerate() {
                            th.label[self.is_text(index)] scope="col" { (title) }
                        }
                    } }
                    tbody {
                        @for row in &self.rows {
                            tr { @for (index, cell) in row.iter().enumerate() { td.label[self.is_text(index)] { (cell) } } }
                        }
                    }
                }
            }
        }
    }
}
