//! The linear forms of a node, tabulated over its inner variables.

use std::ops::Range;

use hyp_simd::{Buffer, PADDING};

use super::counting::{count_forms, inner_variables};
use super::walk::Walk;
use crate::domain::{Residual, SumErrors};
use crate::model::Term;
use crate::proof::Subproblem;
use crate::rounding::{Sum, precision};

/// The forms are the linear part of the objective, the rows, and then each ratio's numerator and denominator. The objective's
/// ratios come first, and those of the sides follow.
#[derive(Default)]
pub(super) struct Sums {
    pub walk: Walk,
    pub forms: usize,
    /// One for each ratio.
    pub errors: Vec<SumErrors>,
    pub objective_ratios: usize,
    pub sides: Vec<SideSum>,
    /// The table, in blocks of `PADDING` entries: a block holds all forms, so a pass reads memory in order.
    pub table: Buffer,
    /// The inner choice of each entry, by ascending size. Padding repeats an entry and is marked `None`.
    pub choices: Vec<Option<usize>>,
    /// The first entry of each size.
    starts: Vec<usize>,
    /// One row of forms for each free variable, by place.
    coefficients: Vec<f64>,
    /// The forms with no free variable selected.
    pub base: Vec<f64>,
    residual: Residual,
    subset_sums: Vec<f64>,
}

/// A scenario or a limit, among the ratios.
pub(super) struct SideSum {
    pub ratios: Range<usize>,
    /// Rounded up, for all the additions that it will go through.
    pub constant: f64,
    pub is_objective: bool,
}

impl Sums {
    pub fn load(&mut self, node: Subproblem<'_>) {
        self.load_choices(node);
        let Subproblem { model, domain, polytope, .. } = node;
        let (free, forms, rows) = (domain.free(), self.forms, polytope.constraints());
        self.objective_ratios = model.objective_terms().count();
        for (buffer, length) in [(&mut self.coefficients, free.len() * forms), (&mut self.base, forms)] {
            buffer.clear();
            buffer.resize(length, 0.0);
        }

        // The linear part is rounded up term by term, for all the additions that it will go through.
        let margin = precision(free.len() + self.objective_ratios);
        let mut constant = Sum::of(model.constant);
        domain.ones().iter().for_each(|&variable| constant.add(model.linear[variable]));
        self.base[0] = constant.value() + margin * constant.size + model.slack;
        for (place, &variable) in free.iter().enumerate() {
            self.coefficients[place * forms] = model.linear[variable] + margin * model.linear[variable].abs();
        }
        for (row, form) in rows.iter().zip(1..) {
            row.coefficients.iter().for_each(|&(place, value)| self.coefficients[place * forms + form] = value);
        }

        self.errors.clear();
        model.objective_terms().for_each(|term| self.add_ratio(node, term, self.objective_ratios));
        self.sides.clear();
        for side in &model.sides {
            let (first, count) = (self.errors.len(), side.terms.len());
            model.side_terms[side.terms.clone()].iter().for_each(|term| self.add_ratio(node, term, count));
            let constant = side.constant + precision(count) * side.constant.abs();
            self.sides.push(SideSum { ratios: first..first + count, constant, is_objective: side.is_objective });
        }
        self.tabulate();
    }

    /// Finds the inner choices and puts them in order of size, which is enough to know the work.
    pub fn load_choices(&mut self, node: Subproblem<'_>) {
        self.forms = count_forms(node.model, node.polytope);
        self.walk.load(node, 1 << inner_variables(node.model, node.polytope));
        let size = |subset: usize| self.walk.subsets[subset].size;
        let mut counts = vec![0usize; self.walk.possible.iter().map(|&own| size(own) + 1).max().unwrap_or(0)];
        self.walk.possible.iter().for_each(|&subset| counts[size(subset)] += 1);
        self.starts = vec![0];
        self.starts.extend(
            counts
                .iter()
                .scan(0, |end, count| Some(*end + count.next_multiple_of(PADDING)).inspect(|&next| *end = next)),
        );
        self.choices.clear();
        self.choices.resize(self.starts[counts.len()], None);
        for &subset in &self.walk.possible {
            counts[size(subset)] -= 1;
            self.choices[self.starts[size(subset)] + counts[size(subset)]] = Some(subset);
        }
    }

    /// `summands` is the number of ratios that it is added up with.
    fn add_ratio(&mut self, node: Subproblem<'_>, term: &Term, summands: usize) {
        let form = 1 + self.walk.limits.len() + 2 * self.errors.len();
        self.residual.load(term, node.domain);
        self.errors.push(SumErrors::new(term, &self.residual, summands));
        (self.base[form], self.base[form + 1]) = (self.residual.numerator.value(), self.residual.denominator.value());
        for entry in &self.residual.entries {
            self.coefficients[entry.variable * self.forms + form] = entry.numerator;
            self.coefficients[entry.variable * self.forms + form + 1] = entry.denominator;
        }
    }

    fn tabulate(&mut self) {
        let (forms, mut sums) = (self.forms, std::mem::take(&mut self.subset_sums));
        sums.clear();
        sums.resize(forms, 0.0);
        for subset in &self.walk.subsets[1..] {
            self.extend(&mut sums, subset.parent, subset.position);
        }
        self.table.set_length(self.choices.len() * forms);
        for (block, choices) in self.table.chunks_exact_mut(forms * PADDING).zip(self.choices.chunks_exact(PADDING)) {
            for (lane, choice) in choices.iter().enumerate() {
                let own = &sums[choice.or(choices[0]).unwrap_or(0) * forms..][..forms];
                block.chunks_exact_mut(PADDING).zip(own).for_each(|(entries, &sum)| entries[lane] = sum);
            }
        }
        self.subset_sums = sums;
    }

    /// Appends to rows of forms one more: an earlier row, with the variable at `position`.
    pub fn extend(&self, rows: &mut Vec<f64>, earlier: usize, position: usize) {
        let (end, added) = (rows.len(), &self.coefficients[self.walk.order[position] * self.forms..]);
        rows.extend_from_within(earlier * self.forms..(earlier + 1) * self.forms);
        rows[end..].iter_mut().zip(added).for_each(|(sum, added)| *sum += added);
    }

    /// The entries that bring an outer choice of this size into the cardinality range.
    pub fn completions(&self, size: usize) -> Range<usize> {
        let start = |inner: usize| self.starts[inner.min(self.starts.len() - 1)];
        start(self.walk.fewest.saturating_sub(size))..start(self.walk.most - size + 1)
    }

    /// The work of the pass for an outer choice of this size.
    pub fn work_of_pass(&self, size: usize) -> f64 {
        (self.forms * (self.completions(size).len() / PADDING + 4)) as f64
    }
}
