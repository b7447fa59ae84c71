//! A problem, laid out for fast moves.

use std::ops::RangeInclusive;
use std::sync::Arc;

use hyp_core::{Affine, Constraint, DenominatorRule, Problem, Ratio, Sense};
use hyp_simd::Arch;

use crate::builder::{RatiosBuilder, is_dense};
use crate::constraints::{Constraints, Limits};
use crate::profile::Profile;
use crate::ratios::{Matrix, Ratios};
use crate::sides::{Side, Sides};
use crate::sparse::Sparse;

/// Coefficients copied between two looks at the stop condition.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

/// The coefficients of a problem, in the layout that its density and range call for. Threads share one.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) variables: usize,
    pub(crate) cardinality: RangeInclusive<usize>,
    pub(crate) ratios: Ratios,
    pub(crate) constraints: Arc<Constraints>,
    pub(crate) sides: Arc<Sides>,
    pub(crate) arch: Arch,
}

impl Model {
    /// Copies the coefficients, in time linear in their number.
    pub fn new(problem: &Problem) -> Self {
        Self::new_until(problem, || false).expect("only a stop request abandons the copy")
    }

    /// Like [`new`](Self::new), but gives `None` as soon as `should_stop` returns true.
    pub fn new_until(problem: &Problem, should_stop: impl FnMut() -> bool) -> Option<Self> {
        Self::copy(problem, summed(problem).iter(), should_stop)
    }

    /// Like [`new_until`](Self::new_until), with only the listed ratios. Panics on an index out of range.
    pub fn of_ratios(problem: &Problem, ratios: &[usize], should_stop: impl FnMut() -> bool) -> Option<Self> {
        let all = summed(problem);
        Self::copy(problem, ratios.iter().map(|&ratio| &all[ratio]), should_stop)
    }

    fn copy<'p>(
        problem: &Problem,
        ratios: impl ExactSizeIterator<Item = &'p Ratio> + Clone,
        mut should_stop: impl FnMut() -> bool,
    ) -> Option<Self> {
        let (mut sides, mut cleared) = (Vec::new(), Vec::new());
        for constraint in problem.ratio_constraints() {
            // Under this rule, a denominator with signed coefficients gives no rows. They would let it be zero.
            match constraint.cleared(DenominatorRule::Nonzero) {
                Some(rows) => cleared.extend(rows),
                None => sides
                    .push(Side::new(problem, constraint.sum(), Sense::Maximize, &mut should_stop)?.limited(constraint)),
            }
        }
        for scenario in problem.scenarios() {
            sides.push(Side::new(problem, scenario, problem.sense(), &mut should_stop)?);
        }
        let mut work = 0;
        let mut should_stop = |entries: usize| {
            work += entries + 1;
            work >= WORK_BETWEEN_CHECKS && std::mem::take(&mut work) > 0 && should_stop()
        };
        Some(Self {
            variables: problem.variables(),
            cardinality: problem.cardinality(),
            ratios: copy_ratios(problem, ratios, &mut should_stop)?,
            constraints: Arc::new(copy_constraints(problem, &cleared, &mut should_stop)?),
            sides: Arc::new(Sides::new(sides, problem.variables())),
            arch: Arch::new(),
        })
    }

    /// The same ratios without their constants, as in the paper's greedy function (34), sharing the coefficients.
    ///
    /// There are no constraints and no scenarios, and a selection's penalty is its number of zero denominators.
    pub fn without_constants(&self) -> Self {
        let constants = vec![[0.0; 2]; self.ratios.constants.len()];
        let (rule, profile) = (DenominatorRule::Nonzero, Profile::CAUTIOUS);
        let ratios = Ratios { constants, rule, profile, ..self.ratios.clone() };
        let constraints = Arc::new(Constraints { matrix: Sparse::new(self.variables), limits: Vec::new() });
        Self {
            ratios,
            constraints,
            sides: Arc::new(Sides::new(Vec::new(), 0)),
            cardinality: self.cardinality(),
            ..*self
        }
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// How many variables may be selected. Scores take no account of it.
    pub fn cardinality(&self) -> RangeInclusive<usize> {
        self.cardinality.clone()
    }

    /// The number of constraints on ratios that are not among the linear ones.
    pub fn ratio_constraints(&self) -> usize {
        self.sides.limited
    }

    /// How many of those hold a variable, on average.
    pub fn limits_per_variable(&self) -> f64 {
        let held: usize = self.sides.list[..self.sides.limited].iter().map(|side| side.variables.len()).sum();
        held as f64 / self.variables as f64
    }

    /// The number of linear constraints. Limits on one ratio are multiplied out, and follow the problem's own.
    pub fn constraints(&self) -> usize {
        self.constraints.limits.len()
    }

    /// The nonzero `(variable, coefficient)` pairs of a constraint.
    pub fn constraint(&self, constraint: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + '_ {
        self.constraints.matrix.row(constraint)
    }

    /// The upper limit of a constraint, which may be infinite.
    pub fn upper_limit(&self, constraint: usize) -> f64 {
        self.constraints.limits[constraint].upper()
    }

    /// The number of entries that scoring all flips reads.
    pub fn size(&self) -> usize {
        self.variables
            + self.ratios.constants.len()
            + self.ratios.entries()
            + self.constraints.matrix.entries()
            + self.sides.size
    }

    /// The value with nothing selected.
    pub(crate) fn empty_value(&self) -> f64 {
        let constants = self.ratios.constants.iter().enumerate();
        constants.map(|(ratio, &[above, below])| self.ratios.term(ratio, above, below)[0]).sum()
    }

    /// Whether each variable occurs in few of the ratios.
    pub fn is_sparse(&self) -> bool {
        matches!(*self.ratios.matrix, Matrix::Sparse(_))
    }

    /// Visits the variables that share with `variable` a constraint, a limit, or a sparse model's ratio, of at most `longest`
    /// variables. One may be visited several times.
    pub fn for_each_neighbour(&self, variable: usize, longest: usize, mut visit: impl FnMut(usize)) {
        self.constraints.matrix.for_each_neighbour(variable, longest, &mut visit);
        if !self.sides.list.is_empty() {
            self.sides.places.for_each_neighbour(variable, longest, &mut visit);
        }
        if let Matrix::Sparse(sparse) = &*self.ratios.matrix {
            sparse.for_each_neighbour(variable, longest, &mut visit);
        }
    }
}

/// The ratios that the model adds up itself. Those of a worst case are in its sides.
fn summed(problem: &Problem) -> &[Ratio] {
    problem.ratios().unwrap_or_default()
}

fn copy_ratios<'p>(
    problem: &Problem,
    ratios: impl ExactSizeIterator<Item = &'p Ratio> + Clone,
    should_stop: &mut impl FnMut(usize) -> bool,
) -> Option<Ratios> {
    let (variables, count) = (problem.variables(), ratios.len());
    // Counting ends as soon as the layout is decided, which spares dense data half a pass.
    let mut nonzeros = 0;
    for ratio in ratios.clone() {
        nonzeros += count_nonzeros(ratio.numerator()).max(count_nonzeros(ratio.denominator()));
        if should_stop(stored(ratio)) {
            return None;
        } else if is_dense(variables, count, nonzeros) {
            break;
        }
    }
    let mut builder = RatiosBuilder::new(variables, count, nonzeros, Arch::new());
    for ratio in ratios {
        if should_stop(stored(ratio)) {
            return None;
        }
        let scale = overflow_scale(ratio);
        builder.push_scaled(ratio, [scale * problem.sense().sign() * ratio.weight(), scale]);
    }
    builder.finish(problem.denominator_rule(), should_stop)
}

fn count_nonzeros(affine: &Affine) -> usize {
    affine.as_dense().map_or_else(|| affine.terms().count(), |values| values.iter().filter(|&&v| v != 0.0).count())
}

/// The numbers that reading a ratio takes.
fn stored(ratio: &Ratio) -> usize {
    let length = |affine: &Affine| affine.as_dense().map_or_else(|| affine.terms().count(), <[f64]>::len);
    length(ratio.numerator()) + length(ratio.denominator())
}

/// A power of two for both sides of a ratio that keeps the weighted numerator within range.
fn overflow_scale(ratio: &Ratio) -> f64 {
    const LARGEST_EXPONENT: f64 = 1000.0;
    if ratio.weight().abs() <= 1e6 {
        return 1.0;
    }
    let numerator = ratio.numerator();
    let size = numerator.terms().fold(numerator.constant().abs(), |size, (_, a)| size + a.abs());
    (LARGEST_EXPONENT - size.log2() - ratio.weight().abs().log2()).min(0.0).floor().exp2()
}

fn copy_constraints(
    problem: &Problem,
    cleared: &[Constraint],
    should_stop: &mut impl FnMut(usize) -> bool,
) -> Option<Constraints> {
    let (mut matrix, mut limits) = (Sparse::new(problem.variables()), Vec::new());
    for (index, constraint) in problem.constraints().iter().chain(cleared).enumerate() {
        matrix.push_row(constraint.coefficients().terms());
        limits.push(Limits::of(constraint));
        if should_stop(matrix.row(index).len()) {
            return None;
        }
    }
    Some(Constraints { matrix: matrix.index_columns(should_stop)?, limits })
}
