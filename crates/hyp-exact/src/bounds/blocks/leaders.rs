//! The leaders' side of the search for prices.

use hyp_structure::{Part, Row};

use crate::domain::Domain;
use crate::linear::{Projection, Selection};

/// The leading block without its curved ratios. Variables are counted by their place in it.
pub(super) struct Leaders {
    pub variables: Vec<usize>,
    /// Rounded up. They are zero if a copy of the block holds them.
    pub gains: Vec<f64>,
    /// The count comes last.
    rows: Vec<Row>,
    counts: (usize, usize),
}

impl Leaders {
    pub fn new(variables: &[usize], part: &Part, gains: Vec<f64>) -> Self {
        let coefficients = (0..variables.len()).map(|place| (place, 1.0)).collect();
        let count = Row { coefficients, lower: part.counts.0 as f64, upper: part.counts.1 as f64 };
        let rows = part.rows.iter().cloned().chain([count]).collect();
        let most = part.counts.1.min(variables.len());
        Self { variables: variables.to_vec(), gains, rows, counts: (part.counts.0.min(most), most) }
    }

    pub fn projection(&self) -> Projection {
        let mut projection = Projection::default();
        projection.reset(&self.rows);
        projection
    }

    /// One projected Newton step for a function with these slopes and curvatures.
    pub fn step(
        &self,
        domain: &Domain,
        shares: &mut [f64],
        slopes: &[f64],
        curvatures: &[f64],
        projection: &mut Projection,
    ) {
        let mut mobility: Vec<f64> = curvatures.iter().map(|curvature| 1.0 / curvature).collect();
        for (place, &variable) in self.variables.iter().enumerate() {
            match domain.value(variable) {
                None => shares[place] += slopes[place] * mobility[place],
                Some(value) => {
                    (shares[place], mobility[place]) = (if value { 2.0 } else { -1.0 }, 1e-9 * mobility[place])
                }
            }
        }
        projection.project(&self.rows, shares, &mobility);
        shares.iter_mut().for_each(|share| *share = if *share > 0.0 { share.min(1.0) } else { 0.0 });
    }

    /// The selection of the node with the highest scores, by count alone.
    pub fn choose(&self, domain: &Domain, scores: impl Iterator<Item = f64>) -> Vec<bool> {
        let forced = |(score, &variable): (f64, &usize)| {
            domain.value(variable).map_or(score, |is_in| if is_in { 1e300 } else { -1e300 })
        };
        let mut selection = Selection::default();
        selection.maximise(scores.zip(&self.variables).map(forced), self.counts.0, self.counts.1);
        let mut open = vec![false; self.variables.len()];
        selection.taken().iter().for_each(|&(_, place)| open[place] = true);
        open
    }

    /// About the greatest `earnings · x`. With rows beyond the count, the value at the `shares` stands in.
    pub fn estimate(&self, domain: &Domain, earnings: &[f64], shares: &[f64]) -> f64 {
        if self.rows.len() > 1 {
            return earnings.iter().zip(shares).map(|(earning, share)| earning * share).sum();
        }
        let open = self.choose(domain, earnings.iter().copied());
        earnings.iter().zip(open).filter(|&(_, is_open)| is_open).map(|(earning, _)| earning).sum()
    }
}
