//! An exact search on a monitor that a heuristic may share.

use std::time::{Duration, Instant};

use hyp_core::{Monitor, Stop};

use crate::bounds::Kind;
use crate::model::Model;
use crate::outcome::{Outcome, Statistics};
use crate::pool::Pool;
use crate::presolve::presolve;
use crate::schedule::{self, Heuristic};
use crate::settings::{DEFAULT_GAP, Error};
use crate::techniques::Techniques;
use crate::tree::{Context, Tree};

/// Up to this many ratios times variables, presolve takes a millisecond or so.
const LARGE_MATRIX: usize = 1 << 15;

/// An exact search of the monitor's problem, for callers that bring their own heuristic.
#[must_use]
pub struct Search<'a> {
    monitor: &'a Monitor,
    gap: f64,
    keep: usize,
    heuristic: Option<Box<Heuristic<'a>>>,
    techniques: Techniques,
}

impl<'a> Search<'a> {
    /// A search for one optimum, at the default gap, that starts from the monitor's incumbent.
    pub fn new(monitor: &'a Monitor) -> Self {
        Self { monitor, gap: DEFAULT_GAP, keep: 1, heuristic: None, techniques: Techniques::ALL }
    }

    /// Sets the gap; see [`Settings::gap`](crate::Settings::gap).
    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Asks for the `count` best distinct selections.
    pub fn keep(self, count: usize) -> Self {
        Self { keep: count, ..self }
    }

    /// Lends `heuristic` slices of time while the gap is open, in which it offers selections to the monitor.
    /// A slice of length zero asks for one quick attempt.
    pub fn heuristic(self, heuristic: impl FnMut(Duration) + 'a) -> Self {
        Self { heuristic: Some(Box::new(heuristic)), ..self }
    }

    pub(crate) fn techniques(self, techniques: Techniques) -> Self {
        Self { techniques, ..self }
    }

    /// Searches until the proof is complete or the monitor says stop.
    pub fn run(mut self) -> Result<Outcome<'a>, Error> {
        if !(0.0..=1.0).contains(&self.gap) {
            return Err(Error::Gap(self.gap));
        }
        if self.keep == 0 {
            return Err(Error::NothingToKeep);
        }
        let _span = tracing::info_span!("exact").entered();
        let pool = Pool::new(self.monitor, self.keep, self.gap, Model::unit_of(self.monitor));
        let mut statistics = Statistics::default();
        let (stop, open_bound) = self.explore(&pool, &mut statistics);
        // A heuristic may have been at work until the very end.
        pool.adopt_incumbent();
        let bound = pool.objective_bound(open_bound);
        Ok(Outcome { monitor: self.monitor, stop, choices: pool.into_choices(), bound, statistics })
    }

    fn descend(&mut self, pool: &Pool<'_>) {
        if let Some(heuristic) = &mut self.heuristic {
            heuristic(Duration::ZERO);
            pool.adopt_incumbent();
        }
    }

    /// Returns the reason for stopping and a bound on what was not searched.
    fn explore(&mut self, pool: &Pool<'_>, statistics: &mut Statistics) -> (Stop, f64) {
        let monitor = self.monitor;
        let stopped = || (monitor.should_stop().unwrap_or(Stop::Interrupted), f64::INFINITY);
        pool.adopt_incumbent();
        // A large problem gets a selection first, in case presolve outlasts the time limit.
        let problem = monitor.problem();
        let is_large = problem.ratios().len().saturating_mul(problem.variables()) > LARGE_MATRIX;
        if is_large {
            self.descend(pool);
        }
        let started = Instant::now();
        let Some(mut model) = Model::new(monitor, pool.unit()) else { return stopped() };
        let techniques = if self.keep > 1 { self.techniques.keeping_every_selection() } else { self.techniques };
        let root = presolve(&mut model, monitor, techniques);
        statistics.presolve_seconds = started.elapsed().as_secs_f64();
        let Ok(root) = root else { return (Stop::Proved, f64::NEG_INFINITY) };

        let mut kinds =
            techniques.bound.into_iter().chain(Kind::BY_PREFERENCE).take_while(|_| monitor.should_stop().is_none());
        let Some((kind, bound)) = kinds.find_map(|kind| Some((kind, kind.build(&model, &root)?))) else {
            return stopped();
        };
        tracing::debug!(bound = kind.name());
        statistics.bound = Some(kind);
        // These two find a good selection in their own first step.
        if !is_large && !matches!(kind, Kind::Linear | Kind::SingleRatio) {
            self.descend(pool);
        }
        let tree = Tree::new(Context { model: &model, root: &root, pool, enumerates: techniques.enumeration }, bound);
        let stop = schedule::run(&tree, pool, self.heuristic.as_deref_mut());
        statistics.nodes = tree.nodes();
        (stop, tree.open_bound().unwrap_or(f64::NEG_INFINITY))
    }
}
