//! Multiplies an expression out into a linear part and ratios.

use hyp_core::{Affine, Ratio, RatioSum};

use super::linear::{Linear, Scale};
use super::monomials::Monomials;

/// Fits a ratio whose dense rows were made before the last of the `variables` appeared.
fn widen(ratio: &mut Ratio, variables: usize) {
    let rows = [ratio.numerator(), ratio.denominator()];
    if rows.iter().filter_map(|row| row.as_dense()).any(|values| values.len() < variables) {
        let [above, below] = rows.map(|row| Linear::from(row).into_affine(variables));
        let widened = Ratio::new(above, below).with_weight(ratio.weight());
        *ratio = ratio.name().into_iter().fold(widened, Ratio::with_name);
    }
}

/// The least or the greatest of some sums.
#[derive(Clone)]
pub(super) struct Cases {
    /// Whether it is the least.
    pub is_least: bool,
    pub scenarios: Vec<(Option<String>, Sum)>,
}

impl Cases {
    fn scaled(mut self, scale: Scale) -> Result<Self, &'static str> {
        for (_, sum) in &mut self.scenarios {
            *sum = std::mem::take(sum).scaled(scale)?;
        }
        Ok(Self { is_least: self.is_least != (scale.apply(1.0) < 0.0), ..self })
    }
}

/// The value of an expression.
#[derive(Clone, Default)]
pub(super) struct Sum {
    pub linear: Linear,
    pub ratios: Vec<Ratio>,
    pub cases: Option<Cases>,
}

impl From<Linear> for Sum {
    fn from(linear: Linear) -> Self {
        Self { linear, ..Self::default() }
    }
}

impl Sum {
    /// Whether every ratio is over a constant other than zero.
    pub fn is_linear(&self) -> bool {
        let is_constant = |below: &Affine| below.terms().next().is_none() && below.constant() != 0.0;
        self.cases.is_none() && self.ratios.iter().map(Ratio::denominator).all(is_constant)
    }

    /// The same with its ratios multiplied out, if it is linear.
    pub fn flattened(mut self) -> Self {
        for ratio in if self.is_linear() { std::mem::take(&mut self.ratios) } else { Vec::new() } {
            let scale = Scale { times: ratio.weight(), over: ratio.denominator().constant() };
            self.linear.add(ratio.numerator().into(), scale);
        }
        self
    }

    /// The linear terms become one last ratio.
    pub fn into_ratios(self, variables: usize) -> RatioSum {
        let Self { linear, mut ratios, .. } = self;
        ratios.iter_mut().for_each(|ratio| widen(ratio, variables));
        if !linear.is_zero() {
            ratios.push(Ratio::linear(linear.into_affine(variables)));
        }
        RatioSum::new(ratios)
    }

    pub fn as_constant(&self) -> Option<f64> {
        let is_constant = self.linear.terms.is_empty() && self.ratios.is_empty() && self.cases.is_none();
        is_constant.then(|| self.linear.constant.value())
    }

    pub fn add_sum(&mut self, other: Self, scale: Scale) -> Result<(), &'static str> {
        self.linear.add(other.linear, scale);
        for ratio in other.ratios {
            let weight = scale.apply(ratio.weight());
            self.ratios.push(ratio.with_weight(weight));
        }
        match other.cases.map(|cases| cases.scaled(scale)).transpose()? {
            Some(_) if self.cases.is_some() => {
                return Err("an objective has one min() or max(), and this is its second");
            }
            Some(cases) => self.cases = Some(cases),
            None => {}
        }
        Ok(())
    }

    pub fn add(&mut self, product: Product, name: Option<String>, variables: usize) -> Result<(), &'static str> {
        let Product { scale, above, below } = product;
        let Some(below) = below else {
            match above {
                None => self.linear.constant.add(scale.apply(1.0)),
                Some(Factor::Number(value)) => self.linear.constant.add(scale.apply(value)),
                Some(Factor::Variable(variable)) => self.linear.terms.push((variable, scale.apply(1.0))),
                Some(Factor::Group(group)) => self.add_sum(group, scale)?,
            }
            return Ok(());
        };
        let (weight, above) = match above {
            Some(above) => (scale.apply(1.0), above.into_linear()?),
            None => (1.0, Linear::new(scale.apply(1.0), Vec::new())),
        };
        let ratio = Ratio::new(above.into_affine(variables), below.into_affine(variables)).with_weight(weight);
        self.ratios.push(name.into_iter().fold(ratio, Ratio::with_name));
        Ok(())
    }
}

pub(super) enum Factor {
    Number(f64),
    Variable(usize),
    /// An expression in parentheses.
    Group(Sum),
}

impl Factor {
    fn as_constant(&self) -> Option<f64> {
        match self {
            Self::Number(value) => Some(*value),
            Self::Variable(_) => None,
            Self::Group(group) => group.as_constant(),
        }
    }

    fn into_sum(self) -> Sum {
        match self {
            Self::Number(value) => Sum::constant(value),
            Self::Variable(variable) => Linear::new(0.0, vec![(variable, 1.0)]).into(),
            Self::Group(group) => group,
        }
    }

    fn into_linear(self) -> Result<Linear, &'static str> {
        match self.into_sum() {
            group if group.is_linear() => Ok(group.flattened().linear),
            Sum { cases: Some(_), .. } => Err("min() and max() cannot stand in a ratio"),
            _ => Err("a numerator or denominator must be a polynomial, but holds a ratio"),
        }
    }
}

/// `scale · above / below`. The scale stays apart so that it becomes a ratio's weight without rounding.
pub(super) struct Product {
    scale: Scale,
    above: Option<Factor>,
    below: Option<Linear>,
}

impl Product {
    pub fn new(sign: f64) -> Self {
        Self { scale: Scale::new(sign), above: None, below: None }
    }

    pub fn is_ratio(&self) -> bool {
        self.below.is_some()
    }

    pub fn negate_if(&mut self, sign: f64) {
        self.scale.times *= sign;
    }

    pub fn multiply(&mut self, factor: Factor, monomials: &mut Monomials) -> Result<(), &'static str> {
        match (&self.above, &factor, factor.as_constant()) {
            (_, Factor::Number(_), Some(value)) | (Some(_), _, Some(value)) => self.scale.times *= value,
            (None, ..) => self.above = Some(factor),
            (Some(above), ..) => {
                self.above = Some(match (above.as_constant(), self.above.take()) {
                    (None, Some(above)) => {
                        let [one, other] = [above, factor].map(|own| own.into_sum().flattened());
                        if !one.ratios.is_empty() && !other.ratios.is_empty() {
                            return Err(
                                "a product of two ratios needs one denominator, as in (a * b) / ((1 + a) * (1 + b))",
                            );
                        }
                        Factor::Group(one.times(other, monomials)?)
                    }
                    (value, _) => {
                        self.scale.times *= value.unwrap_or(1.0);
                        factor
                    }
                });
            }
        }
        self.scale.check()
    }

    /// A plain number rescales. Anything else, even a constant in parentheses, is a ratio's denominator.
    pub fn divide(&mut self, factor: Factor) -> Result<(), &'static str> {
        let is_rescaling = matches!(factor, Factor::Number(_)) || self.below.is_some();
        match factor.as_constant().filter(|_| is_rescaling) {
            Some(0.0) => return Err("division by zero"),
            Some(value) => self.scale.over *= value,
            None if self.below.is_some() => return Err("a ratio has one denominator, and this is its second"),
            None => self.below = Some(factor.into_linear()?),
        }
        self.scale.check()
    }
}
