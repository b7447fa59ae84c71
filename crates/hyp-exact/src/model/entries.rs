//! The coefficients of one ratio.

use hyp_core::{Ratio, RatioSum};

/// A variable's coefficients in one ratio.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub variable: usize,
    pub numerator: f64,
    pub denominator: f64,
}

/// A ratio's entries, by ascending variable.
#[derive(Clone, Debug)]
pub(crate) enum Entries {
    Listed(Vec<Entry>),
    /// A dense ratio is read from the problem, since a copy would be the largest use of memory.
    Shared {
        sum: RatioSum,
        ratio: usize,
        count: usize,
        factors: (f64, f64),
    },
}

impl Entries {
    pub fn of(sum: &RatioSum, ratio: usize) -> Self {
        let (above, below) = dense_rows(&sum.ratios()[ratio]);
        let count = above.iter().zip(below).filter(|(a, b)| **a != 0.0 || **b != 0.0).count();
        if 2 * count > above.len() {
            Self::Shared { sum: sum.clone(), ratio, count, factors: (1.0, 1.0) }
        } else {
            Self::Listed(paired(&sum.ratios()[ratio]))
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Listed(entries) => entries.len(),
            Self::Shared { count, .. } => *count,
        }
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Entry> + Clone {
        let (listed, (above, below), factors) = self.parts();
        let pairs = above.iter().zip(below).enumerate().filter(|(_, (a, b))| **a != 0.0 || **b != 0.0);
        listed.iter().copied().chain(pairs.map(move |(variable, (&a, &b))| scaled(variable, (a, b), factors)))
    }

    /// Looks up entries by variable, in a ratio that has one for every variable.
    pub fn by_variable(&self) -> impl Fn(usize) -> Entry {
        let (listed, (above, below), factors) = self.parts();
        move |at| listed.get(at).copied().unwrap_or_else(|| scaled(at, (above[at], below[at]), factors))
    }

    /// Only one call may have factors other than ±1, so that each coefficient is rounded once.
    pub fn multiply(&mut self, by: (f64, f64)) {
        match self {
            Self::Listed(entries) => {
                entries.iter_mut().for_each(|own| *own = scaled(own.variable, (own.numerator, own.denominator), by));
            }
            Self::Shared { factors, .. } => *factors = (factors.0 * by.0, factors.1 * by.1),
        }
    }

    #[inline(always)]
    fn parts(&self) -> (&[Entry], Rows<'_>, (f64, f64)) {
        match self {
            Self::Listed(entries) => (entries, (&[], &[]), (1.0, 1.0)),
            Self::Shared { sum, ratio, factors, .. } => (&[], dense_rows(&sum.ratios()[*ratio]), *factors),
        }
    }
}

type Rows<'a> = (&'a [f64], &'a [f64]);

#[inline(always)]
fn scaled(variable: usize, (numerator, denominator): (f64, f64), factors: (f64, f64)) -> Entry {
    Entry { variable, numerator: numerator * factors.0, denominator: denominator * factors.1 }
}

/// Empty unless both are dense.
#[inline(always)]
fn dense_rows(ratio: &Ratio) -> Rows<'_> {
    ratio.numerator().as_dense().zip(ratio.denominator().as_dense()).unwrap_or_default()
}

fn paired(ratio: &Ratio) -> Vec<Entry> {
    let above = ratio.numerator().terms().map(|(variable, numerator)| Entry { variable, numerator, denominator: 0.0 });
    let below =
        ratio.denominator().terms().map(|(variable, denominator)| Entry { variable, numerator: 0.0, denominator });
    let mut entries: Vec<Entry> = above.chain(below).collect();
    entries.sort_by_key(|entry| entry.variable);
    entries.dedup_by(|later, earlier| {
        let is_same = later.variable == earlier.variable;
        if is_same {
            earlier.denominator = later.denominator;
        }
        is_same
    });
    entries.shrink_to_fit();
    entries
}
