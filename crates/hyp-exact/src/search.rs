//! An exact search on a monitor that a heuristic may share.

use std::sync::Arc;
use std::time::{Duration, Instant};

use hyp_core::{Affine, Monitor, Problem, Ratio, RatioSum, Stop};
use hyp_structure::Structure;

use crate::bounds::{Bound, Kind, Task};
use crate::model::{Model, Multipliers};
use crate::outcome::{Outcome, Statistics};
use crate::pool::Pool;
use crate::presolve::presolve;
use crate::schedule::{self, Heuristic};
use crate::settings::{DEFAULT_GAP, Error};
use crate::techniques::Techniques;
use crate::tree::{Context, Tree};
use crate::{enumerate, mixing};

/// Up to this many ratios times variables, presolve takes a millisecond or so.
const LARGE_MATRIX: usize = 1 << 15;

/// An exact search of the monitor's problem, for callers that bring their own heuristic.
#[must_use]
pub struct Search<'a> {
    monitor: &'a Monitor,
    gap: f64,
    keep: usize,
    heuristic: Option<Box<Heuristic<'a>>>,
    structure: Option<Arc<Structure>>,
    techniques: Techniques,
}

impl<'a> Search<'a> {
    /// A search for one optimum, at the default gap, that starts from the monitor's incumbent.
    pub fn new(monitor: &'a Monitor) -> Self {
        Self { monitor, gap: DEFAULT_GAP, keep: 1, heuristic: None, structure: None, techniques: Techniques::ALL }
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

    /// Shares the structure of the monitor's problem with another solver.
    pub fn structure(self, structure: Arc<Structure>) -> Self {
        Self { structure: Some(structure), ..self }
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
        let mut statistics = Statistics::default();
        loop {
            let pool = Pool::new(self.monitor, self.keep, self.gap, Model::unit_of(self.monitor.problem()));
            #[cfg(test)]
            let pool = pool.audited(self.techniques.audit);
            let (stop, open_bound) = self.explore(&pool, &mut statistics);
            // A heuristic may have been at work until the very end.
            pool.adopt_incumbent();
            // Parts that cancel may each be within the gap while their sum is not.
            if stop == Stop::Proved && pool.has_conceded_too_much() {
                self.techniques.exact_parts = true;
                continue;
            }
            let stop = self.monitor.should_stop().filter(|_| pool.has_open_call()).unwrap_or(stop);
            let (bound, is_exact) = (pool.objective_bound(open_bound), pool.gap() == 0.0);
            return Ok(Outcome {
                monitor: self.monitor,
                stop,
                choices: pool.into_choices(),
                bound,
                is_exact,
                statistics,
            });
        }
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
        let ratios: usize = problem.all_sums().map(|sum| sum.ratios().len()).sum();
        let is_large = ratios.saturating_mul(problem.variables()) > LARGE_MATRIX;
        if is_large {
            self.descend(pool);
        }
        let started = Instant::now();
        let structure = Arc::clone(self.structure.get_or_insert_with(|| Arc::new(Structure::of(problem))));
        let mut multipliers = Multipliers::first(problem, &structure.curved);
        let is_mixed = multipliers.are_needed();
        if is_mixed {
            if !is_large {
                self.descend(pool);
            }
            multipliers = match self.mix(pool, multipliers, statistics) {
                Ok(multipliers) => multipliers,
                Err(ending) => return ending,
            };
        }
        let Some(mut model) = Model::new(monitor, structure, &multipliers, pool.unit()) else { return stopped() };
        let techniques = if self.keep > 1 { self.techniques.keeping_every_selection() } else { self.techniques };
        let root = presolve(&mut model, pool, techniques);
        statistics.presolve_seconds = started.elapsed().as_secs_f64();
        let Ok(root) = root else { return (Stop::Proved, f64::NEG_INFINITY) };

        let context = Context {
            model: &model,
            root: &root,
            pool,
            enumerates: techniques.enumeration,
            #[cfg(test)]
            forces_sieve: techniques.forces_sieve,
        };
        let mut growth = Growth { search: self, context, statistics, has_descended: is_large || is_mixed };
        let kinds = techniques
            .bound
            .into_iter()
            .chain(Kind::BY_PREFERENCE.into_iter().filter(|kind| kind.suits(&model, &root)));
        let mut kinds = kinds.take_while(|_| monitor.should_stop().is_none());
        kinds.find_map(|kind| kind.attempt(monitor, &model, &root, &mut growth)).unwrap_or_else(stopped)
    }

    /// The multipliers, or how the search has ended without them.
    fn mix(
        &mut self,
        pool: &Pool<'_>,
        first: Multipliers,
        statistics: &mut Statistics,
    ) -> Result<Multipliers, (Stop, f64)> {
        let sums = self.monitor.problem().objective().sums();
        let is_flat = sums.iter().flat_map(RatioSum::ratios).all(|ratio| ratio.weight() == 0.0);
        if is_flat {
            pool.expect_zero();
        } else if self.monitor.objective().is_none() && !first.limits.is_empty() {
            self.find_any(pool, statistics)?;
        }
        let multipliers = mixing::choose(pool, first, is_flat);
        #[cfg(test)]
        let multipliers = crate::soundness::scrambled(multipliers, self.techniques.random_multipliers);
        Ok(multipliers)
    }

    /// Searches with an objective of zero. With nothing to beat, the true one would only hide that limits cannot be met.
    fn find_any(&mut self, pool: &Pool<'_>, statistics: &mut Statistics) -> Result<(), (Stop, f64)> {
        let (whole, Some(flat)) = (self.monitor, flattened(self.monitor.problem())) else { return Ok(()) };
        let monitor = Monitor::new(&flat, &whole.auxiliary_budget());
        let mut search = Search::new(&monitor).techniques(Techniques { components: false, ..self.techniques });
        if let Some(heuristic) = &mut self.heuristic {
            search = search.heuristic(|slice| {
                heuristic(slice);
                whole.incumbent().into_iter().for_each(|choice| drop(monitor.offer(choice.selected())));
            });
        }
        let Ok(outcome) = search.run() else { return Ok(()) };
        (statistics.nodes, statistics.bound) = (statistics.nodes + outcome.statistics.nodes, outcome.statistics.bound);
        match outcome.choices.first() {
            Some(choice) => pool.offer(choice.selected()),
            None if outcome.stop == Stop::Proved => return Err((Stop::Proved, f64::NEG_INFINITY)),
            None => return Err((whole.should_stop().unwrap_or(outcome.stop), f64::INFINITY)),
        }
        Ok(())
    }
}

/// The problem with the same feasible selections, all worth zero.
fn flattened(problem: &Problem) -> Option<Problem> {
    let ratios = problem.objective().sums().iter().flat_map(RatioSum::ratios);
    let zeros = ratios.map(|ratio| Ratio::new(Affine::default(), ratio.denominator().clone()).with_weight(0.0));
    problem.to_builder().objective(RatioSum::new(zeros)).build().ok()
}

/// The search of the tree, once there is a bound for it.
struct Growth<'a, 'b> {
    search: &'b mut Search<'a>,
    context: Context<'b>,
    statistics: &'b mut Statistics,
    has_descended: bool,
}

impl Task for Growth<'_, '_> {
    type Output = (Stop, f64);

    fn run(&mut self, kind: Kind, bound: impl Bound) -> (Stop, f64) {
        tracing::debug!(bound = kind.name());
        self.statistics.bound = Some(kind);
        let Context { model, root, pool, .. } = self.context;
        if kind == Kind::Boxes && self.context.enumerates && enumerate::if_quick(model, root, pool) {
            self.statistics.nodes += 1;
            return (Stop::Proved, f64::NEG_INFINITY);
        }
        // These two find a good selection in their own first step.
        if !self.has_descended && !matches!(kind, Kind::Linear | Kind::SingleRatio) {
            self.search.descend(pool);
        }
        let tree = Tree::new(self.context, bound);
        let stop = schedule::run(&tree, pool, self.search.techniques, self.search.heuristic.as_deref_mut());
        self.statistics.nodes += tree.nodes();
        (stop, tree.open_bound().unwrap_or(f64::NEG_INFINITY))
    }
}
