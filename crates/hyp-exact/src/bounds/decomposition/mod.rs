//! Lagrangian decomposition, for ratios with few variables each.
//!
//! Give each of a ratio's variables a price `λ_i`. Then the ratio is at most `λ·x + max_z (r(z) − λ·z)`, and the
//! maximum is found in a table of all `2^k` local choices `z`. The prices move towards agreement between each ratio's
//! choice and the whole selection. Signs and ranges do not matter, since the table holds the ratio's own values.
//!
//! A limit on ratios with as few variables is one more table: zero where it may hold, and negative infinity elsewhere.

mod tables;

use super::subgradient::{Descent, Patience};
use super::{Advice, Bound};
use crate::bounder::Bounder;
use crate::domain::Domain;
use crate::linear::Majorant;
use crate::model::{Model, Side, TABLE_VARIABLES, Term};
use crate::rounding::precision;
use tables::{Scratch, Source, best_choice, max_marginals};

const PATIENCE: Patience = Patience { window: 15, progress: 0.1 };

/// Block steps go on while a pass removes this share of the excess over the cutoff.
const BLOCK_PROGRESS: f64 = 0.003;

/// A block step gives a variable no more than this multiple of the table's scale, though the table may leave it no choice.
const LARGEST_GAIN: f64 = 100.0;

/// The share of the last direction that the next one keeps.
const MOMENTUM: f64 = 0.7;

/// The joint step of a variable's prices is damped if it occurs in more ratios than this.
const UNDAMPED_RATIOS: f64 = 4.0;

/// Tables beyond this many entries are computed again at each step.
const MAX_STORED_ENTRIES: usize = 1 << 23;

#[derive(Default)]
pub(crate) struct Decomposition {
    parts: Vec<Part>,
    tables: Vec<f64>,
    scratch: Scratch,
    /// At the root.
    work_per_pair: f64,
}

/// One ratio or limit at one node.
#[derive(Clone, Default)]
struct Part {
    /// For each free variable: its place, and where its price is in the node's state.
    places: Vec<usize>,
    slots: Vec<usize>,
    table_start: Option<usize>,
    /// Bit `i` says whether the ratio's best choice takes its `i`-th free variable.
    choice: usize,
    /// The typical size of its prices.
    scale: f64,
}

/// The ratios, and then the limits that have tables.
fn sources(model: &Model) -> impl Iterator<Item = Source<'_>> {
    let limits = model.sides.iter().filter(|side| Decomposition::fits_side(side));
    model.terms.iter().map(Source::Ratio).chain(limits.map(Source::Limit))
}

impl Decomposition {
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        model.terms.iter().all(|term| Self::fits(term, root)).then_some(())?;
        let entries = |source: Source<'_>| {
            let mut free = 0;
            source.for_each_variable(|variable| free += i32::from(root.value(variable).is_none()));
            2f64.powi(free)
        };
        let work_per_pair = 20.0 + 0.5 * sources(model).map(entries).sum::<f64>() / model.entries.max(1) as f64;
        Some(Self { work_per_pair, ..Self::default() })
    }

    pub fn fits(term: &Term, root: &Domain) -> bool {
        term.entries.iter().filter(|entry| root.value(entry.variable).is_none()).nth(TABLE_VARIABLES).is_none()
    }

    pub fn fits_side(side: &Side) -> bool {
        !side.is_objective && side.few_variables.is_some()
    }

    /// Builds the tables, and starts the prices at zero if there are none yet. Says whether it finished.
    fn prepare(&mut self, bounder: &Bounder<'_>, prices: &mut Vec<f64>) -> bool {
        self.parts.resize_with(sources(bounder.model).count(), Part::default);
        self.tables.clear();
        let (mut slot, mut scales) = (0, 0.0);
        for (source, part) in sources(bounder.model).zip(&mut self.parts) {
            part.places.clear();
            part.slots.clear();
            source.for_each_variable(|variable| {
                if bounder.domain.value(variable).is_none() {
                    part.places.push(bounder.domain.place(variable));
                    part.slots.push(slot);
                }
                slot += 1;
            });
            prices.resize(prices.len().max(slot), 0.0);

            let table = self.scratch.tabulate(source, bounder.proof.node(), &part.places);
            // A ratio's prices are about what one variable is worth in it, and a limit's are like a typical ratio's.
            let finite = |value: f64| if value.is_finite() { value.abs() } else { 0.0 };
            let worth = |bit: usize| finite(table[1 << bit]).max(finite(table[1 << bit] - table[0]));
            part.scale = match source {
                Source::Ratio(_) => (0..part.slots.len()).map(worth).fold(1e-9, f64::max),
                Source::Limit(_) => f64::max(scales / bounder.model.terms.len() as f64, 1e-9),
            };
            scales += if matches!(source, Source::Ratio(_)) { part.scale } else { 0.0 };
            part.table_start = (self.tables.len() + table.len() <= MAX_STORED_ENTRIES).then_some(self.tables.len());
            if part.table_start.is_some() {
                self.tables.extend_from_slice(table);
            }
            if table.len() > 64 && bounder.must_stop() {
                return false;
            }
        }
        true
    }

    /// From so many of the first parts. `None` if there is no need or no time to go on.
    fn majorant(&mut self, bounder: &mut Bounder<'_>, parts: usize, prices: &[f64]) -> Option<Majorant> {
        let mut majorant = bounder.linear.clone();
        let mut size = 0.0;
        for (index, (source, part)) in sources(bounder.model).zip(&mut self.parts[..parts]).enumerate() {
            self.scratch.prices.clear();
            for (&place, &slot) in part.places.iter().zip(&part.slots) {
                self.scratch.prices.push(prices[slot]);
                majorant.gains[place] += prices[slot];
                size += prices[slot].abs();
            }
            let table = match part.table_start {
                Some(start) => &self.tables[start..][..1 << part.slots.len()],
                None => {
                    self.scratch.tabulate(source, bounder.proof.node(), &part.places);
                    &self.scratch.table
                }
            };
            // The variables earn the prices, and the table keeps the most that is left after paying them.
            let (surplus, choice) = best_choice(table, &self.scratch.prices, &mut self.scratch.folds);
            if surplus == f64::NEG_INFINITY {
                // Prices that overflow give the same surplus, and prove nothing.
                if table.iter().all(|&value| value == f64::NEG_INFINITY) {
                    bounder.proof.declare_empty();
                }
                return None;
            }
            part.choice = choice;
            majorant.constant += surplus;
            size += surplus.abs();
            if index % 256 == 255 && bounder.must_stop() {
                return None;
            }
        }
        majorant.error += precision(self.parts.len() + TABLE_VARIABLES) * size;
        Some(majorant)
    }

    /// Takes block steps on so many of the first parts while they pay. Returns the last vertex if the bounder has had enough.
    fn descend_by_blocks(&mut self, bounder: &mut Bounder<'_>, parts: usize, prices: &mut [f64]) -> Option<Vec<f64>> {
        let polytope = bounder.polytope;
        (polytope.fewest == 0 && polytope.most == polytope.variables && bounder.proof.cutoff().is_finite())
            .then_some(())?;
        // Only stored tables take block steps. If those are few, a pass costs as much as a subgradient step and gains far less.
        let stored = self.parts[..parts].iter().filter(|part| part.table_start.is_some()).count();
        (2 * stored >= parts).then_some(())?;
        let mut before = f64::INFINITY;
        loop {
            let majorant = self.majorant(bounder, parts, prices);
            let Some(majorant) = majorant.filter(|majorant| bounder.assess(majorant)) else {
                return Some(bounder.vertex.clone());
            };
            let fall = std::mem::replace(&mut before, bounder.proof.last()) - before;
            (fall > BLOCK_PROGRESS * bounder.excess() && !bounder.has_master()).then_some(())?;
            self.take_block_steps(parts, majorant.gains, prices);
        }
    }

    /// A variable matters by the prices that its tables put on it.
    fn advise(&self, point: Vec<f64>) -> Advice {
        let mut urgency = vec![0.0; point.len()];
        for part in self.parts.iter().filter(|_| !point.is_empty()) {
            part.places.iter().for_each(|&place| urgency[place] += part.scale);
        }
        urgency.iter_mut().zip(&point).for_each(|(urgency, x)| *urgency *= 0.01 + x * (1.0 - x));
        Advice { urgency, ..Advice::at(point) }
    }

    /// Gives each table in turn the prices that are best while the others' stay: each of its `k` variables then gains `1/k` of what
    /// the table and the others' prices would lose without it. This is Globerson and Jaakkola's MPLP (2007).
    ///
    /// It needs no step length, and falls fast from afar. But it prices neither the count nor a row, and can stall where subgradient steps go on.
    fn take_block_steps(&mut self, parts: usize, mut gains: Vec<f64>, prices: &mut [f64]) {
        for (part, start) in self.parts[..parts].iter().filter_map(|part| Some((part, part.table_start?))) {
            let (others, size) = (&mut self.scratch.prices, part.slots.len());
            let pairs = || part.places.iter().zip(&part.slots);
            // What each variable gains from all else, without this table's own price.
            others.clear();
            others.extend(pairs().map(|(&place, &slot)| gains[place] - prices[slot]));
            max_marginals(&self.tables[start..][..1 << size], others, &mut self.scratch.folds);
            for ((&place, &slot), marginal) in pairs().zip(others).filter(|(_, marginal)| !marginal.is_nan()) {
                let gain = (*marginal / size as f64).clamp(-LARGEST_GAIN * part.scale, LARGEST_GAIN * part.scale);
                prices[slot] += gain - std::mem::replace(&mut gains[place], gain);
            }
        }
    }

    /// Updates the direction of descent, and returns its squared length.
    ///
    /// A variable's prices act on the whole selection through their sum, so that part of the step is damped.
    fn turn(&self, vertex: &[f64], direction: &mut [f64], consensus: &mut Vec<(f64, f64, f64)>) -> f64 {
        consensus.clear();
        consensus.resize(vertex.len(), (0.0, 0.0, 0.0));
        for part in &self.parts {
            for (bit, &place) in part.places.iter().enumerate() {
                let (votes, weight, count) = &mut consensus[place];
                *votes += part.scale * (part.choice >> bit & 1) as f64;
                *weight += part.scale;
                *count += 1.0;
            }
        }

        let mut squared_length = 0.0;
        for (&x, (votes, weight, count)) in vertex.iter().zip(consensus.iter_mut()) {
            let share = *votes / *weight;
            *votes = share + (x - share) * (UNDAMPED_RATIOS / *count).min(1.0);
        }
        for part in &self.parts {
            for (bit, (&place, &slot)) in part.places.iter().zip(&part.slots).enumerate() {
                // A price falls where the whole selection takes a variable that the table does not.
                let slope = consensus[place].0 - (part.choice >> bit & 1) as f64;
                direction[slot] = MOMENTUM * direction[slot] + slope;
                squared_length += part.scale * direction[slot] * direction[slot];
            }
        }
        squared_length
    }
}

impl Bound for Decomposition {
    /// The best prices, one per entry of the model.
    type State = Vec<f64>;

    fn work_per_pair(&self) -> f64 {
        self.work_per_pair
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, best_prices: &mut Vec<f64>) -> Advice {
        let is_cold = best_prices.is_empty();
        if !self.prepare(bounder, best_prices) {
            return Advice::default();
        }
        // The ratios' tables are the smaller, and their prices are a good start for those of the limits.
        let first = is_cold.then_some(bounder.model.terms.len()).filter(|&ratios| ratios < self.parts.len());
        for parts in first.into_iter().chain([self.parts.len()]) {
            if let Some(point) = self.descend_by_blocks(bounder, parts, best_prices) {
                return self.advise(point);
            }
        }
        let mut prices = best_prices.clone();
        let (mut direction, mut consensus) = (vec![0.0; prices.len()], Vec::new());
        let mut descent = Descent::new(PATIENCE, bounder);
        while let Some(majorant) = self.majorant(bounder, self.parts.len(), &prices) {
            let goes_on = bounder.assess(&majorant);
            if descent.record(bounder) {
                best_prices.copy_from_slice(&prices);
            }
            if !goes_on {
                break;
            }
            let squared_length = self.turn(&bounder.vertex, &mut direction, &mut consensus);
            let Some(step) = descent.step(bounder, squared_length) else { break };
            for part in &self.parts {
                part.slots.iter().for_each(|&slot| prices[slot] -= step * part.scale * direction[slot]);
            }
        }
        self.advise(descent.average)
    }

    fn fork(&self) -> Self {
        Self { work_per_pair: self.work_per_pair, ..Self::default() }
    }
}
