//! Local search in one block, under a price on each variable.

use super::Part;

/// Swaps are scored for this many of the best additions.
const SHORTLIST: usize = 6;

/// A smaller gain, as a share of the merit, may be rounding.
const LEAST_GAIN: f64 = 1e-12;

/// A selection in a [`Part`], with its sums. A *merit* is a value less the penalties for what is broken.
#[derive(Clone, Debug, Default)]
pub struct PartSearch {
    selected: Vec<usize>,
    fractions: Vec<(f64, f64)>,
    sums: Vec<f64>,
    /// The linear gains less the rows' penalties.
    base: f64,
    merit: f64,
    is_feasible: bool,
    scores: Vec<f64>,
    shortlist: Vec<(f64, usize)>,
}

impl PartSearch {
    /// Starts from `selected`.
    pub fn load(&mut self, part: &Part, selected: &[usize]) {
        self.selected.clear();
        self.selected.extend_from_slice(selected);
        self.add_up(part);
    }

    pub fn selected(&self) -> &[usize] {
        &self.selected
    }

    /// Without the prices.
    pub fn merit(&self) -> f64 {
        self.merit
    }

    pub fn is_feasible(&self) -> bool {
        self.is_feasible
    }

    /// Drops one variable and adds another. Either may be absent.
    pub fn exchange(&mut self, part: &Part, dropped: Option<usize>, added: Option<usize>) {
        self.selected.retain(|&place| Some(place) != dropped);
        self.selected.extend(added);
        self.add_up(part);
    }

    /// Sums start afresh after each move, since weights may span many orders of magnitude.
    fn add_up(&mut self, part: &Part) {
        let size = part.size();
        self.fractions.clear();
        self.fractions.extend(part.constants.iter().enumerate().map(|(ratio, &constants)| {
            let entries = self.selected.iter().map(|&place| ratio * size + place);
            entries.fold(constants, |(above, below), at| (above + part.numerators[at], below + part.denominators[at]))
        }));
        self.sums.clear();
        self.sums.resize(part.rows.len(), 0.0);
        for &(row, value) in self.selected.iter().flat_map(|&place| part.column(place)) {
            self.sums[row] += value;
        }
        let penalties: f64 = self.sums.iter().enumerate().map(|(row, &sum)| part.row_penalty(row, sum)).sum();
        let count_penalty = part.count_penalty(self.selected.len());
        let quotients = self.fractions.iter().map(|&(above, below)| part.quotient(above, below));
        self.base = self.selected.iter().map(|&place| part.gains[place]).sum::<f64>() - penalties;
        self.merit = self.base - count_penalty + quotients.clone().sum::<f64>();
        self.is_feasible = penalties + count_penalty == 0.0 && quotients.clone().all(|value| value != -part.penalty);
    }

    /// The merit after [`exchange`](Self::exchange).
    #[inline]
    pub fn merit_after(&self, part: &Part, dropped: Option<usize>, added: Option<usize>) -> f64 {
        let change = |values: &[f64], start: usize| {
            (dropped.map_or(0.0, |place| values[start + place]), added.map_or(0.0, |place| values[start + place]))
        };
        let count = self.selected.len() + usize::from(added.is_some()) - usize::from(dropped.is_some());
        let (lost, gained) = change(&part.gains, 0);
        let mut merit = self.base - part.count_penalty(count) - lost + gained;
        for (ratio, &(above, below)) in self.fractions.iter().enumerate() {
            let (a, b) =
                (change(&part.numerators, ratio * part.size()), change(&part.denominators, ratio * part.size()));
            merit += part.quotient(above - a.0 + a.1, below - b.0 + b.1);
        }
        if !part.rows.is_empty() {
            merit -= dropped.map_or(0.0, |place| self.penalty_change(part, None, place, -1.0));
            merit -= added.map_or(0.0, |place| self.penalty_change(part, dropped, place, 1.0));
        }
        merit
    }

    /// What flipping `place` in the direction `sign` adds to the rows' penalties, once `dropped` is gone.
    fn penalty_change(&self, part: &Part, dropped: Option<usize>, place: usize, sign: f64) -> f64 {
        let freed = dropped.map_or(&[][..], |dropped| part.column(dropped));
        let change = |&(row, value): &(usize, f64)| {
            let sum = self.sums[row] - freed.binary_search_by_key(&row, |entry| entry.0).map_or(0.0, |at| freed[at].1);
            part.row_penalty(row, sum + sign * value) - part.row_penalty(row, sum)
        };
        part.column(place).iter().map(change).sum()
    }

    /// The merit with each variable added, once `dropped` is gone. Selected variables get negative infinity.
    pub fn score_additions(&self, part: &Part, dropped: Option<usize>, scores: &mut Vec<f64>) {
        self.score_ignoring_limits(part, dropped, scores);
        let count = self.selected.len() + 1 - usize::from(dropped.is_some());
        let shift =
            part.count_penalty(count) + dropped.map_or(0.0, |place| self.penalty_change(part, None, place, -1.0));
        scores.iter_mut().for_each(|score| *score -= shift);
        if !part.rows.is_empty() {
            for (place, score) in scores.iter_mut().enumerate() {
                *score -= self.penalty_change(part, dropped, place, 1.0);
            }
        }
    }

    fn score_ignoring_limits(&self, part: &Part, dropped: Option<usize>, scores: &mut Vec<f64>) {
        let base = self.base - dropped.map_or(0.0, |place| part.gains[place]);
        scores.clear();
        scores.extend(part.gains.iter().map(|gain| base + gain));
        let rows = part.numerators.chunks_exact(part.size()).zip(part.denominators.chunks_exact(part.size()));
        for ((numerators, denominators), &(above, below)) in rows.zip(&self.fractions) {
            let (above, below) =
                dropped.map_or((above, below), |place| (above - numerators[place], below - denominators[place]));
            for ((score, a), b) in scores.iter_mut().zip(numerators).zip(denominators) {
                *score += part.quotient(above + a, below + b);
            }
        }
        self.selected.iter().for_each(|&place| scores[place] = f64::NEG_INFINITY);
    }

    /// Adds, drops and swaps while the merit less the prices rises. An infinite price keeps a variable out, or in if
    /// it is negative. Returns the number of moves.
    pub fn improve(&mut self, part: &Part, prices: &[f64]) -> usize {
        let net = |search: &Self| {
            let paid = search.selected.iter().map(|&place| prices[place]).filter(|price| price.is_finite());
            search.merit - paid.sum::<f64>()
        };
        let mut moves = 0;
        while let Some((dropped, added)) = self.best_move(part, prices) {
            let before = net(self);
            self.exchange(part, dropped, added);
            // A score is wrong where a dropped weight has swamped the others. The sums after the move are not.
            if net(self).partial_cmp(&before).is_none_or(|order| order.is_le()) {
                self.exchange(part, added, dropped);
                break;
            }
            moves += 1;
        }
        moves
    }

    fn best_move(&mut self, part: &Part, prices: &[f64]) -> Option<(Option<usize>, Option<usize>)> {
        self.make_shortlist(part, prices);
        let (mut best, mut highest) = (None, self.merit + LEAST_GAIN * self.merit.abs());
        let price = |place: Option<usize>| place.map_or(0.0, |place| prices[place]);
        for dropped in self.selected.iter().copied().map(Some).chain([None]) {
            for added in self.shortlist.iter().map(|&(_, place)| Some(place)).chain([None]) {
                let merit = self.merit_after(part, dropped, added) + price(dropped) - price(added);
                if merit > highest && dropped != added {
                    (best, highest) = (Some((dropped, added)), merit);
                }
            }
        }
        best
    }

    /// The best additions whatever the rows say, since a drop may make room, and the best that the rows favour.
    fn make_shortlist(&mut self, part: &Part, prices: &[f64]) {
        let mut scores = std::mem::take(&mut self.scores);
        self.score_ignoring_limits(part, None, &mut scores);
        self.shortlist.clear();
        keep_best(&mut self.shortlist, &scores, prices);
        if !part.rows.is_empty() {
            self.score_additions(part, None, &mut scores);
            keep_best(&mut self.shortlist, &scores, prices);
        }
        self.scores = scores;
    }
}

/// Appends the places with the highest scores net of their prices.
fn keep_best(list: &mut Vec<(f64, usize)>, scores: &[f64], prices: &[f64]) {
    let (start, mut floor) = (list.len(), f64::NEG_INFINITY);
    for (place, net) in scores.iter().zip(prices).map(|(score, price)| score - price).enumerate() {
        if net > floor {
            list.insert(start + list[start..].partition_point(|&(other, _)| other >= net), (net, place));
            list.truncate(start + SHORTLIST);
            floor = list.get(start + SHORTLIST - 1).map_or(floor, |&(last, _)| last);
        }
    }
}
