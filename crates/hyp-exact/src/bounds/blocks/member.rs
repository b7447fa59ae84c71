//! One block as a problem of its own, and its proved maximum under prices.

use std::sync::Arc;
use std::time::Duration;

use hyp_core::{Affine, Constraint, Monitor, Problem, Ratio, Sense};
use hyp_structure::{Block, Part, Row};

use crate::excerpt;
use crate::outcome::Subsolver;
use crate::proof::Subproblem;

/// A block that takes longer gives the bound that it has reached.
const LONGEST_SEARCH: Duration = Duration::from_millis(100);

pub(super) struct Member {
    pub variables: Arc<Vec<usize>>,
    /// For each variable, its leader's place among the leaders.
    pub leaders: Arc<Vec<Option<usize>>>,
    /// Whether it is a copy of the leading block, whose variables equal their leaders.
    pub is_copy: bool,
    pub part: Arc<Part>,
    /// Each variable's gain from the ratios over a constant, rounded up.
    gains: Vec<f64>,
    /// Weighted for maximising. They share the problem's coefficients.
    ratios: Vec<Ratio>,
    /// Among the structure's.
    rows: Vec<usize>,
}

/// What a search of one block has shown.
pub(super) struct Certificate {
    /// At least the block's value less the prices, on every selection of the node.
    pub bound: f64,
    pub selected: Option<Vec<usize>>,
}

impl Member {
    /// `gains` are those of the whole problem.
    pub fn new(problem: &Problem, block: &Block, part: Arc<Part>, gains: &[f64]) -> Self {
        let ratio = |original: &Ratio| original.clone().with_weight(problem.sense().sign() * original.weight());
        Self {
            variables: block.variables.clone(),
            leaders: block.leaders.clone(),
            is_copy: false,
            part,
            gains: block.variables.iter().map(|&variable| gains[variable]).collect(),
            ratios: block.ratios_in(problem).map(ratio).collect(),
            rows: block.rows.clone(),
        }
    }

    /// Searches to a relative `gap`, from the places in `start`. Prices are finite.
    pub fn certify(
        &self,
        node: Subproblem<'_>,
        prices: &[f64],
        start: &[usize],
        gap: f64,
        subsolve: Subsolver,
    ) -> Certificate {
        let (whole, domain) = (node.pool.monitor(), node.domain);
        let places: Vec<usize> =
            (0..self.variables.len()).filter(|&place| domain.value(self.variables[place]) != Some(false)).collect();
        let unknown = Certificate { bound: f64::INFINITY, selected: None };
        let Some(problem) = self.problem(node, &places, prices) else { return unknown };
        // With its leaders decided, the block must be solved however long that takes.
        let mut budget = whole.auxiliary_budget();
        if prices.iter().any(|&price| price != 0.0) {
            budget = budget.with_time_limit(whole.remaining().map_or(LONGEST_SEARCH, |left| left.min(LONGEST_SEARCH)));
        }
        let monitor = Monitor::new(&problem, &budget);
        // An infeasible start is merely of no use.
        let _ = monitor.offer(&start.iter().filter_map(|place| places.binary_search(place).ok()).collect::<Vec<_>>());
        let outcome = subsolve(&monitor, gap, node.model.parameters.nested());
        node.pool.add_work(outcome.statistics.work);
        let selected = outcome.choices.first().map(|best| best.selected().iter().map(|&index| places[index]).collect());
        Certificate { bound: outcome.ceiling(Sense::Maximize), selected }
    }

    /// The block on the variables at `places`. Its rows are no tighter than the originals, and its gains no lower.
    fn problem(&self, node: Subproblem<'_>, places: &[usize], prices: &[f64]) -> Option<Problem> {
        let (whole, domain) = (node.pool.monitor().problem(), node.domain);
        let variables: Vec<usize> = places.iter().map(|&place| self.variables[place]).collect();
        let net = |&place: &usize| match (self.gains[place], prices[place]) {
            (gain, 0.0) => gain,
            (gain, price) => (gain - price).next_up(),
        };
        let linear = Ratio::new(Affine::dense(0.0, places.iter().map(net)), Affine::from_constant(1.0));
        let row = |row: &Row| {
            let kept = row
                .coefficients
                .iter()
                .filter_map(|(variable, value)| Some((variables.binary_search(variable).ok()?, *value)));
            let constraint = Constraint::sparse(kept);
            // Limits that cross leave nothing, as the node's own propagation finds.
            constraint.at_least(row.lower.min(row.upper)).at_most(row.upper)
        };
        let selected = (0..variables.len()).filter(|&index| domain.value(variables[index]) == Some(true));
        Problem::builder(Sense::Maximize, places.len())
            .denominator_rule(whole.denominator_rule())
            .ratios(self.ratios.iter().map(|ratio| excerpt::ratio(ratio, &variables)).chain([linear]))
            .constraints(self.rows.iter().map(|&index| row(&node.model.structure.rows[index])))
            .constraints(selected.map(|index| Constraint::sparse([(index, 1.0)]).at_least(1.0)))
            .build()
            .ok()
    }
}
