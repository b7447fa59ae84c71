//! A selection, with every slope kept up to date.

use hyp_simd::Arch;

use super::polynomials::{Polynomials, Quotient, Total, slope};

/// A limit counts as met within this share of what one variable changes in it.
const DRIFT: f64 = 1e-9;

pub(super) struct Walk<'a> {
    pub polynomials: &'a Polynomials,
    /// 1 for a variable that can be added, and −1 for one that is selected.
    directions: Vec<f64>,
    pub count: usize,
    /// Each group's selected option.
    pub chosen: Vec<Option<usize>>,
    values: Vec<[f64; 2]>,
    slopes: Vec<[f64; 2]>,
    /// For each long product: how many factors are 0, and the exclusive or of their places.
    zeros: Vec<(u32, u32)>,
    /// Zeros, between two scans.
    changes: Vec<f64>,
    worst: Vec<f64>,
    /// The entries that were read, since this was last taken.
    pub work: usize,
}

/// What a selection is worth.
pub(super) struct Standing {
    pub value: f64,
    /// The priced shortfalls.
    pub penalty: f64,
    /// The indices of the prices that are being paid, ascending.
    pub broken: Vec<usize>,
}

impl Quotient {
    /// The weighted value, and whether the denominator breaks the rule.
    #[inline]
    fn value(&self, [above, below]: [f64; 2], may_be_negative: bool) -> (f64, bool) {
        let is_broken = self.threshold.is_some_and(|least| if may_be_negative { below.abs() } else { below } <= least);
        (if is_broken { 0.0 } else { self.weight * above / below }, is_broken)
    }

    /// Adds what each flip changes, in vectors. It does nothing and says no unless the denominator stays clearly positive.
    fn add_valid_changes(
        &self,
        [above, below]: [f64; 2],
        directions: &[f64],
        slopes: &[[f64; 2]],
        changes: &mut [f64],
    ) -> bool {
        let (weight, least) = (self.weight, self.threshold.unwrap_or(f64::NEG_INFINITY));
        Arch::new().dispatch(
            #[inline(always)]
            || {
                let flips = || directions.iter().zip(slopes);
                if flips().fold(false, |breaks, (direction, slopes)| breaks | (below + direction * slopes[1] <= least))
                {
                    return false;
                }
                let before = weight * above / below;
                for (change, (direction, slopes)) in changes.iter_mut().zip(flips()) {
                    *change += weight * (above + direction * slopes[0]) / (below + direction * slopes[1]) - before;
                }
                true
            },
        )
    }
}

impl Total {
    /// In steps of one variable.
    fn shortfall(&self, sum: f64) -> f64 {
        ((self.least - sum) / self.scale - DRIFT).max(0.0)
    }
}

impl<'a> Walk<'a> {
    /// With nothing selected.
    pub fn new(polynomials: &'a Polynomials) -> Self {
        let mut walk = Self {
            polynomials,
            directions: vec![1.0; polynomials.variables()],
            count: 0,
            chosen: vec![None; polynomials.is_required.len()],
            values: polynomials.values.clone(),
            slopes: polynomials.slopes.clone(),
            zeros: Vec::with_capacity(polynomials.longs.len()),
            changes: vec![0.0; polynomials.variables()],
            worst: Vec::new(),
            work: polynomials.slopes.len() + polynomials.factors.len(),
        };
        for (index, long) in polynomials.longs.iter().enumerate() {
            let places = long.factors.clone().filter(|&place| polynomials.factors[place].value());
            walk.zeros.push(places.fold((0, 0), |(count, places), place| (count + 1, places ^ place as u32)));
            walk.spread(index, walk.zeros[index], u32::MAX, 1.0);
        }
        walk
    }

    pub fn contains(&self, variable: usize) -> bool {
        self.directions[variable] < 0.0
    }

    pub fn selected(&self) -> Vec<usize> {
        (0..self.directions.len()).filter(|&variable| self.contains(variable)).collect()
    }

    pub fn flip(&mut self, variable: usize) {
        let (polynomials, direction) = (self.polynomials, self.directions[variable]);
        let (column, is_added) = (&polynomials.columns[variable], direction > 0.0);
        self.directions[variable] = -direction;
        self.count = if is_added { self.count + 1 } else { self.count - 1 };
        polynomials.group_of[variable].into_iter().for_each(|group| self.chosen[group] = is_added.then_some(variable));

        for &(slot, quotient) in &column.slots {
            let ([above, below], slopes) = (&mut self.values[quotient as usize], self.slopes[slot as usize]);
            (*above, *below) = (*above + direction * slopes[0], *below + direction * slopes[1]);
        }
        let slopes = self.slopes.as_flattened_mut();
        for (&partner, shift) in column.partners.iter().zip(&column.shifts) {
            slopes[partner as usize] += direction * shift;
        }
        for &(long, place) in &column.longs {
            let (before, becomes_one) =
                (self.zeros[long as usize], polynomials.factors[place as usize].value() == is_added);
            let after = (if becomes_one { before.0 - 1 } else { before.0 + 1 }, before.1 ^ place);
            self.zeros[long as usize] = after;
            // The other factors feel the product only while this one is 1.
            let (zeros, sign) = if becomes_one { (after, 1.0) } else { (before, -1.0) };
            if zeros.0 <= 1 {
                self.spread(long as usize, zeros, place, sign);
            }
        }
        self.work += column.slots.len() + column.partners.len() + 2 * column.longs.len();
    }

    /// Adds `sign` times a long product to the slope of each factor whose others are all 1, but for the `skipped` place.
    fn spread(&mut self, long: usize, (zeros, only): (u32, u32), skipped: u32, sign: f64) {
        let (polynomials, only) = (self.polynomials, only as usize);
        let long = &polynomials.longs[long];
        let places = match zeros {
            0 => long.factors.clone(),
            1 => only..only + 1,
            _ => return,
        };
        for factor in places.filter(|&place| place != skipped as usize).map(|place| polynomials.factors[place]) {
            let (slopes, share) = (&mut self.slopes[factor.variable()], sign * slope(factor));
            *slopes = [slopes[0] + share * long.coefficients[0], slopes[1] + share * long.coefficients[1]];
        }
    }

    fn sum(&self, total: &Total) -> (f64, usize) {
        let value = |index: usize| {
            self.polynomials.quotients[index].value(self.values[index], self.polynomials.may_be_negative)
        };
        total
            .quotients
            .clone()
            .map(value)
            .fold((0.0, 0), |(sum, broken), own| (sum + own.0, broken + usize::from(own.1)))
    }

    /// `prices` has one entry for each total, of which the first is for the denominator rule.
    pub fn standing(&self, prices: &[f64]) -> Standing {
        let (mut standing, mut denominators) = (Standing { value: f64::INFINITY, penalty: 0.0, broken: Vec::new() }, 0);
        for (index, total) in self.polynomials.totals.iter().enumerate() {
            let (sum, broken) = self.sum(total);
            denominators += broken;
            if index < self.polynomials.scenarios {
                standing.value = standing.value.min(sum);
            } else if total.shortfall(sum) > 0.0 {
                standing.penalty += prices[index] * total.shortfall(sum);
                standing.broken.push(index);
            }
        }
        standing.penalty += prices[0] * denominators as f64;
        standing.broken.splice(..0, (denominators > 0).then_some(0));
        standing
    }

    /// Sets what each flip would add to the value less the penalty.
    pub fn scan(&mut self, prices: &[f64], gains: &mut Vec<f64>) {
        let (polynomials, mut value) = (self.polynomials, f64::INFINITY);
        let (mut changes, mut worst) = (std::mem::take(&mut self.changes), std::mem::take(&mut self.worst));
        gains.clear();
        gains.resize(polynomials.variables(), 0.0);
        worst.clear();
        worst.resize(if polynomials.scenarios > 1 { gains.len() } else { 0 }, f64::INFINITY);

        for (index, total) in polynomials.totals.iter().enumerate() {
            if index == 0 && polynomials.scenarios == 1 {
                self.add_changes(total, gains, |gains, variable, broken| gains[variable] -= prices[0] * broken);
                continue;
            }
            let (sum, _) = self.sum(total);
            self.add_changes(total, &mut changes, |_, variable, broken| gains[variable] -= prices[0] * broken);
            if index < polynomials.scenarios {
                value = value.min(sum);
                worst
                    .iter_mut()
                    .zip(&mut changes)
                    .for_each(|(worst, own)| *worst = worst.min(sum + std::mem::take(own)));
                continue;
            }
            let shortfall = total.shortfall(sum);
            for variable in total.variables.iter().map(|&variable| variable as usize) {
                gains[variable] -=
                    prices[index] * (total.shortfall(sum + std::mem::take(&mut changes[variable])) - shortfall);
            }
        }
        gains.iter_mut().zip(&worst).for_each(|(gain, worst)| *gain += worst - value);
        self.work += 2 * (self.slopes.len() + gains.len()) + 8 * polynomials.quotients.len();
        (self.changes, self.worst) = (changes, worst);
    }

    /// Adds what each flip changes in a total. `note` hears of each that breaks a denominator (1) or mends one (−1).
    fn add_changes(&self, total: &Total, changes: &mut [f64], mut note: impl FnMut(&mut [f64], usize, f64)) {
        let polynomials = self.polynomials;
        for (quotient, &[above, below]) in
            polynomials.quotients[total.quotients.clone()].iter().zip(&self.values[total.quotients.clone()])
        {
            let variables =
                polynomials.slot_variables[quotient.slots.clone()].iter().map(|&variable| variable as usize);
            let slots = variables.zip(&self.slopes[quotient.slots.clone()]);
            if quotient.is_linear {
                let factor = quotient.weight / below;
                slots
                    .for_each(|(variable, slopes)| changes[variable] += factor * self.directions[variable] * slopes[0]);
                continue;
            }
            let (before, was_broken) = quotient.value([above, below], polynomials.may_be_negative);
            if let Some(run) = quotient.run.clone().filter(|_| !was_broken) {
                let (changes, slopes) = (&mut changes[run.clone()], &self.slopes[quotient.slots.clone()]);
                if quotient.add_valid_changes([above, below], &self.directions[run], slopes, changes) {
                    continue;
                }
            }
            for (variable, slopes) in slots {
                let direction = self.directions[variable];
                let moved = [above + direction * slopes[0], below + direction * slopes[1]];
                let (after, is_broken) = quotient.value(moved, polynomials.may_be_negative);
                changes[variable] += after - before;
                if is_broken != was_broken {
                    note(changes, variable, if is_broken { 1.0 } else { -1.0 });
                }
            }
        }
    }
}
