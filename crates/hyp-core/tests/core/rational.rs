use hyp_core::Rational;
use num_rational::BigRational;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

#[test]
fn every_finite_float_survives() {
    let mut random = Random::seed_from_u64(1);
    let drawn = (0..2000).map(|_| f64::from_bits(random.random()));
    for value in drawn.chain([0.0, 5e-324, f64::MIN_POSITIVE, f64::MAX, f64::INFINITY, f64::NAN]) {
        assert_eq!(Rational::from_f64(value).map(|exact| exact.to_f64()), value.is_finite().then_some(value));
    }
}

#[test]
fn arithmetic_and_order_agree_with_another_library() {
    let mut random = Random::seed_from_u64(2);
    let mut draw = || {
        let (above, below) = (random.random_range(-6..=6_i64), [-4, -3, 1, 2, 9_i64][random.random_range(0..5)]);
        (Rational::from(above).checked_div(&below.into()).unwrap(), BigRational::new(above.into(), below.into()))
    };
    for _ in 0..1000 {
        let ((a, their_a), (b, their_b)) = (draw(), draw());
        let ours = [&a + &b, &a - &b, &a * &b, [a.clone(), b.clone(), a.clone()].into_iter().sum()];
        let theirs = [&their_a + &their_b, &their_a - &their_b, &their_a * &their_b, &their_a + &their_b + &their_a];
        assert_eq!(ours.map(|value| value.to_string()), theirs.map(|value| value.to_string()));
        assert_eq!([a.cmp(&b), (&a - &b).sign()], [their_a.cmp(&their_b); 2]);
        assert_eq!(a.checked_div(&b).map(|quotient| &quotient * &b), b.sign().is_ne().then_some(a));
    }
}
