//! The linear forms of a node, tabulated over its inner variables.

use std::ops::{Range, RangeInclusive};

use hyp_simd::{Buffer, PADDING};

use crate::domain::{Domain, Residual, SumErrors};
use crate::linear::Polytope;
use crate::model::Model;
use crate::rounding::{Sum, precision};

/// The forms are the linear part of the objective, the rows, and then each ratio's numerator and denominator.
#[derive(Default)]
pub(super) struct Sums {
    pub forms: usize,
    /// The limits of each row.
    pub limits: Vec<(f64, f64)>,
    pub errors: Vec<SumErrors>,
    /// The table, in blocks of `PADDING` entries: a block holds all forms, so a pass reads memory in order.
    pub table: Buffer,
    /// The inner choice of each entry, by ascending size. Padding repeats an entry and is marked `None`.
    pub choices: Vec<Option<u16>>,
    /// The first entry of each size.
    starts: Vec<usize>,
    /// One row of forms per free variable.
    coefficients: Vec<f64>,
    /// One row of forms per depth: the fixed part plus the outer variables chosen so far.
    partial: Vec<f64>,
    residual: Residual,
    subset_sums: Vec<f64>,
}

impl Sums {
    pub fn load(&mut self, model: &Model, domain: &Domain, polytope: &Polytope, inner: usize) {
        let (free, forms) = (domain.free(), super::form_count(model, polytope));
        self.forms = forms;
        for (buffer, rows) in [(&mut self.coefficients, free.len()), (&mut self.partial, free.len() - inner + 1)] {
            buffer.clear();
            buffer.resize(rows * forms, 0.0);
        }
        // The linear part is rounded up term by term, for all the additions that it will go through.
        let margin = precision(free.len() + model.terms.len());
        let mut constant = Sum::of(model.constant);
        domain.ones().iter().for_each(|&variable| constant.add(model.linear[variable]));
        self.partial[0] = constant.value() + margin * constant.size + model.slack;
        for (place, &variable) in free.iter().enumerate() {
            self.coefficients[place * forms] = model.linear[variable] + margin * model.linear[variable].abs();
        }
        self.limits.clear();
        for row in polytope.constraints() {
            self.limits.push((row.lower, row.upper));
            row.coefficients
                .iter()
                .for_each(|&(place, value)| self.coefficients[place * forms + self.limits.len()] = value);
        }
        self.errors.clear();
        for (term, form) in model.terms.iter().zip((1 + self.limits.len()..).step_by(2)) {
            self.residual.load(term, domain);
            self.errors.push(SumErrors::new(term, &self.residual, model.terms.len()));
            (self.partial[form], self.partial[form + 1]) =
                (self.residual.numerator.value(), self.residual.denominator.value());
            for entry in &self.residual.entries {
                self.coefficients[entry.variable * forms + form] = entry.numerator;
                self.coefficients[entry.variable * forms + form + 1] = entry.denominator;
            }
        }
        if self.starts.len() != inner + 2 {
            self.order_choices(inner);
        }
        self.tabulate(inner);
    }

    fn order_choices(&mut self, inner: usize) {
        self.choices.clear();
        self.starts.clear();
        for size in 0..=inner {
            self.starts.push(self.choices.len());
            self.choices.extend((0..1u16 << inner).filter(|choice| choice.count_ones() as usize == size).map(Some));
            self.choices.resize(self.choices.len().next_multiple_of(PADDING), None);
        }
        self.starts.push(self.choices.len());
    }

    fn tabulate(&mut self, inner: usize) {
        let forms = self.forms;
        self.table.set_length(self.choices.len() * forms);
        self.subset_sums.resize(1 << inner, 0.0);
        for form in 0..forms {
            for place in 0..inner {
                let coefficient = self.coefficients[place * forms + form];
                let (without, with) = self.subset_sums.split_at_mut(1 << place);
                with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + coefficient);
            }
            for (block, choices) in self.table.chunks_exact_mut(forms * PADDING).zip(self.choices.chunks_exact(PADDING))
            {
                for (entry, choice) in block[form * PADDING..].iter_mut().zip(choices) {
                    *entry = self.subset_sums[usize::from(choice.or(choices[0]).unwrap_or(0))];
                }
            }
        }
    }

    pub fn entries_of_sizes(&self, sizes: RangeInclusive<usize>) -> Range<usize> {
        self.starts[*sizes.start()]..self.starts[sizes.end() + 1]
    }

    /// Makes the partial sums one level below `depth`, with one more variable.
    pub fn descend(&mut self, depth: usize, place: usize) {
        let (above, below) = self.partial[depth * self.forms..].split_at_mut(self.forms);
        let added = &self.coefficients[place * self.forms..];
        below.iter_mut().zip(above).zip(added).for_each(|((below, above), added)| *below = *above + added);
    }

    pub fn partial(&self, depth: usize) -> &[f64] {
        &self.partial[depth * self.forms..][..self.forms]
    }
}
