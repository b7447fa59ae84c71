//! Theorems 3, 4, 6 and 7: subset sum as the two ratios `−1/(M − t) − 1/(M + t)`, for three choices of t.

use hyp_core::{Affine, Constraint, DenominatorRule, Problem, Ratio, Sense};

use crate::integer::IntegerAffine;
use crate::{Error, MAX_COEFFICIENTS};

/// The question (11): do some of the items `s_i` sum to the target K?
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubsetSum {
    items: Vec<u64>,
    target: u64,
}

/// The question about two ratios that subset sum is turned into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SubsetSumQuestion {
    /// Theorem 3, (12), with `t = Σ s_i x_i − K`: the maximum is −2/M if and only if a subset sums to K.
    Optimum,
    /// Theorem 4, (14), with `t = Σ s_i x_i + K x_{n+1} − K`: selecting only `x_{n+1}` is optimal, and it is the only
    /// optimum if and only if no subset sums to K.
    Uniqueness,
    /// Theorem 6, (13): a discrete local maximiser with its last two coordinates zero is a subset without the last two
    /// items whose sum comes no closer to K when one item is added or removed.
    LocalMaximiser,
    /// Theorem 7, (15), with `t = 2(Σ s_i x_i − K x_{n+1}) + 1 − x_{n+1}`: selecting nothing is optimal if and only if
    /// no subset sums to K.
    GlobalVerification,
}

impl SubsetSum {
    /// Takes positive items and a positive target.
    pub fn new(items: impl IntoIterator<Item = u64>, target: u64) -> Result<Self, Error> {
        let items: Vec<u64> = items.into_iter().collect();
        if target == 0 || items.contains(&0) {
            return Err(Error::invalid("subset sum takes a positive target and positive items, not 0"));
        }
        Ok(Self { items, target })
    }

    /// The items.
    pub fn items(&self) -> &[u64] {
        &self.items
    }

    /// The target.
    pub fn target(&self) -> u64 {
        self.target
    }

    /// Builds the two ratios for a question, with the least M that its theorem allows.
    pub fn reduce(&self, question: SubsetSumQuestion) -> Result<SubsetSumReduction, Error> {
        let (count, target) = (self.items.len(), i128::from(self.target));
        if question == SubsetSumQuestion::LocalMaximiser && count < 2 {
            return Err(Error::invalid("Theorem 6 leaves the last two items out, so it needs at least two"));
        }
        let total = self.total() + target;
        let (scale, constant, extra, bound) = match question {
            SubsetSumQuestion::Optimum | SubsetSumQuestion::LocalMaximiser => (1, -target, None, total),
            SubsetSumQuestion::Uniqueness => (1, -target, Some(target), total),
            SubsetSumQuestion::GlobalVerification => (2, 1, Some(-2 * target - 1), 3 * total),
        };
        let slopes: Vec<i128> = self.items.iter().map(|&item| scale * i128::from(item)).chain(extra).collect();
        let ratio = |sign: i128| {
            let terms = slopes.iter().map(|slope| sign * slope).enumerate().collect();
            let denominator = IntegerAffine { constant: bound + 1 + sign * constant, terms };
            let denominator = denominator.to_affine("the constant M with the items and the target")?;
            Ok::<_, Error>(Ratio::new(Affine::from_constant(-1.0), denominator))
        };
        let problem = Problem::builder(Sense::Maximize, slopes.len()).ratios([ratio(-1)?, ratio(1)?]).build()?;
        Ok(SubsetSumReduction { source: self.clone(), question, problem, big_m: (bound + 1) as f64 })
    }

    /// The single ratio `1 / (Σ s_i x_i − K)`, which meets condition (9) if and only if no subset sums to K.
    pub fn zero_denominator_problem(&self) -> Result<Problem, Error> {
        let terms = self.items.iter().map(|&item| item.into()).enumerate().collect();
        let miss = IntegerAffine { constant: -i128::from(self.target), terms }.to_affine("the items and the target")?;
        let builder = Problem::builder(Sense::Maximize, self.items.len()).denominator_rule(DenominatorRule::Nonzero);
        Ok(builder.ratio(Ratio::new(Affine::from_constant(1.0), miss)).build()?)
    }

    fn total(&self) -> i128 {
        self.items.iter().map(|&item| i128::from(item)).sum()
    }
}

/// A subset sum instance as two ratios.
///
/// A yes and a no differ by a relative 1/M², which a float solver soon cannot see. Take a yes from
/// [`decode`](Self::decode), which works in integers, and a no only from a solve that compares exactly.
#[derive(Clone, Debug)]
pub struct SubsetSumReduction {
    source: SubsetSum,
    question: SubsetSumQuestion,
    problem: Problem,
    big_m: f64,
}

impl SubsetSumReduction {
    /// The unconstrained problem of the theorem. It meets condition (8).
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The constant M. Where `t = 0`, the objective is −2/M.
    pub fn big_m(&self) -> f64 {
        self.big_m
    }

    /// The selection that the theorem asks about: the known optimum of (14), or the empty one for (15).
    pub fn given_point(&self) -> Option<Vec<usize>> {
        match self.question {
            SubsetSumQuestion::Uniqueness => Some(vec![self.source.items.len()]),
            SubsetSumQuestion::GlobalVerification => Some(Vec::new()),
            SubsetSumQuestion::Optimum | SubsetSumQuestion::LocalMaximiser => None,
        }
    }

    /// The problem restricted to the selections that can answer its question. An optimum that decodes is a yes.
    ///
    /// If it is infeasible the answer is no, and so it is if an exact optimum does not decode.
    pub fn witness_problem(&self) -> Result<Problem, Error> {
        let count = self.source.items.len();
        let unselected = |variable| Constraint::sparse([(variable, 1.0)]).at_most(0.0);
        let constraints = match self.question {
            SubsetSumQuestion::Optimum | SubsetSumQuestion::GlobalVerification => Vec::new(),
            SubsetSumQuestion::Uniqueness => vec![unselected(count)],
            SubsetSumQuestion::LocalMaximiser => {
                Error::check_size("the coefficients", count.saturating_mul(2 * count), MAX_COEFFICIENTS)?;
                let no_better_flip = (0..count).flat_map(|item| self.no_better_flip(item));
                no_better_flip.chain([unselected(count - 2), unselected(count - 1)]).collect()
            }
        };
        Ok(self.problem.to_builder().constraints(constraints).build()?)
    }

    /// Adding item i does not help if `t ≥ −⌊s_i/2⌋`, and removing it does not if `t ≤ ⌊s_i/2⌋`.
    /// Each row is lifted out of the way for the other value of `x_i`.
    fn no_better_flip(&self, item: usize) -> [Constraint; 2] {
        let SubsetSum { items, target } = &self.source;
        let (target, total, half) = (*target as f64, self.source.total() as f64, (items[item] / 2) as f64);
        let row = |lift: f64| {
            Constraint::dense(items.iter().enumerate().map(|(i, &s)| s as f64 + if i == item { lift } else { 0.0 }))
        };
        [row(target).at_least(target - half), row(total).at_most(target + half + total)]
    }

    /// The items, ascending and counted from 0, if the selection is a witness for yes. Checked in integers.
    pub fn decode(&self, selected: &[usize]) -> Option<Vec<usize>> {
        let SubsetSum { items, target } = &self.source;
        let mut chosen = vec![false; self.problem.variables()];
        for &variable in selected {
            *chosen.get_mut(variable)? = true;
        }
        let subset: Vec<usize> = (0..items.len()).filter(|&item| chosen[item]).collect();
        let miss = subset.iter().map(|&item| i128::from(items[item])).sum::<i128>() - i128::from(*target);
        let is_witness = if self.question == SubsetSumQuestion::LocalMaximiser {
            let flipped = |item: usize| miss + i128::from(items[item]) * if chosen[item] { -1 } else { 1 };
            chosen.ends_with(&[false, false]) && (0..items.len()).all(|item| miss.abs() <= flipped(item).abs())
        } else {
            miss == 0
        };
        is_witness.then_some(subset)
    }
}
