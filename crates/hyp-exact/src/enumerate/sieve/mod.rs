//! Enumerates a large node through a sieve of linear conditions, hundreds of selections per instruction.
//!
//! The free variables are split in two. For each condition, a table says which choices of the inner ones keep it, given
//! the sum over the outer ones. Only the selections that are left by all tables are evaluated.

mod conditions;
mod fractions;
mod masks;
mod subsets;
mod values;

use super::counting::count_subsets;
use super::offers::Offers;
use crate::linear::Polytope;
use crate::parameters::Technique;
use crate::proof::Subproblem;
use conditions::Conditions;
use fractions::Fractions;
use masks::{BLOCK, Masks};
use values::Values;

/// The tables of sums then stay in a core's own cache.
const MAX_VARIABLES: usize = 36;
const MAX_INNER_VARIABLES: usize = 13;
const MAX_CONDITIONS: usize = 256;

/// What each step costs per condition or ratio, in the unit of [`super::counting::cost`].
struct Costs {
    /// Entering one inner choice in a table, finding a table's row for one outer choice, and sifting one block.
    entry: f64,
    row: f64,
    block: f64,
    /// Evaluating one ratio of a selection that is left.
    ratio: f64,
}

const COSTS: Costs = Costs { entry: 1.5, row: 1.0, block: 0.5, ratio: 0.6 };

/// The tables are made again once the floor has risen by this factor, if evaluating has cost more than that will.
const RISE: f64 = 1.2;

/// Tables start coarse and without peaks, and are refined while evaluating is the greater cost.
const LEVELS: [usize; 3] = [32, 64, 256];

#[derive(Default)]
pub(super) struct Sieve {
    fractions: Fractions,
    conditions: Conditions,
    masks: Masks,
    values: Values,
    batch: Vec<u64>,
    /// The share of the selections that was left in the last run.
    survival: f64,
    /// An index into `LEVELS`. Each node starts a step below the last.
    fineness: usize,
}

impl Sieve {
    /// Turns to a node, and says whether the sieve applies there.
    pub fn load(&mut self, node: Subproblem<'_>) -> bool {
        // It knows nothing of the sides, so it would leave too much to evaluate.
        let is_wanted = node.model.parameters.uses(Technique::Sieve) && node.model.sides.is_empty();
        let applies =
            is_wanted && node.polytope.variables <= MAX_VARIABLES && self.fractions.load(node.model, node.domain);
        if applies {
            self.load_conditions(node.polytope, node.pool.floor());
        }
        applies && self.conditions.forms.len() <= MAX_CONDITIONS
    }

    fn load_conditions(&mut self, polytope: &Polytope, floor: f64) {
        let uses_peaks = self.fineness > 0 || polytope.constraints().is_empty();
        self.conditions.load(&self.fractions, polytope, if uses_peaks { floor } else { f64::NEG_INFINITY });
    }

    /// About what the loaded node costs, if as much is left as in the last run.
    pub fn cost(&self, polytope: &Polytope) -> f64 {
        let selections = count_subsets(polytope.variables, polytope.fewest, polytope.most);
        self.table_cost(polytope) + self.sifting_cost(polytope) + self.survival * selections * self.evaluation_cost()
    }

    fn sifting_cost(&self, polytope: &Polytope) -> f64 {
        let (free, inner) = (polytope.variables, inner_variables(polytope));
        let passes = count_subsets(free - inner, polytope.fewest.saturating_sub(inner), polytope.most);
        let selections = count_subsets(free, polytope.fewest, polytope.most);
        let per_form = COSTS.row * passes + COSTS.block * (passes + selections / BLOCK as f64);
        self.conditions.forms.len() as f64 * per_form + 4.0 * passes
    }

    /// A rising floor leaves ever less, so a sieve that was passed over is in time tried again.
    pub fn note_passed_over(&mut self) {
        self.survival *= 0.9;
    }

    fn table_cost(&self, polytope: &Polytope) -> f64 {
        COSTS.entry * (self.conditions.forms.len() << inner_variables(polytope)) as f64
    }

    fn evaluation_cost(&self) -> f64 {
        COSTS.ratio * (self.fractions.ratios.len() + 4) as f64
    }

    /// Visits every selection that may beat the floor. Gives up if told to stop, or once evaluating has cost `allowance`.
    pub fn run(&mut self, polytope: &Polytope, allowance: f64, offers: &mut Offers<'_>) -> Option<()> {
        let inner = inner_variables(polytope);
        self.values.load(&self.fractions, polytope.variables);
        self.masks.load(&self.conditions, polytope.variables, inner, LEVELS[self.fineness]);
        let (mut left, mut left_at_load, mut high_at_load) = (0.0, 0.0, 0);
        let mut per_high = self.sifting_cost(polytope) / self.masks.high_choices() as f64;
        let selections = count_subsets(polytope.variables, polytope.fewest, polytope.most);
        for high in 0..self.masks.high_choices() {
            self.masks.sift(&self.conditions, high, (polytope.fewest, polytope.most), &mut self.batch);
            self.values.visit(&self.batch, self.fractions.error, polytope, offers)?;
            left += self.batch.len() as f64;
            self.survival = left / selections;
            if left * self.evaluation_cost() > allowance {
                self.survival = 1.0;
                return None;
            }
            (!offers.must_stop()).then_some(())?;
            let (floor, evaluating) = (offers.floor(), (left - left_at_load) * self.evaluation_cost());
            let has_risen = self.conditions.has_peaks() && self.fractions.target(floor) > RISE * self.conditions.target;
            let is_coarse = self.fineness + 1 < LEVELS.len()
                && self.fractions.target(floor) > 0.0
                && evaluating > per_high * (high - high_at_load) as f64;
            if (has_risen || is_coarse) && evaluating > self.table_cost(polytope) {
                self.fineness += usize::from(is_coarse);
                self.load_conditions(polytope, floor);
                self.masks.load(&self.conditions, polytope.variables, inner, LEVELS[self.fineness]);
                (left_at_load, high_at_load) = (left, high);
                per_high = self.sifting_cost(polytope) / self.masks.high_choices() as f64;
            }
        }
        self.fineness = self.fineness.saturating_sub(1);
        Some(())
    }
}

/// An entry of a table costs about as much as eight choices of the outer variables.
fn inner_variables(polytope: &Polytope) -> usize {
    (polytope.variables / 2).saturating_sub(1).min(MAX_INNER_VARIABLES)
}
