//! Linear expressions, whose like terms add up as their decimals do.

use hyp_core::Affine;
use hyp_core::internal::{CompensatedSum, decimal};

/// A constant factor. Dividing last keeps `(3 x) / 3` exact.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub times: f64,
    pub over: f64,
}

impl Scale {
    pub fn new(times: f64) -> Self {
        Self { times, over: 1.0 }
    }

    pub fn apply(self, value: f64) -> f64 {
        self.times * value / self.over
    }

    pub fn check(self) -> Result<(), &'static str> {
        let is_finite = self.over.is_finite() && self.apply(1.0).is_finite();
        if is_finite { Ok(()) } else { Err("the product comes out too large to be finite") }
    }
}

/// A sum of typed numbers. In plain floats `1000.3 - 1000.2` would miss 0.1 by far more than a constraint allows.
#[derive(Clone, Copy, Default)]
pub(super) struct Total {
    sum: CompensatedSum,
    /// How many of the parts are not zero.
    parts: usize,
    /// The most decimal places of any part, unless some part is no short decimal.
    places: i32,
    has_long_part: bool,
}

impl Total {
    pub fn add(&mut self, part: f64) {
        let places = decimal::places(part);
        self.sum.add(part);
        self.parts += usize::from(part != 0.0);
        self.places = self.places.max(places.unwrap_or(0));
        self.has_long_part |= places.is_none();
    }

    pub fn add_total(&mut self, other: Self, scale: Scale) {
        if scale.times.abs() != 1.0 || scale.over != 1.0 {
            return self.add(scale.apply(other.value()));
        }
        let size = self.sum.size + other.sum.size;
        self.sum.add(scale.apply(other.sum.total));
        self.sum.correction += scale.apply(other.sum.correction);
        self.sum.size = size;
        self.parts += other.parts;
        self.places = self.places.max(other.places);
        self.has_long_part |= other.has_long_part;
    }

    /// A single number keeps every bit.
    pub fn value(&self) -> f64 {
        let is_decimal = self.parts > 1 && !self.has_long_part;
        if is_decimal { decimal::rounded(self.sum.value(), self.sum.size, self.places) + 0.0 } else { self.sum.value() }
    }
}

impl FromIterator<f64> for Total {
    fn from_iter<I: IntoIterator<Item = f64>>(parts: I) -> Self {
        let mut total = Self::default();
        parts.into_iter().for_each(|part| total.add(part));
        total
    }
}

/// A constant and `(variable, coefficient)` pairs, in which a variable may recur.
#[derive(Clone, Default)]
pub(super) struct Linear {
    pub constant: Total,
    pub terms: Vec<(usize, f64)>,
}

impl Linear {
    pub fn new(constant: f64, terms: Vec<(usize, f64)>) -> Self {
        Self { constant: Total::from_iter([constant]), terms }
    }

    pub fn add(&mut self, other: Self, scale: Scale) {
        self.constant.add_total(other.constant, scale);
        self.terms.extend(other.terms.into_iter().map(|(variable, value)| (variable, scale.apply(value))));
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.constant.value() == 0.0
    }

    /// The sum of the terms whose variables are 1.
    pub fn value(&self, is_one: &dyn Fn(usize) -> bool) -> f64 {
        let mut total = self.constant;
        self.terms.iter().filter(|term| is_one(term.0)).for_each(|term| total.add(term.1));
        total.value()
    }

    /// The same with each variable once, ascending.
    pub fn merged(mut self) -> Self {
        if !self.terms.is_sorted_by(|one, next| one.0 < next.0) {
            self.terms.sort_by_key(|&(variable, _)| variable);
            let total = |alike: &[(usize, f64)]| match alike {
                [only] => *only,
                _ => (alike[0].0, alike.iter().map(|term| term.1).collect::<Total>().value()),
            };
            self.terms = self.terms.chunk_by(|one, next| one.0 == next.0).map(total).collect();
        }
        self
    }

    /// Dense where that is smaller, going by the number of `variables` met so far.
    pub fn into_affine(self, variables: usize) -> Affine {
        let (constant, terms) = (self.constant.value(), self.merged().terms);
        if 2 * terms.len() <= variables || terms.last().is_some_and(|&(last, _)| last >= variables) {
            return Affine::sparse(constant, terms);
        }
        let mut values = vec![0.0; variables];
        terms.into_iter().for_each(|(variable, value)| values[variable] = value);
        Affine::dense(constant, values)
    }
}

impl From<&Affine> for Linear {
    fn from(affine: &Affine) -> Self {
        Self::new(affine.constant(), affine.terms().collect())
    }
}
