//! Fixes the variables that always help or always hurt.
//!
//! Selecting a variable changes a ratio of value `r` by `(a − rb)/(D + b)`, so its sign is known if `a − rb` has one
//! sign over the ratio's whole range.

use hyp_core::{Monitor, Problem, RatioSum};

use crate::bounds::Ranges;
use crate::domain::{Domain, Empty, Residual};
use crate::model::Term;
use crate::rounding::precision;

/// Whether selecting a variable, and whether dropping it, can never harm a feasible selection.
#[derive(Clone, Copy)]
struct Harmless {
    selecting: bool,
    dropping: bool,
}

struct Verdicts {
    by_place: Vec<Harmless>,
    /// How many variables can still be fixed.
    open: usize,
}

impl Verdicts {
    fn restrict(&mut self, place: usize, selecting: bool, dropping: bool) {
        let harmless = &mut self.by_place[place];
        let was_open = harmless.selecting || harmless.dropping;
        *harmless = Harmless { selecting: harmless.selecting && selecting, dropping: harmless.dropping && dropping };
        self.open -= usize::from(was_open && !harmless.selecting && !harmless.dropping);
    }
}

pub(super) fn fix(monitor: &Monitor, root: &mut Domain) -> Result<(), Empty> {
    let problem = monitor.problem();
    let mut verdicts = allowed_by_constraints(problem, root);
    let (mut residual, mut ranges) = (Residual::default(), Ranges::default());
    // What harms none of the scenarios does not harm their worst.
    let sums = problem.objective().sums().iter();
    for (sum, (index, ratio)) in sums.flat_map(|sum| std::iter::repeat(sum).zip(sum.ratios().iter().enumerate())) {
        if verdicts.open == 0 || monitor.should_stop().is_some() {
            return Ok(());
        }
        let is_open = |(variable, _): (usize, f64)| {
            root.value(variable).is_none()
                && matches!(
                    verdicts.by_place[root.place(variable)],
                    Harmless { selecting: true, .. } | Harmless { dropping: true, .. }
                )
        };
        if ratio.numerator().terms().chain(ratio.denominator().terms()).any(is_open) {
            judge(problem, (sum, index), root, &mut residual, &mut ranges, &mut verdicts);
        }
    }
    let fixable =
        root.free().iter().zip(verdicts.by_place).filter(|(_, harmless)| harmless.selecting || harmless.dropping);
    let fixings: Vec<_> = fixable.map(|(&variable, harmless)| (variable, !harmless.dropping)).collect();
    fixings.into_iter().try_for_each(|(variable, value)| root.fix(variable, value))
}

fn allowed_by_constraints(problem: &Problem, root: &Domain) -> Verdicts {
    let (free, ones) = (root.free().len(), root.ones().len());
    let (selecting, dropping) = (ones + free <= *problem.cardinality().end(), ones >= *problem.cardinality().start());
    let mut verdicts = Verdicts {
        by_place: vec![Harmless { selecting, dropping }; free],
        open: if selecting || dropping { free } else { 0 },
    };
    for constraint in problem.constraints() {
        let (may_rise, may_fall) = (constraint.max().is_none(), constraint.min().is_none());
        for (variable, coefficient) in
            constraint.coefficients().terms().filter(|&(variable, _)| root.value(variable).is_none())
        {
            let (selecting, dropping) = if coefficient > 0.0 { (may_rise, may_fall) } else { (may_fall, may_rise) };
            verdicts.restrict(root.place(variable), selecting, dropping);
        }
    }
    let limited = problem.ratio_constraints().iter().flat_map(|constraint| constraint.ratios());
    for (variable, _) in limited.flat_map(|ratio| ratio.numerator().terms().chain(ratio.denominator().terms())) {
        if root.value(variable).is_none() {
            verdicts.restrict(root.place(variable), false, false);
        }
    }
    verdicts
}

fn judge(
    problem: &Problem,
    (sum, index): (&RatioSum, usize),
    root: &Domain,
    residual: &mut Residual,
    ranges: &mut Ranges,
    verdicts: &mut Verdicts,
) {
    let (ratio, mut term) = (&sum.ratios()[index], Term::new(problem, sum, index));
    term.multiply(if ratio.weight() == 0.0 { 0.0 } else { ratio.weight().signum() * problem.sense().sign() }, 1.0);
    residual.load(&term, root);
    ranges.limit_count(residual, root.free().len(), 0, usize::MAX);
    let (lower, upper) = ranges.of_denominator(&term, residual);
    let range = (lower > 0.0).then(|| ranges.of_ratio(residual, lower, upper));
    for entry in &residual.entries {
        // The range of `a − rb`, whose sign is that of the variable's effect.
        let (least, greatest) = match range {
            _ if entry.denominator == 0.0 && (term.is_positive || entry.numerator == 0.0) => {
                (entry.numerator, entry.numerator)
            }
            Some((low, high)) if low.is_finite() && high.is_finite() => {
                let (first, second) = (low * entry.denominator, high * entry.denominator);
                let margin = precision(0) * (entry.numerator.abs() + first.abs() + second.abs()) + f64::MIN_POSITIVE;
                (entry.numerator - first.max(second) - margin, entry.numerator - first.min(second) + margin)
            }
            _ => (-1.0, 1.0),
        };
        verdicts.restrict(entry.variable, least >= 0.0, greatest <= 0.0);
    }
}
