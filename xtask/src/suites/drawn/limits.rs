//! Problems with many limits on ratios.

use anyhow::Result;
use hyp_core::{Affine, ProblemBuilder, Ratio, RatioConstraint};

use super::{Draws, town};
use crate::suites::forms::most;

/// A town in which each district must get this share of its demand. The districts are those of the nearest of the first sites.
pub fn floors(sites: usize, customers: usize, districts: usize, share: f64, draws: Draws) -> Result<ProblemBuilder> {
    let (market, mut members) = (town(sites, customers, 0.5, draws).build()?, vec![Vec::new(); districts]);
    for ratio in market.ratios()? {
        let pulls = ratio.numerator().terms().take_while(|&(site, _)| site < districts);
        members[pulls.max_by(|one, other| one.1.total_cmp(&other.1)).map_or(0, |(site, _)| site)].push(ratio.clone());
    }
    let floor = |own: Vec<Ratio>| {
        let demand: f64 = own.iter().map(Ratio::weight).sum();
        RatioConstraint::new(own).at_least(share * demand)
    };
    Ok(market.to_builder().ratio_constraints(members.into_iter().map(floor)))
}

/// A town with any number of sites, each of which must win the `least` demand if it opens.
pub fn volumes(sites: usize, customers: usize, least: f64, draws: Draws) -> Result<ProblemBuilder> {
    let market = town(sites, customers, 0.5, draws).build()?;
    let ratios = market.ratios()?;
    let limit = |site: usize| {
        let won = ratios.iter().map(|ratio| {
            let pull = Affine::sparse(0.0, [(site, ratio.numerator().coefficient(site))]);
            Ratio::new(pull, ratio.denominator().clone()).with_weight(ratio.weight())
        });
        RatioConstraint::new(won.chain([Ratio::linear(Affine::sparse(0.0, [(site, -least)]))])).at_least(0.0)
    };
    Ok(market.to_builder().ratio_constraints((0..sites).map(limit)))
}

/// As many ratios as variables, of up to four variables each, and as many caps on the sum of two others.
pub fn caps(variables: usize, mut draws: Draws) -> ProblemBuilder {
    let ratio = |draws: &mut Draws| {
        let mut used = draws.list(4, |draws| draws.index(variables));
        used.sort_unstable();
        used.dedup();
        let mut form =
            |constant, high| Affine::sparse(constant, used.iter().map(|&own| (own, draws.uniform(1.0, high))));
        Ratio::new(form(0.0, 9.0), form(1.0, 3.0))
    };
    let caps = draws.list(variables, |draws| RatioConstraint::new(draws.list(2, ratio)).at_most(4.0));
    most(variables, draws.list(variables, ratio)).ratio_constraints(caps)
}
