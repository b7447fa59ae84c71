//! Which variables are closest to changing sides.

use hyp_eval::{Scores, Selection};

use crate::restart::Restart;

/// Rounds of adjusting each constraint's price to the others'.
const PRICING_ROUNDS: usize = 5;

/// The variables of each side with their flips' gains, net of the constraints' prices, the greatest first.
pub(super) struct Margins {
    pub drops: Vec<(f64, usize)>,
    pub adds: Vec<(f64, usize)>,
}

impl Margins {
    /// Lists at most `count` variables of each side.
    pub fn of(selection: &Selection, flips: &mut Scores, count: usize, restart: &mut Restart) -> Option<Self> {
        let (model, now) = (selection.model(), selection.score());
        restart.spend(model.size() + 32 * model.variables()).then(|| selection.score_flips(flips))?;
        let direction = |variable| if selection.contains(variable) { -1.0 } else { 1.0 };
        let mut worths: Vec<f64> =
            (0..model.variables()).map(|v| direction(v) * (flips.get(v).value - now.value)).collect();
        if model.constraints() > 0 {
            subtract_prices(&mut worths, selection, restart)?;
        }
        // A flip that mends a violation comes before any gain.
        let gain = |v: usize| if flips.get(v).penalty < now.penalty { f64::MAX } else { direction(v) * worths[v] };
        let mut drops: Vec<_> = selection.selected().iter().map(|&variable| (gain(variable), variable)).collect();
        let mut adds: Vec<_> =
            (0..model.variables()).filter(|&v| !selection.contains(v)).map(|v| (gain(v), v)).collect();
        for side in [&mut drops, &mut adds] {
            keep_best(side, count, |left, right| right.0.total_cmp(&left.0));
        }
        Some(Self { drops, adds })
    }
}

/// Keeps the first `count` items of an order, sorted.
pub(crate) fn keep_best<T>(items: &mut Vec<T>, count: usize, order: impl Fn(&T, &T) -> std::cmp::Ordering) {
    if count < items.len() {
        items.select_nth_unstable_by(count, &order);
        items.truncate(count);
    }
    items.sort_unstable_by(order);
}

/// Takes from the worth of having each variable what it uses of the constraints and of the cardinality.
fn subtract_prices(worths: &mut [f64], selection: &Selection, restart: &mut Restart) -> Option<()> {
    let (model, mut rates) = (selection.model(), Vec::new());
    for _ in 0..PRICING_ROUNDS {
        for constraint in 0..model.constraints() {
            let row = model.constraint(constraint);
            restart.spend(32 * row.len()).then(|| subtract_price(worths, selection, row, &mut rates))?;
        }
        subtract_price(worths, selection, (0..model.variables()).map(|variable| (variable, 1.0)), &mut rates);
    }
    Some(())
}

/// A row's price is the one at which the variables that pay their way use as much of it as the selection does.
fn subtract_price(
    worths: &mut [f64],
    selection: &Selection,
    row: impl Iterator<Item = (usize, f64)> + Clone,
    rates: &mut Vec<(f64, f64)>,
) {
    rates.clear();
    rates.extend(row.clone().map(|(variable, coefficient)| (worths[variable] / coefficient, coefficient.abs())));
    // A negative coefficient is used by leaving its variable out.
    let using = row.clone().filter(|&(variable, coefficient)| selection.contains(variable) == (coefficient > 0.0));
    let used: f64 = using.map(|(_, coefficient)| coefficient.abs()).sum();
    if let Some((last_in, first_out)) =
        marginal_rate(rates, used * (1.0 - 1e-9)).zip(marginal_rate(rates, used * (1.0 + 1e-9)))
    {
        let price = last_in.midpoint(first_out);
        row.for_each(|(variable, coefficient)| worths[variable] -= price * coefficient);
    }
}

/// The rate at which `room` runs out when `(rate, size)` items fill it from the highest rate down, in linear time.
fn marginal_rate(mut items: &mut [(f64, f64)], mut room: f64) -> Option<f64> {
    while !items.is_empty() {
        let (higher, &mut (rate, size), lower) =
            items.select_nth_unstable_by(items.len() / 2, |l, r| r.0.total_cmp(&l.0));
        let filled: f64 = higher.iter().map(|&(_, size)| size).sum();
        if filled > room {
            items = higher;
        } else if filled + size > room {
            return Some(rate);
        } else {
            (items, room) = (lower, room - filled - size);
        }
    }
    None
}
