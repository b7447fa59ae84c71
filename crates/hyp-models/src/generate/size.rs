//! Sizes are checked before anything is allocated.

use hyp_core::ProblemError;
use hyp_core::limits::{MAX_RATIOS, MAX_VARIABLES};

use crate::check::Check;

/// The most pairs of a ratio and a variable in it: 1.6 GB of coefficients.
const MAX_PAIRS: usize = 100_000_000;

/// A count, with the name that the family gives it.
pub(super) type Count<'a> = (&'a str, usize);

pub(super) fn check_size(variables: Count<'_>, ratios: Count<'_>, per_ratio: usize) -> Check {
    check_at_most(variables, ("the limit", MAX_VARIABLES))?;
    check_at_most(ratios, ("the limit", MAX_RATIOS))?;
    if ratios.1.saturating_mul(per_ratio) > MAX_PAIRS {
        let cause = format!("{} with {per_ratio} coefficients each is above the limit of {MAX_PAIRS} in all", ratios.1);
        return Err(ProblemError::new(ratios.0, cause));
    }
    Ok(())
}

pub(super) fn check_at_most((place, count): Count<'_>, (what, limit): Count<'_>) -> Check {
    if count > limit { Err(ProblemError::new(place, format!("{count} is above {what}, {limit}"))) } else { Ok(()) }
}
