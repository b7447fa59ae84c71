//! A bound for a ratio of two quadratic forms, by a sum of squares.
//!
//! With `z = (1, x)`, any level `λ` and any matrix `L`, `N − λD ≤ zᵀ(N − λD + LLᵀ)z`. If the right side is at most `U` for a count,
//! and the denominator lies in `[D⁻, D⁺]` above zero, then `N/D ≤ λ + U/D⁻`, or `λ + U/D⁺` if `U` is negative.
//!
//! The squares that leave a multiple of the identity give the largest eigenvalue, which bounds a Rayleigh quotient. Better ones
//! also use that no product is negative.

mod counts;
mod squares;

use std::ops::RangeInclusive;
use std::sync::Arc;

use hyp_core::Literal;
use hyp_structure::Fraction;
use nalgebra::DMatrix;

use super::fixings::{Fixings, Residual};
use crate::rounding::precision;
use squares::Squares;

/// With more free variables than the first, one factorisation would keep a stop waiting. With more than the second, so would one
/// eigendecomposition, and the first squares are not improved.
const MOST_VARIABLES: usize = 1200;
const MOST_IMPROVED: usize = 600;

/// Within these sizes, no square of a coefficient overflows, and what underflows is far below the margins.
const SIZES: std::ops::Range<f64> = 1e-60..1e60;

/// The steps between two looks at the bound. They go on while each look removes this share of the gap.
const STEPS_PER_LOOK: u32 = 8;
const LEAST_PROGRESS: f64 = 0.2;

/// A node takes about so many steps.
const USUAL_STEPS: f64 = 24.0;

pub(super) fn usual_work(variables: usize) -> f64 {
    USUAL_STEPS * squares::step_work(variables + 1)
}

/// What a node leaves to its next visit, and to its children.
#[derive(Clone)]
pub(super) struct WarmStart {
    variables: Vec<usize>,
    squares: Arc<Squares>,
    /// The steps at this node, and the bound at the last look.
    steps: u32,
    looked: f64,
}

impl WarmStart {
    pub fn bytes(&self) -> usize {
        self.squares.bytes()
    }

    pub fn for_child(&self) -> Self {
        Self { steps: 0, looked: f64::INFINITY, ..self.clone() }
    }

    /// The relaxation's count, and each variable with its value there.
    pub fn estimate(&self) -> (f64, impl Iterator<Item = (usize, f64)>) {
        let (point, variables) = (&self.squares.point, self.variables.iter().copied());
        let values = (1..point.nrows()).map(|own| point[(own, own)] / point[(0, 0)]);
        (values.clone().sum(), variables.zip(values))
    }
}

/// An unweighted fraction at a node.
pub(super) struct Quadratic {
    /// Its free variables, ascending.
    pub variables: Vec<usize>,
    forms: [DMatrix<f64>; 2],
    /// How far the value of each form may be off, at any selection.
    errors: [f64; 2],
    /// How many of its variables may be selected. The next two have an entry for each such count.
    counts: RangeInclusive<usize>,
    denominators: Vec<(f64, f64)>,
    bounds: Vec<f64>,
}

impl Quadratic {
    /// For a fraction with no product of more than two variables, whose denominator is positive where it is feasible.
    pub fn at(fraction: &Fraction, fixings: &Fixings<'_>) -> Option<Self> {
        let (mut residual, (fewest, most)) = (Residual::default(), fixings.room()?);
        fixings.residual(fraction, &mut residual);
        let open = || residual.open.iter().map(|&index| &fraction.entries[index]);
        let mut rows = vec![0; fixings.incidence.variables()];
        open().flat_map(|entry| fixings.free_factors(entry.column)).for_each(|factor| rows[factor.variable()] = 1);
        let variables: Vec<usize> = (0..rows.len()).filter(|&variable| rows[variable] > 0).collect();
        (2..=MOST_VARIABLES).contains(&variables.len()).then_some(())?;
        (1..).zip(&variables).for_each(|(row, &variable)| rows[variable] = row);

        let constants = [residual.above, residual.below];
        let mut sizes = constants.map(|constant| constant.size);
        let mut forms = constants.map(|constant| {
            let mut form = DMatrix::zeros(variables.len() + 1, variables.len() + 1);
            form[(0, 0)] = constant.value();
            form
        });
        for entry in open() {
            let mut factors = fixings.free_factors(entry.column);
            let [one, other] = [factors.next(), factors.next()].map(|factor| summands(factor, &rows));
            for ((form, size), value) in forms.iter_mut().zip(&mut sizes).zip([entry.above, entry.below]) {
                for ((row, sign), (column, other_sign)) in one.iter().flat_map(|&one| other.map(|other| (one, other))) {
                    // A linear term goes on the diagonal.
                    let (row, column) =
                        if row == 0 || column == 0 { (row + column, row + column) } else { (row, column) };
                    form[(row, column)] += 0.5 * sign * other_sign * value;
                    form[(column, row)] += 0.5 * sign * other_sign * value;
                }
                *size += 4.0 * value.abs();
            }
        }
        sizes.iter().all(|size| SIZES.contains(size)).then_some(())?;
        let errors = sizes.map(|size| precision(2 * residual.open.len()) * size);

        let counts = fewest.saturating_sub(fixings.free_count() - variables.len())..=most.min(variables.len());
        let [lowest, highest] = [-1.0, 1.0].map(|sign| counts::maxima(&forms[1], sign, counts.clone()));
        let range = |(lowest, highest): (f64, f64)| {
            ((-lowest - errors[1]).max(fraction.least_denominator), highest + errors[1])
        };
        let denominators: Vec<(f64, f64)> = lowest.into_iter().zip(highest).map(range).collect();
        let bounds =
            denominators.iter().map(|(low, high)| if low > high { f64::NEG_INFINITY } else { f64::INFINITY }).collect();
        Some(Self { variables, forms, errors, counts, denominators, bounds })
    }

    /// At least the fraction, on each feasible selection of the node.
    pub fn bound(&self) -> f64 {
        self.bounds.iter().copied().fold(f64::NEG_INFINITY, f64::max)
    }

    /// Each count of the fraction's variables, with the bound for it.
    pub fn bounds(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone {
        self.bounds.iter().enumerate().map(|(index, &bound)| (self.counts.start() + index, bound))
    }

    /// The narrowest range of counts that holds all whose bound is above the `level`.
    fn open_counts(&self, level: f64) -> Option<RangeInclusive<usize>> {
        let mut open = self.bounds().filter(|&(_, bound)| bound > level).map(|(count, _)| count);
        let first = open.next()?;
        Some(first..=open.next_back().unwrap_or(first))
    }

    /// Lowers the bounds towards `level`, until they stall or `goes_on` says no after so much more work. Says whether they
    /// would have fallen further.
    pub fn improve(&mut self, warm: &mut Option<WarmStart>, level: f64, mut goes_on: impl FnMut(f64) -> bool) -> bool {
        let (work, first_level) =
            (squares::step_work(self.variables.len() + 1), if level.is_finite() { level } else { 0.0 });
        self.look(&DMatrix::zeros(self.variables.len() + 1, 0), first_level);
        if self.bound() <= level {
            return false;
        }
        let (mut steps, mut looked) = warm.as_ref().map_or((0, f64::INFINITY), |own| (own.steps, own.looked));
        let (start, mut has_time) = match warm.take() {
            Some(warm) => (Some(self.resumed(&warm)), true),
            None => {
                (Squares::first(&(&self.forms[0] - &self.forms[1] * first_level), first_level), goes_on(0.1 * work))
            }
        };
        let Some(mut squares) = start else { return false };
        self.look(&squares.factor, squares.level);

        if self.variables.len() > MOST_IMPROVED {
            return false;
        }

        let mut is_gaining = true;
        while is_gaining
            && has_time
            && let Some(counts) = self.open_counts(level)
        {
            if squares.step(&self.forms, &counts, level).is_none() {
                return false;
            }
            (steps, has_time) = (steps + 1, goes_on(work));
            if steps % STEPS_PER_LOOK == 0 || !has_time {
                self.look(&squares.factor, squares.level);
            }
            if steps % STEPS_PER_LOOK == 0 {
                is_gaining = looked - self.bound() > LEAST_PROGRESS * (self.bound() - first_level).abs();
                looked = looked.min(self.bound());
            }
        }
        *warm = Some(WarmStart { variables: self.variables.clone(), squares: Arc::new(squares), steps, looked });
        is_gaining && self.bound() > level
    }

    /// Fixings only take variables away.
    fn resumed(&self, warm: &WarmStart) -> Squares {
        let rows = self.variables.iter().map(|&own| 1 + warm.variables.partition_point(|&earlier| earlier < own));
        warm.squares.restricted(&Vec::from_iter(std::iter::once(0).chain(rows)))
    }

    /// Takes up the bounds that these squares and this level give.
    fn look(&mut self, factor: &DMatrix<f64>, level: f64) {
        let [above, below] = &self.forms;
        let mut surplus = above - below * level + factor * factor.transpose();
        surplus.fill_upper_triangle_with_lower_triangle();
        // An entry of `LLᵀ` is a sum of products whose magnitudes add up to no more than the largest squared length of a row.
        let longest = factor.row_iter().map(|row| row.norm_squared()).fold(0.0, f64::max);
        let entry_error = precision(factor.ncols()) * (above.amax() + level.abs() * below.amax() + longest);
        if !(entry_error < SIZES.end && surplus.iter().all(|entry| entry.is_finite())) {
            return;
        }

        let maxima = self.counts.clone().zip(counts::maxima(&surplus, 1.0, self.counts.clone()));
        for ((bound, &(lowest, highest)), (count, maximum)) in
            self.bounds.iter_mut().zip(&self.denominators).zip(maxima)
        {
            let error =
                ((count + 1) * (count + 1)) as f64 * entry_error + self.errors[0] + level.abs() * self.errors[1];
            let excess = (maximum + error) / if maximum + error > 0.0 { lowest } else { highest };
            *bound = bound.min(level + excess + precision(0) * (level.abs() + excess.abs()));
        }
    }
}

/// A factor as two entries of `z` with their signs. No factor is the entry 1.
fn summands(factor: Option<Literal>, rows: &[usize]) -> [(usize, f64); 2] {
    match factor {
        None => [(0, 1.0), (0, 0.0)],
        Some(factor) if factor.value() => [(0, 0.0), (rows[factor.variable()], 1.0)],
        Some(factor) => [(0, 1.0), (rows[factor.variable()], -1.0)],
    }
}
