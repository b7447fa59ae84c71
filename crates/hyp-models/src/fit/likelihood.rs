//! The multinomial logit likelihood `Σ c log p`, where `p` is proportional to `exp(Xθ)` within each group of rows.
//!
//! It is concave. With each group's total `n`, its gradient is `Xᵀ(c − np)`, and its information takes `v` to
//! `Xᵀ(np ∘ (Xv − Σ p Xv))`. So Newton's steps can be found by conjugate gradients, each in one pass over the rows.

use std::ops::Range;

use hyp_core::ProblemError;
use hyp_core::internal::Deadline;
use hyp_simd::{exponentiate, greatest};
use rayon::prelude::*;

use crate::check::check_time;

const MOST_STEPS: usize = 100;
const MOST_INNER_STEPS: usize = 500;
const MOST_HALVINGS: i32 = 30;

/// A step's gain is about half the square of its length in standard errors. Below this, it is the last.
const CONVERGED: f64 = 1e-9;

/// The same for a fit that only forecasts what was held out.
const ROUGHLY_CONVERGED: f64 = 1e-3;

/// Conjugate gradients end once the residual has fallen to this share.
const INNER_TOLERANCE: f64 = 1e-3;

/// No step changes a utility by more, since far from the maximum the curvature says little.
const LONGEST_STEP: f64 = 4.0;

/// The groups go to the threads in so many fixed parts, so that no sum depends on the number of threads.
const PARTS: usize = 16;
const FEWEST_ROWS_IN_A_PART: usize = 20_000;

/// Stands for buying nothing, whose utility is 0.
pub(super) const NOTHING: u32 = u32::MAX;

/// Every so many customers or periods are held out together.
pub(super) const FOLDS: usize = 5;

/// Counts of what was chosen, and the matrix `X`. The parameters are one for each option, and then one for each feature.
#[derive(Clone, Debug, Default)]
pub(super) struct Choices {
    pub groups: Vec<Range<usize>>,
    /// Each group's customer or period, ascending. Choices within one are not independent.
    pub clusters: Vec<u32>,
    pub option_count: usize,
    /// Each row's, or none if the rows have no constants.
    pub options: Vec<u32>,
    /// Each has a value per row.
    pub features: Vec<Vec<f64>>,
    /// A part of each row's utility that is not fitted, or none.
    pub offsets: Vec<f64>,
    pub counts: Vec<f64>,
}

impl Choices {
    pub fn parameters(&self) -> usize {
        self.option_count + self.features.len()
    }

    /// `Xθ` for some rows. Features past the end of `parameters` count for nothing.
    pub fn apply(&self, parameters: &[f64], rows: Range<usize>, out: &mut Vec<f64>) {
        let (constants, slopes) = parameters.split_at(self.option_count);
        out.clear();
        let options = self.options.get(rows.clone()).unwrap_or_default();
        out.extend(options.iter().map(|&option| constants.get(option as usize).copied().unwrap_or(0.0)));
        out.resize(rows.len(), 0.0);
        for (feature, slope) in self.features.iter().zip(slopes) {
            out.iter_mut().zip(&feature[rows.clone()]).for_each(|(row, value)| *row += slope * value);
        }
    }

    /// Adds `Xᵀ values`, with each entry of `X` raised to `power`, which is 1 or 2.
    pub fn gather(&self, values: &[f64], rows: Range<usize>, power: i32, sums: &mut [f64]) {
        let (constants, slopes) = sums.split_at_mut(self.option_count);
        for (&option, value) in self.options.get(rows.clone()).unwrap_or_default().iter().zip(values) {
            constants.get_mut(option as usize).into_iter().for_each(|sum| *sum += value);
        }
        for (feature, sum) in self.features.iter().zip(slopes) {
            let own = &feature[rows.clone()];
            *sum += if power == 1 { dot(own, values) } else { in_lanes(own, values, |own, value| own * own * value) };
        }
    }

    pub fn is_held_out(&self, group: usize, fold: usize) -> bool {
        self.clusters[group] as usize % FOLDS == fold
    }

    /// Writes a group's probabilities, and returns its log-likelihood.
    pub fn probabilities(&self, parameters: &[f64], rows: Range<usize>, out: &mut Vec<f64>) -> f64 {
        self.apply(parameters, rows.clone(), out);
        out.iter_mut().zip(self.offsets.get(rows.clone()).unwrap_or_default()).for_each(|(row, offset)| *row += offset);
        let (counts, best) = (&self.counts[rows], greatest(out).max(f64::MIN));
        let leads: f64 = out.iter().zip(counts).map(|(utility, count)| count * (utility - best)).sum();
        let total = exponentiate(out, best);
        out.iter_mut().for_each(|weight| *weight /= total);
        leads - counts.iter().sum::<f64>() * libm::log(total)
    }

    fn part_length(&self) -> usize {
        self.groups.len().div_ceil((self.counts.len() / FEWEST_ROWS_IN_A_PART).clamp(1, PARTS)).max(1)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Likelihood<'a> {
    pub choices: &'a Choices,
    /// The clusters that are left out.
    pub fold: Option<usize>,
    /// Takes `ridge · |θ|²/2` away, so that a maximum exists whatever is held out.
    pub ridge: f64,
    pub deadline: &'a Deadline,
}

/// The likelihood at some parameters.
pub(super) struct Estimate {
    pub parameters: Vec<f64>,
    /// `np` by row, and 0 where that is held out.
    pub expected: Vec<f64>,
    pub value: f64,
}

impl<'a> Likelihood<'a> {
    pub fn of(choices: &'a Choices, deadline: &'a Deadline) -> Self {
        Self { choices, fold: None, ridge: 0.0, deadline }
    }

    fn is_kept(&self, group: usize) -> bool {
        self.fold.is_none_or(|fold| !self.choices.is_held_out(group, fold))
    }

    /// Adds up `size` numbers over the groups. `work` gets a group's rows, a buffer, and the sums to add to.
    fn sums(&self, size: usize, work: impl Fn(Range<usize>, &mut Vec<f64>, &mut [f64]) + Sync) -> Vec<f64> {
        let length = self.choices.part_length();
        let part = |(index, groups): (usize, &[Range<usize>])| {
            let (mut sums, mut buffer) = (vec![0.0; size], Vec::new());
            let kept = groups.iter().enumerate().filter(|(offset, _)| self.is_kept(index * length + offset));
            kept.for_each(|(_, rows)| work(rows.clone(), &mut buffer, &mut sums));
            sums
        };
        let parts: Vec<Vec<f64>> = self.choices.groups.par_chunks(length).enumerate().map(part).collect();
        (0..size).map(|index| parts.iter().map(|part| part[index]).sum()).collect()
    }

    /// `expected` is reused, since it is as long as the data.
    pub fn at(&self, parameters: Vec<f64>, mut expected: Vec<f64>) -> Estimate {
        let (choices, length) = (self.choices, self.choices.part_length());
        expected.resize(choices.counts.len(), 0.0);
        let mut rest = &mut expected[..];
        let rows_of = |groups: &[Range<usize>]| groups.iter().map(ExactSizeIterator::len).sum::<usize>();
        let parts =
            choices.groups.chunks(length).filter_map(|groups| Some((groups, rest.split_off_mut(..rows_of(groups))?)));
        let value = |(index, (groups, out)): (usize, (&[Range<usize>], &mut [f64]))| {
            let (mut value, mut buffer) = (0.0, Vec::new());
            for (_, rows) in groups.iter().enumerate().filter(|(offset, _)| self.is_kept(index * length + offset)) {
                value += choices.probabilities(&parameters, rows.clone(), &mut buffer);
                let total: f64 = choices.counts[rows.clone()].iter().sum();
                out[rows.start - groups[0].start..]
                    .iter_mut()
                    .zip(&buffer)
                    .for_each(|(row, share)| *row = total * share);
            }
            value
        };
        let values: Vec<f64> = Vec::from_iter(parts).into_par_iter().enumerate().map(value).collect();
        let value = values.iter().sum::<f64>() - 0.5 * self.ridge * dot(&parameters, &parameters);
        Estimate { parameters, expected, value }
    }

    pub fn maximise(&self, start: Vec<f64>) -> Result<Estimate, ProblemError> {
        let mut estimate = self.at(start, Vec::new());
        for _ in 0..MOST_STEPS {
            let (direction, gain) = self.newton_step(&estimate)?;
            let (before, value, longest) = (estimate.parameters.clone(), estimate.value, self.longest(&direction));
            for halvings in 0..=MOST_HALVINGS {
                let length = if halvings < MOST_HALVINGS { longest * 0.5f64.powi(halvings) } else { 0.0 };
                let trial = before.iter().zip(&direction).map(|(own, change)| own + length * change);
                estimate = self.at(if length > 0.0 { trial.collect() } else { before.clone() }, estimate.expected);
                // The last steps gain less than the value's rounding.
                if estimate.value >= value - 1e-13 * value.abs() {
                    break;
                }
                check_time(self.deadline)?;
            }
            if gain < if self.fold.is_some() { ROUGHLY_CONVERGED } else { CONVERGED } || estimate.parameters == before {
                break;
            }
        }
        Ok(estimate)
    }

    /// The part of a step that changes no utility by too much.
    fn longest(&self, direction: &[f64]) -> f64 {
        let largest = |values: &[f64]| {
            values.par_iter().with_min_len(FEWEST_ROWS_IN_A_PART).map(|own| own.abs()).reduce(|| 0.0, f64::max)
        };
        let (constants, slopes) = direction.split_at(self.choices.option_count);
        let by_features: f64 =
            slopes.iter().zip(&self.choices.features).map(|(slope, own)| slope.abs() * largest(own)).sum();
        (LONGEST_STEP / (largest(constants) + by_features)).min(1.0)
    }

    /// The information times a vector.
    pub fn curvature(&self, expected: &[f64], direction: &[f64]) -> Vec<f64> {
        let image = self.sums(direction.len(), |rows, buffer, sums| {
            self.choices.apply(direction, rows.clone(), buffer);
            let expected = &expected[rows.clone()];
            let mean = dot(buffer, expected) / in_lanes(expected, expected, |own, _| own).max(f64::MIN_POSITIVE);
            buffer.iter_mut().zip(expected).for_each(|(row, own)| *row = own * (*row - mean));
            self.choices.gather(buffer, rows, 1, sums);
        });
        image.iter().zip(direction).map(|(sum, own)| sum + self.ridge * own).collect()
    }

    /// The step, and its product with the gradient. The diagonal of `Xᵀ diag(np) X` is the preconditioner.
    fn newton_step(&self, Estimate { parameters, expected, .. }: &Estimate) -> Result<(Vec<f64>, f64), ProblemError> {
        let (choices, size) = (self.choices, parameters.len());
        let mut gradient = self.sums(2 * size, |rows, buffer, sums| {
            buffer.clear();
            buffer.extend(rows.clone().map(|row| choices.counts[row] - expected[row]));
            choices.gather(buffer, rows.clone(), 1, &mut sums[..size]);
            choices.gather(&expected[rows.clone()], rows, 2, &mut sums[size..]);
        });
        let diagonal =
            Vec::from_iter(gradient.split_off(size).into_iter().map(|own| own + self.ridge + f64::MIN_POSITIVE));
        gradient.iter_mut().zip(parameters).for_each(|(sum, own)| *sum -= self.ridge * own);

        let scaled = |residual: &[f64]| Vec::from_iter(residual.iter().zip(&diagonal).map(|(own, scale)| own / scale));
        let (mut step, mut residual, mut direction) = (vec![0.0; size], gradient.clone(), scaled(&gradient));
        let first = dot(&residual, &direction);
        let mut left = first;
        for _ in 0..MOST_INNER_STEPS.min(2 * size) {
            check_time(self.deadline)?;
            // What is left may be rounding along a direction that the data does not see.
            if left <= (INNER_TOLERANCE.powi(2) * first).max(1e-6 * CONVERGED) {
                break;
            }
            let image = self.curvature(expected, &direction);
            let length = left / dot(&direction, &image);
            if !(length.is_finite() && length > 0.0) {
                break;
            }
            step.iter_mut().zip(&direction).for_each(|(own, change)| *own += length * change);
            residual.iter_mut().zip(&image).for_each(|(own, change)| *own -= length * change);
            let (next, before) = (scaled(&residual), left);
            left = dot(&residual, &next);
            direction.iter_mut().zip(next).for_each(|(own, next)| *own = next + left / before * *own);
        }
        let gain = dot(&gradient, &step);
        Ok((step, gain))
    }
}

pub(super) fn dot(one: &[f64], other: &[f64]) -> f64 {
    in_lanes(one, other, |one, other| one * other)
}

/// The sum of a term of each pair. Eight partial sums let it be vectorised.
fn in_lanes(one: &[f64], other: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let length = one.len().min(other.len());
    let ([(ones, one_rest), (others, other_rest)], mut sums) =
        ([one, other].map(|own| own[..length].as_chunks::<8>()), [0.0; 8]);
    for (one, other) in ones.iter().zip(others) {
        (0..8).for_each(|lane| sums[lane] += term(one[lane], other[lane]));
    }
    one_rest.iter().zip(other_rest).map(|(&one, &other)| term(one, other)).chain(sums).sum()
}
