//! Ratios scored per second: the kernel beside a scalar loop, and one pass as the problem grows tenfold.
//!
//! Run with `cargo bench -p hyp-eval`. Arguments are `[variables, ratios]`, and the data is invented.

use divan::counter::ItemsCount;
use divan::{Bencher, black_box};
use hyp_core::{Affine, Problem, Ratio, Sense};
use hyp_eval::{Model, Scores, Selection};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const SHAPES: [[usize; 2]; 4] = [[512, 50], [200, 20], [100, 1000], [10_000, 2]];
const SELECTED: usize = 10;
const SPARSE_WIDTH: usize = 10;

fn main() {
    divan::main();
}

/// Each ratio holds `width` random variables, with integer coefficients from `low` to 100.
fn problem([variables, ratios]: [usize; 2], width: usize, low: i32) -> Problem {
    let rng = &mut Random::seed_from_u64(0);
    let ratio = |_| {
        let members = rand::seq::index::sample(rng, variables, width);
        let mut affine = || Affine::sparse(1.0, members.iter().map(|i| (i, f64::from(rng.random_range(low..=100)))));
        Ratio::new(affine(), affine())
    };
    Problem::builder(Sense::Maximize, variables).ratios((0..ratios).map(ratio)).build().expect("the data is valid")
}

fn bench_pass(bencher: Bencher, shape: [usize; 2], width: usize, low: i32) {
    let model = Model::new(&problem(shape, width, low));
    let (mut selection, mut scores) = (Selection::new(&model), Scores::new(&model));
    (0..SELECTED).for_each(|variable| selection.flip(variable));
    bencher.counter(ItemsCount::new(width * shape[1])).bench_local(|| selection.score_flips(black_box(&mut scores)));
}

/// The plain incremental loop: running sums, contiguous coefficients and one division per ratio.
#[divan::bench(args = SHAPES, min_time = 0.1)]
fn scalar_loop(bencher: Bencher, shape: [usize; 2]) {
    let problem = problem(shape, shape[0], 1);
    let pair = |ratio: &Ratio, i| [ratio.numerator().coefficient(i), ratio.denominator().coefficient(i)];
    let columns: Vec<_> =
        (0..shape[0]).flat_map(|i| problem.ratios().unwrap().iter().map(move |ratio| pair(ratio, i))).collect();
    let sum = |ratio| (0..SELECTED).map(|i| pair(ratio, i)).fold([1.0; 2], |[n, d], [a, b]| [n + a, d + b]);
    let sums: Vec<[f64; 2]> = problem.ratios().unwrap().iter().map(sum).collect();
    let mut values = vec![0.0; shape[0]];
    bencher.counter(ItemsCount::new(columns.len())).bench_local(|| {
        for (value, column) in black_box(&mut values).iter_mut().zip(columns.chunks_exact(shape[1])) {
            *value = column.iter().zip(&sums).map(|([a, b], [n, d])| (n + a) / (d + b)).sum::<f64>();
        }
    });
}

#[divan::bench(args = SHAPES, min_time = 0.1)]
fn kernel(bencher: Bencher, shape: [usize; 2]) {
    bench_pass(bencher, shape, shape[0], 1);
}

/// Denominators of either sign take one division per ratio and a test.
#[divan::bench(args = SHAPES, min_time = 0.1)]
fn signed_kernel(bencher: Bencher, shape: [usize; 2]) {
    bench_pass(bencher, shape, shape[0], -100);
}

#[divan::bench(args = [[200, 20], [2000, 20], [200, 200], [2000, 200], [20_000, 200], [2000, 2000]], min_time = 0.1)]
fn dense_scaling(bencher: Bencher, shape: [usize; 2]) {
    bench_pass(bencher, shape, shape[0], 1);
}

#[divan::bench(args = [[10_000, 10_000], [100_000, 10_000], [10_000, 100_000], [100_000, 100_000]], min_time = 0.1)]
fn sparse_scaling(bencher: Bencher, shape: [usize; 2]) {
    bench_pass(bencher, shape, SPARSE_WIDTH, 1);
}
