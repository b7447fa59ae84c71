//! The variables of a model, by name.

use std::collections::HashMap;

use hyp_core::limits::MAX_VARIABLES;

use super::monomials::Monomials;
use super::slips::{Part, Usage};

/// Variables are numbered in the order in which they first appear.
#[derive(Default)]
pub(super) struct Variables {
    indices: HashMap<String, usize>,
    /// Set by `variables 4`: they have no names of their own, and are written `x0` to `x3`.
    unnamed: Option<usize>,
    /// Once some are declared, any other name is a slip of the pen.
    declared: bool,
    /// The `z` of `maximize z = ...`.
    pub objective_name: Option<String>,
    /// `None` where products are refused.
    pub monomials: Option<Monomials>,
    usage: Usage,
}

impl Variables {
    pub fn count(&self) -> usize {
        self.unnamed.unwrap_or(self.indices.len())
    }

    pub fn declare_count(&mut self, count: f64) -> Result<(), String> {
        if self.declared || !self.indices.is_empty() {
            return Err("a count of variables must come first, and only once".into());
        }
        if count.fract() != 0.0 || count > MAX_VARIABLES as f64 {
            return Err(format!("the count must be a whole number up to the limit of {MAX_VARIABLES} variables"));
        }
        (self.unnamed, self.declared) = (Some(count as usize), true);
        Ok(())
    }

    pub fn declare(&mut self, name: &str) -> Result<(), String> {
        if self.unnamed.is_some() {
            return Err("the variables are already declared by their count".into());
        }
        if self.indices.contains_key(name) {
            return Err(format!("the variable {name:?} is declared twice"));
        }
        self.add(name).map(drop)
    }

    /// Makes the declared names the only ones.
    pub fn close(&mut self) {
        self.declared = true;
    }

    pub fn has(&self, name: &str) -> bool {
        self.indices.contains_key(name) || self.unnamed_index(name).is_some()
    }

    /// Whether a declaration has made `name` a variable, and `indexed` none.
    pub fn prefers(&self, name: &str, indexed: &str) -> bool {
        self.declared && self.has(name) && !self.has(indexed)
    }

    /// The variable of a term, which `rest` follows.
    pub fn in_term(&mut self, name: &str, part: Part, rest: &str) -> Result<usize, String> {
        let variable = self.index(name)?;
        if !self.declared {
            self.usage.note((variable, name), part, rest);
        }
        Ok(variable)
    }

    fn unnamed_index(&self, name: &str) -> Option<usize> {
        let digits = name.strip_prefix('x').filter(|digits| *digits == "0" || !digits.starts_with(['0', '+']))?;
        digits.parse().ok().filter(|&index| Some(index) < self.unnamed)
    }

    pub fn index(&mut self, name: &str) -> Result<usize, String> {
        if let Some(count) = self.unnamed {
            let index = self.unnamed_index(name);
            return index.ok_or_else(|| format!("unknown variable {name:?}: there are {count}, counted from x0"));
        }
        match self.indices.get(name) {
            Some(&index) => Ok(index),
            None if self.objective_name.as_deref() == Some(name) => {
                Err(format!("{name:?} names the objective, so it cannot stand in a term"))
            }
            None if self.declared => Err(format!("the variable {name:?} is not declared{}", self.suggestion(name))),
            None => self.add(name),
        }
    }

    fn add(&mut self, name: &str) -> Result<usize, String> {
        let index = self.indices.len();
        if index == MAX_VARIABLES {
            return Err(format!("there are more variables than the limit of {MAX_VARIABLES}"));
        }
        self.indices.insert(name.to_owned(), index);
        Ok(index)
    }

    fn suggestion(&self, name: &str) -> String {
        let near = self.indices.iter().filter(|(known, _)| known.len().max(name.len()) <= 100);
        let nearest = near.min_by_key(|&(known, index)| (strsim::osa_distance(known, name), index));
        nearest.map(|(known, _)| format!("; did you mean {known:?}?")).unwrap_or_default()
    }

    /// The names, and notices about those that look like slips.
    pub fn into_names(self) -> (Option<Vec<String>>, Vec<String>) {
        let mut names = vec![String::new(); self.indices.len()];
        for (name, index) in self.indices {
            names[index] = name;
        }
        let notices = if self.declared { Vec::new() } else { self.usage.slips(&names) };
        (self.unnamed.is_none().then_some(names), notices)
    }
}
