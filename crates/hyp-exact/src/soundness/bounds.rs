//! Each bound against the true optimum of random subproblems.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use hyp_core::{Affine, Monitor, Problem, Ratio, Sense};
use hyp_structure::Structure;
use rand::Rng;

use super::problems::{generator, problem};
use super::searches::led_by;
use super::{ample_budget, brute_force, exactly, for_each_seed, structures};
use crate::bounder::{Bounder, Workspace};
use crate::domain::Domain;
use crate::linear::{Majorant, Polytope};
use crate::master::WarmStart;
use crate::model::{Model, Multipliers};
use crate::parameters::{Parameters, Technique};
use crate::pool::Pool;
use crate::portfolio::{BY_PREFERENCE, Candidates, Portfolio};
use crate::proof::Subproblem;
use crate::search::subsolve;

/// Bounds one node, under the audit.
struct Bounding<'a> {
    monitor: &'a Monitor,
    model: &'a Model,
    domain: &'a Domain,
}

impl Bounding<'_> {
    fn with_bounder(&self, work: impl FnOnce(&mut Bounder<'_>)) -> f64 {
        let Self { monitor, model, domain } = *self;
        let (pool, mut polytope) = (Pool::new(monitor, 1, 0.0, model.unit).audited(true), Polytope::default());
        polytope.load(model, domain);
        let (mut workspace, mut warm_start) = (Workspace::default(), WarmStart::default());
        let node = Subproblem { model, domain, polytope: &polytope, pool: &pool };
        let mut bounder = Bounder::new(node, &mut workspace, &mut warm_start, Instant::now() + Duration::from_secs(60));
        work(&mut bounder);
        bounder.finish().bound
    }
}

fn model_of(monitor: &Monitor, parameters: Parameters) -> Model {
    let problem = monitor.problem();
    let (structure, multipliers) = (Arc::new(Structure::of(problem)), Multipliers::first(problem, &[]));
    Model::new(monitor, structure, &multipliers, Model::unit_of(problem), parameters).expect("time to build")
}

/// `None` if the bound does not fit.
fn bound_by(leader: Technique, monitor: &Monitor, domain: &Domain) -> Option<f64> {
    let mut model = model_of(monitor, Parameters { grace_work: f64::INFINITY, ..led_by(leader) });
    let candidates = Candidates::choose(monitor, &mut model, domain, subsolve).filter(|own| own.leader() == leader)?;
    let mut portfolio = Portfolio::new(&candidates, &model, domain);
    let bounding = Bounding { monitor, model: &model, domain };
    Some(bounding.with_bounder(|bounder| drop(portfolio.tighten(bounder, &mut 0, &mut Default::default()))))
}

#[test]
#[should_panic(expected = "is above a majorant")]
fn the_audit_refuses_a_majorant_that_is_one_float_too_low() {
    let third = Ratio::new(Affine::dense(0.0, [1.0]), Affine::dense(1.0, [2.0]));
    let problem = Problem::builder(Sense::Maximize, 1).ratio(third).build().expect("a valid problem");
    let monitor = Monitor::new(&problem, &ample_budget());
    let model = model_of(&monitor, Parameters::DEFAULT);
    // The float nearest to a third is below it.
    let majorant = Majorant { constant: 0.0, gains: vec![model.unit / 3.0], error: 0.0 };
    Bounding { monitor: &monitor, model: &model, domain: &Domain::new(&model) }.with_bounder(|bounder| {
        bounder.assess(&majorant);
    });
}

#[test]
fn no_bound_is_below_the_optimum_of_a_subproblem() {
    let finite_bounds = BY_PREFERENCE.map(|_| AtomicUsize::new(0));
    for_each_seed(4000, |seed| {
        let (problem, mut random) =
            (if seed % 16 == 0 { structures::problem(seed) } else { problem(seed) }, generator(!seed));
        let monitor = Monitor::new(&problem, &ample_budget());
        let model = model_of(&monitor, Parameters::DEFAULT);
        let fixings: Vec<_> = (0..model.variables)
            .map(|_| random.random_bool(if model.variables > 10 { 0.1 } else { 0.25 }).then(|| random.random()))
            .collect();
        let fits = |selected: &[usize]| {
            (0..model.variables).all(|i| fixings[i].is_none_or(|value| value == selected.contains(&i)))
        };
        let Some(best) = brute_force(&problem, 1, fits).pop() else { return };

        let mut domain = Domain::new(&model);
        for (variable, value) in fixings.iter().enumerate().filter_map(|(variable, value)| Some((variable, (*value)?)))
        {
            domain.fix(variable, value).expect("each variable is fixed once");
        }
        assert_eq!(domain.propagate(&model), Ok(()), "seed {seed}: a feasible subproblem was emptied");
        for (kind, finite) in BY_PREFERENCE.into_iter().zip(&finite_bounds).filter(|_| !domain.free().is_empty()) {
            let Some(bound) = bound_by(kind, &monitor, &domain) else { continue };
            if bound != f64::INFINITY {
                let holds = bound.is_finite() && exactly(bound) >= &best * &exactly(model.unit.abs());
                assert!(
                    holds,
                    "seed {seed}: {kind:?} gives {:e} against {:e}",
                    bound / model.unit.abs(),
                    best.to_f64()
                );
                finite.fetch_add(1, Ordering::Relaxed);
            }
        }
    });
    assert!(
        finite_bounds.iter().all(|count| count.load(Ordering::Relaxed) > 0),
        "a bound was never tried: {finite_bounds:?}"
    );
}
