//! The variables of a model, by name.

use std::collections::HashMap;

use hyp_core::Constraint;
use hyp_core::limits::MAX_VARIABLES;

use super::fault::{Parsed, Place};
use super::monomials::Monomials;
use super::slips::{Part, Usage};
use super::token::spelled;

/// A longer list of names would bury the message.
const MOST_LISTED: usize = 12;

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
    pub monomials: Monomials,
    /// How many ratios have been read.
    pub ratios: usize,
    /// As in an LP file.
    pub are_continuous_by_default: bool,
    /// Where each named variable first stands.
    firsts: Vec<Place>,
    /// For each, whether it is listed as binary after the objective. Empty if none is.
    confirmed: Vec<bool>,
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

    pub fn declare(&mut self, name: &str, place: Place) -> Result<(), String> {
        if self.unnamed.is_some() {
            return Err("the variables are already declared by their count".into());
        }
        if self.indices.contains_key(name) {
            return Err(format!("the variable {name:?} is declared twice"));
        }
        self.add(name, place).map(drop)
    }

    /// Takes a declaration that follows the objective.
    pub fn confirm(&mut self, name: &str, place: Place) -> Result<(), String> {
        let variable = self.index(name, place)?;
        self.confirmed.resize(self.count(), false);
        self.confirmed[variable] = true;
        Ok(())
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
    pub fn in_term(&mut self, name: &str, place: Place, part: Part, rest: &str) -> Result<usize, String> {
        let variable = self.index(name, place)?;
        if !self.declared {
            self.usage.note(variable, place, part, rest);
        }
        Ok(variable)
    }

    /// Takes note of two variables with only a gap between them.
    pub fn note_neighbours(&mut self, place: Place, one: usize, other: usize) {
        if !self.declared && !self.monomials.is_for_reduction {
            self.usage.note_neighbours(place, one, other);
        }
    }

    fn unnamed_index(&self, name: &str) -> Option<usize> {
        let digits = name.strip_prefix('x').filter(|digits| *digits == "0" || !digits.starts_with(['0', '+']))?;
        digits.parse().ok().filter(|&index| Some(index) < self.unnamed)
    }

    fn index(&mut self, name: &str, place: Place) -> Result<usize, String> {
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
            None => self.add(name, place),
        }
    }

    fn add(&mut self, name: &str, place: Place) -> Result<usize, String> {
        let index = self.indices.len();
        if index == MAX_VARIABLES {
            return Err(format!("there are more variables than the limit of {MAX_VARIABLES}"));
        }
        self.indices.insert(name.to_owned(), index);
        self.firsts.push(place);
        Ok(index)
    }

    fn suggestion(&self, name: &str) -> String {
        let near = self.indices.iter().filter(|(known, _)| known.len().max(name.len()) <= 100);
        let nearest = near.min_by_key(|&(known, index)| (strsim::osa_distance(known, name), index));
        nearest.map(|(known, _)| format!("; did you mean {known:?}?")).unwrap_or_default()
    }

    /// A declaration of every variable vouches for them all. One of only some leaves the others continuous.
    pub fn check(&self, constraints: &[Constraint]) -> Parsed<()> {
        if self.declared {
            return Ok(());
        }
        let mut names = vec![""; self.indices.len()];
        self.indices.iter().for_each(|(name, &index)| names[index] = name);
        if self.are_continuous_by_default || !self.confirmed.is_empty() {
            let unlisted = (0..names.len()).find(|&variable| self.confirmed.get(variable) != Some(&true));
            return unlisted.map_or(Ok(()), |variable| {
                Err(self.firsts[variable].fault(format!(
                    "{:?} is not listed as binary, and so is continuous, but hyp solves only for variables that are 0 or 1; \
                     if it is one of those, list it under `binary`",
                    names[variable]
                )))
            });
        }
        let Some((place, slip)) = self.usage.first_slip(&names, &self.firsts, constraints) else { return Ok(()) };
        let listed: Vec<_> = names.iter().take(MOST_LISTED).map(|name| spelled(name)).collect();
        let more = if names.len() > MOST_LISTED { " ..." } else { "" };
        Err(place.fault(format!(
            "{slip}. If the model is right as it stands, list its variables before the objective: `variables {}{more}`",
            listed.join(" ")
        )))
    }

    pub fn into_parts(self) -> (Option<Vec<String>>, Monomials) {
        let mut names = vec![String::new(); self.indices.len()];
        for (name, index) in self.indices {
            names[index] = name;
        }
        (self.unnamed.is_none().then_some(names), self.monomials)
    }
}
