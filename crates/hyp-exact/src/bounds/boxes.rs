//! The bound that every problem has: a box around each ratio.
//!
//! With `r ∈ [r⁻, r⁺]` and `D ∈ [D⁻, D⁺]`, `D⁻ > 0`, both `r⁻ + (N − r⁻D)/D⁻` and `r⁺ + (N − r⁺D)/D⁺` lie above the
//! ratio. The multiplier of each ratio mixes the two. A wide box gives a poor bound, so a few wide ones are split.

use std::ops::Range;

use super::subgradient::{Descent, Patience};
use super::{Advice, Bound, Ranges, Split};
use crate::bounder::Bounder;
use crate::domain::{Residual, Slab};
use crate::linear::Majorant;
use crate::model::Term;
use crate::rounding::precision;

const PATIENCE: Patience = Patience { window: 6, progress: 0.2 };

/// A box is wide if its denominator can grow by more than this factor.
const WIDE: f64 = 2.0;

/// Splitting multiplies the boxes to search, so with more wide ratios than this, variables are the better choice.
const MAX_SPLIT_RATIOS: usize = 3;

pub(crate) struct Boxes {
    /// Among the model's terms and strays.
    terms: Range<usize>,
    boxes: Vec<RatioBox>,
    ranges: Ranges,
}

#[derive(Clone, Default)]
struct RatioBox {
    /// Turned so that its denominator is positive, once the sign is known.
    residual: Residual,
    /// The range of the term's own denominator.
    span: (f64, f64),
    sizes: (f64, f64),
    /// `(r⁻, D⁻)` and `(r⁺, D⁺)`. While the sign is open, both are a constant with an infinite denominator.
    corners: [(f64, f64); 2],
}

impl Bound for Boxes {
    /// The share of each ratio's lower corner.
    type State = Vec<f64>;

    fn work_per_pair(&self) -> f64 {
        12.0
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, mixes: &mut Vec<f64>) -> Advice {
        if !self.fit(bounder) {
            return Advice::default();
        }
        self.raise_lower_corners(bounder);
        mixes.resize(self.boxes.len(), 0.0);
        let mut descent = Descent::new(PATIENCE, bounder);
        let mut slopes = vec![0.0; mixes.len()];
        loop {
            let mut majorant = bounder.linear.clone();
            let mut size = 0.0;
            for (ratio, &mix) in self.boxes.iter().zip(mixes.iter()) {
                size += ratio.add_plane(mix, &mut majorant);
            }
            majorant.error += precision(self.boxes.len()) * size;
            let goes_on = bounder.assess(&majorant);
            descent.record(bounder);
            if !goes_on {
                break;
            }
            let mut squared_length = 0.0;
            for ((ratio, &mix), slope) in self.boxes.iter().zip(mixes.iter()).zip(&mut slopes) {
                // The bound falls as the mix moves towards the plane that is lower at the vertex.
                let difference = ratio.plane_difference(&bounder.vertex);
                let can_move = if difference > 0.0 { mix > 0.0 } else { mix < 1.0 };
                *slope = if can_move && difference.is_finite() { difference / ratio.width() } else { 0.0 };
                squared_length += *slope * *slope * ratio.width().min(f64::MAX);
            }
            let Some(step) = descent.step(bounder, squared_length) else { break };
            mixes.iter_mut().zip(&slopes).for_each(|(mix, slope)| *mix = (*mix - step * slope).clamp(0.0, 1.0));
        }
        if bounder.proof.is_closed() { Advice::default() } else { self.advise(bounder, descent.average) }
    }

    fn fork(&self) -> Self {
        Self::over(self.terms.clone())
    }
}

impl Boxes {
    pub fn over(terms: Range<usize>) -> Self {
        Self { boxes: vec![RatioBox::default(); terms.len()], terms, ranges: Ranges::default() }
    }

    /// For strays: adds each one's upper plane to the node's linear part. Says whether there is anything left to bound.
    pub fn add_to_linear(&mut self, bounder: &mut Bounder<'_>) -> bool {
        if !self.fit(bounder) {
            return false;
        }
        // The leader adds to the same numbers once for each of its own terms.
        let margin = precision(self.terms.end);
        for ratio in &self.boxes {
            bounder.linear.error += margin * ratio.add_plane(0.0, &mut bounder.linear);
            bounder.rest = (bounder.rest + ratio.corners[1].0).next_up();
        }
        true
    }

    /// About how far the planes may lie above their ratios.
    pub fn loss(&self) -> f64 {
        let loss = |own: &RatioBox| match (own.corners, own.width()) {
            ([_, (size, _)], f64::INFINITY) => 2.0 * size,
            ([(least, _), (greatest, _)], width) => (greatest - least) * (1.0 - 1.0 / width),
        };
        self.boxes.iter().map(loss).sum()
    }

    /// Says whether there is anything left to bound.
    fn fit(&mut self, bounder: &mut Bounder<'_>) -> bool {
        for (index, ratio) in self.terms.clone().zip(&mut self.boxes) {
            let term = bounder.model.term(index);
            ratio.residual.load(term, bounder.domain);
            let (lower, upper) = self.ranges.of_feasible_denominator(bounder, index, &ratio.residual);
            if lower > upper {
                bounder.proof.declare_empty();
                return false;
            }
            ratio.fit(term, (lower, upper), &mut self.ranges);
            if bounder.must_stop() {
                return false;
            }
        }
        true
    }

    /// To beat the incumbent, each ratio must make up what the others cannot.
    fn raise_lower_corners(&mut self, bounder: &mut Bounder<'_>) {
        let linear = &bounder.linear;
        let ceilings = self.boxes.iter().map(|ratio| ratio.corners[1].0);
        let parts =
            ceilings.chain(linear.gains.iter().map(|gain| gain.max(0.0))).chain([linear.constant, linear.error]);
        let level = bounder.floor().min(bounder.proof.cutoff());
        let (total, size) = parts.fold((0.0, level.abs()), |(total, size), part| (total + part, size + part.abs()));
        // With all others at their greatest, one ratio can fall by this much and still reach the level.
        let room = total - level + precision(self.boxes.len() + linear.gains.len()) * size;
        if room.is_finite() {
            bounder.level = level;
            for ratio in self.boxes.iter_mut().filter(|ratio| ratio.width().is_finite()) {
                ratio.corners[0].0 = ratio.corners[0].0.max(ratio.corners[1].0 - room.max(0.0));
            }
        }
    }

    pub fn advise(&self, bounder: &Bounder<'_>, point: Vec<f64>) -> Advice {
        let wide: Vec<usize> = (0..self.boxes.len()).filter(|&index| self.boxes[index].width() > WIDE).collect();
        let term = |index: usize| bounder.model.term(self.terms.start + index);
        let is_signed = |index: &usize| term(*index).denominators().any(|value| value < 0.0);
        let halves =
            |&index: &usize| Some((index, halves(self.terms.start + index, term(index), self.boxes[index].span)?));
        let splittable = wide.iter().filter(|_| wide.len() <= MAX_SPLIT_RATIOS).filter_map(halves);
        let spread = |index: usize| self.boxes[index].corners[1].0.abs() * self.boxes[index].width().min(1e30);
        let widest = splittable.max_by(|first, second| spread(first.0).total_cmp(&spread(second.0)));
        let split = widest.map(|(_, halves)| Split::Slabs(halves));

        let mut urgency = vec![0.0; bounder.polytope.variables];
        for ratio in &self.boxes {
            let scale = ratio.span.1 - ratio.span.0 + f64::MIN_POSITIVE;
            ratio.residual.entries.iter().for_each(|entry| urgency[entry.variable] += entry.denominator.abs() / scale);
        }
        urgency.iter_mut().zip(&point).for_each(|(urgency, x)| *urgency = (*urgency + 1e-9) * (0.05 + x * (1.0 - x)));
        Advice { point, urgency, split, is_loose: wide.iter().any(is_signed), spans_counts: false }
    }
}

impl RatioBox {
    fn fit(&mut self, term: &Term, span: (f64, f64), ranges: &mut Ranges) {
        self.span = span;
        self.sizes = self.residual.sizes();
        if span.0 < 0.0 && span.1 > 0.0 {
            self.corners = [(ranges.greatest_size(&self.residual) / term.least, f64::INFINITY); 2];
            return;
        }
        let (lower, upper) = if span.1 < 0.0 {
            self.residual.negate();
            (-span.1, -span.0)
        } else {
            span
        };
        let (least, greatest) = ranges.of_ratio(&self.residual, lower, upper);
        self.corners = [(least, lower), (greatest, upper)];
    }

    /// `D⁺/D⁻`, infinite while the sign is open.
    fn width(&self) -> f64 {
        let [(_, lower), (_, upper)] = self.corners;
        if lower.is_finite() { upper / lower } else { f64::INFINITY }
    }

    /// Adds the mixture of the two planes, and returns the magnitude of what went into it.
    fn add_plane(&self, mix: f64, majorant: &mut Majorant) -> f64 {
        let (mut constant, mut per_numerator, mut per_denominator, mut size) = (0.0, 0.0, 0.0, 0.0);
        for ((ratio, denominator), share) in
            self.corners.into_iter().zip([mix, 1.0 - mix]).filter(|(_, share)| *share > 0.0)
        {
            // Each corner gives the plane `r + (N − rD)/D_corner`.
            constant += share * ratio;
            per_numerator += share / denominator;
            per_denominator -= share * (ratio / denominator);
            size += share * (ratio.abs() + (self.sizes.0 + ratio.abs() * self.sizes.1) / denominator);
        }
        let residual = &self.residual;
        majorant.constant +=
            constant + per_numerator * residual.numerator.value() + per_denominator * residual.denominator.value();
        for entry in &residual.entries {
            majorant.gains[entry.variable] += per_numerator * entry.numerator + per_denominator * entry.denominator;
        }
        size
    }

    /// The lower corner's plane less the upper's, at a point.
    fn plane_difference(&self, point: &[f64]) -> f64 {
        let start = (self.residual.numerator.value(), self.residual.denominator.value());
        let (numerator, denominator) = self.residual.entries.iter().fold(start, |(numerator, denominator), entry| {
            (
                numerator + entry.numerator * point[entry.variable],
                denominator + entry.denominator * point[entry.variable],
            )
        });
        let [low, high] = self.corners.map(|(ratio, limit)| ratio + (numerator - ratio * denominator) / limit);
        low - high
    }
}

/// Splits by sign first, then at the geometric middle. The half nearer to zero comes first. `None` unless the
/// denominator moves in steps and has two values left.
fn halves(index: usize, term: &Term, (lower, upper): (f64, f64)) -> Option<[Slab; 2]> {
    let slab = |lower, upper| Slab::of_denominator(index, term, lower, upper);
    let steps = term.steps?;
    let (first, last) = steps.indices(lower, upper);
    if first >= last {
        return None;
    }
    if lower < 0.0 && upper > 0.0 {
        return Some([slab(term.least, upper), slab(lower, -term.least)]);
    }
    let middle = lower.signum() * lower.abs().sqrt() * upper.abs().sqrt();
    let below = steps.indices(lower, middle).1.clamp(first, last - 1.0);
    let mut halves = [slab(lower, steps.values(below).1), slab(steps.values(below + 1.0).0, upper)];
    if upper < 0.0 {
        halves.reverse();
    }
    Some(halves)
}
