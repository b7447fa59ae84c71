//! How a node is split.

use std::sync::Arc;

use hyp_structure::Row;

use super::node::Decision;
use crate::bounds::{Advice, Split};
use crate::domain::{Domain, Slab};
use crate::model::Model;

/// The two children of a split that the bound asks for, the more promising first.
pub(super) fn on_split(domain: &Domain, split: Split) -> [Decision; 2] {
    let (fewest, most) = domain.counts;
    match split {
        Split::Slabs(halves) => halves.map(|slab| Decision::Slab(Arc::new(slab))),
        Split::Count(count) => [Decision::Counts(fewest, count), Decision::Counts(count + 1, most)],
        Split::Options { group, light, mut heavy, is_heavy_first } => {
            heavy.sort_unstable();
            let row = Row::new(heavy.iter().map(|&variable| (variable, 1.0)), 1.0, f64::INFINITY);
            let with = Decision::Exclusion(light, Some(Arc::new(Slab::Required { group, row })));
            let without = Decision::Exclusion(heavy, None);
            if is_heavy_first { [with, without] } else { [without, with] }
        }
    }
}

/// Branches on the most urgent variable that is not fixed, or near the middle of its dominance chain.
pub(super) fn on_variable(
    model: &Model,
    domain: &Domain,
    advice: &Advice,
    fixings: &[Option<bool>],
) -> Option<[Decision; 2]> {
    let share = |place: usize| advice.point.get(place).copied().unwrap_or(0.0);
    let urgency =
        |place: usize| advice.urgency.get(place).copied().unwrap_or_else(|| share(place) * (1.001 - share(place)));
    let open = (0..fixings.len()).filter(|&place| fixings[place].is_none());
    let urgent = open.max_by(|&one, &other| urgency(one).total_cmp(&urgency(other)))?;

    // Only a chain's prefixes matter, so one decision fixes all before or all after a variable.
    let is_open = |variable: &usize| domain.value(*variable).is_none() && fixings[domain.place(*variable)].is_none();
    let chain: Vec<usize> = chain_of(model, domain.free()[urgent]).into_iter().filter(is_open).collect();
    let count: f64 = chain.iter().map(|&variable| share(domain.place(variable))).sum();
    let margin = chain.len() / 3;
    let index = (count as usize).clamp(margin, chain.len() - 1 - margin);
    let first = count >= index as f64 + 0.5;
    Some([first, !first].map(|value| Decision::Variable(chain[index], value)))
}

/// From the best variable down. A variable in no chain is one by itself.
fn chain_of(model: &Model, variable: usize) -> Vec<usize> {
    model.dominance.chains.iter().find(|chain| chain.contains(&variable)).cloned().unwrap_or_else(|| vec![variable])
}
