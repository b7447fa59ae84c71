//! Lagrangian decomposition, for ratios with few variables each.
//!
//! Give each of a ratio's variables a price `λ_i`. Then the ratio is at most `λ·x + max_z (r(z) − λ·z)`, and the
//! maximum is found in a table of all `2^k` local choices `z`. The prices move towards agreement between each ratio's
//! choice and the whole selection. Signs and ranges do not matter, since the table holds the ratio's own values.

mod tables;

use super::subgradient::{Descent, Patience};
use super::{Advice, Bound};
use crate::domain::{Domain, Residual};
use crate::linear::Majorant;
use crate::model::{Model, Term};
use crate::probe::Probe;
use crate::rounding::precision;
use tables::{Scratch, best_choice};

const MAX_VARIABLES_PER_RATIO: usize = 14;

const PATIENCE: Patience = Patience { window: 15, progress: 0.1 };

/// The share of the last direction that the next one keeps.
const MOMENTUM: f64 = 0.7;

/// The joint step of a variable's prices is damped if it occurs in more ratios than this.
const UNDAMPED_RATIOS: f64 = 4.0;

/// Tables beyond this many entries are computed again at each step.
const MAX_STORED_ENTRIES: usize = 1 << 23;

#[derive(Default)]
pub(super) struct Decomposition {
    parts: Vec<Part>,
    tables: Vec<f64>,
    scratch: Scratch,
}

/// One ratio at one node.
#[derive(Clone, Default)]
struct Part {
    residual: Residual,
    /// For each free variable, where its price is in the node's state.
    slots: Vec<usize>,
    table_start: Option<usize>,
    /// Bit `i` says whether the ratio's best choice takes its `i`-th free variable.
    choice: usize,
    /// The typical size of its prices.
    scale: f64,
}

impl Decomposition {
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        let free = |term: &Term| term.entries.iter().filter(|entry| root.value(entry.variable).is_none()).count();
        model.terms.iter().all(|term| free(term) <= MAX_VARIABLES_PER_RATIO).then(Self::default)
    }

    /// Builds the tables, and starts the prices at zero if there are none yet. Says whether it finished.
    fn prepare(&mut self, probe: &Probe<'_>, prices: &mut Vec<f64>) -> bool {
        self.parts.resize_with(probe.model.terms.len(), Part::default);
        self.tables.clear();
        let mut first_slot = 0;
        for (term, part) in probe.model.terms.iter().zip(&mut self.parts) {
            part.residual.load(term, probe.domain);
            let free =
                term.entries.iter().enumerate().filter(|(_, entry)| probe.domain.value(entry.variable).is_none());
            part.slots.clear();
            part.slots.extend(free.map(|(index, _)| first_slot + index));
            first_slot += term.entries.len();
            prices.resize(prices.len().max(first_slot), 0.0);

            let table = self.scratch.tabulate(term, &part.residual, probe.polytope.most);
            let finite = |value: f64| if value.is_finite() { value } else { 0.0 };
            let effect = |bit: usize| finite(table[1 << bit] - table[0]);
            part.scale = (0..part.slots.len())
                .map(|bit| finite(table[1 << bit]).abs().max(effect(bit).abs()))
                .fold(1e-9, f64::max);
            part.table_start = (self.tables.len() + table.len() <= MAX_STORED_ENTRIES).then_some(self.tables.len());
            if part.table_start.is_some() {
                self.tables.extend_from_slice(table);
            }
            if table.len() > 64 && probe.must_stop() {
                return false;
            }
        }
        true
    }

    /// `None` if there is no need or no time to go on.
    fn majorant(&mut self, probe: &mut Probe<'_>, prices: &[f64]) -> Option<Majorant> {
        let mut majorant = probe.linear.clone();
        let mut size = 0.0;
        for (index, (term, part)) in probe.model.terms.iter().zip(&mut self.parts).enumerate() {
            self.scratch.prices.clear();
            for (entry, &slot) in part.residual.entries.iter().zip(&part.slots) {
                self.scratch.prices.push(prices[slot]);
                majorant.gains[entry.variable] += prices[slot];
                size += prices[slot].abs();
            }
            let table = match part.table_start {
                Some(start) => &self.tables[start..][..1 << part.slots.len()],
                None => {
                    self.scratch.tabulate(term, &part.residual, probe.polytope.most);
                    &self.scratch.table
                }
            };
            let (surplus, choice) = best_choice(table, &self.scratch.prices, &mut self.scratch.folds);
            if surplus == f64::NEG_INFINITY {
                // Prices that overflow give the same surplus, and prove nothing.
                if table.iter().all(|&value| value == f64::NEG_INFINITY) {
                    probe.proof.declare_empty();
                }
                return None;
            }
            part.choice = choice;
            majorant.constant += surplus;
            size += surplus.abs();
            if index % 256 == 255 && probe.must_stop() {
                return None;
            }
        }
        majorant.error += precision(self.parts.len() + MAX_VARIABLES_PER_RATIO) * size;
        Some(majorant)
    }

    /// Updates the direction of descent, and returns its squared length.
    ///
    /// A variable's prices act on the whole selection through their sum, so that part of the step is damped.
    fn turn(&self, vertex: &[f64], direction: &mut [f64], consensus: &mut Vec<(f64, f64, f64)>) -> f64 {
        consensus.clear();
        consensus.resize(vertex.len(), (0.0, 0.0, 0.0));
        for part in &self.parts {
            for (bit, entry) in part.residual.entries.iter().enumerate() {
                let (votes, weight, count) = &mut consensus[entry.variable];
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
            for (bit, (entry, &slot)) in part.residual.entries.iter().zip(&part.slots).enumerate() {
                let slope = consensus[entry.variable].0 - (part.choice >> bit & 1) as f64;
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

    fn tighten(&mut self, probe: &mut Probe<'_>, best_prices: &mut Vec<f64>) -> Advice {
        if !self.prepare(probe, best_prices) {
            return Advice::default();
        }
        let mut prices = best_prices.clone();
        let (mut direction, mut consensus) = (vec![0.0; prices.len()], Vec::new());
        let mut descent = Descent::new(PATIENCE, probe);
        while let Some(majorant) = self.majorant(probe, &prices) {
            let goes_on = probe.assess(&majorant);
            if descent.record(probe) {
                best_prices.copy_from_slice(&prices);
            }
            if !goes_on {
                break;
            }
            let squared_length = self.turn(&probe.vertex, &mut direction, &mut consensus);
            let Some(step) = descent.step(probe, squared_length) else { break };
            for part in &self.parts {
                part.slots.iter().for_each(|&slot| prices[slot] -= step * part.scale * direction[slot]);
            }
        }
        let spread = |(x, (_, weight, _)): (&f64, &(f64, f64, f64))| weight * (0.01 + x * (1.0 - x));
        let urgency = descent.average.iter().zip(&consensus).map(spread).collect();
        Advice { urgency, ..Advice::at(descent.average) }
    }

    fn fork(&self) -> Self {
        Self::default()
    }
}
