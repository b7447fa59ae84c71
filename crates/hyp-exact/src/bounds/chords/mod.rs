//! The bound for a few ratios with positive denominators, for all counts at once.
//!
//! Divide by the *mass* `K = κ + Σ x`, so that `n = N/K` and `d = D/K` are means, which change little with the count.
//! Take a ceiling `α` with `s = αd − n ≥ 0`. Over a range of `s`, the square root lies above its chord `c(s)`, so
//!
//! ```text
//! N/D = α − s/d ≤ α − c(s)²/d ≤ α − 2t·c(s) + t²d    for any t ≥ 0.
//! ```
//!
//! The middle term is concave in the means. The last one, summed over the ratios, is `λ + Φ(x)/K` with a linear `Φ`,
//! for any level `λ`. A selection that beats `λ` has `Φ > 0`, and so is worth at most `λ + Φ(x)/K⁻`.
//!
//! A chord loses at most `(√s⁺ − √s⁻)²/4d`, so halving its range divides the loss by four. The tree splits these ranges,
//! and its size grows with the number of ratios but hardly with that of the variables.

mod mixture;
mod shortfall;
mod table;

use std::sync::Arc;

use super::{Advice, Bound, Split};
use crate::bounder::Bounder;
use crate::domain::{Domain, Slab};
use crate::linear::Majorant;
use crate::model::Model;
use crate::rounding::precision;
use mixture::Mixture;
use shortfall::{Shortfall, Survey};
use table::{Base, Pair, Table};

struct Tuning {
    /// With more ratios, the cone's tree is the smaller.
    most_ratios: usize,
    /// Majorants per node.
    steps: usize,
    /// The steps end once less than this share of the node's gap is still in question.
    converged: f64,
    /// Ranges are split while the chords lose this share of the node's gap.
    loss_share: f64,
    /// A loss below this share of the ceilings is left to the variables. Where selections tie, every slab stays open.
    least_loss: f64,
    slabs_per_ratio: usize,
    /// A split lies this far from the middle of the range towards the relaxation's maximum.
    pull: f64,
}

const TUNING: Tuning = Tuning {
    most_ratios: 12,
    steps: 30,
    converged: 0.3,
    loss_share: 0.4,
    least_loss: 1e-6,
    slabs_per_ratio: 20,
    pull: 0.3,
};

pub(crate) struct Chords {
    table: Arc<Table>,
    base: Base,
    shortfalls: Vec<Shortfall>,
    survey: Survey,
    majorant: Majorant,
    /// The weights of `N` and `D` in `Φ`, and the sizes of what went into them.
    weights: Vec<(Pair, Pair)>,
}

impl Chords {
    pub fn suits(model: &Model) -> bool {
        Table::ratios_of(model) <= TUNING.most_ratios
    }

    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        Table::new(model, root).map(|table| Self::on(Arc::new(table)))
    }

    fn on(table: Arc<Table>) -> Self {
        let (base, survey, majorant) = Default::default();
        Self { table, base, shortfalls: Vec::new(), survey, majorant, weights: Vec::new() }
    }

    /// Makes the majorant that touches the relaxation at `point`, for selections worth more than the bounder's level.
    ///
    /// Each of its numbers is a sum of two products per ratio, whose factors took a few roundings each. So
    /// `precision(2m)` of the same sum over magnitudes covers it, and the smallest normal float covers all underflow.
    fn touch(&mut self, bounder: &Bounder<'_>, point: &[Pair]) {
        let scale = (1.0 / (self.base.mass + bounder.polytope.fewest as f64)).next_up();
        let rest = bounder.rest + bounder.model.slack;
        let (mut per_mass, mut per_mass_size) = (rest - bounder.level, rest.abs() + bounder.level.abs());
        self.weights.clear();
        for (shortfall, &at) in self.shortfalls.iter().zip(point) {
            let (tangent, ceiling) = (shortfall.tangent(at), shortfall.ceiling);
            // With the chord `c(s) = c₀ + c₁s` and `s = αd − n`, the bound is `α − 2tc₀ + 2tc₁n + (t² − 2tc₁α)d`.
            let (fall, above, square) =
                (2.0 * tangent * shortfall.start, 2.0 * tangent * shortfall.slope, tangent * tangent);
            (per_mass, per_mass_size) = (per_mass + ceiling - fall, per_mass_size + ceiling.abs() + fall);
            self.weights.push(((above, square - above * ceiling), (above, square + above * ceiling.abs())));
        }
        let margin = precision(2 * self.weights.len());
        let raised = |pairs: &[Pair], sizes: &[Pair], mass: f64| {
            let (mut sum, mut size) = (per_mass * mass, per_mass_size * mass);
            for ((pair, pair_size), (weight, weight_size)) in pairs.iter().zip(sizes).zip(&self.weights) {
                sum += weight.0 * pair.0 + weight.1 * pair.1;
                size += weight_size.0 * pair_size.0.abs() + weight_size.1 * pair_size.1.abs();
            }
            (sum + margin * size) * scale
        };
        let gain = |&variable: &usize| raised(self.table.row(variable), self.table.row(variable), 1.0);
        self.majorant.gains.clear();
        self.majorant.gains.extend(bounder.domain.free().iter().map(gain));
        let constant = raised(&self.base.pairs, &self.base.sizes, self.base.mass);
        self.majorant.constant = bounder.level + constant;
        self.majorant.error = precision(0) * (bounder.level.abs() + constant.abs()) + f64::MIN_POSITIVE;
    }

    /// Splits the range whose chord loses most, if the chords are what keeps the node open.
    fn split(&self, bounder: &Bounder<'_>, point: &[Pair], gap: f64) -> Option<Split> {
        let loss = |ratio: usize| self.shortfalls[ratio].loss(point[ratio]);
        let ratio = (0..point.len()).max_by(|&one, &other| loss(one).total_cmp(&loss(other)))?;
        let size: f64 = self.shortfalls.iter().map(|shortfall| shortfall.ceiling.abs()).sum();
        let is_worthwhile =
            (0..point.len()).map(loss).sum::<f64>() > (TUNING.loss_share * gap).max(TUNING.least_loss * size);
        // Past this depth, deciding every variable would be quicker.
        let has_room =
            bounder.domain.slabs.len() < bounder.domain.free().len().min(TUNING.slabs_per_ratio * point.len());
        let (shortfall, offset) = (&self.shortfalls[ratio], self.table.offset);
        let (Shortfall { ceiling, range: (least, greatest), .. }, here) = (*shortfall, shortfall.at(point[ratio]));
        let centre = 0.5 * (least.sqrt() + greatest.sqrt());
        let middle = (centre + TUNING.pull * (here.max(0.0).sqrt() - centre)).powi(2);
        let mut halves =
            [(least, middle), (middle, greatest)].map(|range| Slab::MeanShortfall { ratio, ceiling, offset, range });
        if here > middle {
            halves.reverse();
        }
        (is_worthwhile && has_room && least < middle && middle < greatest).then_some(Split::Slabs(halves))
    }
}

impl Bound for Chords {
    type State = Mixture;

    fn work_per_pair(&self) -> f64 {
        10.0
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, mixture: &mut Mixture) -> Advice {
        self.base.load(&self.table, bounder.domain);
        mixture.resume(&self.table, &self.base, bounder.domain);
        self.shortfalls.clear();
        for (ratio, &at) in mixture.point.iter().enumerate() {
            let Some(shortfall) = self.survey.shortfall(&self.table, &self.base, bounder, ratio, at) else {
                return Advice::default();
            };
            self.shortfalls.push(shortfall);
        }
        let (constant, cutoff) = (bounder.rest, bounder.proof.cutoff());
        let (mut gap, mut highest) = (f64::INFINITY, f64::INFINITY);
        for step in 0..TUNING.steps {
            let reached = constant + mixture.improve(&self.shortfalls);
            bounder.level = if cutoff.is_finite() { bounder.level_of_ties() } else { reached };
            self.touch(bounder, &mixture.point);
            let wants_more = bounder.assess(&self.majorant);
            let vertex = mixture.add_vertex(&self.table, &self.base, bounder);
            if constant + vertex.value() > bounder.floor() {
                vertex.selection(bounder.domain).into_iter().for_each(|selected| bounder.pool.offer(&selected));
            }
            if !wants_more {
                return Advice::at(mixture.shares(bounder.domain));
            }
            let least_mass = self.base.mass + bounder.polytope.fewest as f64;
            // The bound as it would be if it were divided by the maximiser's own mass.
            highest = bounder.level + (bounder.proof.last() - bounder.level) * least_mass / vertex.mass;
            gap = gap.min(highest - cutoff);
            if step > 0 && highest - reached < TUNING.converged * (highest - cutoff) {
                break;
            }
        }
        // Dividing by the least mass overstates the bound, unless the level is near it.
        if bounder.domain.slabs.len() < mixture.point.len() && bounder.polytope.fewest < bounder.polytope.most {
            bounder.level = highest;
            self.touch(bounder, &mixture.point);
            bounder.assess(&self.majorant);
        }
        Advice { split: self.split(bounder, &mixture.point, gap), ..Advice::at(mixture.shares(bounder.domain)) }
    }

    fn fork(&self) -> Self {
        Self::on(Arc::clone(&self.table))
    }
}
