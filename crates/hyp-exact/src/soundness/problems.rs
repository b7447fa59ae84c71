//! Seeded small problems of every structure that the solver treats in its own way.

use hyp_core::{Affine, Constraint, DenominatorRule, Problem, Ratio, Sense};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub(super) fn generator(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

#[derive(Clone, Copy)]
enum Numbers {
    /// Full of ties and zero denominators.
    Tiny,
    Integers,
    /// Tenths, whose sums are within rounding of zero where they would be zero on paper.
    Decimals,
    Reals,
    /// From `10^-k` to `10^k`.
    Wide(f64),
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Signed,
    PositiveDenominators,
    Logit,
    Capture,
}

const NUMBERS: [Numbers; 12] = {
    use Numbers::*;
    [Tiny, Tiny, Integers, Integers, Decimals, Decimals, Reals, Reals, Wide(3.0), Wide(30.0), Wide(30.0), Wide(170.0)]
};

const SHAPES: [Shape; 4] = [Shape::Signed, Shape::PositiveDenominators, Shape::Logit, Shape::Capture];

struct Draw {
    random: Xoshiro256PlusPlus,
    numbers: Numbers,
    variables: usize,
    density: f64,
}

impl Draw {
    fn positive(&mut self) -> f64 {
        match self.numbers {
            Numbers::Tiny => f64::from(self.random.random_range(1..=3)),
            Numbers::Integers => f64::from(self.random.random_range(1..=100)),
            Numbers::Decimals => f64::from(self.random.random_range(1..=7)) / 10.0,
            Numbers::Reals => self.random.random_range(0.001..1.0),
            Numbers::Wide(digits) => 10f64.powf(self.random.random_range(-digits..digits)),
        }
    }

    fn number(&mut self, is_signed: bool) -> f64 {
        if is_signed && self.random.random() { -self.positive() } else { self.positive() }
    }

    fn constant(&mut self, is_signed: bool) -> f64 {
        if self.random.random_bool(0.2) { 0.0 } else { self.number(is_signed) }
    }

    fn row(&mut self, is_signed: bool) -> Vec<f64> {
        (0..self.variables)
            .map(|_| if self.random.random_bool(self.density) { self.number(is_signed) } else { 0.0 })
            .collect()
    }

    /// The weight, then numerator and denominator with their constants last.
    fn ratio(&mut self, shape: Shape, revenues: &[f64]) -> (f64, Vec<f64>, Vec<f64>) {
        let mut denominator = self.row(shape == Shape::Signed);
        denominator.push(if shape == Shape::Capture { self.positive() } else { self.constant(shape == Shape::Signed) });
        let is_mixed = matches!(shape, Shape::Signed | Shape::PositiveDenominators);
        let mut numerator = match shape {
            Shape::Logit => denominator.iter().zip(revenues).map(|(weight, revenue)| weight * revenue).collect(),
            Shape::Capture => denominator[..self.variables].to_vec(),
            _ => self.row(true),
        };
        numerator.push(if is_mixed {
            self.constant(true)
        } else if self.random.random_bool(0.2) {
            0.25 * denominator[self.variables]
        } else {
            0.0
        });
        (if self.random.random_bool(0.03) { 0.0 } else { self.number(is_mixed) }, numerator, denominator)
    }

    fn constraint(&mut self) -> Constraint {
        let kind = self.random.random_range(0..5);
        let mut row = self.row(kind == 0);
        if kind >= 3 {
            row.iter_mut().for_each(|value| *value = f64::from(*value != 0.0 && self.random.random()));
        }
        if self.random.random_bool(0.1) && !row.is_empty() {
            let variable = self.random.random_range(0..row.len());
            row[variable] = *[1e6, -1e6, 1e12, -1e12, 1e20, -1e20].choose(&mut self.random).expect("options");
        }
        let reached: f64 = row.iter().filter(|_| self.random.random()).sum();
        let limit = if kind == 4 {
            1.0
        } else {
            // The allowances end near 9e-16, and the relaxations' margins further out.
            let miss = [9e-16, 9e-16, 3e-14, 1e-9].choose(&mut self.random).expect("options");
            reached * [1.0, 1.0, 0.9, 1.0 - miss, 1.0 + miss].choose(&mut self.random).expect("options")
        };
        match self.random.random_range(0..5) {
            0 => Constraint::dense(row).at_least(limit),
            1 => Constraint::dense(row).exactly(limit),
            _ => Constraint::dense(row).at_most(limit),
        }
    }
}

pub(super) fn problem(seed: u64) -> Problem {
    (0..).find_map(|attempt| attempt_problem(generator(seed ^ attempt << 48))).expect("some draw is valid")
}

/// Some ratios of one shape, on so many variables. They may be too wide for a valid problem.
pub(super) fn ratios(seed: u64, variables: usize) -> Vec<Ratio> {
    let mut random = generator(seed);
    let (numbers, shape) =
        (NUMBERS[random.random_range(0..NUMBERS.len())], SHAPES[random.random_range(0..SHAPES.len())]);
    let mut draw = Draw { density: [1.0, 1.0, 0.5][random.random_range(0..3)], random, numbers, variables };
    let revenues: Vec<f64> = (0..variables).map(|_| draw.positive()).collect();
    let affine = |row: &[f64]| Affine::dense(row[variables], row[..variables].iter().copied());
    let ratio = |_| {
        let (weight, above, below) = draw.ratio(shape, &revenues);
        let below = if draw.random.random_bool(0.1) { Affine::from_constant(draw.positive()) } else { affine(&below) };
        Ratio::new(affine(&above), below).with_weight(weight)
    };
    (0..[1, 1, 2, 2, 3, 5][seed as usize % 6]).map(ratio).collect()
}

/// `None` where the widest ranges could overflow.
fn attempt_problem(mut random: Xoshiro256PlusPlus) -> Option<Problem> {
    let (numbers, shape) = (*NUMBERS.choose(&mut random)?, *SHAPES.choose(&mut random)?);
    let (variables, density) = (random.random_range(0..=10), *[1.0, 1.0, 0.7, 0.3, 0.15].choose(&mut random)?);
    let mut draw = Draw { random, numbers, variables, density };
    let revenues: Vec<f64> = (0..variables).map(|_| draw.positive()).collect();
    let count = *[0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 9].choose(&mut draw.random)?;
    let mut ratios: Vec<_> = (0..count).map(|_| draw.ratio(shape, &revenues)).collect();
    let constraints: Vec<_> =
        (0..*[0, 0, 0, 1, 1, 2, 3].choose(&mut draw.random)?).map(|_| draw.constraint()).collect();
    if draw.random.random_bool(0.15) {
        let mut constant = vec![0.0; variables];
        constant.push(draw.positive());
        ratios.push((1.0, draw.row(true).into_iter().chain([0.0]).collect(), constant));
    }
    let random = &mut draw.random;
    repeat_parts(&mut ratios, variables, random);

    let affine = |row: &[f64]| Affine::dense(row[variables], row[..variables].iter().copied());
    let ratios =
        ratios.iter().map(|(weight, above, below)| Ratio::new(affine(above), affine(below)).with_weight(*weight));
    let maximises = random.random_bool(if shape == Shape::Capture { 0.9 } else { 0.6 });
    let builder = Problem::builder(if maximises { Sense::Maximize } else { Sense::Minimize }, variables)
        .denominator_rule(if random.random_bool(0.4) { DenominatorRule::Nonzero } else { DenominatorRule::Positive })
        .ratios(ratios)
        .constraints(constraints);
    let (first, second) = (random.random_range(0..=variables), random.random_range(0..=variables));
    match random.random_range(0..6) {
        0 => builder.exactly(first),
        1 => builder.at_most(first),
        2 => builder.at_least(first.min(second)).at_most(first.max(second)),
        _ => builder,
    }
    .build()
    .ok()
}

/// Makes duplicate columns and proportional denominators, which presolve looks for.
fn repeat_parts(ratios: &mut [(f64, Vec<f64>, Vec<f64>)], variables: usize, random: &mut impl Rng) {
    while variables > 1 && random.random_bool(0.4) {
        let (from, to, is_whole) =
            (random.random_range(0..variables), random.random_range(0..variables), random.random_bool(0.4));
        for (_, numerator, denominator) in ratios.iter_mut() {
            denominator[to] = denominator[from];
            numerator[to] = if is_whole { numerator[from] } else { numerator[to] };
        }
    }
    if ratios.len() > 1 && random.random_bool(0.2) {
        let factor = [1.0, 2.0, 3.0, -1.0][random.random_range(0..4)];
        ratios[1].2 = ratios[0].2.iter().map(|value| factor * value).collect();
    }
}
