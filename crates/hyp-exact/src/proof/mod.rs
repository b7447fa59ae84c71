//! The one place where multipliers become a bound, and where a node or a variable's value is discarded.
//!
//! A proof trusts the majorants and cuts that it is given, and nothing else: prices and weights may be anything.
//! In tests, an [`Audit`] checks those too, and every step here, against all feasible selections in rationals.

#[cfg(test)]
mod audit;
mod lagrangian;
mod regions;
mod zero;

use std::ops::Range;

use hyp_structure::Row;

use crate::domain::{Domain, Empty};
use crate::linear::{Cut, Majorant, Polytope};
use crate::model::Model;
use crate::pool::Pool;
use crate::rounding::{Sum, precision};
#[cfg(test)]
pub(crate) use audit::Audit;
pub(crate) use lagrangian::Lagrangian;
pub(crate) use regions::{Region, discard_offered, discard_region};

/// A node, loaded for bounding.
#[derive(Clone, Copy)]
pub(crate) struct Subproblem<'a> {
    pub model: &'a Model,
    pub domain: &'a Domain,
    pub polytope: &'a Polytope,
    pub pool: &'a Pool<'a>,
}

/// What is proved about a node.
pub(crate) struct Findings {
    pub bound: f64,
    pub cutoff: f64,
    /// For each free variable, the value that it must have to beat the cutoff.
    pub fixings: Vec<Option<bool>>,
    pub fixed_count: usize,
}

pub(crate) struct Proof<'a> {
    node: Subproblem<'a>,
    lagrangian: &'a mut Lagrangian,
    findings: Findings,
    last: f64,
    /// A bound on the selections that break what is fixed.
    highest_excluded: f64,
}

impl<'a> Proof<'a> {
    pub fn new(node: Subproblem<'a>, lagrangian: &'a mut Lagrangian) -> Self {
        let (cutoff, fixings) = (node.pool.cutoff(), vec![None; node.polytope.variables]);
        let findings = Findings { bound: f64::INFINITY, cutoff, fixings, fixed_count: 0 };
        Self { node, lagrangian, findings, last: f64::INFINITY, highest_excluded: f64::NEG_INFINITY }
    }

    pub fn node(&self) -> Subproblem<'a> {
        self.node
    }

    /// The least bound so far.
    pub fn bound(&self) -> f64 {
        self.findings.bound
    }

    /// The maximum of the last majorant.
    pub fn last(&self) -> f64 {
        self.last
    }

    pub fn cutoff(&self) -> f64 {
        self.findings.cutoff
    }

    pub fn is_closed(&self) -> bool {
        self.bound() <= self.cutoff()
    }

    pub fn is_fixed(&self, place: usize) -> bool {
        self.findings.fixings[place].is_some()
    }

    pub fn fixed_count(&self) -> usize {
        self.findings.fixed_count
    }

    /// The free variables that maximise the last majorant, once the rows are priced.
    pub fn taken(&self) -> impl Iterator<Item = usize> {
        self.lagrangian.taken()
    }

    pub fn into_findings(self) -> Findings {
        self.findings
    }

    /// Bounds the node by a majorant that holds for its selections worth more than `level`.
    pub fn establish(&mut self, majorant: &Majorant, level: f64, prices: impl Iterator<Item = (usize, f64)>) {
        #[cfg(test)]
        self.node.pool.audit.iter().for_each(|audit| audit.check_majorant(self.node, majorant, level));
        self.last = self.lagrangian.maximise(self.node.polytope, majorant, prices);
        self.findings.bound = self.bound().min(self.last.max(level));
        if !self.is_closed() && level <= self.cutoff() && self.last.is_finite() {
            self.fix_by_reduced_costs(level);
        }
    }

    /// Farkas: no selection is left if some prices bound the function 0 below zero.
    pub fn refute(&mut self, prices: impl Iterator<Item = (usize, f64)>) {
        let zero = Majorant { gains: vec![0.0; self.node.polytope.variables], ..Majorant::default() };
        if self.lagrangian.maximise(self.node.polytope, &zero, prices) < 0.0 {
            self.declare_empty();
        }
    }

    /// For a bound that has found a ratio with no feasible value.
    pub fn declare_empty(&mut self) {
        self.findings.bound = f64::NEG_INFINITY;
    }

    /// Takes note of a cut on the sum of `terms`, which later mixtures will rest on.
    #[cfg_attr(not(test), expect(unused_variables, reason = "only the audit reads them"))]
    pub fn admit(&self, cut: &Cut, terms: Range<usize>) {
        #[cfg(test)]
        self.node.pool.audit.iter().for_each(|audit| audit.check_cut(self.node, cut, terms.clone()));
    }

    /// The row that keeps a cut on a side from falling below zero or, for a sum of the objective, below a `level` that is
    /// within the cutoff. That discards the selections worth less.
    pub fn require(&self, Cut { constant, mut gains, .. }: Cut, level: Option<f64>) -> Row {
        level.into_iter().for_each(|level| self.node.pool.note_discarded(level));
        gains.retain(|&(_, gain)| gain != 0.0);
        gains.sort_unstable_by_key(|&(variable, _)| variable);
        let least = (level.unwrap_or(0.0) - constant).next_down();
        #[cfg(test)]
        self.node.pool.audit.iter().for_each(|audit| audit.check_requirement(self.node, &gains, least, level));
        Row::new(gains, least, f64::INFINITY)
    }

    /// The linear part plus a mixture of each part's cuts. Weights are clipped at zero and scaled to sum to 1, and a
    /// part with none takes its newest cut.
    ///
    /// With `k` cuts, the scaled weights are within `kε/2` of ones that sum to 1 exactly, and each number goes through
    /// one product and `k` additions. So raising it by `precision(k)` of itself covers all its rounding.
    pub fn mix<'c>(
        &self,
        linear: &Majorant,
        parts: usize,
        cuts: impl Iterator<Item = (&'c Cut, f64)> + Clone,
    ) -> Majorant {
        let clipped = |weight: f64| if weight.is_normal() { weight.max(0.0) } else { 0.0 };
        let (mut totals, mut newest) = (vec![0.0; parts], vec![None; parts]);
        for (cut, weight) in cuts.clone() {
            totals[cut.part] += clipped(weight);
            newest[cut.part] = Some(cut);
        }
        let weighted = cuts.map(|(cut, weight)| (cut, clipped(weight) / totals[cut.part]));
        let mut mixed: Vec<(&Cut, f64)> = weighted.filter(|&(_, weight)| weight > 0.0).collect();
        mixed.extend(newest.iter().flatten().filter(|cut| totals[cut.part] == 0.0).map(|&cut| (cut, 1.0)));

        let (mut majorant, mut constant, margin) =
            (linear.clone(), Sum::of(linear.constant), precision(2 * mixed.len()));
        let raised = |value: f64| value + margin * value.abs();
        majorant.gains.iter_mut().for_each(|gain| *gain = raised(*gain));
        for (cut, weight) in mixed {
            constant.add(raised(weight * cut.constant));
            for &(variable, gain) in &cut.gains {
                match self.node.domain.value(variable) {
                    None => majorant.gains[self.node.domain.place(variable)] += raised(weight * gain),
                    Some(true) => constant.add(raised(weight * gain)),
                    Some(false) => {}
                }
            }
        }
        let is_complete = newest.iter().all(Option::is_some) && totals.iter().all(|total| total.is_finite());
        majorant.constant = constant.value();
        majorant.error += if is_complete { precision(0) * constant.size } else { f64::INFINITY };
        majorant
    }

    /// Reduced-cost fixing.
    fn fix_by_reduced_costs(&mut self, level: f64) {
        let findings = &mut self.findings;
        for (place, regret) in self.lagrangian.regrets() {
            // Reversing one decision lowers the maximum by its regret. If that is below the cutoff, the decision stands.
            let (reversed, value) = ((self.last - regret.abs()).max(level), regret > 0.0);
            if reversed <= findings.cutoff && findings.fixings[place] != Some(value) {
                #[cfg(test)]
                self.node.pool.audit.iter().for_each(|audit| audit.check_fixing(self.node, place, value, reversed));
                self.highest_excluded = self.highest_excluded.max(reversed);
                if findings.fixings[place].replace(value).is_some() {
                    // Neither value of this variable beats the cutoff.
                    findings.bound = findings.bound.min(self.highest_excluded);
                }
                findings.fixed_count += 1;
            }
        }
        self.node.pool.note_discarded(self.highest_excluded);
    }
}

/// Discards selections with this bound if it is low enough, and says so. Only the audit asks for their `domain`.
#[cfg_attr(not(test), expect(unused_variables, reason = "only the audit reads them"))]
pub(crate) fn discard(pool: &Pool<'_>, model: &Model, bound: f64, domain: impl FnOnce() -> Option<Domain>) -> bool {
    let is_low = bound <= pool.cutoff();
    if is_low {
        pool.note_discarded(bound);
        #[cfg(test)]
        if let Some((audit, domain)) = pool.audit.as_ref().and_then(|audit| Some((audit, domain()?))) {
            audit.check_bound(model, &domain, bound);
        }
    }
    is_low
}

/// Discards a node all of whose selections have been offered or discarded one by one. It returns `true`.
#[cfg_attr(not(test), expect(unused_variables, reason = "only the audit reads it"))]
pub(crate) fn discard_enumerated(node: Subproblem<'_>) -> bool {
    #[cfg(test)]
    if let Some(audit) = &node.pool.audit {
        audit.check_offered(node.model, node.domain, node.pool.cutoff().max(node.pool.floor()));
    }
    true
}

/// Discards a node that can at best tie with an incumbent of zero, where a relative gap leaves no room for rounding.
pub(crate) fn discard_by_signs(pool: &Pool<'_>, model: &Model, domain: &Domain) -> bool {
    pool.floor() == 0.0
        && zero::is_never_positive(pool.monitor().problem(), domain)
        && discard(pool, model, 0.0, || Some(domain.clone()))
}

/// Fixes what the rows and dominance imply.
#[cfg_attr(not(test), expect(unused_variables, reason = "only the audit reads it"))]
pub(crate) fn propagate(pool: &Pool<'_>, model: &Model, domain: &mut Domain) -> Result<(), Empty> {
    #[cfg(test)]
    pool.audit.iter().for_each(|audit| audit.check_propagation(model, domain));
    domain.propagate(model)
}

pub(crate) fn apply_fixings(domain: &mut Domain, fixings: &[Option<bool>]) -> Result<(), Empty> {
    let mut fixings = fixings.iter().enumerate().filter_map(|(place, value)| Some((place, (*value)?)));
    fixings.try_for_each(|(place, value)| domain.fix(domain.free()[place], value))
}
