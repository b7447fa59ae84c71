//! Huff's model from a survey: a site draws in proportion to `size^γ · exp(−β d)`, or to `size^γ / d^β`.

use hyp_core::internal::Deadline;
use hyp_core::{Budget, ProblemError};

use super::likelihood::{Choices, FOLDS, Likelihood};
use super::quality::{Errors, Quality, thinned};
use super::uncertainty::uncertainty;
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
    /// Any number that the customer's trips share. They must follow each other.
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
    /// Of the customers who made a visit. The features are the distance and the logarithm of the size.
    trips: Choices,
    budget: Budget,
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
    /// Changes to `β` and `γ`.
    draws: Vec<[f64; 2]>,
}

impl VisitFit {
    /// The shape with the greater likelihood.
    pub fn better_shape(&self) -> DecayShape {
        self.other.filter(|&(_, value)| value > self.quality.log_likelihood).map_or(self.shape, |(shape, _)| shape)
    }

    /// `(β, γ)` as another survey might have given them, with neither below 0. There are twenty such draws.
    pub fn drawn(&self, draw: usize) -> Option<(f64, f64)> {
        let [beta, exponent] = self.draws.get(draw)?;
        Some(((self.beta + beta).max(0.0), (self.size_exponent + exponent).max(0.0)))
    }
}

fn unidentified(cause: &str) -> ProblemError {
    ProblemError::new("visits", cause)
}

impl Visits {
    /// Takes every site that each customer could have gone to, also those that it never visited.
    pub fn new(trips: impl IntoIterator<Item = Trip>) -> Result<Self, ProblemError> {
        let mut trips = trips.into_iter().enumerate().peekable();
        let rows = || Vec::with_capacity(trips.size_hint().1.unwrap_or(0));
        let mut own = Choices { features: vec![rows(), rows()], counts: rows(), ..Choices::default() };
        while let Some((at, trip)) = trips.next() {
            Domain::Positive.check_each([(at, &trip.size)].into_iter(), |at| format!("trips[{at}].size"))?;
            let numbers = [("distance", &trip.distance), ("visits", &trip.visits)];
            Domain::NonNegative.check_each(numbers.into_iter(), |field| format!("trips[{at}].{field}"))?;
            own.features[0].push(trip.distance);
            own.features[1].push(libm::log(trip.size));
            own.counts.push(trip.visits);
            if trips.peek().is_none_or(|(_, next)| next.customer != trip.customer) {
                let start = own.groups.last().map_or(0, |last| last.end);
                if own.counts[start..].iter().any(|&count| count > 0.0) {
                    own.groups.push(start..own.counts.len());
                } else {
                    own.features.iter_mut().chain([&mut own.counts]).for_each(|values| values.truncate(start));
                }
            }
        }
        own.clusters = (0..own.groups.len() as u32).collect();
        match own.counts.iter().sum::<f64>() {
            0.0 => Err(unidentified("there is not one visit")),
            1e100.. => Err(unidentified("the counts are too large to add up")),
            _ if own.groups.iter().all(|group| group.len() == 1) => Err(unidentified(
                "each customer has only one site to go to; add the sites that it did not visit, with 0 visits",
            )),
            _ => Ok(Self { trips: own, budget: Budget::unlimited() }),
        }
    }

    /// Makes [`fit`](Self::fit) fail once this budget has run out or is cancelled.
    #[must_use]
    pub fn within(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Fits `shape`, or else the one that fits better. A `size_exponent` that is given is held.
    pub fn fit(self, shape: Option<DecayShape>, size_exponent: Option<f64>) -> Result<VisitFit, ProblemError> {
        let (mut choices, deadline) = (self.trips, Deadline::start(&self.budget));
        let (mut sizes, distances) = (choices.features.remove(1), choices.features.remove(0));
        let size_spread = standardise(&mut sizes, &choices);
        let held = size_exponent.or((size_spread == 0.0).then_some(1.0));
        match held {
            Some(exponent) => choices.offsets = sizes.into_iter().map(|own| own * size_spread * exponent).collect(),
            None => choices.features.push(sizes),
        }
        let mut fit_shape = |shape: DecayShape| {
            if shape == DecayShape::Power && distances.contains(&0.0) {
                return Err(ProblemError::new("min_distance", "a distance is 0, where power decay has no value"));
            }
            let deterrence = |distance: &f64| if shape == DecayShape::Power { libm::log(*distance) } else { *distance };
            let mut nearness = Vec::from_iter(distances.iter().map(|own| -deterrence(own)));
            let spreads = [standardise(&mut nearness, &choices), size_spread];
            choices.features.insert(0, nearness);
            let fit = fit_features(&Likelihood::of(&choices, &deadline), shape, spreads, held);
            choices.features.remove(0);
            fit
        };
        let (exponential, power) = (fit_shape(DecayShape::Exponential), fit_shape(DecayShape::Power));
        crate::check::check_time(&deadline)?;
        let value = |fit: &Result<VisitFit, _>| fit.as_ref().map_or(f64::MIN, |fit| fit.quality.log_likelihood);
        let is_power = shape.map_or(value(&power) > value(&exponential), |shape| shape == DecayShape::Power);
        let (fit, other) = if is_power { (power, exponential) } else { (exponential, power) };
        let mut fit = fit?;
        if size_spread == 0.0 && size_exponent.is_none() {
            fit.quality.notes.push("the sites all have one size, so only beta is fitted".into());
        }
        match other {
            Ok(other) => fit.other = Some((other.shape, other.quality.log_likelihood)),
            Err(error) => fit.quality.notes.push(format!("the other decay was not compared: {}", error.cause())),
        }
        Ok(fit)
    }
}

/// Takes each customer's mean from a feature, and divides it by its spread, which is returned. That is 0 if it does not vary.
fn standardise(values: &mut [f64], choices: &Choices) -> f64 {
    let size = values.iter().map(|own| own.abs()).fold(f64::MIN_POSITIVE, f64::max);
    for group in &choices.groups {
        let own = &mut values[group.clone()];
        let mean = own.iter().map(|value| value / size).sum::<f64>() / own.len() as f64;
        own.iter_mut().for_each(|value| *value = *value / size - mean);
    }
    let spread = (values.iter().map(|own| own * own).sum::<f64>() / values.len() as f64).sqrt();
    values.iter_mut().for_each(|value| *value = if spread > FLAT { *value / spread } else { 0.0 });
    if spread > FLAT { spread * size } else { 0.0 }
}

fn fit_features(
    likelihood: &Likelihood<'_>,
    shape: DecayShape,
    spreads: [f64; 2],
    held: Option<f64>,
) -> Result<VisitFit, ProblemError> {
    let choices = likelihood.choices;
    if spreads[0] == 0.0 {
        return Err(unidentified(
            "each customer is at one distance from all its sites, so nothing shows how distance deters",
        ));
    }
    // Both features have the mean square 1, so their mean product is their correlation.
    if let [nearness, sizes] = &choices.features[..]
        && (super::likelihood::dot(nearness, sizes) / sizes.len() as f64).abs() > 1.0 - COLLINEAR
    {
        return Err(ProblemError::new(
            "size_exponent",
            "size and distance go in step, so their effects cannot be told apart",
        ));
    }
    let estimate = likelihood.maximise(vec![0.0; choices.features.len()])?;
    let spread = uncertainty(likelihood, &estimate, None)?;
    if !spread.plain_errors.iter().all(|error| (0.0..UNBOUNDED).contains(error)) {
        return Err(unidentified(
            "distance and size foretell every visit, as when all go to the nearest site, so no finite fit is the best",
        ));
    }
    let in_units = |values: &[f64]| [0, 1].map(|index| values.get(index).map_or(0.0, |own| own / spreads[index]));
    let ([beta, exponent], [beta_error, exponent_error]) = (in_units(&estimate.parameters), in_units(&spread.errors));
    let pairs = choices.counts.iter().zip(estimate.expected).map(|(&count, own)| [count, own]);
    let pairs = thinned(pairs, choices.counts.len());
    let (held_out_error, baseline_error) = held_out(likelihood, &estimate.parameters)?.shares().unzip();
    let notes =
        Vec::from_iter((beta < 0.0).then(|| "beta is below 0: in this data, farther sites draw more".to_owned()));
    Ok(VisitFit {
        shape,
        beta,
        beta_error,
        size_exponent: held.unwrap_or(exponent),
        size_exponent_error: held.is_none().then_some(exponent_error),
        other: None,
        totals: (choices.groups.len(), choices.counts.iter().sum()),
        quality: Quality { log_likelihood: estimate.value, held_out_error, baseline_error, pairs, notes },
        draws: spread.draws.iter().map(|own| in_units(own)).collect(),
    })
}

fn held_out(likelihood: &Likelihood<'_>, start: &[f64]) -> Result<Errors, ProblemError> {
    let (choices, mut errors, mut shares) = (likelihood.choices, Errors::default(), Vec::new());
    for fold in 0..if choices.groups.len() > 1 { FOLDS } else { 0 } {
        let trained = Likelihood { fold: Some(fold), ridge: FOLD_RIDGE, ..*likelihood }.maximise(start.to_vec())?;
        for rows in choices.groups.iter().skip(fold).step_by(FOLDS) {
            choices.probabilities(&trained.parameters, rows.clone(), &mut shares);
            let counts = &choices.counts[rows.clone()];
            let total: f64 = counts.iter().sum();
            counts
                .iter()
                .zip(&shares)
                .for_each(|(&count, share)| errors.add(count, total * share, total / rows.len() as f64));
        }
    }
    Ok(errors)
}
