//! Each bound against the true optimum of random subproblems.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use hyp_core::{Budget, Monitor};
use rand::Rng;

use super::problems::{generator, problem};
use super::{brute_force, exactly, for_each_seed};
use crate::bounds::Kind;
use crate::domain::Domain;
use crate::linear::Polytope;
use crate::model::Model;
use crate::pool::Pool;
use crate::probe::Probe;

#[test]
fn no_bound_is_below_the_optimum_of_a_subproblem() {
    let finite_bounds = Kind::BY_PREFERENCE.map(|_| AtomicUsize::new(0));
    for_each_seed(4000, |seed| {
        let (problem, mut random) = (problem(seed), generator(!seed));
        let monitor = Monitor::new(&problem, &Budget::default());
        let model = Model::new(&monitor, Model::unit_of(&monitor)).expect("time to build");
        let fixings: Vec<_> = (0..model.variables).map(|_| random.random_bool(0.25).then(|| random.random())).collect();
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
        for (kind, finite) in Kind::BY_PREFERENCE.into_iter().zip(&finite_bounds).filter(|_| !domain.free().is_empty())
        {
            let Some(mut bound) = kind.build(&model, &domain) else { continue };
            let (pool, mut polytope) = (Pool::new(&monitor, 1, 0.0, model.unit), Polytope::default());
            polytope.load(&model, &domain);
            let mut probe = Probe::new(&model, &domain, &mut polytope, &pool, Instant::now() + Duration::from_secs(60));
            bound.tighten(&mut probe, &mut Vec::new());
            if probe.bound != f64::INFINITY {
                let holds = probe.bound.is_finite() && exactly(probe.bound) >= &best * &exactly(model.unit.abs());
                assert!(
                    holds,
                    "seed {seed}: {kind:?} gives {:e} against {:e}",
                    probe.bound / model.unit.abs(),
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
