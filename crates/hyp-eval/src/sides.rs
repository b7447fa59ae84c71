//! The scenarios of a worst case and the sums under a limit. Each is a model of its own, on the variables that it holds.

use std::sync::Arc;

use hyp_core::{Affine, Problem, Ratio, RatioConstraint, RatioSum, Sense};

use crate::constraints::Limits;
use crate::{Model, Scores, Selection};

#[derive(Debug)]
pub(crate) struct Side {
    /// Each variable's number in the whole model, ascending.
    pub variables: Vec<usize>,
    pub model: Model,
    /// The value of the ratios that a restriction has left out.
    pub offset: f64,
    /// `None` for a scenario.
    pub limits: Option<Limits>,
}

impl Side {
    pub fn new(problem: &Problem, sum: &RatioSum, sense: Sense, should_stop: &mut dyn FnMut() -> bool) -> Option<Self> {
        let mut variables: Vec<usize> = Vec::new();
        for form in sum.ratios().iter().flat_map(|ratio| [ratio.numerator(), ratio.denominator()]) {
            if form.as_dense().is_some() {
                variables = (0..problem.variables()).collect();
                break;
            }
            variables.extend(form.terms().map(|(variable, _)| variable));
        }
        variables.sort_unstable();
        variables.dedup();
        let renumbered = |form: &Affine| {
            let terms = form.terms().map(|(variable, value)| (variables.partition_point(|&own| own < variable), value));
            Affine::sparse(form.constant(), terms)
        };
        let ratio = |own: &Ratio| {
            Ratio::new(renumbered(own.numerator()), renumbered(own.denominator())).with_weight(own.weight())
        };
        let is_whole = variables.len() == problem.variables();
        let sum = if is_whole { sum.clone() } else { RatioSum::new(sum.ratios().iter().map(ratio)) };
        let part = Problem::builder(sense, variables.len()).denominator_rule(problem.denominator_rule()).objective(sum);
        let model = Model::new_until(&part.build().expect("a part of a valid problem"), should_stop)?;
        Some(Self { variables, model, offset: 0.0, limits: None })
    }

    /// A violation is counted in what a first variable typically changes.
    pub fn limited(self, constraint: &RatioConstraint) -> Self {
        let (empty, mut flips) = (Selection::new(&self.model), Scores::new(&self.model));
        empty.score_additions(&mut flips);
        let changes = (0..self.variables.len()).map(|variable| (flips.get(variable).value - empty.score().value).abs());
        let typical = Some(changes.sum::<f64>() / self.variables.len() as f64).filter(|mean| mean.is_normal());
        Self { limits: Some(Limits::of_ratios(constraint, typical.unwrap_or(1.0))), ..self }
    }

    /// The number here of one of the whole model's variables.
    pub fn place(&self, variable: usize) -> Option<usize> {
        self.variables.binary_search(&variable).ok()
    }
}

/// What the sides add to a score.
#[derive(Clone, Copy)]
pub(crate) struct Extra {
    pub worst: f64,
    /// Of the denominators, unweighted.
    pub violation: f64,
    pub penalty: f64,
}

impl Extra {
    pub const NONE: Self = Self { worst: f64::INFINITY, violation: 0.0, penalty: 0.0 };

    /// Takes in a side's `[value, violation]`.
    #[inline]
    pub fn include(&mut self, side: &Side, weight: f64, [value, violation]: [f64; 2]) {
        self.violation += violation;
        match side.limits {
            Some(limits) => self.penalty += weight * limits.violation(side.offset + value),
            None => self.worst = self.worst.min(side.offset + value),
        }
    }

    pub fn value(self) -> f64 {
        if self.worst.is_finite() { self.worst } else { 0.0 }
    }
}

impl Selection<'_> {
    /// Each side, with its selection and the weight of its limits.
    pub(crate) fn each_side(&self) -> impl Iterator<Item = (&Side, &Self, f64)> {
        self.model.sides.iter().zip(&self.sides).map(|(side, (own, weight))| (side, own, *weight))
    }

    /// What the sides add once a variable is dropped and another flipped.
    #[inline]
    pub(crate) fn extra(&self, dropped: Option<usize>, flipped: Option<usize>) -> Extra {
        let mut extra = Extra::NONE;
        for (side, own, weight) in self.each_side() {
            let terms = match [dropped, flipped].map(|variable| side.place(variable?)) {
                [None, None] => own.terms.total(),
                [Some(only), None] | [None, Some(only)] => own.terms_after_flip(only),
                [Some(dropped), Some(added)] => own.terms_after_swap(dropped, added),
            };
            extra.include(side, weight, terms);
        }
        extra
    }

    /// The sides on the variables `free`, none of which is selected.
    pub(crate) fn restrict_sides(&mut self, free: &[usize]) -> Arc<[Side]> {
        let restricted = |(side, (own, _)): (&Side, &mut (Self, f64))| {
            let held = free.iter().enumerate().filter_map(|(place, &variable)| Some((place, side.place(variable)?)));
            let (places, numbers): (Vec<usize>, Vec<usize>) = held.unzip();
            let model = own.restrict(&numbers);
            let offset = side.offset + (own.score().value - Selection::new(&model).score().value);
            Side { variables: places, model, offset, limits: side.limits }
        };
        self.model.sides.iter().zip(&mut self.sides).map(restricted).collect()
    }
}
