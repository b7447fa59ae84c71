//! The bounds that are tried on a node that the cone leaves open. None is always the tightest, so the outcome decides.

use std::sync::Arc;
use std::time::Duration;

use super::Cuts;
use super::diagonal::{Diagonal, Stand};
use crate::bounds::columns::Columns;
use crate::bounds::revenue::{Revenue, Saddle};
use crate::bounds::{Advice, Bound, State};
use crate::probe::Probe;

struct Tuning {
    /// A search that ends within this time would only be delayed by challenges.
    grace: Duration,
    /// So many open nodes come before the first challenge, unless one has a wide gap.
    first_wait: u32,
    wide_gap: f64,
    /// The wait doubles after each lost challenge, up to this.
    longest_wait: u32,
    /// The share of a node's excess over the cutoff that a rival must remove. The cone gains more from each branch.
    share_to_win: f64,
    /// The same where the cone can split shortfalls, which gains more than a branch on a variable. No wide gap may be left.
    share_to_win_from_splits: f64,
    share_to_come_back: f64,
}

/// Tests hand over sooner, so that small problems reach every path.
const TUNING: Tuning = Tuning {
    grace: Duration::from_millis(if cfg!(test) { 0 } else { 6 }),
    first_wait: if cfg!(test) { 0 } else { 16 },
    wide_gap: 0.1,
    longest_wait: 256,
    share_to_win: if cfg!(test) { 0.0 } else { 0.6 },
    share_to_win_from_splits: 0.85,
    share_to_come_back: 0.1,
};

/// The rival that holds a subtree, with its state.
#[derive(Clone)]
pub(in crate::bounds) enum Holder {
    Revenue(Saddle),
    Diagonal(Box<Stand>),
}

impl Holder {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Revenue(saddle) => saddle.bytes(),
            Self::Diagonal(stand) => stand.bytes(),
        }
    }
}

#[derive(Default)]
pub(super) struct Rivals {
    /// Made when it is first tried, and `None` within if the model does not fit it.
    revenue: Option<Option<Revenue<Arc<Columns>>>>,
    diagonal: Diagonal,
    revenue_turns: Turns,
    diagonal_turns: Turns,
}

impl Rivals {
    /// `None` if the holder has no bound for this node.
    pub fn tighten(&mut self, cuts: &mut Cuts, probe: &mut Probe<'_>, holder: &mut Holder) -> Option<Advice> {
        match holder {
            Holder::Revenue(saddle) => {
                let revenue = self.revenue.get_or_insert_with(|| Revenue::new(probe.model, Arc::clone(&cuts.columns)));
                revenue.as_mut().map(|revenue| revenue.tighten(probe, saddle))
            }
            Holder::Diagonal(stand) => self.diagonal.tighten(&cuts.columns, &mut cuts.shortfalls, probe, stand),
        }
    }

    /// The rival that takes over, if any. The diagonal starts from the cone's positions and heights, if they are given.
    pub fn challenge(
        &mut self,
        cuts: &mut Cuts,
        probe: &mut Probe<'_>,
        start: Option<(&[f64], &[f64])>,
    ) -> Option<(Advice, Holder)> {
        let defender = if cuts.may_split_shortfalls() { Defender::SplittingCone } else { Defender::Cone };
        let mut winner = None;
        if let Some(bout) = self.revenue_turns.begin(probe) {
            let mut holder = Holder::Revenue(Saddle::default());
            let advice = self.tighten(cuts, probe, &mut holder);
            winner = advice.zip(self.revenue_turns.judge(bout, probe, defender).then_some(holder));
        }
        let start = start.filter(|_| Diagonal::suits(&cuts.columns) && !probe.proof.is_closed());
        if let Some(((positions, heights), bout)) =
            start.and_then(|start| Some((start, self.diagonal_turns.begin(probe)?)))
        {
            let mut holder = Holder::Diagonal(Box::new(Stand::new(probe, positions, heights)));
            let advice = self.tighten(cuts, probe, &mut holder);
            winner = advice.zip(self.diagonal_turns.judge(bout, probe, defender).then_some(holder)).or(winner);
        }
        winner
    }
}

/// How often one bound challenges another.
pub(super) struct Turns {
    wait: u32,
    waited: u32,
    has_tried: bool,
}

/// The node's bound before a challenge.
pub(super) struct Bout(f64);

#[derive(Clone, Copy)]
pub(super) enum Defender {
    Cone,
    SplittingCone,
    Rival,
}

impl Default for Turns {
    fn default() -> Self {
        Self { wait: TUNING.first_wait, waited: 0, has_tried: false }
    }
}

impl Turns {
    /// Counts an open node, and says whether it is time for a challenge.
    pub fn begin(&mut self, probe: &Probe<'_>) -> Option<Bout> {
        self.waited += 1;
        let is_due = self.waited > self.wait || !self.has_tried && has_wide_gap(probe);
        (is_due && probe.pool.monitor().elapsed() >= TUNING.grace).then(|| Bout(probe.proof.bound()))
    }

    /// Says whether the challenger has won.
    pub fn judge(&mut self, Bout(before): Bout, probe: &Probe<'_>, defender: Defender) -> bool {
        let share = (before - probe.proof.bound()) / (before - probe.proof.cutoff());
        let has_won = match defender {
            Defender::SplittingCone => share > TUNING.share_to_win_from_splits && !has_wide_gap(probe),
            Defender::Cone => share > TUNING.share_to_win,
            Defender::Rival => share > TUNING.share_to_come_back,
        };
        let wait = if has_won { 0 } else { (2 * self.wait + 1).min(TUNING.longest_wait) };
        *self = Self { wait, waited: 0, has_tried: true };
        has_won
    }
}

fn has_wide_gap(probe: &Probe<'_>) -> bool {
    probe.proof.bound() - probe.proof.cutoff() > TUNING.wide_gap * probe.proof.cutoff().abs()
}
