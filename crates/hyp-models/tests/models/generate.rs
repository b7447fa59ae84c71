use hyp_core::{Problem, Sense};
use hyp_models::generate::{Capture, MixedLogit, Sparse, Uniform};

use crate::subsets;

fn numbers(problem: &Problem) -> impl Iterator<Item = f64> {
    let sums = problem.ratios().unwrap().iter().flat_map(|ratio| [ratio.numerator(), ratio.denominator()]);
    sums.flat_map(|sum| sum.terms().map(|(_, value)| value).chain([sum.constant()]))
}

#[test]
fn the_papers_families_have_their_ranges() {
    for (family, sense, low) in
        [(Uniform::signed(40, 30, 9), Sense::Maximize, -100.0), (Uniform::positive(40, 30, 9), Sense::Minimize, 1.0)]
    {
        let problem = family.generate(0).unwrap();
        assert_eq!((problem.sense(), problem.cardinality()), (sense, 9..=9));
        assert_eq!((numbers(&problem).reduce(f64::min), numbers(&problem).reduce(f64::max)), (Some(low), Some(100.0)));
    }
}

#[test]
fn every_signed_problem_is_feasible() {
    for (seed, select) in (0..22).zip((0..=10).cycle()) {
        let problem = Uniform::signed(10, 8, select).generate(seed).unwrap();
        assert!(subsets(10).any(|subset| problem.evaluate(&subset).is_ok()), "seed {seed}");
    }
}

#[test]
fn sparse_families_have_the_nonzeros_asked_for() {
    assert_eq!(Sparse::new(1000, 50, 10).generate(1).unwrap().nonzeros(), 2 * 50 * 10);
    let problem = MixedLogit::new(100, 20).considered(11).space(5.0).groups(3, 2).generate(1).unwrap();
    assert_eq!(problem.nonzeros(), 2 * 20 * 11);
    let sizes = problem.constraints().iter().map(|constraint| constraint.coefficients().terms().count());
    assert_eq!(Vec::from_iter(sizes), [100, 33, 33, 34]);
}

/// People publish a family and a seed in place of a file, so these must never change.
#[test]
fn seeds_give_the_same_bits_everywhere() {
    let problems = [
        Uniform::signed(20, 10, 10).generate(7),
        Uniform::positive(20, 2, 10).generate(7),
        MixedLogit::new(20, 4).generate(7),
        MixedLogit::new(20, 4).considered(3).generate(7),
        Capture::new(30, 8, 2).generate(7),
        Sparse::new(50, 9, 4).generate(7),
    ];
    let mix = |hash: u64, value: f64| (hash.rotate_left(7) ^ value.to_bits()).wrapping_mul(0x0100_0000_01b3);
    assert_eq!(
        problems.map(|problem| numbers(&problem.unwrap()).fold(0, mix)),
        [
            16411117722483619457,
            7052317578590508757,
            11299710906138139787,
            6806776388190023703,
            3938412716535547277,
            2049625357431794318
        ]
    );
}

#[test]
fn impossible_sizes_are_refused_before_allocating() {
    let faults = [
        (Uniform::positive(usize::MAX, 1, 1).generate(0), "variables"),
        (Uniform::signed(1_000_000, 1_000_000, 1).generate(0), "ratios"),
        (Uniform::signed(5, 1, 6).generate(0), "select"),
        (Sparse::new(5, 1, 6).generate(0), "nonzeros"),
        (MixedLogit::new(5, usize::MAX).generate(0), "segments"),
        (MixedLogit::new(5, 1).groups(usize::MAX, 1).generate(0), "groups"),
        (Capture::new(9_000_000, 9_000_000, 1).generate(0), "customers"),
    ];
    faults.into_iter().for_each(|(result, place)| assert_eq!(result.unwrap_err().place(), place));
}
