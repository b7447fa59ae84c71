//! A problem's ratios in integers, which is where the constructions do their arithmetic.

use hyp_core::{Affine, Problem, ProblemBuilder, Sense};

use crate::Error;

/// An affine function with integer coefficients.
#[derive(Clone, Debug)]
pub(crate) struct IntegerAffine {
    pub(crate) constant: i128,
    /// Nonzero, by ascending variable.
    pub(crate) terms: Vec<(usize, i128)>,
}

impl IntegerAffine {
    pub(crate) fn constant(constant: i128) -> Self {
        Self { constant, terms: Vec::new() }
    }

    /// Σ_{i≥0} |c_i|, which no value or partial sum exceeds.
    pub(crate) fn magnitude(&self) -> i128 {
        self.terms.iter().fold(self.constant.saturating_abs(), |sum, (_, c)| sum.saturating_add(c.saturating_abs()))
    }

    /// The least value over all selections.
    pub(crate) fn least(&self) -> i128 {
        self.constant + self.terms.iter().map(|&(_, c)| c.min(0)).sum::<i128>()
    }

    /// The least value over the selections of `count` out of `variables`.
    pub(crate) fn least_with(&self, count: usize, variables: usize) -> i128 {
        let mut coefficients: Vec<i128> = self.terms.iter().map(|&(_, c)| c).collect();
        coefficients.sort_unstable();
        let negative = coefficients.partition_point(|&c| c < 0);
        let zeros_taken = count.saturating_sub(negative).min(variables - coefficients.len());
        self.constant + coefficients[..count - zeros_taken].iter().sum::<i128>()
    }

    /// The same function in floats, unless one of its sums could be rounded.
    pub(crate) fn to_affine(&self, what: impl std::fmt::Display) -> Result<Affine, Error> {
        Error::check_exact(what, self.magnitude())?;
        Ok(Affine::sparse(self.constant as f64, self.terms.iter().map(|&(variable, c)| (variable, c as f64))))
    }
}

/// A ratio with its weight multiplied into the numerator. Both magnitudes are at most 2^53.
pub(crate) struct IntegerRatio {
    pub(crate) numerator: IntegerAffine,
    pub(crate) denominator: IntegerAffine,
}

/// The problem's ratios, or an error that names the first number that is not an integer.
pub(crate) fn integer_ratios(problem: &Problem) -> Result<Vec<IntegerRatio>, Error> {
    let ratios = problem.require_plain("this reduction")?;
    let convert = |(index, ratio): (usize, &hyp_core::Ratio)| {
        let integer = |part: &str, value: f64| match value.fract() == 0.0 {
            true => Ok(value as i128),
            false => Err(Error::invalid(format!(
                "{} has {value} in its {part}, but this construction needs integers; scale the data",
                problem.ratio_label(index)
            ))),
        };
        let scaled = |part: &str, affine: &Affine, factor: i128| {
            let scale = |value: f64| integer(part, value).map(|value| value.saturating_mul(factor));
            let terms = affine.terms().filter(|_| factor != 0).map(|(variable, value)| Ok((variable, scale(value)?)));
            let terms = terms.collect::<Result<_, Error>>()?;
            let scaled = IntegerAffine { constant: scale(affine.constant())?, terms };
            Error::check_exact(format_args!("the {part} of ratio {index}"), scaled.magnitude()).map(|_| scaled)
        };
        Ok(IntegerRatio {
            numerator: scaled("numerator", ratio.numerator(), integer("weight", ratio.weight())?)?,
            denominator: scaled("denominator", ratio.denominator(), 1)?,
        })
    };
    ratios.iter().enumerate().map(convert).collect()
}

/// Starts a problem with the source's name, sense, variables and linear constraints, and nothing else.
pub(crate) fn same_variables(source: &Problem) -> ProblemBuilder {
    let mut builder = Problem::builder(source.sense(), source.variables()).constraints(source.constraints().to_vec());
    if let Some(name) = source.name() {
        builder = builder.name(name);
    }
    match source.variable_names() {
        Some(names) => builder.variable_names(names),
        None => builder,
    }
}

/// The factor, 1 or −1, that turns a reward into a term of the objective.
pub(crate) fn reward_sign(sense: Sense) -> i128 {
    sense.sign() as i128
}
