use hyp_models::{Assortment, Limit, Segment};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{assert_close, subsets};

/// The logit formula, shifted by the best utility on offer.
fn probabilities(no_purchase: f64, utilities: &[f64], offered: &[usize]) -> Vec<f64> {
    let best = offered.iter().map(|&product| utilities[product]).fold(no_purchase, f64::max);
    let weight = |utility: f64| (utility - best).exp();
    let total = weight(no_purchase) + offered.iter().map(|&product| weight(utilities[product])).sum::<f64>();
    offered.iter().map(|&product| weight(utilities[product]) / total).collect()
}

#[test]
fn revenue_follows_the_logit_formula_at_every_scale_of_utility() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (offset, spread) in [(0.0, 2.0), (5000.0, 3.0), (-5000.0, 30.0), (0.0, 400.0), (0.0, 1e6)] {
        let revenues: Vec<f64> = (0..8).map(|_| random.random_range(1.0..9.0)).collect();
        let mut draw = || offset + spread * random.random_range(-1.0..1.0);
        let segments = [1.0, 3.0, 4.0].map(|share| (share, draw(), Vec::from_iter((0..8).map(|_| draw()))));
        let built =
            segments.iter().map(|(share, none, utilities)| Segment::from_utilities(*share, *none, utilities.clone()));
        let model = Assortment::builder(revenues.clone()).segments(built).build().unwrap();
        for offered in subsets(8) {
            let mut bought = [0.0; 8];
            for (share, none, utilities) in &segments {
                let each = offered.iter().zip(probabilities(*none, utilities, &offered));
                each.for_each(|(&product, probability)| bought[product] += share / 8.0 * probability);
            }
            let revenue: f64 = bought.iter().zip(&revenues).map(|(probability, revenue)| probability * revenue).sum();
            let sales = model.sales(&offered).unwrap();
            let objective = model.problem().evaluate(&offered).unwrap().objective();
            assert!((objective - revenue).abs() <= 1e-11 * revenue + 1e-300, "{objective} is not {revenue}");
            assert!((sales.revenue() - revenue).abs() < 1e-11);
            assert!(sales.purchase_probabilities().iter().zip(bought).all(|(a, b)| (a - b).abs() < 1e-12));
        }
    }
}

#[test]
fn each_segment_has_its_own_figures() {
    let segments = [Segment::from_weights(1.0, 1.0, [3.0, 9.0]), Segment::from_weights(1.0, 4.0, [1.0, 9.0])];
    let sales = Assortment::builder([10.0, 1.0]).segments(segments).build().unwrap().sales(&[0]).unwrap();
    assert_eq!((sales.no_purchase_shares(), sales.segment_revenues()), (&[0.25, 0.8][..], &[7.5, 2.0][..]));
    assert_close(sales.revenue(), 4.75);
}

#[test]
fn sparse_weights_give_the_same_problem() {
    let problem = |segment| Assortment::builder([2.0, 3.0, 5.0]).segment(segment).build().unwrap().problem().clone();
    let sparse = problem(Segment::from_sparse_weights(1.0, 2.0, [(2, 0.5), (0, 4.0)]));
    assert_eq!(sparse, problem(Segment::from_weights(1.0, 2.0, [4.0, 0.0, 0.5])));
    assert_eq!(sparse.ratios().unwrap()[0].denominator().as_dense(), None);
}

#[test]
fn limits_admit_what_they_say() {
    let limits = [
        Limit::count().at_least(1.5),
        Limit::count().at_most(3.0),
        Limit::total([1.0, 2.0, 3.0, 4.0, 5.0]).at_most(8.0),
        Limit::group([1, 2]).at_most(1.0),
        Limit::keep(0),
        Limit::drop(4),
    ];
    let model = Assortment::builder([1.0; 5]).segment(Segment::from_weights(1.0, 1.0, [1.0; 5])).limits(limits);
    let model = model.build().unwrap();
    let feasible: Vec<_> = subsets(5).filter(|subset| model.problem().evaluate(subset).is_ok()).collect();
    assert_eq!(feasible, [vec![0, 1], vec![0, 2], vec![0, 3], vec![0, 1, 3], vec![0, 2, 3]]);
    assert_eq!(model.problem().cardinality(), 2..=3);
    assert_eq!(Vec::from_iter(model.limits().iter().map(|limit| limit.usage(&[0, 3]))), [2.0, 2.0, 5.0, 0.0, 1.0, 0.0]);
}

#[test]
fn faults_name_their_place() {
    let place = |segment, limit| Assortment::builder([1.0, 2.0]).segment(segment).limit(limit).build().unwrap_err();
    let (good, free) = (Segment::from_weights(1.0, 1.0, [1.0, 1.0]), Limit::count());
    for (segment, limit, expected) in [
        (Segment::from_weights(1.0, 1.0, [1.0, -1.0]), free.clone(), "segments[0].weights[1]"),
        (Segment::from_sparse_weights(1.0, 1.0, [(2, 1.0)]), free.clone(), "segments[0].weights"),
        (Segment::from_weights(1.0, 0.0, [1.0, 1.0]), free.clone(), "segments[0].no_purchase"),
        (Segment::from_utilities(1.0, 0.0, [1.0]), free.clone(), "segments[0].utilities"),
        (Segment::from_weights(0.0, 1.0, [1.0, 1.0]), free, "segments"),
        (good.clone(), Limit::keep(2), "limits[0]"),
        (good, Limit::total([1.0, f64::NAN]).with_name("space"), "space.amounts[1]"),
    ] {
        assert_eq!(place(segment, limit).place(), expected);
    }
}

#[test]
fn utilities_too_spread_out_for_any_scale_are_refused() {
    let segment = Segment::from_utilities(1.0, 0.0, (0..30).map(|step| 50.0 * f64::from(step)));
    assert!(Assortment::builder([1.0; 30]).segment(segment).build().unwrap_err().cause().contains("spread"));
}
