//! The moves that follow links, groups and products, against optima known by other means.

use hyp_core::{Affine, Constraint, Problem, Ratio, Sense};
use hyp_grasp::{Settings, solve};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

#[track_caller]
fn assert_finds(problem: &Problem, optimum: f64) {
    let found = solve(problem, &Settings::default().with_restarts(20)).unwrap().objective().unwrap();
    assert!((found - optimum).abs() <= 1e-9 * optimum.abs(), "{found} is not {optimum}");
}

fn members(bits: usize) -> impl Iterator<Item = usize> + Clone {
    (0..16).filter(move |bit| bits >> bit & 1 == 1)
}

fn link(follower: usize, leader: usize) -> Constraint {
    Constraint::sparse([(follower, 1.0), (leader, -1.0)]).at_most(0.0)
}

/// Each customer visits the strongest open site, so enumerating the sites gives the optimum.
#[test]
fn customers_follow_the_open_sites() {
    let (rng, sites, customers) = (&mut Random::seed_from_u64(1), 14, 60);
    let pulls: Vec<Vec<f64>> =
        (0..customers).map(|_| (0..sites).map(|_| rng.random::<f64>().powi(6)).collect()).collect();
    let mut builder = Problem::builder(Sense::Maximize, sites * (customers + 1))
        .constraint(Constraint::sparse((0..sites).map(|site| (site, 1.0))).at_most(4.0));
    for (customer, own) in pulls.iter().enumerate() {
        let visits = || (sites * (customer + 1)..).zip(own.iter().copied());
        builder = builder
            .ratio(Ratio::new(Affine::sparse(0.0, visits()), Affine::sparse(0.5, visits())))
            .constraint(Constraint::sparse(visits().map(|(visit, _)| (visit, 1.0))).at_most(1.0))
            .constraints(visits().map(|(visit, _)| link(visit, visit % sites)));
    }
    let captured = |open: usize| {
        let strongest = pulls.iter().map(|own| members(open).map(|site| own[site]).fold(0.0, f64::max));
        strongest.map(|pull| pull / (0.5 + pull)).sum()
    };
    let optimum = (0..1 << sites).filter(|open: &usize| open.count_ones() == 4).map(captured).fold(0.0, f64::max);
    assert_finds(&builder.build().unwrap(), optimum);
}

/// Every pair of factors has a variable for its product, so enumerating the factors gives the optimum.
#[test]
fn products_follow_their_factors() {
    let (rng, factors) = (&mut Random::seed_from_u64(2), 13);
    let pairs: Vec<(usize, usize)> = (0..factors).flat_map(|one| (0..one).map(move |other| (one, other))).collect();
    let variables = factors + pairs.len();
    let gains = Affine::dense(0.0, (0..variables).map(|_| rng.random_range(-1.0..1.0)));
    let count = Affine::sparse(4.0, (0..factors).map(|factor| (factor, 1.0)));
    let mut builder = Problem::builder(Sense::Maximize, variables).ratio(Ratio::new(gains, count));
    for (product, &(one, other)) in (factors..).zip(&pairs) {
        let forcing = Constraint::sparse([(one, 1.0), (other, 1.0), (product, -1.0)]).at_most(1.0);
        builder = builder.constraints([link(product, one), link(product, other), forcing]);
    }
    let problem = builder.build().unwrap();
    let value = |bits: usize| {
        let products = (factors..).zip(&pairs).filter(|&(_, (one, other))| bits >> one & bits >> other & 1 == 1);
        let selected: Vec<usize> = members(bits).chain(products.map(|(product, _)| product)).collect();
        problem.evaluate(&selected).unwrap().objective()
    };
    assert_finds(&problem, (0..1 << factors).map(value).fold(0.0, f64::max));
}

/// No customer leaves its district, so enumerating each district gives the best value for every count.
#[test]
fn sites_are_annealed_within_the_count_and_the_rows() {
    // The pulls of eight districts are stored whole, and those of nine as lists.
    [8, 9].into_iter().for_each(assert_finds_sites);
}

fn assert_finds_sites(districts: usize) {
    let (rng, sites, customers) = (&mut Random::seed_from_u64(3), 8, 32);
    let mut draw = |count: usize| (0..count).map(|_| rng.random::<f64>().powi(4)).collect::<Vec<f64>>();
    let pulls: Vec<Vec<f64>> = (0..districts * customers).map(|_| draw(sites)).collect();
    let costs: Vec<f64> = draw(districts * sites).iter().map(|cost| 2.0 + cost).collect();
    let profit = |district: usize, open: usize| {
        let totals =
            pulls[district * customers..][..customers].iter().map(|own| members(open).map(|site| own[site]).sum());
        let captured: f64 = totals.map(|total: f64| total / (0.5 + total)).sum();
        captured - members(open).map(|site| costs[district * sites + site]).sum::<f64>()
    };
    // The most open sites in all, the fewest, and the most in the first district.
    for (most, fewest, first) in [(12, 0, sites), (64, 0, sites), (64, 52, sites), (30, 0, 1)] {
        let rent = Affine::dense(0.0, costs.iter().map(|cost| -cost));
        let mut builder = Problem::builder(Sense::Maximize, districts * sites).at_least(fewest).at_most(most);
        builder = builder.ratio(Ratio::new(rent, Affine::sparse(1.0, [])));
        for (customer, own) in pulls.iter().enumerate() {
            let visits = || (customer / customers * sites..).zip(own.iter().copied());
            builder = builder.ratio(Ratio::new(Affine::sparse(0.0, visits()), Affine::sparse(0.5, visits())));
        }
        if first < sites {
            builder =
                builder.constraint(Constraint::sparse((0..sites).map(|site| (site, 2.0))).at_most(2.5 * first as f64));
        }
        let mut by_count = vec![0.0];
        for district in 0..districts {
            let mut next = vec![f64::NEG_INFINITY; by_count.len() + sites];
            for open in (0..1 << sites).filter(|&open| district > 0 || members(open).count() <= first) {
                let gain = profit(district, open);
                let values = next[members(open).count()..].iter_mut().zip(&by_count);
                values.for_each(|(best, before)| *best = best.max(before + gain));
            }
            by_count = next;
        }
        assert_finds(&builder.build().unwrap(), by_count[fewest..=most].iter().copied().fold(f64::MIN, f64::max));
    }
}
