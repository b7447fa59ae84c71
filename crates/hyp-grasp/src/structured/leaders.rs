//! Tabu search over the leading variables, while each block takes its best selection among the open ones.
//!
//! A swap is scored as the gain of opening, less the loss of closing, plus what the blocks that lose one variable can
//! save by taking the other. See Resende and Werneck, "A fast swap-based local search procedure for location problems"
//! (2007).

use std::sync::Arc;

use hyp_core::Problem;
use hyp_structure::{Block, Blocks, Part, PartSearch, Structure};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::outcome::above;
use crate::restart::Restart;

/// When a search ends.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Moves without a new best.
    patience: usize,
    /// Entries read.
    work: u64,
}

impl Effort {
    pub const FULL: Self = Self { patience: 16, work: u64::MAX };
    /// Some tenths of a second at most, since the exact solver waits for it.
    pub const DESCENT: Self = Self { patience: 0, work: 1 << 29 };
}

/// A leader that was moved stays as it is for up to this many moves.
const LONGEST_TENURE: usize = 8;

/// A shake exchanges up to this many leaders at random.
const LARGEST_SHAKE: usize = 8;

/// The table of savings has the square of this many entries at most.
const MAX_LEADERS: usize = 3000;

#[derive(Debug)]
pub(crate) struct Hierarchy {
    structure: Arc<Structure>,
    leading: Arc<Part>,
    following: Vec<Arc<Part>>,
}

/// Closes one leader and opens another. Either may be absent.
type Move = (Option<usize>, Option<usize>);

struct Walk<'a> {
    hierarchy: &'a Hierarchy,
    leading: PartSearch,
    following: Vec<PartSearch>,
    is_open: Vec<bool>,
    /// The move from which each leader may change again.
    free_from: Vec<usize>,
    gains: Vec<f64>,
    losses: Vec<f64>,
    /// One row per closed leader, one entry per opened one.
    savings: Vec<f64>,
    scores: Vec<f64>,
    prices: Vec<f64>,
}

impl Hierarchy {
    pub(super) fn of(problem: &Problem, structure: &Arc<Structure>) -> Option<Self> {
        let blocks = structure.blocks.as_ref().filter(|blocks| blocks.leading.variables.len() <= MAX_LEADERS)?;
        let (leading, following) = blocks.parts(problem, &structure.rows).clone();
        Some(Self { structure: Arc::clone(structure), leading, following })
    }

    fn blocks(&self) -> &Blocks {
        self.structure.blocks.as_ref().expect("a hierarchy is made only of blocks")
    }

    fn following(&self) -> impl Iterator<Item = (&Block, &Part)> {
        self.blocks().following.iter().zip(self.following.iter().map(Arc::as_ref))
    }

    /// The best selection that is reached from `start`, or from nothing. It may be infeasible.
    pub(super) fn search(
        &self,
        start: Option<&[usize]>,
        shakes: bool,
        effort: Effort,
        restart: &mut Restart,
    ) -> Vec<usize> {
        let mut walk = Walk::new(self, start.unwrap_or_default());
        if shakes {
            walk.shake(restart);
        }
        let (mut best, mut highest, mut best_step) = (walk.selected(), walk.merit(), 0);
        for step in 1.. {
            let next = walk.score_moves(restart).and_then(|()| walk.best_move(step, above(highest) - walk.merit()));
            let Some((closed, opened)) = next else { break };
            walk.make((closed, opened));
            for leader in closed.into_iter().chain(opened) {
                walk.free_from[leader] = step + 1 + restart.rng.random_range(1..=LONGEST_TENURE);
            }
            if walk.merit() > above(highest) {
                (best, highest, best_step) = (walk.selected(), walk.merit(), step);
            }
            if step - best_step > effort.patience || restart.work() > effort.work {
                break;
            }
        }
        best
    }
}

impl<'a> Walk<'a> {
    fn new(hierarchy: &'a Hierarchy, start: &[usize]) -> Self {
        let load = |(block, part): (&Block, &Part)| {
            let places = (0..part.size()).filter(|&place| start.binary_search(&block.variables[place]).is_ok());
            let mut search = PartSearch::default();
            search.load(part, &places.collect::<Vec<_>>());
            search
        };
        let (leading, leaders) = (load((&hierarchy.blocks().leading, &hierarchy.leading)), hierarchy.leading.size());
        let mut walk = Self {
            hierarchy,
            is_open: (0..leaders).map(|leader| leading.selected().contains(&leader)).collect(),
            leading,
            following: hierarchy.following().map(load).collect(),
            free_from: vec![0; leaders],
            gains: vec![0.0; leaders],
            losses: vec![0.0; leaders],
            savings: vec![0.0; leaders * leaders],
            scores: Vec::new(),
            prices: Vec::new(),
        };
        walk.follow();
        walk
    }

    fn merit(&self) -> f64 {
        self.leading.merit() + self.following.iter().map(PartSearch::merit).sum::<f64>()
    }

    fn selected(&self) -> Vec<usize> {
        let blocks = self.hierarchy.blocks();
        let blocks = blocks.following.iter().zip(&self.following).chain([(&blocks.leading, &self.leading)]);
        blocks.flat_map(|(block, search)| search.selected().iter().map(|&place| block.variables[place])).collect()
    }

    fn shake(&mut self, restart: &mut Restart) {
        for _ in 0..restart.rng.random_range(2..=LARGEST_SHAKE) {
            let closed = self.leading.selected().choose(&mut restart.rng).copied();
            let opened = Some(restart.rng.random_range(0..self.is_open.len())).filter(|&leader| !self.is_open[leader]);
            self.exchange((closed, opened));
            closed.into_iter().chain(opened).for_each(|leader| self.free_from[leader] = LONGEST_TENURE / 2);
        }
        self.follow();
    }

    fn make(&mut self, step: Move) {
        self.exchange(step);
        self.follow();
    }

    fn exchange(&mut self, (closed, opened): Move) {
        self.leading.exchange(&self.hierarchy.leading, closed, opened);
        closed.into_iter().chain(opened).for_each(|leader| self.is_open[leader] ^= true);
    }

    /// Each block drops what is closed, and improves among what is open.
    fn follow(&mut self) {
        for ((block, part), search) in self.hierarchy.following().zip(&mut self.following) {
            let price = |leader: &Option<usize>| {
                if leader.is_none_or(|leader| self.is_open[leader]) { 0.0 } else { f64::INFINITY }
            };
            self.prices.clear();
            self.prices.extend(block.leaders.iter().map(price));
            while let Some(&place) = search.selected().iter().find(|&&place| self.prices[place] > 0.0) {
                search.exchange(part, Some(place), None);
            }
            search.improve(part, &self.prices);
        }
    }

    /// Fills the gains, losses and savings, allowing each block one exchange. `None` if time is up.
    fn score_moves(&mut self, restart: &mut Restart) -> Option<()> {
        let leaders = self.is_open.len();
        [&mut self.gains, &mut self.losses].into_iter().for_each(|list| list.fill(0.0));
        self.leading.selected().iter().for_each(|&leader| self.savings[leader * leaders..][..leaders].fill(0.0));
        let (mut best, mut without) = (Vec::new(), Vec::new());
        for ((block, part), search) in self.hierarchy.following().zip(&self.following) {
            restart.spend(4 * part.cost() * (search.selected().len() + 2)).then_some(())?;
            let closed_leader = |place: usize| block.leaders[place].filter(|&leader| !self.is_open[leader]);
            search.score_additions(part, None, &mut best);
            without.clear();
            for &dropped in search.selected() {
                search.score_additions(part, Some(dropped), &mut self.scores);
                best.iter_mut().zip(&self.scores).for_each(|(best, &score)| *best = best.max(score));
                without.extend_from_slice(&self.scores);
            }
            best.iter_mut().for_each(|best| *best = (*best - search.merit()).max(0.0));
            (0..part.size())
                .filter_map(|place| Some((place, closed_leader(place)?)))
                .for_each(|(place, leader)| self.gains[leader] += best[place]);
            for (&dropped, scores) in search.selected().iter().zip(without.chunks_exact(part.size())) {
                let Some(closed) = block.leaders[dropped] else { continue };
                let substitutes =
                    (0..part.size()).filter(|&place| closed_leader(place).is_none()).map(|place| scores[place]);
                let fallback = substitutes.fold(search.merit_after(part, Some(dropped), None), f64::max);
                self.losses[closed] += search.merit() - fallback;
                for (place, opened) in (0..part.size()).filter_map(|place| Some((place, closed_leader(place)?))) {
                    self.savings[closed * leaders + opened] += (scores[place] - fallback).max(0.0) - best[place];
                }
            }
        }
        Some(())
    }

    /// The best move that is not tabu, or that gains more than `record`.
    fn best_move(&mut self, step: usize, record: f64) -> Option<Move> {
        let (part, leaders) = (&self.hierarchy.leading, self.is_open.len());
        let (mut best, mut highest) = (None, f64::NEG_INFINITY);
        for closed in self.leading.selected().iter().copied().map(Some).chain([None]) {
            self.leading.score_additions(part, closed, &mut self.scores);
            let base = -self.leading.merit() - closed.map_or(0.0, |leader| self.losses[leader]);
            let saving = |opened: usize| closed.map_or(0.0, |leader| self.savings[leader * leaders + opened]);
            let openings =
                (0..leaders).map(|opened| (Some(opened), self.scores[opened] + self.gains[opened] + saving(opened)));
            let closing = closed.map(|_| (None, self.leading.merit_after(part, closed, None)));
            for (opened, change) in openings.chain(closing).map(|(opened, merit)| (opened, base + merit)) {
                let is_free = || closed.into_iter().chain(opened).all(|leader| self.free_from[leader] <= step);
                // Estimates may be wrong, so a promised record overrides the tabu only every other move.
                if change > highest && (is_free() || change > record && step.is_multiple_of(2)) {
                    (best, highest) = (Some((closed, opened)), change);
                }
            }
        }
        best
    }
}
