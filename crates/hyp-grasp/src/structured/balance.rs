//! Shares the work between plain tabu search and the moves that follow the structure.

use crate::outcome::above;

/// The search that first reached the best value gets this share of the work.
const LEADERS_SHARE: f64 = 0.8;

/// It counts work and not time, so results stay reproducible.
#[derive(Debug, Default)]
pub(crate) struct Balance {
    /// Plain restarts first, and then structured ones.
    work: [f64; 2],
    restarts: [f64; 2],
    /// The best value, and whether a structured restart reached it first.
    record: Option<(f64, bool)>,
}

impl Balance {
    pub fn count(&mut self, is_structured: bool, work: u64, value: Option<f64>) {
        self.work[usize::from(is_structured)] += work as f64;
        self.restarts[usize::from(is_structured)] += 1.0;
        if let Some(value) = value.filter(|&value| self.record.is_none_or(|(best, _)| value > above(best))) {
            self.record = Some((value, is_structured));
        }
    }

    /// The chance that a restart should be a structured one.
    pub fn chance(&self) -> f64 {
        let share = self.record.map_or(0.5, |(_, leads)| if leads { LEADERS_SHARE } else { 1.0 - LEADERS_SHARE });
        let [plain, structured] = [0, 1].map(|kind| (self.work[kind] + 1.0) / self.restarts[kind]);
        let chance = share * plain / (share * plain + (1.0 - share) * structured);
        if self.restarts.contains(&0.0) { 0.5 } else { chance }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_that_set_the_record_gets_most_of_the_work() {
        let mut balance = Balance::default();
        balance.count(false, 99, Some(1.0));
        assert_eq!(balance.chance(), 0.5);
        balance.count(true, 399, Some(2.0));
        assert!((balance.chance() - 0.5).abs() < 1e-12);
        balance.count(false, 100, Some(3.0));
        assert!((balance.chance() - 1.0 / 17.0).abs() < 1e-12);
    }
}
