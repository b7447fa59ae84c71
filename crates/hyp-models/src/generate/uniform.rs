//! Uniform coefficients, as the paper's text describes them. Its own problems differ: see [`Paper`](super::Paper).

use hyp_core::{Affine, Problem, ProblemError, Ratio, Sense};

use super::random::Random;
use super::size::{check_at_most, check_size};
use super::witness::Search;

/// Dense ratios with uniform integer coefficients, and a fixed number of variables to select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Uniform {
    variables: usize,
    ratios: usize,
    select: usize,
    is_signed: bool,
}

impl Uniform {
    /// Maximise, with coefficients from −100 to 100. Many draws have no selection that makes every
    /// denominator positive, so they are repeated until a local search finds one.
    pub fn signed(variables: usize, ratios: usize, select: usize) -> Self {
        Self { variables, ratios, select, is_signed: true }
    }

    /// Minimise, with coefficients from 1 to 100.
    pub fn positive(variables: usize, ratios: usize, select: usize) -> Self {
        Self { variables, ratios, select, is_signed: false }
    }

    /// Draws one problem.
    pub fn generate(&self, seed: u64) -> Result<Problem, ProblemError> {
        let Self { variables, ratios, select, is_signed } = *self;
        check_size(("variables", variables), ("ratios", ratios), variables)?;
        check_at_most(("select", select), ("the number of variables", variables))?;
        let mut random = Random::new(seed);
        let numerators = self.draw(&mut random);
        let denominators = self.feasible_denominators(&mut random)?;
        let affine = |row: &[i8]| Affine::dense(row[0].into(), row[1..].iter().map(|&value| value.into()));
        let rows = numerators.chunks(variables + 1).zip(denominators.chunks(variables + 1));
        let (family, sense) = if is_signed { ("signed", Sense::Maximize) } else { ("positive", Sense::Minimize) };
        Problem::builder(sense, variables)
            .name(format!("{family}-{variables}-{ratios}-{select}-{seed}"))
            .ratios(rows.map(|(numerator, denominator)| Ratio::new(affine(numerator), affine(denominator))))
            .exactly(select)
            .build()
    }

    /// One row per ratio, with its constant first.
    fn draw(&self, random: &mut Random) -> Vec<i8> {
        let low = if self.is_signed { -100 } else { 1 };
        (0..self.ratios * (self.variables + 1)).map(|_| random.integer(low, 100) as i8).collect()
    }

    fn feasible_denominators(&self, random: &mut Random) -> Result<Vec<i8>, ProblemError> {
        let mut search = Search::new(self.variables, self.ratios, self.select);
        while !search.is_exhausted() {
            let denominators = self.draw(random);
            if !self.is_signed || search.finds_feasible_point(&denominators, random) {
                return Ok(denominators);
            }
        }
        let cause = "no draw had a selection that makes every denominator positive; use fewer ratios or more variables";
        Err(ProblemError::new("ratios", cause))
    }
}
