//! A conjoint study: products are combinations of levels, and a respondent's utility is the sum of their part-worths.

mod search;

pub use search::{LineSearch, Shortlist};

use crate::Segment;
use crate::logit::log_sum_exp;

/// The attributes of a study, its respondents, what may not be combined, and the rivals' products. A *profile* is one level of
/// each attribute, by index.
///
/// ```
/// let mut study = hyp_models::Conjoint::default();
/// (study.levels, study.forbidden) = (vec![2, 2], vec![vec![Some(0), Some(1)]]);
/// assert_eq!(Vec::from_iter(study.profiles()), [[0, 0], [1, 0], [1, 1]]);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Conjoint {
    /// How many levels each attribute has.
    pub levels: Vec<usize>,
    /// The pairs of attributes that interact, the earlier first.
    pub pairs: Vec<[usize; 2]>,
    /// Each rules out every profile with its levels. `None` is any level.
    pub forbidden: Vec<Vec<Option<usize>>>,
    /// The products that are on the market in any case.
    pub rivals: Vec<Rival>,
    /// Each chooses among a line, the rivals and, if it has a utility, nothing.
    pub respondents: Vec<Tastes>,
}

/// A product that may lie between the levels.
#[derive(Clone, Debug, Default)]
pub struct Rival {
    /// For each attribute, some levels with weights that sum to 1.
    pub blends: Vec<Vec<(usize, f64)>>,
    /// What it costs beyond the prices of those levels.
    pub surcharge: f64,
}

/// What one respondent, or one segment, likes.
#[derive(Clone, Debug, Default)]
pub struct Tastes {
    /// How many it stands for.
    pub weight: f64,
    /// The part-worths, by attribute and level.
    pub levels: Vec<Vec<f64>>,
    /// For each pair of attributes, what their levels add together, with the second changing fastest.
    pub pairs: Vec<Vec<f64>>,
    /// The utility of a unit of a rival's surcharge.
    pub price: f64,
    /// The utility of buying nothing.
    pub none: Option<f64>,
}

impl Conjoint {
    /// The combinations of levels, forbidden ones included.
    pub fn combinations(&self) -> f64 {
        self.levels.iter().map(|&levels| levels as f64).product()
    }

    /// Whether no combination in a profile is forbidden.
    pub fn allows(&self, profile: &[usize]) -> bool {
        let fits = |pattern: &Vec<Option<usize>>| {
            profile.iter().zip(pattern).all(|(own, level)| level.is_none_or(|level| level == *own))
        };
        !self.forbidden.iter().any(fits)
    }

    /// Every profile that is allowed, with the last attribute changing fastest.
    pub fn profiles(&self) -> impl Iterator<Item = Vec<usize>> {
        (0..self.combinations() as usize).map(|index| self.profile(index)).filter(|own| self.allows(own))
    }

    fn profile(&self, mut index: usize) -> Vec<usize> {
        let mut profile = vec![0; self.levels.len()];
        for (level, &count) in profile.iter_mut().zip(&self.levels).rev() {
            (*level, index) = (index % count, index / count);
        }
        profile
    }

    fn utility(&self, tastes: &Tastes, profile: &[usize]) -> f64 {
        let pairs = self.pairs.iter().zip(&tastes.pairs);
        let together = pairs.map(|(&[one, other], worths)| worths[profile[one] * self.levels[other] + profile[other]]);
        profile.iter().zip(&tastes.levels).map(|(&level, worths)| worths[level]).chain(together).sum()
    }

    /// The utility of each rival, and then that of buying nothing if there is one.
    pub fn outside_utilities(&self, tastes: &Tastes) -> Vec<f64> {
        let blended = |blend: &[(usize, f64)], worth: &dyn Fn(usize) -> f64| {
            blend.iter().map(|&(level, part)| part * worth(level)).sum::<f64>()
        };
        let utility = |Rival { blends, surcharge }: &Rival| {
            let alone = blends.iter().zip(&tastes.levels).map(|(blend, worths)| blended(blend, &|level| worths[level]));
            let together = self.pairs.iter().zip(&tastes.pairs).map(|(&[one, other], worths)| {
                blended(&blends[one], &|first| {
                    blended(&blends[other], &|second| worths[first * self.levels[other] + second])
                })
            });
            alone.chain(together).sum::<f64>() + tastes.price * surcharge
        };
        self.rivals.iter().map(utility).chain(tastes.none).collect()
    }

    /// All of those as one.
    pub fn outside_utility(&self, tastes: &Tastes) -> f64 {
        log_sum_exp(self.outside_utilities(tastes).into_iter())
    }

    /// A respondent as a segment that chooses among `profiles`.
    pub fn segment(&self, tastes: &Tastes, profiles: &[Vec<usize>]) -> Segment {
        Segment::from_utilities(
            tastes.weight,
            self.outside_utility(tastes),
            profiles.iter().map(|own| self.utility(tastes, own)),
        )
    }

    /// The share of all choices that each rival gets beside a line, and then that of buying nothing.
    pub fn outside_shares(&self, line: &[&[usize]]) -> Vec<f64> {
        let (mut shares, total) = (Vec::new(), self.respondents.iter().map(|own| own.weight).sum::<f64>());
        for tastes in &self.respondents {
            let outside = self.outside_utilities(tastes);
            let all =
                log_sum_exp(line.iter().map(|profile| self.utility(tastes, profile)).chain(outside.iter().copied()));
            shares.resize(outside.len(), 0.0);
            shares
                .iter_mut()
                .zip(outside)
                .for_each(|(share, own)| *share += tastes.weight / total * libm::exp(own - all));
        }
        shares
    }
}
