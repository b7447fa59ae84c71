//! The search of one problem as it stands: multipliers, reductions, and then the tree.

use std::sync::Arc;
use std::time::{Duration, Instant};

use hyp_core::{Affine, Monitor, Problem, Ratio, RatioSum, Stop};
use hyp_structure::Structure;

use crate::domain::Domain;
use crate::enumerate::{self, Exhaustion};
use crate::model::{Model, Multipliers};
use crate::outcome::{Outcome, Statistics};
use crate::parameters::{Parameters, Technique};
use crate::pool::Pool;
use crate::portfolio::Candidates;
use crate::schedule::{self, Heuristic};
use crate::tree::{Context, Tree};
use crate::{mixing, reductions};

/// Up to this many ratios times variables, the reductions take a millisecond or so.
const LARGE_MATRIX: usize = 1 << 15;

/// Why a search has ended, and a bound on what it has not searched.
type Ending = (Stop, f64);

const DONE: Ending = (Stop::Proved, f64::NEG_INFINITY);

/// Makes a heuristic for a monitor's problem, which has a structure unless it has products.
pub(crate) type Start<'a> = dyn Fn(&Arc<Monitor>, Option<&Arc<Structure>>) -> Box<dyn FnMut(Duration)> + 'a;

pub(crate) struct Search<'a> {
    pub monitor: &'a Monitor,
    pub structure: Arc<Structure>,
    pub gap: f64,
    /// How many selections are wanted.
    pub keep: usize,
    pub parameters: Parameters,
    pub heuristic: Option<&'a mut Heuristic<'a>>,
    /// For the problems that this one gives rise to.
    pub start: Option<&'a Start<'a>>,
    /// Those of earlier searches in the same solve, which this one adds to.
    pub statistics: Statistics,
}

/// The [`Subsolver`](crate::outcome::Subsolver).
pub(crate) fn subsolve(monitor: &Monitor, gap: f64, parameters: Parameters) -> Outcome {
    let (structure, statistics) = (Arc::new(Structure::of(monitor.problem())), Statistics::default());
    Search { monitor, structure, gap, keep: 1, parameters, heuristic: None, start: None, statistics }.run()
}

impl Search<'_> {
    pub fn run(mut self) -> Outcome {
        if self.keep > 1 {
            // These drop all optima but one.
            self.parameters = self.parameters.without(Technique::Monotone).without(Technique::Parts);
        }
        loop {
            let pool = Pool::new(self.monitor, self.keep, self.gap, Model::unit_of(self.monitor.problem()));
            #[cfg(test)]
            let pool = pool.audited(self.parameters.audit);
            let (stop, open_bound) = self.explore(&pool).unwrap_or_else(|ending| ending);
            // A heuristic may have been at work until the very end.
            pool.adopt_incumbent();
            self.statistics.work += pool.work();
            // Parts that cancel may each be within the gap while their sum is not.
            if stop == Stop::Proved && pool.has_conceded_too_much() {
                self.parameters.has_exact_parts = true;
                continue;
            }
            let stop = self.monitor.should_stop().filter(|_| pool.has_open_call()).unwrap_or(stop);
            let (bound, is_exact) = (pool.objective_bound(open_bound.min(pool.published_bound())), pool.gap() == 0.0);
            return Outcome { stop, choices: pool.into_choices(), bound, is_exact, statistics: self.statistics };
        }
    }

    fn explore(&mut self, pool: &Pool<'_>) -> Result<Ending, Ending> {
        pool.adopt_incumbent();
        let (monitor, problem) = (self.monitor, self.monitor.problem());
        let mut multipliers = Multipliers::first(problem, &self.structure.curved);

        // A large problem gets a selection first, in case the preparations outlast the time limit.
        let ratios: usize = problem.all_sums().map(|sum| sum.ratios().len()).sum();
        let descends_first = multipliers.are_needed() || ratios.saturating_mul(problem.variables()) > LARGE_MATRIX;
        if descends_first {
            self.descend(pool);
        }
        if multipliers.are_needed() {
            multipliers = self.mix(pool, multipliers)?;
        }

        let started = Instant::now();
        let mut model = self.model(pool, &multipliers)?;
        let root = reductions::reduce(&mut model, pool, subsolve);
        self.statistics.presolve_seconds += started.elapsed().as_secs_f64();
        let root = root.map_err(|_| DONE)?;

        let candidates = Candidates::choose(monitor, &mut model, &root, subsolve).ok_or_else(|| self.stopped())?;
        let leader = candidates.leader();
        tracing::debug!(bound = leader.name(), strays = model.strays.len());
        model.prices_links = leader == Technique::Blocks;
        self.statistics.leader = Some(leader);
        if (leader == Technique::Boxes || !model.strays.is_empty()) && enumerate::if_quick(&model, &root, pool) {
            self.statistics.nodes += 1;
            return Ok(DONE);
        }
        // These two find a good selection in their own first step.
        if !descends_first && !matches!(leader, Technique::Linear | Technique::SingleRatio) {
            self.descend(pool);
        }
        let tree = Tree::new(Context { model: &model, root: &root, pool }, &candidates);
        let ending = schedule::run(&tree, self.heuristic.as_deref_mut(), subsolve);
        self.statistics.nodes += tree.nodes();
        Ok(ending)
    }

    fn stopped(&self) -> Ending {
        (self.monitor.should_stop().unwrap_or(Stop::Stalled), f64::INFINITY)
    }

    fn model(&self, pool: &Pool<'_>, multipliers: &Multipliers) -> Result<Model, Ending> {
        let structure = Arc::clone(&self.structure);
        Model::new(self.monitor, structure, multipliers, pool.unit(), self.parameters).ok_or_else(|| self.stopped())
    }

    fn descend(&mut self, pool: &Pool<'_>) {
        if let Some(heuristic) = &mut self.heuristic {
            heuristic(Duration::ZERO);
            pool.adopt_incumbent();
        }
    }

    /// The multipliers, or how the search has ended without them.
    fn mix(&mut self, pool: &Pool<'_>, first: Multipliers) -> Result<Multipliers, Ending> {
        let is_flat = self.monitor.problem().objective().all_ratios().all(|ratio| ratio.weight() == 0.0);
        if is_flat {
            pool.expect_zero();
        }
        // Nothing here may cost more than trying every selection would.
        let model = self.model(pool, &first)?;
        let mut root = Domain::new(&model);
        root.propagate(&model).map_err(|_| DONE)?;
        let most_work = Exhaustion::new(&model, &root, pool).due_at().min(self.parameters.most_work);
        drop(model);

        if !is_flat && self.monitor.objective().is_none() && !first.limits.is_empty() {
            self.find_any(pool, most_work)?;
        }
        let parameters = Parameters { most_work, ..self.parameters };
        let start = self.start;
        let solve = |monitor: &Arc<Monitor>, gap, parameters, is_aided: bool| {
            let (structure, statistics) = (Arc::new(Structure::of(monitor.problem())), Statistics::default());
            if let Some(start) = start.filter(|_| is_aided) {
                start(monitor, Some(&structure))(Duration::ZERO);
            }
            Search { monitor, structure, gap, keep: 1, parameters, heuristic: None, start: None, statistics }.run()
        };
        let multipliers = mixing::choose(pool, first, parameters, self.heuristic.as_deref_mut(), &solve);
        #[cfg(test)]
        let multipliers = crate::soundness::scrambled(multipliers, self.parameters.random_multipliers);
        Ok(multipliers)
    }

    /// Searches with an objective of zero. With nothing to beat, the true one would only hide that limits cannot be met.
    fn find_any(&mut self, pool: &Pool<'_>, most_work: f64) -> Result<(), Ending> {
        let (whole, Some(flat)) = (self.monitor, flattened(self.monitor.problem())) else { return Ok(()) };
        let monitor = Monitor::new(&flat, &whole.auxiliary_budget());
        let mut passing_on = self.heuristic.as_deref_mut().map(|heuristic| {
            |slice| {
                heuristic(slice);
                whole.incumbent().into_iter().for_each(|choice| drop(monitor.offer(choice.selected())));
            }
        });
        let search = Search {
            monitor: &monitor,
            structure: Arc::new(Structure::of(&flat)),
            gap: self.gap,
            keep: 1,
            parameters: Parameters { most_work, ..self.parameters.without(Technique::Parts) },
            heuristic: passing_on.as_mut().map(|own| own as _),
            start: self.start,
            statistics: Statistics { work: 0.0, ..self.statistics },
        };
        let Outcome { stop, choices, statistics, .. } = search.run();
        pool.add_work(statistics.work);
        self.statistics = Statistics { work: self.statistics.work, ..statistics };
        match choices.first() {
            Some(choice) => pool.offer(choice.selected()),
            None if stop == Stop::Proved => return Err(DONE),
            None => {}
        }
        Ok(())
    }
}

/// The problem with the same feasible selections, all worth zero.
fn flattened(problem: &Problem) -> Option<Problem> {
    let ratios = problem.objective().all_ratios();
    let zeros = ratios.map(|ratio| Ratio::new(Affine::default(), ratio.denominator().clone()).with_weight(0.0));
    problem.to_builder().objective(RatioSum::new(zeros)).build().ok()
}
