//! A block's own coefficients, for scoring its selections in plain floats. Scores only guide searches.

mod search;

use std::sync::Arc;

use hyp_core::{DenominatorRule, Problem};

use crate::blocks::is_curved;
use crate::{Block, Blocks, Row};
pub use search::PartSearch;

/// A unit of violation costs this many times what the block can be worth.
const PENALTY_FACTOR: f64 = 1e4;

/// One block, to be maximised. Variables are counted by their place in it.
#[derive(Clone, Debug)]
pub struct Part {
    /// Each variable's gain from the ratios over a constant.
    pub gains: Vec<f64>,
    /// How many variables may be selected, by the rows that count them all.
    pub counts: (usize, usize),
    /// The other rows.
    pub rows: Vec<Row>,
    /// For each variable, its rows and its coefficients there. It is empty if there are no such rows.
    columns: Vec<Vec<(usize, f64)>>,
    /// One row per ratio, with the weight and the sense folded into the numerators.
    numerators: Vec<f64>,
    denominators: Vec<f64>,
    constants: Vec<(f64, f64)>,
    admits_negative: bool,
    penalty: f64,
}

impl Blocks {
    /// The leading block's part, and the following ones'.
    pub fn parts(&self, problem: &Problem, rows: &[Row]) -> &(Arc<Part>, Vec<Arc<Part>>) {
        self.parts.get_or_init(|| self.new_parts(problem, rows))
    }

    fn new_parts(&self, problem: &Problem, rows: &[Row]) -> (Arc<Part>, Vec<Arc<Part>>) {
        let mut gains = vec![0.0; problem.variables()];
        for ratio in problem.ratios().expect("blocks are found only in a sum").iter().filter(|ratio| !is_curved(ratio))
        {
            let factor = problem.sense().sign() * ratio.weight() / ratio.denominator().constant();
            let terms = ratio.numerator().terms().filter(|_| factor.is_finite());
            terms.for_each(|(variable, value)| gains[variable] += factor * value);
        }
        let mut places = vec![0; problem.variables()];
        for block in self.following.iter().chain([&self.leading]) {
            block.variables.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
        }
        let part = |block| Part::new(problem, rows, block, &gains, &places);
        let (mut leading, mut following) = (part(&self.leading), self.following.iter().map(part).collect::<Vec<_>>());
        // No gain in any block may outweigh a violation in another.
        let penalty = following.iter().map(|part| part.penalty).sum::<f64>() + leading.penalty;
        following.iter_mut().chain([&mut leading]).for_each(|part| part.penalty = penalty.clamp(1e-290, 1e290));
        (Arc::new(leading), following.into_iter().map(Arc::new).collect())
    }
}

impl Part {
    fn new(problem: &Problem, rows: &[Row], block: &Block, gains: &[f64], places: &[usize]) -> Self {
        let size = block.variables.len();
        let mut part = Self {
            gains: block.variables.iter().map(|&variable| gains[variable]).collect(),
            counts: (0, size),
            rows: Vec::new(),
            columns: Vec::new(),
            numerators: vec![0.0; block.ratios.len() * size],
            denominators: vec![0.0; block.ratios.len() * size],
            constants: Vec::new(),
            admits_negative: problem.denominator_rule() != DenominatorRule::Positive,
            penalty: 0.0,
        };
        let mut worth: f64 = part.gains.iter().map(|gain| gain.abs()).sum();
        for (index, ratio) in block.ratios_in(problem).enumerate() {
            let factor = problem.sense().sign() * ratio.weight();
            let (above, below) = (&mut part.numerators[index * size..], &mut part.denominators[index * size..]);
            ratio.numerator().terms().for_each(|(variable, value)| above[places[variable]] = factor * value);
            ratio.denominator().terms().for_each(|(variable, value)| below[places[variable]] = value);
            let constants = (factor * ratio.numerator().constant(), ratio.denominator().constant());
            let alone = (0..size).map(|place| ((constants.0 + above[place]) / (constants.1 + below[place])).abs());
            worth += alone.filter(|value| value.is_finite()).sum::<f64>();
            part.constants.push(constants);
        }
        part.penalty = PENALTY_FACTOR * worth;
        block.rows.iter().for_each(|&row| part.add_row(&rows[row], places));
        part
    }

    fn add_row(&mut self, row: &Row, places: &[usize]) {
        if row.is_count() && row.coefficients.len() == self.size() && row.upper >= 0.0 {
            self.counts = (self.counts.0.max(row.lower as usize), self.counts.1.min(row.upper as usize));
            return;
        }
        let coefficients: Vec<_> =
            row.coefficients.iter().map(|&(variable, value)| (places[variable], value)).collect();
        self.columns.resize(self.size(), Vec::new());
        coefficients.iter().for_each(|&(place, value)| self.columns[place].push((self.rows.len(), value)));
        self.rows.push(Row { coefficients: coefficients.into(), ..*row });
    }

    fn column(&self, place: usize) -> &[(usize, f64)] {
        self.columns.get(place).map_or(&[], Vec::as_slice)
    }

    pub fn size(&self) -> usize {
        self.gains.len()
    }

    /// About how many entries scoring all additions reads.
    pub fn cost(&self) -> usize {
        self.numerators.len() + self.size()
    }

    #[inline(always)]
    fn quotient(&self, numerator: f64, denominator: f64) -> f64 {
        let size = if self.admits_negative { denominator.abs() } else { denominator };
        if size > 0.0 { numerator / denominator } else { -self.penalty }
    }

    fn count_penalty(&self, count: usize) -> f64 {
        self.penalty * (self.counts.0.saturating_sub(count) + count.saturating_sub(self.counts.1)) as f64
    }

    /// Any violation costs at least a tenth of a unit, so that none is small enough to pay.
    fn row_penalty(&self, row: usize, sum: f64) -> f64 {
        let excess = (self.rows[row].lower - sum).max(sum - self.rows[row].upper);
        if excess > 0.0 { self.penalty * (excess + 0.1) } else { 0.0 }
    }
}
