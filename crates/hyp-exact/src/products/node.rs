//! Bounds one node, and then enumerates or branches.

use std::time::Instant;

use hyp_core::internal::Selection;
use hyp_core::{Literal, Problem};
use hyp_structure::{Fraction, Side, Sides};

use super::fixings::{Fixings, Incidence};
use super::forms::MOST_BITS;
use super::quadratic::{self, Quadratic, WarmStart};
use super::tables::{self, Tables, Task};
use super::termwise::Termwise;
use crate::parameters::{Parameters, Technique};
use crate::pool::Pool;
use crate::proof::{self, Region};
use crate::rounding::precision;

/// With more quadratic ratios than this, their own bounds add up to little.
const MOST_QUADRATICS: usize = 16;

/// The work of bounding one term.
const TERM_WORK: f64 = 8.0;

/// Sums of squares discard much more than they cost, so only this part of their work speaks for enumeration.
const SQUARES_DISCOUNT: f64 = 64.0;

/// The count is split while its range is wider than this share of its upper end.
const WIDE_COUNTS: f64 = 0.4;

/// A side, with what is known of its fractions at every node.
struct Annotated {
    side: Side,
    /// For each entry, whether it never lowers its fraction.
    helpful: Vec<Vec<bool>>,
    grids: Vec<[f64; 2]>,
}

/// What all threads read.
pub(super) struct Layout<'a> {
    pub incidence: Incidence<'a>,
    /// The scenarios, and then the limits and rows.
    sides: Vec<Annotated>,
    scenarios: usize,
    /// The scenario and the index of each ratio that gets a sum of squares.
    quadratics: Vec<(usize, usize)>,
    counts: (usize, usize),
    parameters: Parameters,
}

impl<'a> Layout<'a> {
    pub fn of(problem: &'a Problem, parameters: Parameters) -> Self {
        let (Sides { scenarios, limits, rows, counts }, incidence) = (Sides::of(problem), Incidence::of(problem));
        let is_quadratic = |fraction: &Fraction| {
            let degree = fraction.entries.iter().map(|entry| incidence.factors(entry.column).len()).max();
            degree == Some(2) && fraction.weight.is_normal() && fraction.least_denominator > 0.0
        };
        let mut quadratics = Vec::new();
        for (scenario, side) in scenarios.iter().enumerate().filter(|_| parameters.uses(Technique::Squares)) {
            quadratics.extend(
                (0..side.fractions.len()).filter(|&own| is_quadratic(&side.fractions[own])).map(|own| (scenario, own)),
            );
        }
        if quadratics.len() > MOST_QUADRATICS {
            quadratics.clear();
        }
        let annotated = |side: Side| Annotated {
            helpful: side.fractions.iter().map(|own| own.leanings().map(|(may_fall, _)| !may_fall).collect()).collect(),
            grids: side.fractions.iter().map(tables::grids).collect(),
            side,
        };
        let (count, sides) =
            (scenarios.len(), scenarios.into_iter().chain(limits).chain(rows.iter().flat_map(Side::of_row)));
        Self {
            incidence,
            sides: sides.map(annotated).collect(),
            scenarios: count,
            quadratics,
            counts: counts.into_inner(),
            parameters,
        }
    }

    fn objective_fractions(&self) -> impl Iterator<Item = &Fraction> {
        self.sides[..self.scenarios].iter().flat_map(|own| &own.side.fractions)
    }

    /// That of the whole problem.
    pub fn enumeration_work(&self) -> f64 {
        tables::work(self.incidence.variables(), self.objective_fractions().count(), 0)
    }

    pub fn root(&self) -> Node {
        Node { trail: Vec::new(), counts: self.counts, bound: f64::INFINITY, warm: vec![None; self.quadratics.len()] }
    }
}

pub(super) struct Node {
    trail: Vec<Literal>,
    counts: (usize, usize),
    pub bound: f64,
    /// One for each quadratic ratio.
    warm: Vec<Option<WarmStart>>,
}

impl Node {
    pub fn region(&self) -> Region<'_> {
        Region { trail: &self.trail, also: None, counts: self.counts }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.trail[..])
            + self.warm.iter().flatten().map(WarmStart::bytes).sum::<usize>()
    }
}

/// The node has been discarded, or has nothing left.
struct Closed;

pub(super) struct Worker<'a> {
    layout: &'a Layout<'a>,
    pool: &'a Pool<'a>,
    fixings: Fixings<'a>,
    termwise: Termwise,
    selection: Selection,
    tables: Tables,
    /// The free variables when the last side was bounded.
    free: Vec<usize>,
    /// The work at this node so far.
    work: f64,
}

impl<'a> Worker<'a> {
    pub fn new(layout: &'a Layout<'a>, pool: &'a Pool<'a>) -> Self {
        let (fixings, (termwise, selection, tables)) = (Fixings::new(&layout.incidence), Default::default());
        Self { layout, pool, fixings, termwise, selection, tables, free: Vec::new(), work: 0.0 }
    }

    /// Adds the node's children to the stack, the more promising one last, and returns the work. A node that is not done by
    /// the `deadline` goes back itself.
    pub fn process(&mut self, node: Node, deadline: Instant, stack: &mut Vec<Node>) -> f64 {
        self.work = 0.0;
        if !proof::discard_region(self.pool, node.region(), node.bound) {
            self.fixings.move_to(&node.trail, node.counts);
            self.open(node, deadline, stack).ok();
        }
        self.work + std::mem::take(&mut self.fixings.work) as f64
    }

    fn open(&mut self, mut node: Node, deadline: Instant, stack: &mut Vec<Node>) -> Result<(), Closed> {
        let layout = self.layout;
        for limit in layout.sides[layout.scenarios..].iter().filter(|own| own.side.least.is_finite()) {
            self.bound_side(limit, Some(limit.side.least))?;
        }
        let mut terms = 0;
        for scenario in &layout.sides[..layout.scenarios] {
            node.bound = node.bound.min(self.bound_side(scenario, None)?);
            terms += self.termwise.terms();
        }
        self.room()?;
        let promising = self.most_promising();

        let free = self.fixings.free_count();
        let of_squares = layout.quadratics.len() as f64 * quadratic::usual_work(free);
        let enumeration = tables::work(free, layout.objective_fractions().count(), terms);
        let is_cheap = free <= MOST_BITS
            && enumeration <= layout.parameters.product_leaves * (self.work + of_squares / SQUARES_DISCOUNT);
        let Some(promising) = promising.filter(|_| !(is_cheap && layout.parameters.uses(Technique::Enumeration)))
        else {
            self.work += enumeration;
            stack.extend(self.enumerate().is_none().then(|| self.here(node)));
            return Ok(());
        };

        if self.bound_quadratics(&mut node, deadline)? {
            stack.push(self.here(node));
        } else {
            stack.extend(self.children(node, promising));
        }
        Ok(())
    }

    /// The node with what has been fixed since it was opened.
    fn here(&self, node: Node) -> Node {
        Node { trail: self.fixings.trail().to_vec(), counts: self.fixings.counts, ..node }
    }

    fn region(&self, also: Option<Literal>) -> Region<'_> {
        Region { trail: self.fixings.trail(), also, counts: self.fixings.counts }
    }

    fn room(&self) -> Result<(usize, usize), Closed> {
        self.fixings.room().ok_or_else(|| {
            proof::discard_region(self.pool, self.region(None), f64::NEG_INFINITY);
            Closed
        })
    }

    /// A bound on the sum of the side's fractions that are `included`, and of a constant. Infinite if there is none.
    fn maximum(&mut self, own: &Annotated, is_included: impl Fn(usize) -> bool, constant: f64) -> Result<f64, Closed> {
        let (fewest, most) = self.room()?;
        self.termwise.clear(self.layout.incidence.variables());
        self.termwise.add_constant(constant);
        for (index, fraction) in own.side.fractions.iter().enumerate().filter(|&(index, _)| is_included(index)) {
            self.termwise.add(fraction, &own.helpful[index], own.side.tolerance, &self.fixings);
            self.work += fraction.entries.len() as f64;
        }
        self.free.clear();
        self.free.extend(self.fixings.free());
        self.work += TERM_WORK * (self.termwise.terms() + self.free.len()) as f64;
        if !self.termwise.error().is_finite() {
            return Ok(f64::INFINITY);
        }
        let gains = self.free.iter().map(|&variable| self.termwise.gains[variable]);
        Ok(self.termwise.constant + self.selection.maximise(gains, fewest, most) + self.termwise.error())
    }

    /// Bounds a scenario, or a limit with its `least` sum, and fixes variables by their reduced costs.
    fn bound_side(&mut self, own: &Annotated, least: Option<f64>) -> Result<f64, Closed> {
        let allowed = least.map_or(0.0, |least| 2.0 * own.side.tolerance * least.abs());
        let bound = self.maximum(own, |_| true, allowed)?;
        // What cannot meet a limit has no feasible selection.
        let verdict =
            |bound: f64| least.map_or(bound, |least| if bound < least { f64::NEG_INFINITY } else { f64::INFINITY });
        if proof::discard_region(self.pool, self.region(None), verdict(bound)) {
            return Err(Closed);
        }
        if bound.is_finite() {
            let reversals = self.selection.regrets().filter_map(|(place, regret)| {
                let reversed = Literal::new(self.free[place], regret < 0.0);
                let reduced = verdict(bound - regret.abs() + self.termwise.error());
                (regret != 0.0 && proof::discard_region(self.pool, self.region(Some(reversed)), reduced))
                    .then_some(reversed)
            });
            Vec::from_iter(reversals).into_iter().for_each(|reversed| self.fixings.fix(!reversed));
        }
        Ok(bound)
    }

    /// The free variable that the last side promises most for, or else the one in the most products.
    fn most_promising(&self) -> Option<usize> {
        let key =
            |&variable: &usize| (self.termwise.gains[variable], self.layout.incidence.occurrences(variable).len());
        self.fixings.free().max_by(|one, other| key(one).0.total_cmp(&key(other).0).then(key(one).1.cmp(&key(other).1)))
    }

    fn enumerate(&mut self) -> Option<()> {
        let sides = self.layout.sides.iter().map(|own| (&own.side, &own.grids[..])).collect();
        let task = Task { fixings: &self.fixings, sides, scenarios: self.layout.scenarios, pool: self.pool };
        let highest = self.tables.enumerate(task)?;
        proof::discard_offered(self.pool, self.region(None), highest);
        Some(())
    }

    /// Says whether the bound would have fallen further after the `deadline`.
    fn bound_quadratics(&mut self, node: &mut Node, deadline: Instant) -> Result<bool, Closed> {
        let (layout, pool, mut is_unfinished) = (self.layout, self.pool, false);
        let mut warm = node.warm.iter_mut();
        for own in layout.quadratics.chunk_by(|one, next| one.0 == next.0) {
            let scenario = &layout.sides[own[0].0];
            let at_node = |&(_, index): &(usize, usize)| {
                Some((index, Quadratic::at(&scenario.side.fractions[index], &self.fixings)?))
            };
            let parts = own.iter().map(at_node).zip(warm.by_ref()).filter_map(|(part, warm)| Some((part?, warm)));
            let mut parts: Vec<_> = parts.collect();
            let rest = self.maximum(scenario, |index| parts.iter().all(|((own, _), _)| *own != index), 0.0)?;
            let (mut total, is_alone) = (rest, parts.len() == 1);

            for ((index, quadratic), warm) in parts.iter_mut().filter(|_| rest.is_finite()) {
                let weight = scenario.side.fractions[*index].weight;
                // Only a ratio that stands alone knows how low it must get.
                let level = if is_alone { (pool.level_of_ties(pool.cutoff()) - rest) / weight } else { f64::NAN };
                is_unfinished |= quadratic.improve(warm, level.max(f64::NEG_INFINITY), |work| {
                    self.work += work;
                    Instant::now() < deadline && pool.monitor().should_stop().is_none()
                });
                total = added(total, weight, quadratic.bound());
                if is_alone && quadratic.variables.len() == self.fixings.free_count() {
                    self.narrow_counts(quadratic, |bound| added(rest, weight, bound))?;
                }
            }
            node.bound = node.bound.min(total);
            if proof::discard_region(pool, self.region(None), node.bound) {
                return Err(Closed);
            }
        }
        Ok(is_unfinished)
    }

    /// Discards the counts at either end of the range that cannot beat the cutoff.
    fn narrow_counts(&mut self, quadratic: &Quadratic, total: impl Fn(f64) -> f64) -> Result<(), Closed> {
        let counts = quadratic.bounds().map(|(count, bound)| (self.fixings.ones() + count, total(bound)));
        let is_kept = |&(count, bound): &(usize, f64)| {
            !proof::discard_region(self.pool, Region { counts: (count, count), ..self.region(None) }, bound)
        };
        let mut kept = counts.filter(is_kept).map(|(count, _)| count);
        let first = kept.next().ok_or(Closed)?;
        let last = kept.next_back().unwrap_or(first);
        drop(kept);
        self.fixings.counts = (first, last);
        Ok(())
    }

    fn children(&self, node: Node, promising: usize) -> [Node; 2] {
        let child = |also: Option<Literal>, counts: (usize, usize)| Node {
            trail: self.fixings.trail().iter().copied().chain(also).collect(),
            counts,
            bound: node.bound,
            warm: node.warm.iter().map(|own| own.as_ref().map(WarmStart::for_child)).collect(),
        };
        let (mut chosen, counts) = (promising, self.fixings.counts);
        if let [Some(warm)] = &node.warm[..] {
            let (count, values) = warm.estimate();
            let (ones, (fewest, most)) = (self.fixings.ones(), self.fixings.room().unwrap_or_default());
            if (most - fewest) as f64 > WIDE_COUNTS * most as f64 {
                let quarter = (most - fewest) / 4;
                let split = ones + (count as usize).clamp(fewest + quarter, most - 1 - quarter);
                return [child(None, (split + 1, counts.1)), child(None, (counts.0, split))];
            }
            let distance = |value: f64| (value - 0.5).abs();
            let values = values.filter(|&(variable, _)| self.fixings.is_free(variable));
            chosen =
                values.min_by(|one, other| distance(one.1).total_cmp(&distance(other.1))).map_or(chosen, |own| own.0);
        }
        [false, true].map(|value| child(Some(Literal::new(chosen, value)), counts))
    }
}

/// At least `sum + weight · bound`.
fn added(sum: f64, weight: f64, bound: f64) -> f64 {
    match weight * bound {
        _ if sum == f64::NEG_INFINITY || bound == f64::NEG_INFINITY => f64::NEG_INFINITY,
        term if term.is_finite() => sum + term + precision(0) * (sum.abs() + term.abs()) + f64::MIN_POSITIVE,
        _ => f64::INFINITY,
    }
}
