//! The choices of a node's free variables that its rows and its count leave possible.
//!
//! The variables stand in one order, in which a group's options are neighbours. The last ones are the *inner* ones, whose choices
//! are listed. Those of the *outer* ones are walked depth first. A choice is left out once a row's limit is beyond what the
//! undecided variables can reach. A row's limits allow for any order of adding its terms.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::counting::HOPELESS;
use crate::proof::Subproblem;

/// The clock is read after so many steps.
const STEPS_BETWEEN_CHECKS: usize = 1 << 12;

/// An estimate follows so many choices at a time.
const SAMPLE: usize = 64;

/// An inner choice: an earlier one, with one more variable. The first is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Subset {
    pub parent: usize,
    pub position: usize,
    pub size: usize,
}

#[derive(Default)]
pub(super) struct Walk {
    /// The place of the variable at each position.
    pub order: Vec<usize>,
    /// The number of outer variables.
    pub outer: usize,
    pub subsets: Vec<Subset>,
    /// The subsets that are possible, and not only parents of others.
    pub possible: Vec<usize>,
    pub fewest: usize,
    pub most: usize,
    pub limits: Vec<(f64, f64)>,
    /// By position and then by row: the coefficients, and the range of the sum over all earlier positions and over all others.
    coefficients: Vec<f64>,
    before: Vec<(f64, f64)>,
    after: Vec<(f64, f64)>,
}

impl Walk {
    /// Takes as many inner variables as have at most `capacity` choices.
    pub fn load(&mut self, Subproblem { model, domain, polytope, .. }: Subproblem<'_>, capacity: usize) {
        let (free, rows) = (polytope.variables, polytope.constraints().len());
        let mut positions = vec![usize::MAX; free];
        let options = model.structure.groups.iter().flat_map(|group| &group.options);
        let grouped = options.filter(|&&variable| domain.value(variable).is_none()).map(|&own| domain.place(own));
        self.order.clear();
        for place in grouped.chain((0..free).rev()) {
            if positions[place] == usize::MAX {
                positions[place] = self.order.len();
                self.order.push(place);
            }
        }
        (self.fewest, self.most) = (polytope.fewest, polytope.most);
        self.limits = polytope.constraints().iter().map(|row| (row.lower, row.upper)).collect();
        self.coefficients = vec![0.0; free * rows];
        for (index, row) in polytope.constraints().iter().enumerate() {
            row.coefficients
                .iter()
                .for_each(|&(place, value)| self.coefficients[positions[place] * rows + index] = value);
        }
        let widened = |(low, high): (f64, f64), value: f64| (low + value.min(0.0), high + value.max(0.0));
        (self.before, self.after) = (vec![(0.0, 0.0); (free + 1) * rows], vec![(0.0, 0.0); (free + 1) * rows]);
        for (up, down) in (0..free * rows).zip((0..free * rows).rev()) {
            self.before[up + rows] = widened(self.before[up], self.coefficients[up]);
            self.after[down] = widened(self.after[down + rows], self.coefficients[down]);
        }
        self.list_inner_choices(capacity);
    }

    fn list_inner_choices(&mut self, capacity: usize) {
        // The choices that have the most variables grow no further, and are not looked at again.
        let (rows, mut next, mut full) = (self.limits.len(), Vec::new(), Vec::new());
        let mut sums = vec![0.0; rows];
        (self.outer, self.subsets, self.possible) = (self.order.len(), vec![Subset::default()], vec![0]);
        while let Some(position) = self.outer.checked_sub(1) {
            let known = (self.subsets.len(), full.len());
            next.clear();
            for &parent in &self.possible {
                let (size, own) = (self.subsets[parent].size, parent * rows..(parent + 1) * rows);
                if size + position >= self.fewest && self.can_reach(&sums[own.clone()], &self.before, position) {
                    next.push(parent);
                }
                sums.extend_from_within(own);
                let grown = &mut sums[self.subsets.len() * rows..];
                self.add(grown, position);
                if size < self.most && self.can_reach(grown, &self.before, position) {
                    if size + 1 < self.most { &mut next } else { &mut full }.push(self.subsets.len());
                    self.subsets.push(Subset { parent, position, size: size + 1 });
                }
                sums.truncate(self.subsets.len() * rows);
            }
            if next.len() + full.len() > capacity || self.subsets.len() > 4 * capacity {
                self.subsets.truncate(known.0);
                full.truncate(known.1);
                break;
            }
            std::mem::swap(&mut self.possible, &mut next);
            self.outer = position;
        }
        self.possible.append(&mut full);
    }

    /// The positions of an inner choice's variables.
    pub fn members(&self, subset: usize) -> impl Iterator<Item = usize> {
        let line = std::iter::successors(Some(self.subsets[subset]), |own| Some(self.subsets[own.parent]));
        line.take_while(|own| own.size > 0).map(|own| own.position)
    }

    /// Visits each outer choice, as ascending positions, while both closures say so. Says whether it finished.
    pub fn visit(&self, goes_on: impl Fn() -> bool, mut visit: impl FnMut(&[usize]) -> bool) -> bool {
        let (rows, free) = (self.limits.len(), self.order.len());
        let (mut chosen, mut next, mut is_new) = (Vec::new(), 0, true);
        // The rows' sums over each prefix of the choice.
        let mut sums = vec![0.0; (self.most.min(self.outer) + 2) * rows];
        for step in 1usize.. {
            let depth = chosen.len();
            let (own, grown) = sums[depth * rows..].split_at_mut(rows);
            let can_go_on = |from: usize| depth + free - from >= self.fewest && self.can_reach(own, &self.after, from);
            if is_new && can_go_on(self.outer) && !visit(&chosen) || step % STEPS_BETWEEN_CHECKS == 0 && !goes_on() {
                return false;
            }
            is_new = false;
            if next < self.outer && depth < self.most && can_go_on(next) {
                grown[..rows].copy_from_slice(own);
                self.add(&mut grown[..rows], next);
                is_new = self.can_reach(&grown[..rows], &self.after, next + 1);
                chosen.extend(is_new.then_some(next));
                next += 1;
            } else {
                let Some(last) = chosen.pop() else { break };
                next = last + 1;
            }
        }
        true
    }

    /// About the work of the walk, given that of a visit for each size of the outer choice.
    ///
    /// It follows a random sample of the choices from position to position, and counts how they multiply. This is Rubinstein's
    /// stochastic enumeration, which varies far less than single random paths.
    pub fn estimate(&self, work_of_visit: impl Fn(usize) -> f64) -> f64 {
        let (rows, free, mut random) = (self.limits.len(), self.order.len(), Xoshiro256PlusPlus::seed_from_u64(0));
        let (mut sample, mut weight, mut steps) = (vec![(0, vec![0.0; rows])], 1.0, 0.0);
        for position in 0..self.outer {
            let mut grown: Vec<_> = sample.iter().filter(|own| own.0 < self.most).cloned().collect();
            steps += weight * grown.len() as f64;
            for (size, sums) in &mut grown {
                *size += 1;
                self.add(sums, position);
            }
            sample.append(&mut grown);
            sample.retain(|(size, sums)| {
                size + free > self.fewest + position && self.can_reach(sums, &self.after, position + 1)
            });
            if sample.len() > SAMPLE {
                weight *= sample.len() as f64 / SAMPLE as f64;
                sample.shuffle(&mut random);
                sample.truncate(SAMPLE);
            }
            if weight > HOPELESS {
                return f64::INFINITY;
            }
        }
        weight * sample.iter().map(|&(size, _)| work_of_visit(size)).sum::<f64>() + steps * (10 + 2 * rows) as f64
    }

    fn add(&self, sums: &mut [f64], position: usize) {
        let coefficients = &self.coefficients[position * self.limits.len()..];
        sums.iter_mut().zip(coefficients).for_each(|(sum, coefficient)| *sum += coefficient);
    }

    /// Whether each row can still be met, given the ranges of the undecided variables at a position.
    fn can_reach(&self, sums: &[f64], ranges: &[(f64, f64)], position: usize) -> bool {
        let mut rows = self.limits.iter().zip(sums).zip(&ranges[position * self.limits.len()..]);
        rows.all(|(((lower, upper), sum), (low, high))| sum + low <= *upper && sum + high >= *lower)
    }
}
