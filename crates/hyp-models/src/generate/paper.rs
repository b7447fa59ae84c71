//! The problems of the paper's Tables 1 and 2, drawn as its authors' generator draws them.

use hyp_core::{Affine, Problem, ProblemError, Ratio, Sense};

use super::PrintedRow;
use super::size::{check_at_most, check_size};

/// One of the paper's two tables. Both minimise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PaperTable {
    /// Coefficients from −100 to 100.
    One,
    /// Coefficients from 1 to 100.
    Two,
}

impl PaperTable {
    /// The table with this number, 1 or 2.
    pub fn numbered(number: u8) -> Option<Self> {
        match number {
            1 => Some(Self::One),
            2 => Some(Self::Two),
            _ => None,
        }
    }
}

/// The paper's own problems, at any size. The sizes and the seed of a [`PrintedRow`] give that row's problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Paper {
    pub(super) table: PaperTable,
    variables: usize,
    ratios: usize,
    select: usize,
}

impl Paper {
    /// The paper's n, m and p.
    pub const fn new(table: PaperTable, variables: usize, ratios: usize, select: usize) -> Self {
        Self { table, variables, ratios, select }
    }

    /// The name of the problem with this seed, such as `paper-signed-20-10-10-535`.
    pub fn name(&self, seed: u64) -> String {
        let kind = if self.table == PaperTable::One { "signed" } else { "positive" };
        format!("paper-{kind}-{}-{}-{}-{seed}", self.variables, self.ratios, self.select)
    }

    /// What the paper prints for this seed, if it has such a row.
    pub fn printed(&self, seed: u64) -> Option<&'static PrintedRow> {
        PrintedRow::ALL.iter().find(|row| row.family == *self && row.seed == seed)
    }

    /// Draws one problem, with a seed from 1 to 2³¹ − 2. One of Table 1's kind may be infeasible.
    pub fn generate(&self, seed: u64) -> Result<Problem, ProblemError> {
        let Self { table, variables, ratios, select } = *self;
        check_size(("variables", variables), ("ratios", ratios), variables)?;
        check_at_most(("select", select), ("the number of variables", variables))?;
        let (mut random, low) = (ParkMiller::new(seed)?, if table == PaperTable::One { -100.0 } else { 1.0 });

        // The order of the draws is part of the recipe: the numerators' constants, their coefficients, and then each denominator.
        let constants = random.list(ratios, low, 100.0);
        let numerators: Vec<Affine> =
            constants.into_iter().map(|constant| Affine::dense(constant, random.list(variables, low, 100.0))).collect();
        let ratios = numerators.into_iter().map(|numerator| {
            let coefficients = random.list(variables, low, 100.0);
            // The paper's text does not mention this range. It keeps the denominator positive when all variables are selected.
            let total = coefficients.iter().sum::<f64>().abs();
            Ratio::new(numerator, Affine::dense(random.integer(total + 1.0, total + 100.0), coefficients))
        });
        Problem::builder(Sense::Minimize, variables).name(self.name(seed)).ratios(ratios).exactly(select).build()
    }
}

/// Park and Miller's minimal standard generator.
struct ParkMiller(u64);

impl ParkMiller {
    const MULTIPLIER: u64 = 16_807;
    const MODULUS: u64 = (1 << 31) - 1;

    /// A state of 0 would stay 0, and a larger seed would repeat a smaller one.
    fn new(seed: u64) -> Result<Self, ProblemError> {
        if (1..Self::MODULUS).contains(&seed) {
            return Ok(Self(seed));
        }
        Err(ProblemError::new(
            "seed",
            format!("the paper's generator takes one from 1 to {}, not {seed}", Self::MODULUS - 1),
        ))
    }

    /// A whole number from `low` to `high`, which are whole too.
    fn integer(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0 * Self::MULTIPLIER % Self::MODULUS;
        low + ((high - low + 1.0) as u64 * self.0 / Self::MODULUS) as f64
    }

    fn list(&mut self, count: usize, low: f64, high: f64) -> Vec<f64> {
        (0..count).map(|_| self.integer(low, high)).collect()
    }
}
