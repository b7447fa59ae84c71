//! Enumerates a node, one table of points at a time.

use hyp_core::{DenominatorRule, Literal};
use hyp_simd::Arch;
use hyp_structure::{Entry, Fraction, Side};

use super::fixings::{Fixings, Residual};
use super::forms::{Form, TABLE_BITS, Term, fill, value_at};
use crate::pool::Pool;
use crate::rounding::{grid, precision};

/// The work for each point and fraction, and for each term.
const POINT_WORK: f64 = 2.0;
const TERM_WORK: f64 = 100.0;

/// The work of enumerating so many free variables, under an objective with so many fractions and terms.
pub(super) fn work(free: usize, fractions: usize, terms: usize) -> f64 {
    POINT_WORK * (free as f64).exp2() * (fractions + 1) as f64 + TERM_WORK * terms as f64
}

/// The grids of a fraction's numerator and denominator.
pub(super) fn grids(fraction: &Fraction) -> [f64; 2] {
    let entries = || fraction.entries.iter();
    [
        grid(entries().map(|own| own.above).chain([fraction.above])),
        grid(entries().map(|own| own.below).chain([fraction.below])),
    ]
}

/// A side at one node.
struct Sheet<'a> {
    side: &'a Side,
    forms: Vec<[Form; 2]>,
}

/// One thread's buffers.
#[derive(Default)]
pub(super) struct Tables {
    /// The points of the table that are still in question, and a bound on the objective at each.
    points: Vec<u32>,
    merits: Vec<f64>,
    totals: Vec<f64>,
    values: [Vec<f64>; 2],
    table: Vec<f64>,
    scratch: Vec<f64>,
}

/// What to enumerate.
pub(super) struct Task<'a> {
    pub fixings: &'a Fixings<'a>,
    /// The scenarios and then the limits, each with its fractions' [`grids`].
    pub sides: Vec<(&'a Side, &'a [[f64; 2]])>,
    pub scenarios: usize,
    pub pool: &'a Pool<'a>,
}

impl Tables {
    /// Offers every selection that may beat the cutoff, and returns a bound on the others. `None` if the solve must stop first.
    pub fn enumerate(&mut self, Task { fixings, sides, scenarios, pool }: Task<'_>) -> Option<f64> {
        let (free, (fewest, most)) = (Vec::from_iter(fixings.free()), fixings.room()?);
        let (bits, rule) = (free.len().min(TABLE_BITS), pool.monitor().problem().denominator_rule());
        // Most nodes have nothing that beats the cutoff, and never need the limits.
        let mut sheets: Vec<Option<Sheet<'_>>> = sides.iter().map(|_| None).collect();
        let mut highest = f64::NEG_INFINITY;

        for first in (0..1u32 << free.len()).step_by(1 << bits) {
            pool.monitor().should_stop().is_none().then_some(())?;
            self.points.clear();
            self.points.extend(first..first + (1 << bits));
            if fewest > first.count_ones() as usize || first.count_ones() as usize + bits > most {
                self.points.retain(|point| (fewest..=most).contains(&(point.count_ones() as usize)));
            }
            self.merits.clear();
            self.merits.resize(self.points.len(), f64::INFINITY);

            for (index, (sheet, &(side, grids))) in sheets.iter_mut().zip(&sides).enumerate() {
                if self.points.is_empty() {
                    break;
                }
                let sheet = sheet.get_or_insert_with(|| Sheet::new(side, grids, fixings, &free));
                self.add_up(sheet, first, bits, rule);
                if index < scenarios {
                    highest = highest.max(self.sift(pool.cutoff(), true));
                } else if side.least.is_finite() {
                    self.sift((side.least - 2.0 * side.tolerance * side.least.abs()).next_down(), false);
                }
            }

            // The best come first, and raise the cutoff for the rest.
            let mut left: Vec<(f64, u32)> = self.merits.iter().copied().zip(self.points.iter().copied()).collect();
            left.sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
            for (merit, point) in left {
                if merit <= pool.cutoff() {
                    highest = highest.max(merit);
                    break;
                }
                pool.monitor().should_stop().is_none().then_some(())?;
                let chosen = free.iter().enumerate().filter(|(bit, _)| point >> bit & 1 == 1).map(|(_, &own)| own);
                pool.offer(&Vec::from_iter(fixings.selected().chain(chosen)));
            }
        }
        Some(highest)
    }

    /// Sets each total to at least the side's sum. Where a denominator surely breaks the rule, the merit becomes negative infinity.
    fn add_up(&mut self, sheet: &mut Sheet<'_>, first: u32, bits: usize, rule: DenominatorRule) {
        self.totals.clear();
        self.totals.resize(self.points.len(), 0.0);
        // Each term is rounded up by what it can lose in the sum.
        let share = precision(sheet.forms.len());
        for (fraction, forms) in sheet.side.fractions.iter().zip(&mut sheet.forms) {
            (0..2).for_each(|part| self.evaluate(&mut forms[part], part, first, bits));
            let ([above, below], weight) = (forms.each_ref().map(|form| form.error), fraction.weight);
            // A limit's tolerance counts the magnitudes of the numerator's terms, whatever cancels.
            let allowed =
                if sheet.side.tolerance > 0.0 { 2.0 * sheet.side.tolerance * size_of_numerator(fraction) } else { 0.0 };
            let (underflow, may_be_negative) = (weight.max(1.0) * f64::MIN_POSITIVE, rule != DenominatorRule::Positive);
            let ([aboves, belows], totals, merits) = (&self.values, &mut self.totals, &mut self.merits);
            Arch::new().dispatch(
                #[inline(always)]
                move || {
                    for ((total, merit), (&numerator, &denominator)) in
                        totals.iter_mut().zip(merits).zip(aboves.iter().zip(belows))
                    {
                        let (doubt, reciprocal) = (below.at(denominator), 1.0 / denominator);
                        let quotient = numerator * reciprocal;
                        // `|N'/D' − N/D| ≤ (δN + |N/D| δD) / |D'|`, and `|D'|` is at least half of `|D|`.
                        let drift = 2.0
                            * ((above.at(numerator) + allowed) * reciprocal.abs()
                                + quotient.abs() * (doubt * reciprocal.abs()));
                        let ceiling = weight * (quotient + drift + share * (quotient.abs() + drift)) + underflow;
                        let is_clear =
                            (denominator.abs() > 2.0 * doubt + f64::MIN_POSITIVE) & (ceiling.abs() < f64::INFINITY);
                        *total += if is_clear { ceiling } else { f64::INFINITY };
                        let is_barred = (if may_be_negative { denominator.abs() } else { denominator }) <= -doubt;
                        *merit = if is_barred { f64::NEG_INFINITY } else { *merit };
                    }
                },
            );
        }
    }

    /// Keeps the points whose total may be above `level`. For a scenario, it returns a bound on the others.
    fn sift(&mut self, level: f64, is_scenario: bool) -> f64 {
        // Mostly no point is left, which lanes tell faster.
        let (lanes, rest) = self.totals.as_chunks::<8>();
        let higher = |one: f64, other: f64| if other > one { other } else { one };
        let tops = lanes
            .iter()
            .fold([f64::NEG_INFINITY; 8], |tops, own| std::array::from_fn(|lane| higher(tops[lane], own[lane])));
        let top = tops.iter().chain(rest).copied().fold(f64::NEG_INFINITY, higher);
        if top <= level && !self.totals.iter().fold(false, |any, total| any | total.is_nan()) {
            self.points.clear();
            self.merits.clear();
            return top;
        }

        let (mut kept, mut highest) = (0, f64::NEG_INFINITY);
        for index in 0..self.points.len() {
            let (total, merit) = (self.totals[index], self.merits[index]);
            let merit = if is_scenario && total < merit { total } else { merit };
            if (if is_scenario { merit } else { total }) <= level {
                highest = if merit > highest { merit } else { highest };
            } else {
                (self.points[kept], self.merits[kept]) = (self.points[index], merit);
                kept += 1;
            }
        }
        self.points.truncate(kept);
        self.merits.truncate(kept);
        highest
    }

    /// Sets `values[part]` to the form at each point.
    fn evaluate(&mut self, form: &mut Form, part: usize, first: u32, bits: usize) {
        let (length, values, terms) = (1 << bits, &mut self.values[part], form.in_table(first));
        self.scratch.resize(length, 0.0);
        if self.points.len() == length {
            values.resize(length, 0.0);
            return fill(values, terms, &mut self.scratch);
        }
        values.clear();
        if self.points.len() * terms.len() < length {
            values.extend(self.points.iter().map(|&point| value_at(terms, point, length)));
        } else {
            self.table.resize(length, 0.0);
            fill(&mut self.table, terms, &mut self.scratch);
            values.extend(self.points.iter().map(|point| self.table[(point - first) as usize]));
        }
    }
}

fn size_of_numerator(fraction: &Fraction) -> f64 {
    fraction.above.abs() + fraction.entries.iter().map(|entry| entry.above.abs()).sum::<f64>()
}

impl<'a> Sheet<'a> {
    fn new(side: &'a Side, grids: &[[f64; 2]], fixings: &Fixings<'_>, free: &[usize]) -> Self {
        let mut residual = Residual::default();
        let term = |entry: &Entry| {
            let bit =
                |factor: Literal| Literal::new(free.partition_point(|&own| own < factor.variable()), factor.value());
            let term = Term::new(fixings.free_factors(entry.column).map(bit), entry.above);
            (term, term.with_value(entry.below))
        };
        let forms = side.fractions.iter().zip(grids).map(|(fraction, grids)| {
            fixings.residual(fraction, &mut residual);
            let (above, below) = residual.open.iter().map(|&index| term(&fraction.entries[index])).unzip();
            [
                Form::new(above, residual.above, grids[0], free.len()),
                Form::new(below, residual.below, grids[1], free.len()),
            ]
        });
        Self { side, forms: forms.collect() }
    }
}
