//! The names of a model's variables and constraints.

use std::path::Path;

use crate::{Error, Input};

/// What the files `.col` and `.row` list, one name to a line. Without them, AMPL's generic names serve.
#[derive(Clone, Debug, Default)]
pub struct Names {
    variables: Vec<String>,
    rows: Vec<String>,
}

impl Names {
    /// Reads those of the two files that lie beside the model.
    pub fn beside(model: &Path) -> Result<Self, Error> {
        let lines = |extension: &str| match model.with_extension(extension) {
            path if path.is_file() => Ok(Input::open(path)?.into_text().read_all()?.lines().map(Into::into).collect()),
            _ => Ok::<_, Error>(Vec::new()),
        };
        Ok(Self { variables: lines("col")?, rows: lines("row")? })
    }

    /// Leaves out a list that is of another model.
    pub(super) fn fitted(mut self, variables: usize, rows: usize, objectives: usize) -> Self {
        if self.variables.len() != variables {
            self.variables.clear();
        }
        if self.rows.len() != rows + objectives {
            self.rows.clear();
        }
        self
    }

    pub(super) fn of_variable(&self, index: usize) -> String {
        self.variables.get(index).cloned().unwrap_or_else(|| format!("_svar[{}]", index.saturating_add(1)))
    }

    pub(super) fn of_row(&self, index: usize) -> String {
        self.rows.get(index).cloned().unwrap_or_else(|| format!("_scon[{}]", index + 1))
    }

    /// For messages.
    pub(super) fn variable(&self, index: usize) -> String {
        format!("variable {:?}", self.of_variable(index))
    }

    pub(super) fn row(&self, index: usize) -> String {
        format!("constraint {:?}", self.of_row(index))
    }
}
