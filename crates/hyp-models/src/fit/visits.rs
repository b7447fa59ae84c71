//! Huff's model from a survey: a site draws in proportion to `size^γ · exp(−β d)`, or to `size^γ / d^β`.

use std::ops::Range;

use hyp_core::ProblemError;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::likelihood::{Design, Estimate, Likelihood, without_fold};
use super::{Errors, FOLDS, Quality, normal, thinned};
use crate::Decay;
use crate::check::Domain;

/// A feature that varies by less than this share of its size does not vary.
const FLAT: f64 = 1e-9;

/// Two features whose correlation is within this of 1 cannot be told apart.
const COLLINEAR: f64 = 1e-9;

/// A standard error that moves utilities by more than this shows that the likelihood has no maximum.
const UNBOUNDED: f64 = 1e3;

/// Keeps a fit without some customers finite. Features are in units of their spread.
const FOLD_RIDGE: f64 = 1e-6;

/// A [`Decay`] without its `β`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecayShape {
    /// `exp(−β d)`.
    Exponential,
    /// `1 / d^β`.
    Power,
}

impl DecayShape {
    /// The word used in options and results.
    pub fn as_str(self) -> &'static str {
        if self == Self::Power { "power" } else { "exponential" }
    }

    /// The decay of this shape.
    pub fn with_beta(self, beta: f64) -> Decay {
        if self == Self::Power { Decay::Power(beta) } else { Decay::Exponential(beta) }
    }
}

/// A site that a customer could have gone to, and how often it did.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trip {
    /// Any number that the customer's trips share.
    pub customer: usize,
    /// The site's size, above 0.
    pub size: f64,
    /// Finite, and 0 or more.
    pub distance: f64,
    /// 0 or more.
    pub visits: f64,
}

impl Trip {
    /// A trip with these fields.
    pub fn new(customer: usize, size: f64, distance: f64, visits: f64) -> Self {
        Self { customer, size, distance, visits }
    }
}

/// A survey of who went where.
///
/// ```
/// use hyp_models::fit::{DecayShape, Trip, Visits};
///
/// // Each further minute halves the visits.
/// let trips = [(1.0, 40.0), (2.0, 20.0), (3.0, 10.0)].map(|(minutes, visits)| Trip::new(0, 1.0, minutes, visits));
/// let fit = Visits::new(trips)?.fit(Some(DecayShape::Exponential), None)?;
/// assert!((fit.beta - 2f64.ln()).abs() < 1e-9);
/// # Ok::<(), hyp_core::ProblemError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Visits {
    /// Of the customers who made a visit, each one's together.
    trips: Vec<Trip>,
    groups: Vec<Range<usize>>,
    counts: Vec<f64>,
}

/// A fitted decay.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VisitFit {
    /// The shape that was asked for, or else the one that fits better.
    pub shape: DecayShape,
    /// How fast a site's pull falls.
    pub beta: f64,
    /// The standard error of `beta`.
    pub beta_error: f64,
    /// `γ`. It is 1 if the sites have one size and none was given.
    pub size_exponent: f64,
    /// Its standard error, if it was fitted.
    pub size_exponent_error: Option<f64>,
    /// The other shape and its log-likelihood, if that could be fitted.
    pub other: Option<(DecayShape, f64)>,
    /// The customers who made a visit, and their visits.
    pub totals: (usize, f64),
    /// How well it meets the data.
    pub quality: Quality,
    /// Between the two estimates.
    correlation: f64,
}

impl VisitFit {
    /// The shape with the greater likelihood.
    pub fn better_shape(&self) -> DecayShape {
        self.other.filter(|&(_, value)| value > self.quality.log_likelihood).map_or(self.shape, |(shape, _)| shape)
    }

    /// `(β, γ)` as another survey might have given them, with neither below 0.
    pub fn redraw(&self, seed: u64) -> (f64, f64) {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (first, second) = (normal(random), normal(random));
        let mixed = self.correlation * first + (1.0 - self.correlation.powi(2)).max(0.0).sqrt() * second;
        let exponent = self.size_exponent + self.size_exponent_error.unwrap_or(0.0) * mixed;
        ((self.beta + self.beta_error * first).max(0.0), exponent.max(0.0))
    }
}

/// The deterrence and the logarithm of the size, each less its customer's mean and in units of its spread.
struct Features {
    rows: Vec<[f64; 2]>,
    /// Zero for one that does not vary.
    spreads: [f64; 2],
}

/// The features, with the size's parameter free or held.
struct Huff<'a> {
    features: &'a Features,
    held: Option<f64>,
}

/// With a held exponent, the second parameter is a constant 1 that no step moves.
impl Design for Huff<'_> {
    fn apply(&self, parameters: &[f64], rows: &mut [f64]) {
        let size = parameters[1] * self.held.map_or(1.0, |exponent| exponent * self.features.spreads[1]);
        rows.iter_mut().zip(&self.features.rows).for_each(|(row, own)| *row = parameters[0] * own[0] + size * own[1]);
    }

    fn gather(&self, rows: &[f64], power: i32, parameters: &mut [f64]) {
        for (index, parameter) in parameters.iter_mut().enumerate() {
            let sum = rows.iter().zip(&self.features.rows).map(|(row, own)| row * own[index].powi(power)).sum::<f64>();
            *parameter = if index == 1 && self.held.is_some() { f64::from(power - 1) } else { *parameter + sum };
        }
    }
}

fn unidentified(cause: &str) -> ProblemError {
    ProblemError::new("visits", cause)
}

impl Visits {
    /// Takes every site that each customer could have gone to, also those that it never visited.
    pub fn new(trips: impl IntoIterator<Item = Trip>) -> Result<Self, ProblemError> {
        let mut trips: Vec<Trip> = trips.into_iter().collect();
        Domain::Positive
            .check_each(trips.iter().map(|trip| &trip.size).enumerate(), |at| format!("trips[{at}].size"))?;
        let numbers = trips
            .iter()
            .enumerate()
            .flat_map(|(at, trip)| [((at, "distance"), &trip.distance), ((at, "visits"), &trip.visits)]);
        Domain::NonNegative.check_each(numbers, |(at, field)| format!("trips[{at}].{field}"))?;
        trips.sort_by_key(|trip| trip.customer);
        let mut visits = Self { trips: Vec::new(), groups: Vec::new(), counts: Vec::new() };
        for own in trips.chunk_by(|one, other| one.customer == other.customer) {
            if own.iter().any(|trip| trip.visits > 0.0) {
                visits.groups.push(visits.trips.len()..visits.trips.len() + own.len());
                visits.trips.extend(own);
            }
        }
        visits.counts = visits.trips.iter().map(|trip| trip.visits).collect();
        match visits.counts.iter().sum::<f64>() {
            0.0 => Err(unidentified("there is not one visit")),
            1e100.. => Err(unidentified("the counts are too large to add up")),
            _ if visits.groups.iter().all(|group| group.len() == 1) => Err(unidentified(
                "each customer has only one site to go to; add the sites that it did not visit, with 0 visits",
            )),
            _ => Ok(visits),
        }
    }

    /// Fits `shape`, or else the one that fits better. A `size_exponent` that is given is held.
    pub fn fit(&self, shape: Option<DecayShape>, size_exponent: Option<f64>) -> Result<VisitFit, ProblemError> {
        let [exponential, power] =
            [DecayShape::Exponential, DecayShape::Power].map(|own| self.fit_shape(own, size_exponent));
        let value = |fit: &Result<VisitFit, _>| fit.as_ref().map_or(f64::MIN, |fit| fit.quality.log_likelihood);
        let is_power = shape.map_or(value(&power) > value(&exponential), |shape| shape == DecayShape::Power);
        let (fit, other) = if is_power { (power, exponential) } else { (exponential, power) };
        let mut fit = fit?;
        match other {
            Ok(other) => fit.other = Some((other.shape, other.quality.log_likelihood)),
            Err(error) => fit.quality.notices.push(format!("the other decay was not compared: {}", error.cause())),
        }
        Ok(fit)
    }

    fn fit_shape(&self, shape: DecayShape, held: Option<f64>) -> Result<VisitFit, ProblemError> {
        let (features, mut quality) = (self.features(shape)?, Quality::default());
        if features.spreads[0] == 0.0 {
            return Err(unidentified(
                "each customer is at one distance from all its sites, so nothing shows how distance deters",
            ));
        }
        if features.spreads[1] == 0.0 && held.is_none() {
            quality.notices.push(
                "the sites all have one size, so nothing shows how size attracts, and only beta is fitted".into(),
            );
        }
        let design = Huff { features: &features, held: held.or((features.spreads[1] == 0.0).then_some(1.0)) };
        let likelihood = Likelihood { design: &design, groups: &self.groups, counts: &self.counts, ridge: 0.0 };
        let start = vec![0.0, f64::from(design.held.is_some())];
        if self.covariance(&likelihood, &likelihood.at(vec![0.0; 2])).1.abs() > 1.0 - COLLINEAR {
            return Err(unidentified(
                "size and distance go in step, so their effects cannot be told apart; hold one with --size-exponent",
            ));
        }
        let estimate = likelihood.maximise(start);
        let (errors, correlation) = self.covariance(&likelihood, &estimate);
        if !errors.iter().all(|error| (0.0..UNBOUNDED).contains(error)) {
            return Err(unidentified(
                "distance and size foretell every visit, as when all go to the nearest site, so no finite fit is the best",
            ));
        }
        let beta = estimate.parameters[0] / features.spreads[0];
        if beta < 0.0 {
            quality.notices.push("beta is below 0: in this data, farther sites draw more".into());
        }
        quality.log_likelihood = estimate.value;
        quality.pairs =
            thinned(self.counts.iter().zip(likelihood.expected(&estimate)).map(|(&count, own)| [count, own]).collect());
        self.held_out(&likelihood, &estimate).report(&mut quality);
        Ok(VisitFit {
            shape,
            beta,
            beta_error: errors[0] / features.spreads[0],
            size_exponent: design.held.unwrap_or(estimate.parameters[1] / features.spreads[1]),
            size_exponent_error: design.held.is_none().then(|| errors[1] / features.spreads[1]),
            other: None,
            totals: (self.groups.len(), self.counts.iter().sum()),
            quality,
            correlation,
        })
    }

    fn features(&self, shape: DecayShape) -> Result<Features, ProblemError> {
        if shape == DecayShape::Power && self.trips.iter().any(|trip| trip.distance == 0.0) {
            return Err(unidentified("a distance is 0, where power decay has no value; set --min-distance"));
        }
        let deterrence = |distance: f64| if shape == DecayShape::Power { libm::log(distance) } else { distance };
        let mut rows: Vec<[f64; 2]> =
            self.trips.iter().map(|trip| [-deterrence(trip.distance), libm::log(trip.size)]).collect();
        let spreads = [0, 1].map(|index| {
            let size = rows.iter().map(|row| row[index].abs()).fold(f64::MIN_POSITIVE, f64::max);
            for group in &self.groups {
                let own = &mut rows[group.clone()];
                let mean = own.iter().map(|row| row[index] / size).sum::<f64>() / own.len() as f64;
                own.iter_mut().for_each(|row| row[index] = row[index] / size - mean);
            }
            let spread = (rows.iter().map(|row| row[index].powi(2)).sum::<f64>() / rows.len() as f64).sqrt();
            rows.iter_mut().for_each(|row| row[index] = if spread > FLAT { row[index] / spread } else { 0.0 });
            if spread > FLAT { spread * size } else { 0.0 }
        });
        Ok(Features { rows, spreads })
    }

    /// The standard errors and their correlation, from the inverse of the information.
    fn covariance(&self, likelihood: &Likelihood<'_, Huff<'_>>, estimate: &Estimate) -> ([f64; 2], f64) {
        let (rows, expected) = (&likelihood.design.features.rows, likelihood.expected(estimate));
        let [mut first, mut mixed, mut second] = [0.0; 3];
        for group in &self.groups {
            let mean = [0, 1]
                .map(|index| group.clone().map(|row| estimate.probabilities[row] * rows[row][index]).sum::<f64>());
            for row in group.clone() {
                let [one, other] = [0, 1].map(|index| rows[row][index] - mean[index]);
                first += expected[row] * one * one;
                mixed += expected[row] * one * other;
                second += expected[row] * other * other;
            }
        }
        if likelihood.design.held.is_some() {
            return ([first.sqrt().recip(), 0.0], 0.0);
        }
        let determinant = first * second - mixed * mixed;
        ([(second / determinant).sqrt(), (first / determinant).sqrt()], -mixed / (first * second).sqrt())
    }

    fn held_out(&self, likelihood: &Likelihood<'_, Huff<'_>>, estimate: &Estimate) -> Errors {
        let mut errors = Errors::default();
        for fold in 0..if self.groups.len() > 1 { FOLDS } else { 0 } {
            let counts = &without_fold(&self.groups, &self.counts, fold);
            let trained = Likelihood { counts, ridge: FOLD_RIDGE, ..*likelihood }.maximise(estimate.parameters.clone());
            for group in self.groups.iter().skip(fold).step_by(FOLDS) {
                let total: f64 = self.counts[group.clone()].iter().sum();
                for row in group.clone() {
                    errors.add(self.counts[row], total * trained.probabilities[row], total / group.len() as f64);
                }
            }
        }
        errors
    }
}
