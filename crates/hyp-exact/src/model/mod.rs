//! The problem as the bounds see it: one to maximise, scaled, with weights folded in.
//!
//! The model is a relaxation. Every feasible selection satisfies its rows, and up to rounding its value is no less
//! than the selection's own. Only the original problem decides what is feasible and what it is worth.

mod clearance;
mod entries;
mod side;
mod steps;
mod term;

use std::sync::Arc;

use hyp_core::{Monitor, Problem, RatioSum};
use hyp_structure::{Row, Structure};

use crate::parameters::Parameters;
use crate::rounding::normalising_power;
pub(crate) use clearance::clearance;
pub(crate) use entries::{Entries, Entry};
use side::Portion;
pub(crate) use side::{Multipliers, Side, TABLE_VARIABLES};
pub(crate) use steps::Steps;
pub(crate) use term::Term;

pub(crate) struct Model {
    pub variables: usize,
    pub fewest: usize,
    pub most: usize,
    pub terms: Vec<Term>,
    /// The ratios that the leading bound does not fit. Each node bounds them by a plane, which joins the linear part.
    pub strays: Vec<Term>,
    /// The number of coefficient pairs in all terms, before any reduction.
    pub entries: usize,
    /// The part of the objective that is linear, rounded up.
    pub linear: Vec<f64>,
    pub constant: f64,
    /// Those that denominators and reductions need. They come after the structure's.
    pub own_rows: Vec<Row>,
    /// Whether the bound puts its own prices on the links, so that a large node needs no copy of them.
    pub prices_links: bool,
    /// Empty unless the terms are a mixture of several sums, or leave one out.
    pub sides: Vec<Side>,
    pub side_terms: Vec<Term>,
    pub structure: Arc<Structure>,
    pub dominance: Dominance,
    /// The model's value of an objective of 1: a power of two with the sign of the sense.
    pub unit: f64,
    /// What underflow can have taken from any value.
    pub slack: f64,
    pub parameters: Parameters,
}

/// Variables in chains, each from its best down. An *inversion* is a selected variable behind one that is left out.
#[derive(Default)]
pub(crate) struct Dominance {
    pub chains: Vec<Vec<usize>>,
    /// No selection with more than this is needed.
    pub most_inversions: usize,
}

impl Model {
    /// `None` if the monitor says stop first.
    pub fn new(
        monitor: &Monitor,
        structure: Arc<Structure>,
        multipliers: &Multipliers,
        unit: f64,
        parameters: Parameters,
    ) -> Option<Self> {
        let problem = monitor.problem();
        let mut model = Self {
            variables: problem.variables(),
            fewest: *structure.counts.start(),
            most: *structure.counts.end(),
            terms: Vec::new(),
            strays: Vec::new(),
            entries: 0,
            linear: vec![0.0; problem.variables()],
            constant: 0.0,
            own_rows: Vec::new(),
            prices_links: false,
            sides: Vec::new(),
            side_terms: Vec::new(),
            structure,
            dominance: Dominance::default(),
            unit,
            slack: 0.0,
            parameters,
        };
        let goes_on = || monitor.should_stop().is_none();
        for (index, (sum, &share)) in problem.objective().sums().iter().zip(&multipliers.shares).enumerate() {
            let mut whole = Portion::of_objective(problem, sum, 1.0, unit, goes_on)?;
            if multipliers.are_only(index) {
                model.own_rows.append(&mut whole.rows);
                model.add(whole);
                continue;
            }
            model.add_side(whole, true);
            if share > 0.0 {
                model.add(Portion::of_objective(problem, sum, share, unit, goes_on)?);
            }
        }
        for &(limit, price) in &multipliers.limits {
            if price > 0.0 {
                model.add(Portion::of_limit(problem, limit, price, unit, goes_on)?);
            }
            let own_unit = Self::unit_of_sum(problem.ratio_constraints()[limit.constraint].sum());
            model.add_side(Portion::of_limit(problem, limit, 1.0, own_unit, goes_on)?, false);
        }
        Some(model)
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.structure.rows.iter().chain(&self.own_rows)
    }

    pub fn row_count(&self) -> usize {
        self.structure.rows.len() + self.own_rows.len()
    }

    pub fn row(&self, index: usize) -> Option<&Row> {
        self.structure.rows.get(index).or_else(|| self.own_rows.get(index - self.structure.rows.len()))
    }

    /// The unit that brings the objective's coefficients near 1, so that their squares neither overflow nor vanish.
    pub fn unit_of(problem: &Problem) -> f64 {
        problem.sense().sign() * problem.objective().sums().first().map_or(1.0, Self::unit_of_sum)
    }

    /// The same for any sum, without a sign.
    pub fn unit_of_sum(sum: &RatioSum) -> f64 {
        const LIMIT: f64 = (1u128 << 127) as f64 * (1u128 << 127) as f64;
        let largest = |affine: &hyp_core::Affine| {
            affine.terms().fold(affine.constant().abs(), |size, (_, value)| size.max(value.abs()))
        };
        // Any unit is valid, so a sample will do.
        let ratios = sum.ratios();
        let sizes = ratios
            .iter()
            .step_by(ratios.len() / 16 + 1)
            .map(|ratio| ratio.weight().abs() * largest(ratio.numerator()) / largest(ratio.denominator()));
        let size = sizes.filter(|size| size.is_normal()).reduce(f64::max).unwrap_or(1.0);
        normalising_power(size).clamp(1.0 / LIMIT, LIMIT)
    }

    /// One of the terms or, counting on, of the strays and then of the side terms.
    pub fn term(&self, index: usize) -> &Term {
        let rest = |index: usize| self.strays.get(index).unwrap_or_else(|| &self.side_terms[index - self.strays.len()]);
        self.terms.get(index).unwrap_or_else(|| rest(index - self.terms.len()))
    }

    pub fn objective_terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().chain(&self.strays)
    }

    /// Moves the marked terms to the strays.
    pub fn set_strays(&mut self, marks: &[bool]) {
        let mut marks = marks.iter();
        self.strays.extend(self.terms.extract_if(.., |_| marks.next() == Some(&true)));
    }

    /// Leaves the rows out, since a side has the same.
    fn add(&mut self, Portion { terms, constant, slack, .. }: Portion) {
        self.entries += terms.iter().map(|term| term.entries.len()).sum::<usize>();
        if self.terms.is_empty() {
            self.terms = terms;
        } else {
            self.terms.extend(terms);
        }
        self.add_linear(None, constant, constant.abs());
        self.slack += slack;
    }

    fn add_side(&mut self, Portion { terms, rows, constant, slack }: Portion, is_objective: bool) {
        let first = self.side_terms.len();
        let (entries, few_variables) = (terms.iter().map(|term| term.entries.len()).sum(), side::few_variables(&terms));
        self.side_terms.extend(terms);
        self.own_rows.extend(rows);
        self.sides.push(Side {
            terms: first..self.side_terms.len(),
            entries,
            few_variables,
            constant: constant + slack,
            is_objective,
        });
    }

    /// Adds `value`, rounded from terms of magnitude `size`, to the constant or to a variable's linear coefficient.
    pub fn add_linear(&mut self, variable: Option<usize>, value: f64, size: f64) {
        let slot = variable.map_or(&mut self.constant, |variable| &mut self.linear[variable]);
        *slot += value + f64::EPSILON * (slot.abs() + 8.0 * size);
    }

    /// The sum of some terms in plain floats: good enough to choose which selections to evaluate properly.
    pub fn estimate(&self, terms: &[Term], selected: &[usize]) -> f64 {
        if terms.is_empty() {
            return 0.0;
        }
        let mut is_selected = vec![false; self.variables];
        selected.iter().for_each(|&variable| is_selected[variable] = true);
        let ratio = |term: &Term| {
            let add =
                |(numerator, denominator), entry: Entry| (numerator + entry.numerator, denominator + entry.denominator);
            let start = (term.numerator, term.denominator);
            let (numerator, denominator): (f64, f64) = if term.entries.len() == self.variables {
                selected.iter().copied().map(term.entries.by_variable()).fold(start, add)
            } else {
                term.entries.iter().filter(|entry| is_selected[entry.variable]).fold(start, add)
            };
            numerator / denominator
        };
        terms.iter().map(ratio).sum::<f64>()
    }
}
