//! A ratio that depends on one load once a group has chosen its option, as a queue's length does on the server's speed.
//!
//! Outside the group, each numerator coefficient is `ρ` times its denominator's, and the *load* `u` is their part of
//! `D`. Under option `k` the ratio is then `f_k = ρ + c_k/D` with `D = D_k + u`. For any slope `σ`,
//!
//! ```text
//! N/D ≤ σu + Σ_k y_k g_k,   g_k = max { f_k − σu : D within the limits of option k }.
//! ```
//!
//! Together these cuts give the convex hull of the options' curves, as in Frangioni and Gentile, "Perspective cuts
//! for a class of convex 0-1 mixed integer programs" (2006).

use super::relaxation::{Groups, Plane, Relaxation, Target};
use crate::bounder::Bounder;
use crate::bounds::Ranges;
use crate::domain::{Domain, Residual};
use crate::model::{Entry, Model, Term};
use crate::rounding::precision;

/// How far from proportional a numerator may be. What it is off by goes into `c_k`.
const PROPORTIONALITY: f64 = 1e-14;

/// No tangent is taken where `D` is below this share of its greatest value. It would be too steep for the master.
const STEEPEST: f64 = 3e-3;

const BISECTIONS: usize = 32;

#[derive(Clone)]
pub(super) struct Choice {
    term: usize,
    group: usize,
    /// `ρ`.
    limit: f64,
    /// Limits on `D` under each option of the group and, last, under none.
    spans: Vec<(Option<usize>, (f64, f64))>,
    residual: Residual,
    loads: Vec<Entry>,
    curves: Vec<Curve>,
}

/// One option at a node.
#[derive(Clone, Copy)]
struct Curve {
    place: Option<usize>,
    /// `c_k`, rounded up.
    scale: f64,
    /// `D_k`, and the size of its terms.
    base: (f64, f64),
    /// Limits on `D`. They cross if the option is not feasible.
    span: (f64, f64),
}

impl Choice {
    /// `groups` gives each variable's group. Each option is tried on a copy of the root if `probes` says so.
    pub fn recognise(
        model: &Model,
        root: &Domain,
        index: usize,
        groups: &[Option<usize>],
        probes: bool,
    ) -> Option<Self> {
        let term = model.terms.get(index).filter(|term| term.is_positive)?;
        // Of two entries in different groups, one is part of the load.
        let first = term.entries.iter().next()?;
        let second = term.entries.iter().find(|entry| groups[entry.variable] != groups[first.variable])?;
        let (group, limit) = [first, second].into_iter().find_map(|entry| {
            let limit = Some(entry.numerator / entry.denominator).filter(|limit| limit.is_finite())?;
            let is_off = |entry: &Entry| {
                (entry.numerator - limit * entry.denominator).abs() > PROPORTIONALITY * entry.numerator.abs()
            };
            let mut others = term.entries.iter().filter(is_off).map(|entry| groups[entry.variable]);
            let group = others.next()??;
            others.all(|other| other == Some(group)).then_some((group, limit))
        })?;
        let options = &model.structure.groups[group].options;
        let span = |option| if probes { span_under(model, root, term, options, option) } else { (0.0, f64::MAX) };
        let spans = options.iter().copied().map(Some).chain([None]).map(|option| (option, span(option))).collect();
        Some(Self {
            term: index,
            group,
            limit,
            spans,
            residual: Residual::default(),
            loads: Vec::new(),
            curves: Vec::new(),
        })
    }

    /// The slope at which the options' best loads average to the target's.
    fn best_slope(&self, target: &Target) -> f64 {
        let load: f64 = self.loads.iter().map(|entry| entry.denominator * target.point[entry.variable]).sum();
        let rest =
            1.0 - self.curves.iter().filter_map(|curve| curve.place).map(|place| target.point[place]).sum::<f64>();
        let curves = || self.curves.iter().filter(|curve| curve.is_feasible());
        let mean_load = |slope: f64| {
            let share = |curve: &Curve| curve.place.map_or(rest.max(0.0), |place| target.point[place]);
            curves().map(|curve| share(curve) * (curve.best_denominator(slope) - curve.base.0)).sum::<f64>()
        };
        // Steepness is `|c|/D²`, so the search runs over `√|σ|`.
        let reach = curves()
            .map(|curve| curve.scale.abs().sqrt() / curve.span.0.max(STEEPEST * curve.span.1))
            .fold(0.0, f64::max);
        // The best loads fall as the slope rises, so bisection finds the one that fits the target.
        let (mut low, mut high) = (-reach, reach);
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (low + high);
            *(if mean_load(middle * middle.abs()) > load + 1e-12 { &mut low } else { &mut high }) = middle;
        }
        high * high.abs()
    }
}

/// Limits on the term's denominator, from what the rows imply once `option` alone is selected in its group.
fn span_under(model: &Model, root: &Domain, term: &Term, options: &[usize], option: Option<usize>) -> (f64, f64) {
    let mut domain = root.clone();
    let fixed = options.iter().try_for_each(|&variable| domain.fix(variable, Some(variable) == option));
    if fixed.and_then(|()| domain.propagate(model)).is_err() {
        return (f64::MAX, 0.0);
    }
    let (mut residual, mut ranges, (fewest, most)) = (Residual::default(), Ranges::default(), domain.count_range());
    residual.load(term, &domain);
    ranges.limit_count(&residual, domain.free().len(), fewest, most);
    ranges.of_denominator(term, &residual)
}

impl Curve {
    fn is_feasible(&self) -> bool {
        self.span.0 <= self.span.1
    }

    /// Where `c/D − σD` is greatest. It is concave for `c < 0`, and otherwise convex.
    fn best_denominator(&self, slope: f64) -> f64 {
        let (lower, upper) = self.span;
        match self.scale < 0.0 {
            true if slope > 0.0 => ((-self.scale).sqrt() / slope.sqrt()).max(lower).min(upper),
            false if self.scale / lower - slope * lower > self.scale / upper - slope * upper => lower,
            _ => upper,
        }
    }

    /// `g_k − ρ`, rounded up. A rounded maximiser is off by ε, which changes the value by ε² of its terms. A convex
    /// curve is tried at both ends, since rounding may prefer the wrong one.
    fn greatest(&self, slope: f64) -> f64 {
        let at = |denominator: f64| {
            let size = (self.scale / denominator).abs() + slope.abs() * (denominator + self.base.1);
            self.scale / denominator - slope * (denominator - self.base.0) + precision(0) * size
        };
        if self.scale < 0.0 { at(self.best_denominator(slope)) } else { at(self.span.0).max(at(self.span.1)) }
    }
}

impl Relaxation for Choice {
    fn prepare(&mut self, bounder: &Bounder<'_>, groups: &Groups) -> bool {
        let (term, domain) = (&bounder.model.terms[self.term], bounder.domain);
        self.residual.load(term, domain);
        let (options, loads): (Vec<Entry>, _) =
            self.residual.entries.iter().partition(|entry| groups.by_place[entry.variable] == Some(self.group));
        self.loads = loads;
        // `c` is `N − ρD`, in which the loads cancel but for their misfit.
        let (mut above, mut down, mut up) = (self.residual.numerator, 0.0, 0.0);
        for entry in &self.loads {
            // The fused product rounds once, so a coefficient that fits adds next to nothing.
            above.add((-self.limit).mul_add(entry.denominator, entry.numerator).max(0.0));
            (down, up) = (down + entry.denominator.min(0.0), up + entry.denominator.max(0.0));
        }
        let curve = |entry: Option<&Entry>| {
            let (mut above, mut below) = (above, self.residual.denominator);
            entry.iter().for_each(|entry| (above.add(entry.numerator), below.add(entry.denominator)).0);
            // With no entry of its own, the option is one that is fixed, one that the ratio lacks, or none.
            let fits = |option: Option<usize>| match (entry, option) {
                (Some(entry), _) => option == Some(domain.free()[entry.variable]),
                (None, Some(option)) => domain
                    .value(option)
                    .unwrap_or_else(|| options.iter().all(|own| own.variable != domain.place(option))),
                (None, None) => true,
            };
            let spans = self.spans.iter().filter(|(option, _)| fits(*option));
            let (lower, upper) =
                spans.fold((f64::MAX, 0.0f64), |(lower, upper), (_, span)| (lower.min(span.0), upper.max(span.1)));
            let margin = precision(self.loads.len()) * (below.size + up - down);
            let size = above.size + self.limit.abs() * below.size;
            Curve {
                place: entry.map(|entry| entry.variable),
                scale: above.value() - self.limit * below.value() + precision(0) * size,
                base: (below.value(), below.size),
                span: (
                    (below.value() + down - margin).max(lower).max(term.least),
                    (below.value() + up + margin).min(upper),
                ),
            }
        };
        let none = (!groups.needs_one_of(self.group, options.len())).then_some(None);
        self.curves = options.iter().map(Some).chain(none).map(curve).collect();
        self.curves.iter().any(Curve::is_feasible)
    }

    fn add_cut(&mut self, target: &Target, plane: &mut Plane) {
        let slope = self.best_slope(target);
        for entry in &self.loads {
            plane.add_gain(entry.variable, slope * entry.denominator, (slope * entry.denominator).abs());
        }
        // An option that is not feasible may have any value.
        let values = self.curves.iter().filter(|curve| curve.is_feasible()).map(|curve| curve.greatest(slope));
        let least = values.fold(f64::INFINITY, f64::min);
        let value = |curve: &Curve| if curve.is_feasible() { curve.greatest(slope) } else { least - least.abs() };
        let idle = self.curves.iter().find(|curve| curve.place.is_none()).map_or(0.0, value);
        for (place, own) in self.curves.iter().filter_map(|curve| Some((curve.place?, value(curve)))) {
            plane.add_gain(place, own - idle, own.abs() + idle.abs());
        }
        plane.add_constant(self.limit + idle, self.limit.abs() + idle.abs());
    }

    fn fork(&self) -> Box<dyn Relaxation> {
        Box::new(self.clone())
    }
}
