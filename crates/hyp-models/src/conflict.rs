//! Which limits cannot be met together.

use hyp_core::internal::Deadline;
use hyp_core::{Budget, Problem, ProblemError, Sense, Solution, Status};

use crate::Limit;
use crate::limit::restrict;

/// Limits that no selection meets all at once. That much is always proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    limits: Vec<usize>,
    is_minimal: bool,
}

impl Conflict {
    /// The positions of the conflicting limits, ascending.
    pub fn limits(&self) -> &[usize] {
        &self.limits
    }

    /// Whether it was also shown that, with any one of these limits gone, the rest of them can be met.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }
}

/// Narrows `limits` on `variables` products or sites, which a solve has proved infeasible, to a few that conflict.
///
/// `solve` gets problems with no objective, and should be able to prove them infeasible. All its calls together keep to
/// `budget`; when that runs out, the conflict found so far is returned.
pub fn find_conflict<E: From<ProblemError>>(
    variables: usize,
    limits: &[Limit],
    budget: &Budget,
    mut solve: impl FnMut(&Problem, Budget) -> Result<Solution, E>,
) -> Result<Conflict, E> {
    let deadline = Deadline::start(budget);
    let mut conflict = Conflict { limits: (0..limits.len()).collect(), is_minimal: true };
    // Dropping blocks of halving size finds k limits among n in about k log n solves. The last pass tries each alone.
    let mut block = limits.len();
    loop {
        block = block.div_ceil(2);
        let mut first = 0;
        while first < conflict.limits.len() {
            if deadline.has_passed() {
                return Ok(Conflict { is_minimal: false, ..conflict });
            }
            let mut rest = conflict.limits.clone();
            rest.drain(first..rest.len().min(first + block));
            let builder = Problem::builder(Sense::Maximize, variables);
            let problem = restrict(builder, variables, rest.iter().map(|&index| &limits[index]))?.build()?;
            match solve(&problem, deadline.share(4))?.status() {
                Status::Infeasible => conflict.limits = rest,
                status => {
                    conflict.is_minimal &= block > 1 || status != Status::Unknown;
                    first += block;
                }
            }
        }
        if block <= 1 {
            return Ok(conflict);
        }
    }
}
