//! The simplex against the conditions for an optimum.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::simplex::{Simplex, Verdict};

/// A feasible point and prices of equal value prove each other optimal.
#[test]
fn prices_meet_a_feasible_point_after_each_change() {
    for seed in 0..300 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (width, density) = (random.random_range(1..60), random.random_range(0.05..1.0));
        let inside: Vec<f64> = (0..width).map(|_| f64::from(random.random_range(0..=2)) / 2.0).collect();
        let (mut simplex, mut rows) = (Simplex::default(), Vec::new());
        simplex.reset(std::iter::repeat_n((0.0, 1.0), width));
        for _ in 0..4 {
            for _ in 0..random.random_range(0..15) {
                let mut entry =
                    |column| random.random_bool(density).then(|| (column, f64::from(random.random_range(-3..=4))));
                let entries: Vec<(usize, f64)> = (0..width).filter_map(&mut entry).collect();
                let sum: f64 = entries.iter().map(|&(column, value)| value * inside[column]).sum();
                let (lower, upper) =
                    (sum - f64::from(random.random_range(0..3)), sum + f64::from(random.random_range(0..2)));
                // A basis that makes no sense must be repaired.
                simplex.add_row(&entries, lower, upper, random.random());
                simplex.make_basic(random.random_range(0..width));
                rows.push((entries, lower, upper));
            }
            let mut gains: Vec<f64> = (0..width).map(|_| f64::from(random.random_range(-2..=5))).collect();
            simplex.costs_mut().copy_from_slice(&gains);
            assert_eq!(simplex.solve(f64::NEG_INFINITY, 10_000), Verdict::Optimal, "seed {seed}");
            let fixed = simplex.try_fixing(&[(0, 1.0)], f64::NEG_INFINITY, 20);

            let point = simplex.values();
            let (value, mut bound) = (gains.iter().zip(point).map(|(gain, x)| gain * x).sum::<f64>(), 0.0);
            assert!(point.iter().all(|x| (-1e-8..1.0 + 1e-8).contains(x)), "seed {seed}");
            for (row, (entries, lower, upper)) in rows.iter().enumerate() {
                let (sum, price) =
                    (entries.iter().map(|&(column, own)| own * point[column]).sum::<f64>(), simplex.price(row));
                assert!((lower - 1e-8..upper + 1e-8).contains(&sum), "seed {seed}");
                bound += price * if price > 0.0 { upper } else { lower };
                entries.iter().for_each(|&(column, own)| gains[column] -= price * own);
            }
            bound += gains.iter().map(|gain| gain.max(0.0)).sum::<f64>();
            assert!((bound - value).abs() < 1e-6 && fixed < value + 1e-6, "seed {seed}: {value}, {bound}, {fixed}");
        }
    }
}
