//! Which limits cannot be met together.

use hyp_core::internal::Deadline;
use hyp_core::{Problem, Status};
use hyp_models::Limit;

use crate::solve::solve_part;
use crate::{Error, Settings};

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

/// Narrows `limits`, which a solve has proved infeasible, to a few that conflict. `base` has the variables and what holds in
/// any case, with no objective.
///
/// The method must be able to prove infeasibility. When the budget runs out, the conflict found so far is returned.
pub fn conflict(base: &Problem, limits: &[Limit], settings: &Settings) -> Result<Conflict, Error> {
    settings.run(|| narrowed(base, limits, settings))
}

fn narrowed(base: &Problem, limits: &[Limit], settings: &Settings) -> Result<Conflict, Error> {
    let deadline = Deadline::start(&settings.budget);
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
            let kept = rest.iter().map(|&index| &limits[index]);
            let problem = Limit::restrict(base.to_builder(), base.variables(), kept)?.build()?;
            match solve_part(&problem, None, deadline.share(4), settings)?.status() {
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
