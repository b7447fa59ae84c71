use hyp_core::Rational;
use hyp_reductions::{Error, SetCover};
use rand::Rng;

use crate::support::{Outcomes, cases, optima, subsets};

#[test]
fn the_optima_are_the_cheapest_covers() {
    let mut coverable = Outcomes::default();
    for (seed, mut random) in cases(300) {
        let sets = random.random_range(1..=6);
        let costs: Vec<u64> = (0..sets).map(|_| if seed % 2 == 0 { 1 } else { random.random_range(0..=50) }).collect();
        let holders: Vec<Vec<usize>> =
            (0..random.random_range(0..=5)).map(|_| (0..sets).filter(|_| random.random()).collect()).collect();
        let cost = |selected: &[usize]| selected.iter().map(|&set| costs[set]).sum::<u64>();
        let mut covers: Vec<_> = subsets(sets)
            .filter(|selected| holders.iter().all(|sets| sets.iter().any(|set| selected.contains(set))))
            .collect();
        let least = covers.iter().map(|selected| cost(selected)).min();
        covers.retain(|selected| Some(cost(selected)) == least);

        let instance = SetCover::new(costs.clone(), holders).unwrap();
        assert_eq!(instance.uncoverable_element().is_none(), least.is_some(), "seed {seed}");
        for problem in [instance.problem().unwrap(), instance.collapsed_problem().unwrap()] {
            let found = optima(&problem);
            for selected in &found {
                assert_eq!(instance.decode(selected).map(|cover| cover.cost()), least, "seed {seed}");
            }
            if let Some(least) = least {
                assert_eq!(found, covers, "seed {seed}");
                assert_eq!(problem.evaluate_exact(&found[0]), Ok(Rational::from(least as i64)));
            }
        }
        coverable.record(least.is_some());
    }
    coverable.assert_both_are_common();
}

#[test]
fn an_uncovered_element_costs_more_than_m_ln_m() {
    let problem = SetCover::new(vec![1; 10], vec![vec![0, 1]]).unwrap().problem().unwrap();
    assert!(problem.evaluate(&[]).unwrap().objective() > 10.0 * 10f64.ln());
}

#[test]
fn unfit_sources_are_refused() {
    assert!(matches!(SetCover::new(vec![1], vec![vec![1]]), Err(Error::Invalid(_))));
    assert!(matches!(SetCover::new(vec![u64::MAX; 2], vec![]), Err(Error::Inexact { .. })));
    let dear = SetCover::new(vec![1 << 51; 2], vec![vec![0], vec![1]]).unwrap();
    assert!(matches!(dear.problem(), Err(Error::Inexact { .. })));
    let crowded = SetCover::new(vec![1; 5000], vec![(0..5000).collect()]).unwrap();
    assert!(matches!(crowded.problem(), Err(Error::TooLarge { size: 25_000_000, .. })));
    assert_eq!(crowded.collapsed_problem().unwrap().ratios().unwrap().len(), 2);
}
