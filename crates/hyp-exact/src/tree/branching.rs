//! Which variable to branch on.

use super::node::Decision;
use crate::bounds::Advice;
use crate::domain::Domain;
use crate::model::Model;

/// Branches on the most urgent variable that is not settled, or near the middle of its dominance chain.
pub(super) fn on_variable(
    model: &Model,
    domain: &Domain,
    advice: &Advice,
    settled: &[Option<bool>],
) -> Option<[Decision; 2]> {
    let share = |place: usize| advice.point.get(place).copied().unwrap_or(0.0);
    let urgency =
        |place: usize| advice.urgency.get(place).copied().unwrap_or_else(|| share(place) * (1.001 - share(place)));
    let open = (0..settled.len()).filter(|&place| settled[place].is_none());
    let urgent = open.max_by(|&one, &other| urgency(one).total_cmp(&urgency(other)))?;

    // Only a chain's prefixes matter, so one decision settles all before or all after a variable.
    let is_open = |variable: &usize| domain.value(*variable).is_none() && settled[domain.place(*variable)].is_none();
    let chain: Vec<usize> = chain_of(model, domain.free()[urgent]).into_iter().filter(is_open).collect();
    let count: f64 = chain.iter().map(|&variable| share(domain.place(variable))).sum();
    let margin = chain.len() / 3;
    let index = (count as usize).clamp(margin, chain.len() - 1 - margin);
    let first = count >= index as f64 + 0.5;
    Some([first, !first].map(|value| Decision::Variable(chain[index], value)))
}

/// From the best variable down. A variable in no chain is one by itself.
fn chain_of(model: &Model, variable: usize) -> Vec<usize> {
    let mut chains = model.dominance.chunk_by(|earlier, later| earlier.1 == later.0);
    match chains.find(|links| links.iter().any(|&(better, worse)| better == variable || worse == variable)) {
        Some(links) => std::iter::once(links[0].0).chain(links.iter().map(|link| link.1)).collect(),
        None => vec![variable],
    }
}
