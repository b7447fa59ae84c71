//! The value of any selection of a node, from a few small tables.

use hyp_simd::{Buffer, Lanes, PADDING, kernel};

use super::fractions::{Fraction, Fractions};
use crate::enumerate::offers::Offers;
use crate::linear::Polytope;

/// Each table covers a fifth of the variables, which keeps all in a core's own cache.
const TABLES: usize = 5;

/// The floor is read again after so many selections.
const CHUNK: usize = 256;

#[derive(Default)]
pub(super) struct Values {
    ratios: usize,
    /// The ratios, padded with ones that are 0/1.
    width: usize,
    /// The variables of each table.
    span: usize,
    /// For each table and subset, a row of numerators and one of denominators. The first table holds the constants.
    sums: Buffer,
    /// A denominator is feasible only if it, or its product with the sign, is above the clearance: half its least size.
    signs: Buffer,
    clearances: Buffer,
    found: Vec<(u64, f64)>,
}

impl Values {
    pub fn load(&mut self, fractions: &Fractions, variables: usize) {
        self.ratios = fractions.ratios.len() + 1;
        (self.width, self.span) = (self.ratios.next_multiple_of(PADDING), variables.div_ceil(TABLES));
        let (width, subsets) = (self.width, 1 << self.span);
        self.sums.reset(TABLES * subsets * 2 * width, 0.0);
        self.sums[width..2 * width].fill(1.0);
        self.signs.reset(width, 1.0);
        self.clearances.reset(width, 0.0);
        let mut columns = vec![0.0; TABLES * self.span * 2 * width];
        for (ratio, Fraction { residual, least, may_be_negative }) in
            fractions.ratios.iter().chain([&fractions.linear]).enumerate()
        {
            (self.sums[ratio], self.sums[width + ratio]) = (residual.numerator.value(), residual.denominator.value());
            (self.signs[ratio], self.clearances[ratio]) = (if *may_be_negative { -1.0 } else { 1.0 }, 0.5 * least);
            for entry in &residual.entries {
                let at = entry.variable * 2 * width + ratio;
                (columns[at], columns[at + width]) = (entry.numerator, entry.denominator);
            }
        }
        for (place, column) in columns.chunks_exact(2 * width).enumerate() {
            let table = self.sums.row_mut(place / self.span, subsets * 2 * width);
            let (without, with) = table.split_at_mut((2 * width) << (place % self.span));
            for (with, without) in with.chunks_exact_mut(2 * width).zip(without.chunks_exact(2 * width)) {
                with.iter_mut().zip(without).zip(column).for_each(|((with, without), added)| *with = without + added);
            }
        }
    }

    /// Hands on the selections that keep the rows and, raised by `error`, beat the floor. `None` if told to stop.
    pub fn visit(&mut self, batch: &[u64], error: f64, polytope: &Polytope, offers: &mut Offers<'_>) -> Option<()> {
        for chunk in batch.chunks(CHUNK) {
            evaluate(self, chunk, error, offers.floor());
            for &(bits, value) in &self.found {
                let point = || (0..polytope.variables).map(|place| (bits >> place & 1) as f64).collect::<Vec<_>>();
                if value > offers.floor() && polytope.contains(&point()) {
                    offers.consider((0..polytope.variables).filter(|place| bits >> place & 1 == 1), value);
                    (!offers.must_stop()).then_some(())?;
                }
            }
        }
        Some(())
    }
}

kernel! {
    fn evaluate<'a>(simd, own: &'a mut Values, batch: &'a [u64], error: f64, floor: f64) -> () {
        let (width, span, excluded) = (own.width, own.span, Lanes::splat(simd, f64::NEG_INFINITY));
        own.found.clear();
        for &bits in batch {
            let rows: [&[f64]; TABLES] = std::array::from_fn(|table| {
                own.sums.row((table << span) + (bits >> (table * span)) as usize % (1 << span), 2 * width)
            });
            let mut value = Lanes::splat(simd, 0.0);
            for at in (0..own.ratios).step_by(Lanes::<S>::COUNT) {
                let (mut above, mut below) = (Lanes::load(simd, rows[0], at), Lanes::load(simd, rows[0], width + at));
                for row in &rows[1..] {
                    (above, below) = (above + Lanes::load(simd, row, at), below + Lanes::load(simd, row, width + at));
                }
                let size = below.max(below * Lanes::load(simd, &own.signs, at));
                value += size.if_above(Lanes::load(simd, &own.clearances, at), above / below, excluded);
            }
            let value = value.sum() + error;
            if value > floor {
                own.found.push((bits, value));
            }
        }
    }
}
