//! Theorem 2: set cover as the unconstrained minimisation (10).

use hyp_core::{Affine, Problem, ProblemBuilder, Ratio, Sense};

use crate::{Error, MAX_COEFFICIENTS};

/// Sets with costs, of which the cheapest collection that holds every element is sought.
///
/// ```
/// use hyp_reductions::SetCover;
///
/// // Three sets of cost 1. The first element lies in sets 0 and 1, the second in sets 1 and 2.
/// let instance = SetCover::new(vec![1, 1, 1], vec![vec![0, 1], vec![1, 2]])?;
/// assert_eq!(instance.problem()?.evaluate(&[1])?.objective(), 1.0);
/// assert_eq!(instance.decode(&[1]).map(|cover| cover.cost()), Some(1));
/// assert_eq!(instance.decode(&[0]), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetCover {
    costs: Vec<u64>,
    /// For each element, the sets that hold it, ascending.
    holders: Vec<Vec<usize>>,
}

/// Sets that hold every element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cover {
    sets: Vec<usize>,
    cost: u64,
}

impl Cover {
    /// The sets, ascending and counted from 0.
    pub fn sets(&self) -> &[usize] {
        &self.sets
    }

    /// The sum of their costs.
    pub fn cost(&self) -> u64 {
        self.cost
    }
}

impl SetCover {
    /// Takes each set's cost, and for each element the sets that hold it, counted from 0.
    /// Costs of 1 give the paper's problem.
    pub fn new(costs: Vec<u64>, mut holders: Vec<Vec<usize>>) -> Result<Self, Error> {
        Error::check_exact("the sum of the costs", costs.iter().map(|&cost| i128::from(cost)).sum())?;
        for (element, sets) in holders.iter_mut().enumerate() {
            sets.sort_unstable();
            sets.dedup();
            if let Some(set) = sets.last().filter(|&&set| set >= costs.len()) {
                let count = costs.len();
                return Err(Error::invalid(format!("element {element} lies in set {set}, but there are {count} sets")));
            }
        }
        Ok(Self { costs, holders })
    }

    /// The same sets, each at cost 1.
    #[must_use]
    pub fn with_unit_costs(self) -> Self {
        Self { costs: vec![1; self.costs.len()], ..self }
    }

    /// Each set's cost.
    pub fn costs(&self) -> &[u64] {
        &self.costs
    }

    /// For each element, the sets that hold it.
    pub fn holders(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.holders.iter().map(Vec::as_slice)
    }

    /// The first element that lies in no set. A cover exists if and only if there is none.
    pub fn uncoverable_element(&self) -> Option<usize> {
        self.holders.iter().position(Vec::is_empty)
    }

    /// The problem (10), `min Σ_i c_i x_i + M Σ_k g_k(x)`, with one variable per set. On a cover it equals the cost.
    ///
    /// `g_k = 1 − Σ_i x_i / (1 + Σ_{j≠i} x_j)`, over the sets that hold element k, is 1 if none is selected and 0
    /// otherwise. For m sets, M exceeds the largest cost times both m ln m and 1.
    pub fn problem(&self) -> Result<Problem, Error> {
        let squares = self.holders.iter().fold(0, |sum: usize, sets| sum.saturating_add(sets.len().saturating_pow(2)));
        Error::check_size("the coefficients of (10)", squares, MAX_COEFFICIENTS)?;
        let sets = self.costs.len().max(1) as f64;
        let penalty = ((sets * sets.ln()) as i128 + 2) * i128::from(self.costs.iter().copied().fold(1, u64::max));
        let nothing_covered = penalty.saturating_mul(self.holders.len() as i128);
        let total_cost = i128::from(self.costs.iter().sum::<u64>());
        Error::check_exact("the constant M times the elements", nothing_covered.saturating_add(total_cost))?;
        let shares = self.holders.iter().flat_map(|sets| {
            sets.iter().map(move |&set| {
                let others = sets.iter().filter(|&&other| other != set).map(|&other| (other, 1.0));
                Ratio::new(Affine::sparse(0.0, [(set, 1.0)]), Affine::sparse(1.0, others)).with_weight(-penalty as f64)
            })
        });
        Ok(self.cost_ratio(nothing_covered as f64).ratios(shares).build()?)
    }

    /// (10) with one ratio per element, and a size linear in the input.
    ///
    /// Where `x_i = 1`, the denominator `1 + Σ_{j≠i} x_j` is `s = Σ_j x_j`, so `g_k` collapses to `0 / s`. That equals
    /// (10) on every cover, and the rule that denominators are positive excludes all else. Unlike (10), it does not meet
    /// condition (8).
    pub fn collapsed_problem(&self) -> Result<Problem, Error> {
        Error::check_size("the coefficients", self.holders.iter().map(Vec::len).sum(), MAX_COEFFICIENTS)?;
        let covered =
            |sets: &[usize]| Ratio::new(Affine::default(), Affine::sparse(0.0, sets.iter().map(|&set| (set, 1.0))));
        Ok(self.cost_ratio(0.0).ratios(self.holders().map(covered)).build()?)
    }

    fn cost_ratio(&self, constant: f64) -> ProblemBuilder {
        let cost = Affine::dense(constant, self.costs.iter().map(|&cost| cost as f64));
        Problem::builder(Sense::Minimize, self.costs.len()).ratio(Ratio::new(cost, Affine::from_constant(1.0)))
    }

    /// The cover that a selection stands for, or `None` if it leaves an element out.
    pub fn decode(&self, selected: &[usize]) -> Option<Cover> {
        let mut chosen = vec![false; self.costs.len()];
        for &set in selected {
            *chosen.get_mut(set)? = true;
        }
        self.holders().all(|sets| sets.iter().any(|&set| chosen[set])).then(|| {
            let sets: Vec<usize> = (0..chosen.len()).filter(|&set| chosen[set]).collect();
            Cover { cost: sets.iter().map(|&set| self.costs[set]).sum(), sets }
        })
    }
}
