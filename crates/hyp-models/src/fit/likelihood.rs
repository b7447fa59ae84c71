//! The multinomial logit likelihood `Σ c log p`, where `p` is proportional to `exp(Xθ)` within each group of rows.
//!
//! It is concave. With each group's total `n`, its gradient is `Xᵀ(c − np)`, and its information takes `v` to
//! `Xᵀ(np ∘ (Xv − Σ p Xv))`. So Newton's steps can be found by conjugate gradients, each in one pass over the rows.

use std::ops::Range;

const MOST_STEPS: usize = 100;
const MOST_INNER_STEPS: usize = 500;
const MOST_HALVINGS: usize = 30;

/// A step's gain is about half the square of its length in standard errors. Below this, it is the last.
const CONVERGED: f64 = 1e-9;

/// Conjugate gradients end once the residual has fallen to this share.
const INNER_TOLERANCE: f64 = 1e-3;

/// No step changes a utility by more, since far from the maximum the curvature says little.
const LONGEST_STEP: f64 = 4.0;

/// The matrix `X`.
pub(super) trait Design {
    /// `Xθ`.
    fn apply(&self, parameters: &[f64], rows: &mut [f64]);

    /// Adds `Xᵀ rows`, with each entry of `X` raised to `power`.
    fn gather(&self, rows: &[f64], power: i32, parameters: &mut [f64]);
}

pub(super) struct Likelihood<'a, D> {
    pub design: &'a D,
    pub groups: &'a [Range<usize>],
    pub counts: &'a [f64],
    /// Takes `ridge · |θ|²/2` away, so that a maximum exists whatever is held out.
    pub ridge: f64,
}

/// The likelihood at some parameters.
pub(super) struct Estimate {
    pub parameters: Vec<f64>,
    pub probabilities: Vec<f64>,
    pub value: f64,
}

impl<D: Design> Likelihood<'_, D> {
    pub fn at(&self, parameters: Vec<f64>) -> Estimate {
        let mut probabilities = vec![0.0; self.counts.len()];
        self.design.apply(&parameters, &mut probabilities);
        let mut value = -0.5 * self.ridge * dot(&parameters, &parameters);
        for group in self.groups {
            let (own, counts) = (&mut probabilities[group.clone()], &self.counts[group.clone()]);
            let best = own.iter().copied().fold(f64::MIN, f64::max);
            let leads: f64 = own.iter().zip(counts).map(|(utility, count)| count * (utility - best)).sum();
            own.iter_mut().for_each(|utility| *utility = libm::exp(*utility - best));
            let total: f64 = own.iter().sum();
            own.iter_mut().for_each(|weight| *weight /= total);
            value += leads - counts.iter().sum::<f64>() * libm::log(total);
        }
        Estimate { parameters, probabilities, value }
    }

    /// `np`.
    pub fn expected(&self, estimate: &Estimate) -> Vec<f64> {
        let mut expected = estimate.probabilities.clone();
        for group in self.groups {
            let total: f64 = self.counts[group.clone()].iter().sum();
            expected[group.clone()].iter_mut().for_each(|share| *share *= total);
        }
        expected
    }

    pub fn maximise(&self, start: Vec<f64>) -> Estimate {
        let (mut estimate, mut rows) = (self.at(start), vec![0.0; self.counts.len()]);
        for _ in 0..MOST_STEPS {
            let (direction, gain) = self.newton_step(&estimate, &mut rows);
            self.design.apply(&direction, &mut rows);
            let longest = (LONGEST_STEP / rows.iter().fold(0.0, |most: f64, change| most.max(change.abs()))).min(1.0);
            let trials = (0..MOST_HALVINGS as i32).map(|halvings| {
                let length = longest * 0.5f64.powi(halvings);
                self.at(estimate.parameters.iter().zip(&direction).map(|(own, change)| own + length * change).collect())
            });
            // The last steps gain less than the value's rounding.
            let mut better = trials.filter(|trial| trial.value >= estimate.value - 1e-13 * estimate.value.abs());
            let Some(next) = better.next() else { break };
            estimate = next;
            if gain < CONVERGED {
                break;
            }
        }
        estimate
    }

    /// The step, and its product with the gradient. The diagonal of `Xᵀ diag(np) X` is the preconditioner.
    fn newton_step(&self, estimate: &Estimate, rows: &mut [f64]) -> (Vec<f64>, f64) {
        let (expected, size) = (self.expected(estimate), estimate.parameters.len());
        rows.iter_mut().zip(self.counts.iter().zip(&expected)).for_each(|(row, (count, own))| *row = count - own);
        let mut gradient: Vec<f64> = estimate.parameters.iter().map(|own| -self.ridge * own).collect();
        self.design.gather(rows, 1, &mut gradient);
        let mut diagonal = vec![self.ridge + f64::MIN_POSITIVE; size];
        self.design.gather(&expected, 2, &mut diagonal);

        let scaled =
            |residual: &[f64]| residual.iter().zip(&diagonal).map(|(own, scale)| own / scale).collect::<Vec<_>>();
        let (mut step, mut residual, mut direction) = (vec![0.0; size], gradient.clone(), scaled(&gradient));
        let first = dot(&residual, &direction);
        let mut left = first;
        for _ in 0..MOST_INNER_STEPS.min(2 * size) {
            let mut image: Vec<f64> = direction.iter().map(|own| self.ridge * own).collect();
            self.design.apply(&direction, rows);
            for group in self.groups {
                let mean = dot(&rows[group.clone()], &estimate.probabilities[group.clone()]);
                rows[group.clone()]
                    .iter_mut()
                    .zip(&expected[group.clone()])
                    .for_each(|(row, own)| *row = own * (*row - mean));
            }
            self.design.gather(rows, 1, &mut image);
            let length = left / dot(&direction, &image);
            // What is left may be rounding along a direction that the data does not see.
            if !(length.is_finite() && length > 0.0) || left <= (INNER_TOLERANCE.powi(2) * first).max(1e-6 * CONVERGED)
            {
                break;
            }
            step.iter_mut().zip(&direction).for_each(|(own, change)| *own += length * change);
            residual.iter_mut().zip(&image).for_each(|(own, change)| *own -= length * change);
            let (next, before) = (scaled(&residual), left);
            left = dot(&residual, &next);
            direction.iter_mut().zip(next).for_each(|(own, next)| *own = next + left / before * *own);
        }
        let gain = dot(&gradient, &step);
        (step, gain)
    }
}

/// The counts with every [`FOLDS`](super::FOLDS)th group, from the one at `fold`, set to zero.
pub(super) fn without_fold(groups: &[Range<usize>], counts: &[f64], fold: usize) -> Vec<f64> {
    let mut kept = counts.to_vec();
    groups.iter().skip(fold).step_by(super::FOLDS).for_each(|group| kept[group.clone()].fill(0.0));
    kept
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}
