use std::collections::HashMap;

use hyp::Budget;
use hyp_models::fit::{DecayShape, Kinds, MissingRows, Scale, Till, Trip, Visits};
use rand::Rng;

use super::{Random, seeded};

const RUNS: u64 = 2000;

fn counts(random: &mut Random, weights: &[f64], draws: usize) -> Vec<f64> {
    let mut counts = vec![0.0; weights.len()];
    for _ in 0..draws {
        let mut left = random.random::<f64>() * weights.iter().sum::<f64>();
        let passes = |weight: &&f64| {
            left -= **weight;
            left > 0.0
        };
        counts[weights.iter().take_while(passes).count().min(weights.len() - 1)] += 1.0;
    }
    counts
}

/// Each is an estimate's distance from the truth, in its own standard errors.
#[track_caller]
fn assert_calibrated(scores: &[f64]) {
    let covered = scores.iter().filter(|score| score.abs() <= 1.96).count() as f64 / scores.len() as f64;
    let bias = scores.iter().sum::<f64>() / scores.len() as f64;
    println!("covered {covered:.3}, bias {bias:.3}");
    assert!((0.92..=0.98).contains(&covered) && bias.abs() < 0.15);
}

#[test]
fn visits_recover_the_decay_and_their_intervals_cover_it() {
    for (shape, beta) in [(DecayShape::Exponential, 0.25), (DecayShape::Power, 1.6)] {
        let (mut betas, mut exponents, mut recognised) = (Vec::new(), Vec::new(), 0);
        for mut random in (0..RUNS).map(seeded) {
            let (sizes, mut trips) = ([200.0, 500.0, 900.0, 1500.0, 3000.0], Vec::new());
            for customer in 0..30 {
                let distances = sizes.map(|_| random.random_range(1.0..15.0_f64));
                let fall = |distance: f64| {
                    if shape == DecayShape::Power { distance.powf(-beta) } else { (-beta * distance).exp() }
                };
                let pulls = Vec::from_iter((0..5).map(|site| f64::powf(sizes[site], 0.8) * fall(distances[site])));
                let visits = counts(&mut random, &pulls, 40);
                trips.extend((0..5).map(|site| Trip::new(customer, sizes[site], distances[site], visits[site])));
            }
            let fit = Visits::new(trips).unwrap().fit(Some(shape), None).unwrap();
            betas.push((fit.beta - beta) / fit.beta_error);
            exponents.push((fit.size_exponent - 0.8) / fit.size_exponent_error.unwrap());
            recognised += u64::from(fit.better_shape() == shape);
        }
        assert_calibrated(&betas);
        assert_calibrated(&exponents);
        assert!(recognised > RUNS * 97 / 100);
    }
}

#[test]
fn sales_recover_the_weights_and_their_intervals_cover_them() {
    let truth = [0.5, 0.3, 0.2, 0.12, 0.08, 0.05];
    let (mut scores, mut errors) = ([Vec::new(), Vec::new()], [0.0, 0.0]);
    for mut random in (0..RUNS).map(seeded) {
        let mut sales = Vec::new();
        for period in 0..25 {
            let offered: Vec<usize> =
                (0..6).filter(|&product| product == period % 6 || random.random_bool(0.5)).collect();
            let units =
                counts(&mut random, &Vec::from_iter(offered.iter().map(|&product| truth[product]).chain([1.0])), 300);
            sales.extend(offered.iter().zip(units).map(|(&product, units)| (period as u32, product as u32, units)));
        }
        let till = till(&sales);
        let visitors: HashMap<_, _> = (0..25).map(|period| ([0, period, 0], 300.0)).collect();
        for (scale, scores) in [Scale::MarketShare(1.25 / 2.25), Scale::Visitors(visitors)].iter().zip(&mut scores) {
            let fit = till.fit(scale, MissingRows::NotOffered, &Budget::unlimited()).unwrap();
            let own = &fit.segments[0];
            scores.extend((0..6).map(|product| (own.weights[product] / truth[product]).ln() / own.log_errors[product]));
            errors = [errors[0] + fit.quality.held_out_error.unwrap(), errors[1] + fit.quality.baseline_error.unwrap()];
        }
    }
    scores.iter().for_each(|own| assert_calibrated(own));
    assert!(errors[0] < errors[1], "substitution should explain something: {errors:?}");
}

fn till(sales: &[(u32, u32, f64)]) -> Till {
    let kinds =
        |rows: Vec<u32>| Kinds { names: (0..=*rows.iter().max().unwrap()).map(|own| own.to_string()).collect(), rows };
    Till::new(
        kinds(sales.iter().map(|own| own.0).collect()),
        kinds(sales.iter().map(|own| own.1).collect()),
        sales.iter().map(|own| own.2).collect(),
    )
}

#[track_caller]
fn assert_covered(scores: &[f64]) {
    let covered = scores.iter().filter(|score| score.abs() <= 1.96).count() as f64 / scores.len() as f64;
    println!("covered {covered:.3}");
    assert!((0.9..0.99).contains(&covered));
}

#[test]
fn intervals_hold_where_customers_are_loyal() {
    let score = |mut random: Random| {
        let mut trips = Vec::new();
        for customer in 0..60 {
            let distances = [(); 5].map(|()| random.random_range(1.0..10.0_f64));
            // Each picks a shop once, and returns to it on most of its twenty trips.
            let pulls = distances.map(|own| (-0.4 * own).exp());
            let (favourite, others) = (counts(&mut random, &pulls, 1), counts(&mut random, &pulls, 4));
            trips.extend(
                (0..5).map(|site| Trip::new(customer, 1.0, distances[site], 16.0 * favourite[site] + others[site])),
            );
        }
        let fit = Visits::new(trips).unwrap().fit(Some(DecayShape::Exponential), None).unwrap();
        (fit.beta - 0.4) / fit.beta_error
    };
    assert_covered(&Vec::from_iter((0..RUNS).map(seeded).map(score)));
}

#[test]
fn intervals_hold_where_weeks_differ() {
    let (truth, mut scores) = ([0.4, 0.25, 0.2, 0.1, 0.05], [Vec::new(), Vec::new()]);
    for mut random in (0..RUNS).map(seeded) {
        let (mut sales, mut prices) = (Vec::new(), Vec::new());
        for week in 0..52 {
            let own = truth.map(|_| if random.random_bool(0.25) { random.random_range(0.6..0.9_f32) } else { 1.0 });
            // The weather moves each product's appeal by up to a third.
            let weights = Vec::from_iter(
                (0..5).map(|at| truth[at] * f64::from(own[at]).powi(-2) * random.random_range(0.67..1.33)),
            );
            sales.extend((0..).zip(counts(&mut random, &weights, 600)).map(|(product, units)| (week, product, units)));
            prices.extend(own);
        }
        let mut till = till(&sales);
        till.prices = prices;
        let fit = &till.fit(&Scale::MarketShare(0.5), MissingRows::Zero, &Budget::unlimited()).unwrap().segments[0];
        scores[0].extend((0..5).map(|at| (fit.weights[at] / truth[at]).ln() / fit.log_errors[at]));
        scores[1].extend(fit.price.as_ref().map(|own| (own.value + 2.0) / own.error));
    }
    scores.iter().for_each(|own| assert_covered(own));
}
