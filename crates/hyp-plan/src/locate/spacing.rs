//! Keeps new sites apart.

use std::collections::HashSet;

use hyp_io::Error;
use hyp_models::{Distances, Limit};
use hyp_table::plain;

use crate::error::refused;

/// The most pairs of sites that may be too near each other.
const MAX_PAIRS: usize = 5_000_000;

/// `distances` are among all own sites, of which the first are `new` and the first `names.len()` are decided on.
///
/// Sites that are all near each other share one limit, which says more to a bound than one for each pair.
pub fn limits(distances: &Distances, spacing: f64, new: usize, names: &[String]) -> Result<Vec<Limit>, Error> {
    let (decided, family) = (names.len(), format!("no new site within {} of another own site", plain(spacing)));
    let is_near =
        |one: usize, other: usize| one != other && one.min(other) < new && distances.get(one, other) < spacing;
    let (mut limits, mut covered) = (Vec::new(), HashSet::new());
    for site in 0..new {
        if (decided..distances.shape().1).any(|open| is_near(site, open)) {
            limits.push(Limit::drop(site).with_name(format!(
                "{} is within {} of an open site",
                names[site],
                plain(spacing)
            )));
        }
        let near = Vec::from_iter((site + 1..decided).filter(|&other| is_near(site, other)));
        for (at, &first) in near.iter().enumerate() {
            if covered.contains(&(site, first)) {
                continue;
            }
            let mut group = vec![site, first];
            for &other in &near[at + 1..] {
                group.extend(group[1..].iter().all(|&member| is_near(member, other)).then_some(other));
            }
            covered.extend(
                group.iter().enumerate().flat_map(|(at, &one)| group[at + 1..].iter().map(move |&other| (one, other))),
            );
            let members = Vec::from_iter(group.iter().map(|&own| names[own].as_str())).join(", ");
            limits.push(
                Limit::group(group)
                    .at_most(1.0)
                    .with_name(format!("at most one of {members}, which are within {}", plain(spacing))),
            );
        }
        if covered.len() > MAX_PAIRS {
            return Err(refused(
                "spacing",
                format_args!("more than {MAX_PAIRS} pairs of sites are so near each other"),
            ));
        }
    }
    Ok(limits.into_iter().map(|limit| limit.in_family(&family)).collect())
}
