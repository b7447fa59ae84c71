//! Whether sales fix the weights.
//!
//! They do exactly if, however the options are split in two, each side sold in a period in which the other was on offer.
//! See Ford, "Solution of a ranking problem from binary comparisons" (1957).

use super::likelihood::{Choices, NOTHING};

/// The names that a message lists of one side.
const MOST_NAMES: usize = 3;

/// Why the weights are not fixed, if they are not.
pub(super) fn fault(choices: &Choices, names: &[&String]) -> Option<String> {
    let has_visitors = choices.options.contains(&NOTHING);
    let options = choices.option_count + usize::from(has_visitors);
    let option = |row: usize| (choices.options[row] as usize).min(choices.option_count);
    let mut rows_of = vec![Vec::new(); options];
    for (index, group) in choices.groups.iter().enumerate() {
        if choices.counts[group.clone()].iter().any(|&count| count > 0.0) {
            group.clone().for_each(|row| rows_of[option(row)].push((index as u32, row as u32)));
        }
    }
    // From the first option, through each period that it enters, to the options that leave that period.
    let reached = |enters: &dyn Fn(usize) -> bool, leaves: &dyn Fn(usize) -> bool| {
        let (mut is_reached, mut is_entered, mut waiting) =
            (vec![false; options], vec![false; choices.groups.len()], vec![0]);
        is_reached[0] = true;
        while let Some(next) = waiting.pop() {
            for (group, _) in rows_of[next]
                .iter()
                .map(|&(group, row)| (group as usize, row as usize))
                .filter(|&(group, row)| enters(row) && !std::mem::replace(&mut is_entered[group], true))
            {
                let own = choices.groups[group].clone().filter(|&row| leaves(row)).map(option);
                waiting.extend(own.filter(|&own| !std::mem::replace(&mut is_reached[own], true)));
            }
        }
        let side = |value: bool| listed((0..options).filter(|&own| is_reached[own] == value), names);
        is_reached.contains(&false).then(|| (side(true), side(false)))
    };
    let (is_offered, has_sold) = (|_| true, |row: usize| choices.counts[row] > 0.0);
    if let Some((one, other)) = reached(&is_offered, &is_offered) {
        return Some(format!(
            "{one} and {other} were never offered together, nor beside the same products, so their weights cannot be compared; \
             counts of visitors would connect them"
        ));
    }
    let (winners, losers) =
        reached(&is_offered, &has_sold).or_else(|| reached(&has_sold, &is_offered).map(|(one, other)| (other, one)))?;
    Some(format!(
        "nobody chose {losers} while {winners} was on offer, so no finite weights fit; more periods would settle it"
    ))
}

fn listed(options: impl Iterator<Item = usize>, names: &[&String]) -> String {
    let mut texts = options.map(|own| names.get(own).map_or("buying nothing".into(), |name| format!("{name:?}")));
    let shown = texts.by_ref().take(MOST_NAMES).collect::<Vec<_>>().join(", ");
    match texts.count() {
        0 => shown,
        more => format!("{shown} ({more} more)"),
    }
}
