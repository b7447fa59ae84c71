//! The scenarios of a worst case and the sums under a limit. Each is a model of its own, on the variables that it holds, and a
//! move costs only those that it touches.

use std::collections::BTreeMap;

use hyp_core::{Affine, Problem, Ratio, RatioConstraint, RatioSum, Sense};

use crate::constraints::Limits;
use crate::sparse::{Sparse, side_by_side};
use crate::{Model, Scores, Selection};

/// Turning to a side costs as much as reading so many entries.
const SIDE_SIZE: usize = 64;

/// The limited sums, and then the scenarios.
#[derive(Debug)]
pub(crate) struct Sides {
    pub list: Vec<Side>,
    /// How many are limited sums.
    pub limited: usize,
    /// One row for each side, with each variable's number there.
    pub places: Sparse<u32>,
    /// The entries that scoring all their flips reads.
    pub size: usize,
}

impl Sides {
    pub fn new(list: Vec<Side>, variables: usize) -> Self {
        let mut places = Sparse::new(if list.is_empty() { 0 } else { variables });
        list.iter().for_each(|side| places.push_row(side.variables.iter().copied().zip(0..)));
        let places = places.index_columns(&mut |_| false).expect("only a stop request abandons an index");
        let size =
            list.iter().map(|side| side.model.size() + if side.limits.is_some() { SIDE_SIZE } else { variables }).sum();
        Self { limited: list.partition_point(|side| side.limits.is_some()), list, places, size }
    }

    /// The sides that hold a variable, each with its number there.
    pub fn holding(&self, variable: usize) -> impl Iterator<Item = (usize, usize)> {
        let column = (!self.list.is_empty()).then(|| self.places.column(variable));
        column.into_iter().flatten().map(|(side, place)| (side, place as usize))
    }
}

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

    /// The violation of its limits if its own model has this value.
    #[inline]
    pub fn excess(&self, value: f64) -> f64 {
        self.limits.map_or(0.0, |limits| limits.violation(self.offset + value))
    }
}

/// What the sides add to a score.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extra {
    /// Of the worst scenario.
    pub value: f64,
    /// Of the denominators, unweighted.
    pub violation: f64,
    pub penalty: f64,
}

impl Selection<'_> {
    /// Brings the totals up to date with one side.
    pub(crate) fn note_side(&mut self, index: usize) {
        let (own, weight) = &self.sides[index];
        let [value, violation] = own.terms.total();
        let excess = self.model.sides.list[index].excess(value);
        self.side_excesses.set(index, [weight * excess, excess]);
        self.side_violations.set(index, [violation, 0.0]);
    }

    /// What the sides add once a variable is dropped and another flipped.
    #[inline]
    pub(crate) fn extra(&self, dropped: Option<usize>, flipped: Option<usize>) -> Extra {
        if self.sides.is_empty() { Extra::default() } else { self.sum_extra(dropped, flipped) }
    }

    fn sum_extra(&self, dropped: Option<usize>, flipped: Option<usize>) -> Extra {
        let (sides, mut extra) = (&self.model.sides, Extra::default());
        (extra.violation, extra.penalty) = (self.side_violations.total()[0], self.side_excesses.total()[0]);
        let mut scenarios: Vec<f64> = self.sides[sides.limited..].iter().map(|(own, _)| own.terms.total()[0]).collect();
        let holding = |variable: Option<usize>| {
            variable.into_iter().flat_map(|own| sides.holding(own)).map(|(side, place)| (side, Some(place)))
        };
        for (index, places) in side_by_side(holding(dropped), holding(flipped)) {
            let (own, weight) = &self.sides[index];
            let [value, violation] = match places {
                [Some(dropped), Some(added)] => own.terms_after_swap(dropped, added),
                [one, other] => one.or(other).map_or(own.terms.total(), |only| own.terms_after_flip(only)),
            };
            extra.violation += violation - self.side_violations.get(index)[0];
            extra.penalty += weight * sides.list[index].excess(value) - self.side_excesses.get(index)[0];
            index.checked_sub(sides.limited).into_iter().for_each(|scenario| scenarios[scenario] = value);
        }
        let values = sides.list[sides.limited..].iter().zip(scenarios).map(|(side, value)| side.offset + value);
        Extra { value: values.reduce(f64::min).unwrap_or(0.0), ..extra }
    }

    /// The scenarios, and the limits that hold any of the variables `free`, on those. None of them is selected.
    pub(crate) fn restrict_sides(&mut self, free: &[usize]) -> Sides {
        let sides = &self.model.sides;
        let mut held: BTreeMap<usize, (Vec<usize>, Vec<usize>)> =
            (sides.limited..sides.list.len()).map(|index| (index, Default::default())).collect();
        for (place, &variable) in free.iter().enumerate() {
            sides
                .holding(variable)
                .for_each(|(index, number)| held.entry(index).or_default().extend([(place, number)]));
        }
        let restricted = |(index, (places, numbers)): (usize, (Vec<usize>, Vec<usize>))| {
            let (side, own) = (&sides.list[index], &mut self.sides[index].0);
            let model = own.restrict(&numbers);
            let offset = side.offset + (own.score().value - model.empty_value());
            Side { variables: places, model, offset, limits: side.limits }
        };
        Sides::new(held.into_iter().map(restricted).collect(), free.len())
    }
}
