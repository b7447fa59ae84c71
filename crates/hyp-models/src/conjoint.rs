//! A conjoint study: products are combinations of levels, and a respondent's utility is the sum of their part-worths.

use hyp_core::ProblemError;

use crate::Segment;
use crate::check::check_length;
use crate::logit::log_sum_exp;

/// The attributes of a study, what may not be combined, and the rivals' products. A *profile* is one level of each attribute,
/// by index.
///
/// ```
/// use hyp_models::Conjoint;
///
/// let study = Conjoint::new([2, 2]).forbid([Some(0), Some(1)]);
/// assert_eq!(study.profiles(100)?, [[0, 0], [1, 0], [1, 1]]);
/// # Ok::<(), hyp_core::ProblemError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Conjoint {
    levels: Vec<usize>,
    forbidden: Vec<Vec<Option<usize>>>,
    rivals: Vec<Vec<usize>>,
}

impl Conjoint {
    /// The most combinations of levels, forbidden ones included.
    pub const MAX_COMBINATIONS: usize = 200_000;

    /// The most combinations times respondents.
    pub const MAX_PAIRS: usize = 30_000_000;

    /// A study with so many levels in each attribute.
    pub fn new(levels: impl IntoIterator<Item = usize>) -> Self {
        Self { levels: levels.into_iter().collect(), forbidden: Vec::new(), rivals: Vec::new() }
    }

    /// Rules out every profile with these levels. `None` is any level.
    pub fn forbid(mut self, levels: impl IntoIterator<Item = Option<usize>>) -> Self {
        self.forbidden.push(levels.into_iter().collect());
        self
    }

    /// Adds a product that is on the market in any case.
    pub fn rival(mut self, profile: impl IntoIterator<Item = usize>) -> Self {
        self.rivals.push(profile.into_iter().collect());
        self
    }

    /// Every profile that is allowed, with the last attribute changing fastest. Too many are refused before any is made.
    pub fn profiles(&self, respondents: usize) -> Result<Vec<Vec<usize>>, ProblemError> {
        let count: f64 = self.levels.iter().map(|&levels| levels as f64).product();
        let limit = Self::MAX_COMBINATIONS.min(Self::MAX_PAIRS / respondents.max(1));
        if count > limit as f64 {
            let cause = format!(
                "they make {count} combinations, above the limit of {limit} for {respondents} respondents; fix an attribute, or drop levels"
            );
            return Err(ProblemError::new("levels", cause));
        }
        self.forbidden
            .iter()
            .try_for_each(|own| check_length("forbidden", own.len(), self.levels.len(), "attribute"))?;
        let profile = |mut rest: usize| {
            let mut profile = vec![0; self.levels.len()];
            for (level, &count) in profile.iter_mut().zip(&self.levels).rev() {
                (*level, rest) = (rest % count, rest / count);
            }
            profile
        };
        let fits = |profile: &[usize], pattern: &[Option<usize>]| {
            profile.iter().zip(pattern).all(|(own, level)| level.is_none_or(|level| level == *own))
        };
        Ok((0..count as usize)
            .map(profile)
            .filter(|own| !self.forbidden.iter().any(|pattern| fits(own, pattern)))
            .collect())
    }

    /// A respondent who chooses among `profiles`, the rivals and, if it has a utility, nothing. `part_worths` go by attribute
    /// and level.
    pub fn respondent(
        &self,
        profiles: &[Vec<usize>],
        weight: f64,
        part_worths: &[Vec<f64>],
        none: Option<f64>,
    ) -> Result<Segment, ProblemError> {
        let utility = |profile: &Vec<usize>| {
            check_length("profile", profile.len(), part_worths.len(), "attribute")?;
            let worths = profile.iter().zip(part_worths).map(|(&level, worths)| worths.get(level));
            worths.sum::<Option<f64>>().ok_or_else(|| ProblemError::new("part_worths", "a level has none"))
        };
        let outside = self.rivals.iter().map(utility).chain(none.map(Ok)).collect::<Result<Vec<_>, _>>()?;
        if outside.is_empty() {
            return Err(ProblemError::new(
                "none",
                "with no rival and no none option, any line would win every respondent",
            ));
        }
        let utilities = profiles.iter().map(utility).collect::<Result<Vec<_>, _>>()?;
        Ok(Segment::from_utilities(weight, log_sum_exp(outside.into_iter()), utilities))
    }
}
