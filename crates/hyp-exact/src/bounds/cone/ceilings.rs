//! Chooses each ratio's ceiling `α` at a node, and holds the shortfalls `S = αD − N`.

use super::columns::Columns;
use crate::bounds::knob;
use crate::domain::Domain;
use crate::linear::Selection;
use crate::probe::Probe;
use crate::rounding::precision;
use crate::simd::{Buffer, Lanes, kernel, offsets};

/// Below this share of the reference shortfall, the square root gives way to a chord, whose slope is finite.
const KNEE: f64 = 0.01;

/// A ceiling is raised until the least shortfall is about this share of the reference one.
const HEADROOM: f64 = 0.05;

const MAX_RAISES: usize = 40;

#[derive(Default)]
pub(super) struct Shortfalls {
    pub ceilings: Buffer,
    /// Rounded down, one row per free variable.
    pub coefficients: Buffer,
    /// `S`, rounded down, and `D` with no free variable selected.
    pub base_shortfalls: Buffer,
    pub base_denominators: Buffer,
    pub denominator_sizes: Buffer,
    /// The square root is followed from `knees` up. Below, a line of slope `steep_slopes` takes over.
    pub knees: Buffer,
    pub steep_slopes: Buffer,
    pub caps: Buffer,
    pub flat_slopes: Buffer,
    mean_numerators: Buffer,
    mean_denominators: Buffer,
    count: Option<usize>,
    /// The relaxation's second derivative along each free variable.
    pub curvatures: Vec<f64>,
    /// How many variables are selected or free, which bounds the length of every sum.
    pub summands: usize,
    base_numerators: Buffer,
    numerator_sizes: Buffer,
    /// `N/D` and `D` at the reference point.
    ratios: Buffer,
    denominators: Buffer,
    /// The least shortfall over the node's cube.
    least: Buffer,
    selection: Selection,
}

impl Shortfalls {
    /// Says whether every ratio got a ceiling.
    pub fn prepare(&mut self, columns: &Columns, probe: &Probe<'_>, point: &[f64], order: &[usize]) -> bool {
        for buffer in [
            &mut self.ceilings,
            &mut self.base_shortfalls,
            &mut self.base_denominators,
            &mut self.denominator_sizes,
            &mut self.base_numerators,
            &mut self.numerator_sizes,
            &mut self.ratios,
            &mut self.denominators,
            &mut self.least,
            &mut self.mean_numerators,
            &mut self.mean_denominators,
        ] {
            buffer.set_length(columns.width);
        }
        self.knees.reset(columns.width, 1.0);
        self.steep_slopes.reset(columns.width, 0.0);
        self.curvatures.clear();
        self.caps.reset(columns.width, f64::MAX);
        self.flat_slopes.reset(columns.width, 0.0);
        self.count =
            (probe.polytope.fewest == probe.polytope.most && knob("CENTRE", 1.0) > 0.0).then_some(probe.polytope.most);
        self.summands = probe.domain.ones().len() + point.len();
        propose_ceilings(columns, self, probe.domain, point, order);
        subtract(columns, self, probe.domain);
        let mut is_raised = false;
        for ratio in 0..columns.ratios {
            let proposed = self.ceilings[ratio];
            if self.secure(columns, probe, ratio).is_none() {
                return false;
            }
            is_raised |= self.ceilings[ratio] != proposed;
        }
        if is_raised {
            subtract(columns, self, probe.domain);
        }
        if self.count.is_some() && knob("CAP", 1.0) > 0.0 {
            for ratio in 0..columns.ratios {
                let gains = (0..point.len()).map(|place| self.coefficients[place * columns.width + ratio]);
                let cap = (self.base_shortfalls[ratio]
                    + self.selection.maximise(gains, probe.polytope.fewest, probe.polytope.most))
                .max(self.knees[ratio])
                    * (1.0 + 1e-9);
                self.caps[ratio] = cap;
                self.flat_slopes[ratio] = 0.5 / cap.sqrt();
            }
        }
        measure_curvatures(columns, self, probe.domain.free());
        true
    }

    /// Raises a ceiling by Dinkelbach steps until no selection of the right size exceeds it, and sets the knee.
    fn secure(&mut self, columns: &Columns, probe: &Probe<'_>, ratio: usize) -> Option<()> {
        let reference = |own: &Self| ((own.ceilings[ratio] - own.ratios[ratio]) * own.denominators[ratio]).max(1e-200);
        let mut least = self.least[ratio];
        if least.is_nan() || least < HEADROOM * reference(self) {
            for raises in 0.. {
                let denominator;
                (least, denominator) = self.least_shortfall(columns, probe, ratio);
                if least >= 0.0 {
                    break;
                }
                if raises == MAX_RAISES || denominator <= 0.0 || probe.must_stop() {
                    return None;
                }
                let ceiling = self.ceilings[ratio] - least / denominator;
                self.ceilings[ratio] = ceiling + HEADROOM * (ceiling - self.ratios[ratio]) + 1e-9 * ceiling.abs();
            }
        }
        self.knees[ratio] = least.max(KNEE * reference(self));
        self.steep_slopes[ratio] = (1.0 + precision(0)) / (self.knees[ratio].sqrt() + least.sqrt());
        Some(())
    }

    /// The least shortfall under the cardinality range, rounded down, and the denominator there.
    fn least_shortfall(&mut self, columns: &Columns, probe: &Probe<'_>, ratio: usize) -> (f64, f64) {
        let (ceiling, free) = (self.ceilings[ratio], probe.domain.free());
        let pair = |place: usize| {
            let index = free[place] * columns.width + ratio;
            (columns.numerators[index], columns.denominators[index])
        };
        let doubt = precision(probe.polytope.most);
        let surplus = |(a, b): (f64, f64)| a - ceiling * b + doubt * (a.abs() + (ceiling * b).abs());
        let surplus =
            self.selection.maximise((0..free.len()).map(pair).map(surplus), probe.polytope.fewest, probe.polytope.most);
        let added: f64 = self.selection.taken().iter().map(|&(_, place)| pair(place).1).sum();
        let size = ceiling.abs() * self.denominator_sizes[ratio] + self.numerator_sizes[ratio];
        let base = ceiling * self.base_denominators[ratio] - self.base_numerators[ratio];
        let least = base - precision(probe.domain.ones().len() + probe.polytope.most) * size - surplus;
        (if least.is_finite() { least } else { -1.0 }, self.base_denominators[ratio] + added)
    }
}

kernel! {
    /// With `e = a − rb`, a variable loses `(αb − a)²/(α − r)` to the square root's curvature. Over the variables in
    /// doubt, that is least at `α − r = √(Σe²/Σb²)`.
    fn propose_ceilings<'a>(simd, columns: &'a Columns, own: &'a mut Shortfalls, domain: &'a Domain, point: &'a [f64], order: &'a [usize]) -> () {
        let (width, free) = (columns.width, domain.free());
        let (zero, tiny) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1e-140));
        let constants = columns.numerators.len() / width - 1;
        let (offset, power) = (knob("OFFSET", 4.0), knob("POWER", 1.0) as i32);
        let scale = Lanes::splat(simd, knob("ALPHA", 1.0));
        for at in offsets(simd, width) {
            let (mut numerator, mut denominator, mut numerator_size, mut denominator_size) = (zero, zero, zero, zero);
            for &variable in domain.ones().iter().chain([&constants]) {
                let a = Lanes::load(simd, &columns.numerators, variable * width + at);
                let b = Lanes::load(simd, &columns.denominators, variable * width + at);
                (numerator, denominator) = (numerator + a, denominator + b);
                (numerator_size, denominator_size) = (numerator_size + a.abs(), denominator_size + b.abs());
            }
            numerator.store(&mut own.base_numerators, at);
            denominator.store(&mut own.base_denominators, at);
            numerator_size.store(&mut own.numerator_sizes, at);
            denominator_size.store(&mut own.denominator_sizes, at);
            for (&variable, &x) in free.iter().zip(point) {
                let x = Lanes::splat(simd, x);
                numerator = Lanes::load(simd, &columns.numerators, variable * width + at).mul_add(x, numerator);
                denominator = Lanes::load(simd, &columns.denominators, variable * width + at).mul_add(x, denominator);
            }
            let ratio = denominator.if_above(zero, numerator / denominator, zero);
            let denominator = denominator.if_above(zero, denominator, Lanes::splat(simd, 1.0));
            let (mut misfit, mut spread, mut reach) = (zero, zero, zero);
            let (mut mean_a, mut mean_b, mut total) = (zero, zero, 0.0);
            if own.count.is_some() {
                for (rank, &place) in order.iter().enumerate() {
                    let weight = (1.0 / (offset + rank as f64)).powi(power);
                    total += weight;
                    mean_a += Lanes::splat(simd, weight) * Lanes::load(simd, &columns.numerators, free[place] * width + at);
                    mean_b += Lanes::splat(simd, weight) * Lanes::load(simd, &columns.denominators, free[place] * width + at);
                }
                (mean_a, mean_b) = (mean_a / Lanes::splat(simd, total), mean_b / Lanes::splat(simd, total));
            }
            mean_a.store(&mut own.mean_numerators, at);
            mean_b.store(&mut own.mean_denominators, at);
            for (rank, &place) in order.iter().enumerate() {
                let weight = Lanes::splat(simd, (1.0 / (offset + rank as f64)).powi(power));
                let b = Lanes::load(simd, &columns.denominators, free[place] * width + at) - mean_b;
                let e = Lanes::load(simd, &columns.numerators, free[place] * width + at) - mean_a - ratio * b;
                (misfit, spread, reach) = ((weight * e).mul_add(e, misfit), (weight * b).mul_add(b, spread), reach + e.abs());
            }
            // A nearly linear ratio would take an enormous ceiling, and drown in its rounding.
            let limit = Lanes::splat(simd, 1e3) * reach / denominator;
            let height = (scale * (misfit / (spread + tiny * tiny)).sqrt()).min(limit);
            (ratio + height + Lanes::splat(simd, 1e-9) * ratio.abs()).store(&mut own.ceilings, at);
            ratio.store(&mut own.ratios, at);
            denominator.store(&mut own.denominators, at);
        }
    }
}

kernel! {
    fn subtract<'a>(simd, columns: &'a Columns, own: &'a mut Shortfalls, domain: &'a Domain) -> () {
        let (width, free) = (columns.width, domain.free());
        own.coefficients.set_length(free.len() * width);
        let (zero, doubt) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, precision(0)));
        let sum_doubt = Lanes::splat(simd, precision(domain.ones().len() + free.len()));
        for at in offsets(simd, width) {
            let ceiling = Lanes::load(simd, &own.ceilings, at);
            let size = ceiling.abs().mul_add(Lanes::load(simd, &own.denominator_sizes, at), Lanes::load(simd, &own.numerator_sizes, at));
            let base = ceiling * Lanes::load(simd, &own.base_denominators, at) - Lanes::load(simd, &own.base_numerators, at);
            let base = base - Lanes::splat(simd, precision(domain.ones().len())) * size;
            let mut fall = zero;
            let centre = ceiling * Lanes::load(simd, &own.mean_denominators, at) - Lanes::load(simd, &own.mean_numerators, at);
            let moved = centre * Lanes::splat(simd, own.count.unwrap_or(0) as f64);
            let base = base + moved - doubt * (base.abs() + moved.abs());
            for (place, &variable) in free.iter().enumerate() {
                let a = Lanes::load(simd, &columns.numerators, variable * width + at);
                let raised = ceiling * Lanes::load(simd, &columns.denominators, variable * width + at);
                let shortfall = raised - a - centre - doubt * (raised.abs() + a.abs() + centre.abs());
                shortfall.store(&mut own.coefficients, place * width + at);
                fall += shortfall.min(zero);
            }
            base.store(&mut own.base_shortfalls, at);
            (base + fall - sum_doubt * (base.abs() - fall)).store(&mut own.least, at);
        }
    }
}

kernel! {
    fn measure_curvatures<'a>(simd, columns: &'a Columns, own: &'a mut Shortfalls, free: &'a [usize]) -> () {
        let width = columns.width;
        let (zero, tiny) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1e-200));
        // From here on these two hold `2(α − r)` and the factor `1/(2(α − r)D²)`.
        for at in offsets(simd, width) {
            let height = Lanes::load(simd, &own.ceilings, at) - Lanes::load(simd, &own.ratios, at);
            let denominator = Lanes::load(simd, &own.denominators, at);
            let product = (height + height) * denominator * denominator;
            (height + height).store(&mut own.ratios, at);
            product.if_above(tiny, Lanes::splat(simd, 1.0) / product, zero).store(&mut own.denominators, at);
        }
        for (place, &variable) in free.iter().enumerate() {
            let (shortfalls, denominators) = (own.coefficients.row(place, width), columns.denominators.row(variable, width));
            let mut curvature = zero;
            for at in offsets(simd, width) {
                let slope = Lanes::load(simd, shortfalls, at) - Lanes::load(simd, &own.ratios, at) * (Lanes::load(simd, denominators, at) - Lanes::load(simd, &own.mean_denominators, at));
                curvature = (slope * slope).mul_add(Lanes::load(simd, &own.denominators, at), curvature);
            }
            own.curvatures.push(curvature.sum());
        }
    }
}
