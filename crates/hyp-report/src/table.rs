//! Tables that scroll sideways on a narrow screen.

use maud::{Markup, Render, html};

pub(crate) struct Table {
    header: Vec<String>,
    labels: usize,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table whose first `labels` columns are text and whose others are numbers.
    pub(crate) fn new(header: impl IntoIterator<Item = impl Into<String>>, labels: usize) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), labels, rows: Vec::new() }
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
                            th.label[index < self.labels] scope="col" { (title) }
                        }
                    } }
                    tbody {
                        @for row in &self.rows {
                            tr { @for (index, cell) in row.iter().enumerate() { td.label[index < self.labels] { (cell) } } }
                        }
                    }
                }
            }
        }
    }
}
