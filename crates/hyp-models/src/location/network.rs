//! Limits on how the demand divides among the own sites.
//!
//! With the pulls `v` relative to all that is open in any case, site `i` captures `Σ_c q_c v_ci x_i / (1 + Σ_k v_ck x_k)`. The
//! captured total needs no pull above a decisive lead, but its division does, so these pulls keep their proportions.

use hyp_core::{Affine, ProblemError, Ratio, RatioSum};

use super::Market;
use crate::logit::{DECISIVE_LEAD, compact, narrowed_leads};

/// The largest exponent of a pull: e^600 is about 1e260, which leaves room for demands and sums.
const MAX_EXPONENT: f64 = 600.0;

/// One scenario's customers, each with the pull of the existing sites and its denominator.
pub(super) struct Division<'a> {
    market: &'a Market,
    customers: Vec<(f64, Affine)>,
}

impl<'a> Division<'a> {
    pub fn new(market: &'a Market) -> Result<Self, ProblemError> {
        let customer = |customer: usize| {
            let ([own, fixed], utilities) =
                (market.sites.fixed_utilities(customer), market.sites.candidates.row(customer));
            // With nothing else in reach, the weakest candidate wins the whole customer too.
            let weakest = || utilities.iter().copied().filter(|own| own.is_finite()).reduce(f64::min).unwrap_or(0.0);
            let base = if fixed.is_finite() { fixed } else { weakest() - DECISIVE_LEAD };
            let leads = narrowed_leads(base, &utilities);
            if leads.iter().any(|&lead| lead > MAX_EXPONENT) {
                return Err(ProblemError::new(
                    "beta",
                    "the decay is too steep for a limit on the demand of single sites",
                ));
            }
            Ok((libm::exp(own - base), compact(1.0, &Vec::from_iter(leads.into_iter().map(libm::exp)))))
        };
        Ok(Self { market, customers: (0..market.demand.len()).map(customer).collect::<Result<_, _>>()? })
    }

    /// The demand at some candidates, and perhaps at the existing sites.
    fn captured(&self, sites: &[usize], has_existing: bool) -> impl Iterator<Item = Ratio> {
        self.customers.iter().zip(&self.market.demand).filter_map(move |((own, below), &demand)| {
            let pulls = sites.iter().map(|&site| (site, below.coefficient(site))).filter(|&(_, pull)| pull > 0.0);
            let above = Affine::sparse(if has_existing { *own } else { 0.0 }, pulls);
            (demand > 0.0 && above != Affine::default()).then(|| Ratio::new(above, below.clone()).with_weight(demand))
        })
    }

    /// What a site captures beyond `least` if it is open, and 0 if not.
    pub fn surplus(&self, site: usize, least: f64) -> RatioSum {
        RatioSum::new(self.captured(&[site], false).chain([Ratio::linear(Affine::sparse(0.0, [(site, -least)]))]))
    }

    /// The part of today's demand that the sites open `today` lose.
    pub fn cannibalisation(&self, today: &[usize]) -> RatioSum {
        let kept = RatioSum::new(self.captured(today, true));
        let before = crate::measure::value_of(&kept, today);
        let losses =
            kept.ratios().iter().filter(|_| before > 0.0).map(|own| own.clone().with_weight(-own.weight() / before));
        RatioSum::new(losses.chain([Ratio::linear(Affine::from_constant(f64::from(before > 0.0)))]))
    }
}
