//! Products and quotients of sums that hold ratios.

use std::collections::HashMap;

use hyp_core::{Affine, Ratio};

use super::algebra::Sum;
use super::linear::{Linear, Scale};
use super::monomials::Monomials;

type Outcome<T> = Result<T, &'static str>;

const CASES: &str = "min() and max() can only be added to the objective, or multiplied by a number";

impl Sum {
    pub fn constant(value: f64) -> Self {
        Linear::new(value, Vec::new()).into()
    }

    pub fn scaled(self, scale: Scale) -> Outcome<Self> {
        let mut scaled = Self::default();
        scaled.add_sum(self, scale).map(|()| scaled)
    }

    /// A product of two ratios has the product of their denominators, which only the rule `nonzero` treats alike.
    pub fn times(self, other: Self, monomials: &mut Monomials) -> Outcome<Self> {
        match (self.as_constant(), other.as_constant()) {
            (Some(factor), _) => return other.scaled(Scale::new(factor)),
            (_, Some(factor)) => return self.scaled(Scale::new(factor)),
            _ if self.cases.is_some() || other.cases.is_some() => return Err(CASES),
            _ => {}
        }
        let mut product = Self::from(monomials.multiply(&self.linear, &other.linear)?);
        let mut times = |one: &Linear, other: &Affine| monomials.multiply(one, &other.into()).map(sparse);
        for (own, linear) in [(&self, &other.linear), (&other, &self.linear)] {
            for ratio in &own.ratios {
                // A ratio of weight zero only keeps its denominator under the rule.
                let is_idle = ratio.weight() == 0.0;
                if is_idle || !linear.is_zero() {
                    let above = if is_idle { Affine::default() } else { times(linear, ratio.numerator())? };
                    product.ratios.push(Ratio::new(above, ratio.denominator().clone()).with_weight(ratio.weight()));
                }
            }
        }
        for (one, other) in self.ratios.iter().flat_map(|one| other.ratios.iter().map(move |other| (one, other))) {
            let above = times(&one.numerator().into(), other.numerator())?;
            let below = times(&one.denominator().into(), other.denominator())?;
            product.ratios.push(Ratio::new(above, below).with_weight(one.weight() * other.weight()));
        }
        Ok(product)
    }

    /// For the rule `nonzero`. A divisor with ratios is put over one denominator.
    pub fn over(self, divisor: Self, monomials: &mut Monomials) -> Outcome<Self> {
        match divisor.as_constant() {
            Some(0.0) => return Err("it divides by zero"),
            Some(over) => return self.scaled(Scale { times: 1.0, over }),
            None if divisor.cases.is_some() => return Err(CASES),
            None => {}
        }
        let Self { linear: mut above, ratios, .. } = divisor.tidied();
        let (mut below, mut reciprocal) = (Linear::new(1.0, Vec::new()), Self::default());
        for ratio in &ratios {
            above = monomials.multiply(&above, &ratio.denominator().into())?;
            above.add(monomials.multiply(&below, &ratio.numerator().into())?, Scale::new(ratio.weight()));
            below = monomials.multiply(&below, &ratio.denominator().into())?;
            reciprocal.ratios.push(Ratio::new(Affine::default(), ratio.denominator().clone()).with_weight(0.0));
        }
        // A plain quotient keeps its numerator as it is.
        if ratios.is_empty() && self.ratios.is_empty() && self.cases.is_none() {
            reciprocal.ratios.push(Ratio::new(sparse(self.linear), sparse(above)));
            return Ok(reciprocal);
        }
        reciprocal.ratios.push(Ratio::new(sparse(below), sparse(above)));
        self.times(reciprocal, monomials)
    }

    /// The same with one ratio for each denominator, and no minus sign that can be moved into a weight or out of it.
    pub fn tidied(mut self) -> Self {
        let (mut groups, mut places) = (Vec::<Vec<Ratio>>::new(), HashMap::new());
        for ratio in self.ratios.into_iter().map(with_plain_signs) {
            // Terms over one named expression come in a row, and share it.
            let place = match groups.last() {
                Some(last) if last[0].denominator() == ratio.denominator() => groups.len() - 1,
                _ => {
                    let terms = ratio.denominator().terms().chain([(0, ratio.denominator().constant())]);
                    *places
                        .entry(Vec::from_iter(terms.map(|(index, value)| (index, value.to_bits()))))
                        .or_insert(groups.len())
                }
            };
            groups.resize_with(groups.len().max(place + 1), Vec::new);
            groups[place].push(ratio);
        }
        let merged = |mut group: Vec<Ratio>| {
            if group.len() == 1 {
                return group.remove(0);
            }
            let weight = Some(group[0].weight()).filter(|&first| group.iter().all(|own| own.weight() == first));
            let mut above = Linear::default();
            group
                .iter()
                .for_each(|own| above.add(own.numerator().into(), Scale::new(weight.map_or(own.weight(), |_| 1.0))));
            Ratio::new(sparse(above), group[0].denominator().clone()).with_weight(weight.unwrap_or(1.0))
        };
        (self.ratios, self.linear) = (groups.into_iter().map(merged).collect(), self.linear.merged());
        for (_, scenario) in self.cases.iter_mut().flat_map(|cases| &mut cases.scenarios) {
            *scenario = std::mem::take(scenario).tidied();
        }
        self
    }

    /// The value where `is_one` tells the variables and products. It is not finite if a denominator is zero.
    pub fn value(&self, is_one: &dyn Fn(usize) -> bool) -> f64 {
        let at = |form: &Linear| form.value(is_one);
        let ratios =
            self.ratios.iter().map(|own| own.weight() * (at(&own.numerator().into()) / at(&own.denominator().into())));
        let case = self.cases.as_ref().and_then(|cases| {
            cases.scenarios.iter().map(|(_, sum)| sum.value(is_one)).reduce(if cases.is_least {
                f64::min
            } else {
                f64::max
            })
        });
        at(&self.linear) + ratios.chain(case).sum::<f64>()
    }

    /// The variables and products that occur, some of them several times.
    pub fn indices(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        let forms = self.ratios.iter().flat_map(|ratio| ratio.numerator().terms().chain(ratio.denominator().terms()));
        let cases = self.cases.iter().flat_map(|cases| &cases.scenarios).flat_map(|(_, sum)| sum.indices());
        Box::new(self.linear.terms.iter().copied().chain(forms).map(|(index, _)| index).chain(cases))
    }
}

fn sparse(form: Linear) -> Affine {
    form.into_affine(usize::MAX)
}

fn with_plain_signs(ratio: Ratio) -> Ratio {
    let mut weight = ratio.weight();
    let [above, below] = [ratio.numerator(), ratio.denominator()].map(|form| {
        if form.constant() > 0.0 || form.terms().any(|(_, value)| value > 0.0) {
            return form.clone();
        }
        weight = 0.0 - weight;
        Affine::sparse(0.0 - form.constant(), form.terms().map(|(index, value)| (index, -value)))
    });
    Ratio::new(above, below).with_weight(weight)
}
