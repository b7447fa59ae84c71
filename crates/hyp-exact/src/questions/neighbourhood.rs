//! The effect of a flip or a swap, from the rows that it touches. Floats screen, and rationals decide close calls.

use hyp_core::{Affine, Problem, Ratio, Rational};

/// More than the relative error of a rounded value after three more operations.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// More than the relative error of a plain sum of ten million terms.
const CLEAR_EXCESS: f64 = 4e-9;

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) dropped: Option<usize>,
    pub(super) added: Option<usize>,
}

/// For each variable, its coefficients in the rows that it occurs in, by ascending row.
struct Columns<T>(Vec<Vec<(usize, T)>>);

impl<T: Copy + Default> Columns<T> {
    fn new(variables: usize) -> Self {
        Self(vec![Vec::new(); variables])
    }

    /// Rows must come in ascending order.
    fn entry(&mut self, variable: usize, row: usize) -> &mut T {
        let column = &mut self.0[variable];
        if column.last().is_none_or(|&(last, _)| last != row) {
            column.push((row, T::default()));
        }
        let last = column.len() - 1;
        &mut column[last].1
    }

    /// Each row that the move touches, with the added and the dropped variable's coefficients.
    fn touched(&self, step: Move) -> impl Iterator<Item = (usize, T, T)> {
        let column = |variable: Option<usize>| variable.map_or(&[][..], |variable| &self.0[variable]).iter().peekable();
        let (mut added, mut dropped) = (column(step.added), column(step.dropped));
        std::iter::from_fn(move || {
            let row = added.peek().into_iter().chain(dropped.peek()).map(|(row, _)| *row).min()?;
            let [plus, minus] = [&mut added, &mut dropped]
                .map(|column| column.next_if(|entry| entry.0 == row).map_or(T::default(), |entry| entry.1));
            Some((row, plus, minus))
        })
    }
}

/// A selection with the value of every row.
pub(super) struct Neighbourhood<'a> {
    problem: &'a Problem,
    ratios: &'a [Ratio],
    ratio_columns: Columns<[f64; 2]>,
    constraint_columns: Columns<f64>,
    /// Each ratio's numerator and denominator.
    exact: Vec<[Rational; 2]>,
    rounded: Vec<[f64; 2]>,
    /// Each constraint's sum, and the sum of its terms' magnitudes.
    loads: Vec<(f64, f64)>,
}

impl<'a> Neighbourhood<'a> {
    /// The selection is feasible and ascending. Gains are those of the sum of `ratios`.
    pub(super) fn new(problem: &'a Problem, ratios: &'a [Ratio], selected: &[usize]) -> Self {
        let mut is_selected = vec![false; problem.variables()];
        selected.iter().for_each(|&variable| is_selected[variable] = true);
        let mut ratio_columns = Columns::<[f64; 2]>::new(problem.variables());
        let mut exact = Vec::new();
        for (row, ratio) in ratios.iter().enumerate() {
            let parts = [ratio.numerator(), ratio.denominator()];
            for (side, affine) in parts.into_iter().enumerate() {
                affine.terms().for_each(|(variable, value)| ratio_columns.entry(variable, row)[side] = value);
            }
            exact.push(parts.map(|affine| exact_value(affine, &is_selected)));
        }
        let mut constraint_columns = Columns::new(problem.variables());
        let mut loads = Vec::new();
        for (row, constraint) in problem.constraints().iter().enumerate() {
            let terms = constraint.coefficients().terms();
            terms.clone().for_each(|(variable, value)| *constraint_columns.entry(variable, row) = value);
            let terms = terms.filter(|&(variable, _)| is_selected[variable]);
            loads.push(terms.fold((0.0, 0.0), |(sum, size), (_, value)| (sum + value, size + value.abs())));
        }
        let rounded = exact.iter().map(|parts| parts.each_ref().map(Rational::to_f64)).collect();
        Self { problem, ratios, ratio_columns, constraint_columns, exact, rounded, loads }
    }

    /// Whether a constraint is passed by more than its allowances and all rounding together.
    pub(super) fn clearly_breaks_a_constraint(&self, step: Move) -> bool {
        self.constraint_columns.touched(step).any(|(row, plus, minus)| {
            let (constraint, (sum, size)) = (&self.problem.constraints()[row], self.loads[row]);
            let sum = sum + plus - minus;
            let slack = |limit: f64| CLEAR_EXCESS * (limit.abs() + size + plus.abs());
            constraint.min().is_some_and(|min| sum < min - slack(min))
                || constraint.max().is_some_and(|max| sum > max + slack(max))
        })
    }

    /// Whether the objective strictly improves, if the move is feasible.
    pub(super) fn improves(&self, step: Move) -> bool {
        !self.is_clearly_worse(step) && self.exact_gains(step).is_some_and(has_positive_sum)
    }

    fn is_clearly_worse(&self, step: Move) -> bool {
        let (mut gain, mut error, mut size, mut count) = (0.0, 0.0, 0.0, 1.0);
        for (row, plus, minus) in self.ratio_columns.touched(step) {
            let old = self.rounded[row];
            let [numerator, denominator] = [0, 1].map(|side| old[side] + plus[side] - minus[side]);
            let [above, below] = [0, 1].map(|side| ROUNDING * (old[side].abs() + plus[side].abs() + minus[side].abs()));
            if denominator.abs() <= 2.0 * below {
                return false;
            } else if !self.problem.denominator_rule().admits(denominator) {
                return true;
            }
            let (weight, before, after) = (self.weight(row), old[0] / old[1], numerator / denominator);
            let doubt = 2.0 * (above / denominator.abs() + after.abs() * (below / denominator.abs()));
            gain += weight * (after - before);
            error += weight.abs() * (doubt + f64::MIN_POSITIVE) + f64::MIN_POSITIVE;
            size += weight.abs() * (after.abs() + before.abs());
            count += 1.0;
        }
        gain + error + count * ROUNDING * size < 0.0
    }

    /// Each touched ratio's gain, or `None` if a denominator becomes zero.
    fn exact_gains(&self, step: Move) -> Option<Vec<Rational>> {
        let gain = |(row, plus, minus): (usize, [f64; 2], [f64; 2])| {
            let old = &self.exact[row];
            let moved = |side: usize| {
                Some(&(&old[side] + &Rational::from_f64(plus[side])?) - &Rational::from_f64(minus[side])?)
            };
            let change = &moved(0)?.checked_div(&moved(1)?)? - &old[0].checked_div(&old[1])?;
            Some(&Rational::from_f64(self.weight(row))? * &change)
        };
        self.ratio_columns.touched(step).filter(|(_, plus, minus)| plus != minus).map(gain).collect()
    }

    /// The ratio's weight, signed so that larger is better.
    fn weight(&self, row: usize) -> f64 {
        self.problem.sense().sign() * self.ratios[row].weight()
    }
}

fn exact_value(affine: &Affine, is_selected: &[bool]) -> Rational {
    let selected: Vec<_> =
        affine.terms().map(|(variable, _)| variable).filter(|&variable| is_selected[variable]).collect();
    affine.exact_value(&selected).expect("a problem's coefficients are finite")
}

/// An exact sum of many terms is long, so it is formed only if the rounded terms cancel.
fn has_positive_sum(terms: Vec<Rational>) -> bool {
    let (sum, size) =
        terms.iter().map(Rational::to_f64).fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    let error = terms.len() as f64 * (ROUNDING * size + f64::MIN_POSITIVE);
    if f64::abs(sum) > error { sum > 0.0 } else { terms.into_iter().sum::<Rational>().sign().is_gt() }
}
