//! One diagonal across all ratios, in place of a chain for each.
//!
//! The objective is at most a linear function plus `|Qᵀ(x − x̄)|²`, with one column of `Q` per ratio. If `Σ q_i q_iᵀ/d_i` has no
//! eigenvalue above 1, that square is at most `Σ d_i (x_i − x̄_i)²`, which is linear because `x` is binary. Where the ratios
//! curve in unrelated directions, one diagonal pays for all of them at once, and the chains would pay for each.
//!
//! The best `d` solves a semidefinite program, whose dual is a matrix `LLᵀ`. With the gradient `g` and the count's price `μ`,
//!
//! ```text
//! d_i = √((g_i − μ)² + 4|Lᵀq_i|²),    x̄_i = (1 + (g_i − μ)/d_i)/2,    L = (Σ q_i q_iᵀ/d_i) L.
//! ```
//!
//! These are iterated with few columns in `L`, after Burer and Monteiro (2003). No proof rests on their convergence.

mod expansion;
mod spectrum;

use std::sync::Arc;

use ndarray::{Array2, ArrayView2, Axis, aview1, s};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::shortfalls::Shortfalls;
use crate::bounder::Bounder;
use crate::bounds::columns::Columns;
use crate::bounds::{Advice, Bound, State};
use expansion::{Expansion, RANGE};

struct Tuning {
    /// The proof's cost grows with the square of the number of ratios.
    most_ratios: usize,
    /// The columns of `L`. It needs one for each direction in which the diagonal is tight.
    rank: usize,
    /// The diagonal is this share of the formula's. That costs a little, and leaves the sure variables a reduced cost.
    shrinking: f64,
    /// The point goes this share of the way to its new place, since the objective's concave part pushes back.
    damping: f64,
    /// A bound is proved after so many steps, from nothing and from a parent's state, and again after each `round`.
    first_round: (usize, usize),
    round: usize,
    most_rounds: usize,
    /// The share of the excess over the cutoff that a round must remove.
    progress: f64,
    /// `L` starts at this share of the gradient's spread, and gets this share of noise at each node so that no column dies.
    first_size: f64,
    noise: f64,
}

const TUNING: Tuning = Tuning {
    most_ratios: 512,
    rank: 16,
    shrinking: 0.75,
    damping: 0.35,
    first_round: (16, 6),
    round: 6,
    most_rounds: 12,
    progress: 0.15,
    first_size: 0.2,
    noise: 0.05,
};

const PRICE_STEPS: usize = 60;

/// Where the iteration stands.
#[derive(Clone, Default)]
pub(crate) struct Stand {
    /// `x̄` before it is clamped to the cube, by the model's variables.
    positions: Vec<f64>,
    heights: Vec<f64>,
    /// `L`, or nothing at first.
    directions: Array2<f64>,
}

impl State for Stand {
    fn bytes(&self) -> usize {
        self.positions.bytes() + self.heights.bytes() + size_of::<f64>() * self.directions.len()
    }
}

pub(crate) struct Diagonal {
    columns: Arc<Columns>,
    shortfalls: Shortfalls,
    iteration: Iteration,
}

impl Diagonal {
    pub fn new(columns: Arc<Columns>) -> Option<Self> {
        (2..=TUNING.most_ratios).contains(&columns.ratios).then(|| Self::on(columns))
    }

    fn on(columns: Arc<Columns>) -> Self {
        Self { columns, shortfalls: Shortfalls::default(), iteration: Iteration::default() }
    }
}

impl Bound for Diagonal {
    type State = Stand;

    fn work_per_pair(&self) -> f64 {
        20.0
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, stand: &mut Stand) -> Advice {
        if stand.heights.is_empty() {
            (stand.positions, stand.heights) = (vec![0.0; bounder.model.variables], vec![0.0; self.columns.width]);
            bounder
                .domain
                .free()
                .iter()
                .zip(&bounder.hint)
                .for_each(|(&variable, &share)| stand.positions[variable] = share);
        }
        self.iteration.run(&self.columns, &mut self.shortfalls, bounder, stand).unwrap_or_default()
    }

    fn fork(&self) -> Self {
        Self::on(Arc::clone(&self.columns))
    }
}

#[derive(Default)]
struct Iteration {
    expansion: Expansion,
    /// `x̄`, `d` and `4|Lᵀq_i|²`, by place.
    point: Vec<f64>,
    entries: Vec<f64>,
    curvatures: Vec<f64>,
    price: f64,
}

impl Iteration {
    /// `None` if it has handed in no majorant.
    fn run(
        &mut self,
        columns: &Columns,
        shortfalls: &mut Shortfalls,
        bounder: &mut Bounder<'_>,
        stand: &mut Stand,
    ) -> Option<Advice> {
        self.resume(columns, shortfalls, bounder, stand)?;
        let mut steps = if stand.directions.is_empty() { TUNING.first_round.0 } else { TUNING.first_round.1 };
        self.stir(columns, shortfalls, &mut stand.directions);
        let (mut advice, mut best) = (None, f64::INFINITY);
        for _ in 0..TUNING.most_rounds {
            if !(0..steps).all(|_| !bounder.must_stop() && self.step(columns, shortfalls, bounder, stand)) {
                break;
            }
            steps = TUNING.round;
            let urgency: Vec<f64> = self.point.iter().zip(&self.entries).map(|(x, d)| d * x * (1.0 - x)).collect();
            // The proof can only come out higher than this.
            if advice.is_none() && self.expansion.value + urgency.iter().sum::<f64>() > bounder.proof.bound() {
                break;
            }
            let Some(majorant) = self.expansion.majorant(columns, shortfalls, bounder, &self.point, &self.entries)
            else {
                continue;
            };
            let wants_more = bounder.assess(&majorant);
            advice = Some(Advice { urgency, ..Advice::at(self.point.clone()) });
            let (gained, excess) = (best - bounder.proof.last(), bounder.excess());
            best = best.min(bounder.proof.last());
            if !(wants_more && gained > TUNING.progress * excess) {
                break;
            }
        }
        advice
    }

    fn resume(
        &mut self,
        columns: &Columns,
        shortfalls: &mut Shortfalls,
        bounder: &Bounder<'_>,
        stand: &mut Stand,
    ) -> Option<()> {
        let position = |place: usize| stand.positions[bounder.domain.free()[place]];
        let mut order: Vec<usize> = (0..bounder.domain.free().len()).collect();
        self.point = order.iter().map(|&place| clamp(position(place))).collect();
        order.sort_unstable_by(|&one, &other| (position(one) - 0.5).abs().total_cmp(&(position(other) - 0.5).abs()));
        shortfalls.reference.place(columns, bounder, &self.point, &order, &mut stand.heights);
        shortfalls.prepare(columns, bounder, &stand.heights).then_some(())?;
        self.expansion.begin(columns, shortfalls, bounder);
        self.expansion.move_to(columns, shortfalls, bounder, &self.point).then_some(())
    }

    /// Adds noise to `L`, or makes it of noise.
    fn stir(&self, columns: &Columns, shortfalls: &Shortfalls, directions: &mut Array2<f64>) {
        let mut size = TUNING.noise * directions.pow2().mean().unwrap_or(0.0).sqrt();
        if directions.is_empty() {
            *directions = Array2::zeros((columns.ratios, TUNING.rank.min(columns.ratios)));
            let squares = coefficients(columns, shortfalls).map_axis(Axis(0), |column| column.dot(&column));
            let length =
                squares.dot(&aview1(&self.expansion.weights[..columns.ratios]).pow2()) / self.point.len() as f64;
            size = TUNING.first_size * aview1(&self.expansion.gradient).std(0.0)
                / (length * directions.ncols() as f64).sqrt();
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let size = if size.is_finite() { size } else { 0.0 };
        directions.mapv_inplace(|entry| if random.random() { entry + size } else { entry - size });
    }

    /// Renews `d`, `L` and `x̄` in turn, and says whether the numbers are still in range.
    fn step(&mut self, columns: &Columns, shortfalls: &Shortfalls, bounder: &Bounder<'_>, stand: &mut Stand) -> bool {
        let weights = aview1(&self.expansion.weights[..columns.ratios]).insert_axis(Axis(1)).to_owned();
        let coefficients = coefficients(columns, shortfalls);
        // Row `i` of the images is `Lᵀq_i`.
        let mut images = coefficients.dot(&(&stand.directions * &weights));
        self.curvatures.clear();
        self.curvatures.extend(images.rows().into_iter().map(|image| 4.0 * image.dot(&image)));
        self.find_price(bounder.polytope.fewest as f64, bounder.polytope.most as f64);
        self.entries.clear();
        for (place, mut image) in images.rows_mut().into_iter().enumerate() {
            let (entry, position) = self.respond(place);
            image *= entry.recip();
            self.entries.push(entry);
            self.point[place] += TUNING.damping * (clamp(position) - self.point[place]);
            // The point may come to rest on a face of the cube, where it costs nothing.
            if (self.point[place] - clamp(position)).abs() < 1e-3 {
                self.point[place] = clamp(position);
            }
            stand.positions[bounder.domain.free()[place]] = position;
        }
        // `L ← (Σ q_i q_iᵀ/d_i) L`, since the images are divided by `d` by now.
        stand.directions = coefficients.t().dot(&images) * &weights;
        self.expansion.move_to(columns, shortfalls, bounder, &self.point)
    }

    /// `d_i`, and `x̄_i` before it is clamped.
    fn respond(&self, place: usize) -> (f64, f64) {
        let gain = self.expansion.gradient[place] - self.price;
        let entry = TUNING.shrinking * (gain * gain + self.curvatures[place]).sqrt();
        let entry = if entry > 1.0 / RANGE { entry.min(RANGE) } else { 1.0 / RANGE };
        (entry, 0.5 + 0.5 * gain / entry)
    }

    /// Bisects for the price at which the count is in its range, or takes zero if that will do.
    fn find_price(&mut self, fewest: f64, most: f64) {
        let reach =
            self.expansion.gradient.iter().zip(&self.curvatures).map(|(gain, curvature)| gain.abs() + curvature.sqrt());
        let reach = 2.0 * reach.fold(0.0, f64::max);
        let (mut low, mut high, mut target) = (-reach, reach, None);
        for _ in 0..PRICE_STEPS {
            self.price = 0.5 * (low + high);
            let count: f64 = (0..self.point.len()).map(|place| clamp(self.respond(place).1)).sum();
            match count - *target.get_or_insert(count.clamp(fewest, most)) {
                excess if excess > 1e-3 => low = self.price,
                excess if excess < -1e-3 => high = self.price,
                _ => break,
            }
        }
    }
}

/// Into the unit interval, and a NaN to zero.
fn clamp(position: f64) -> f64 {
    if position > 0.0 { position.min(1.0) } else { 0.0 }
}

/// The shortfalls' coefficients, by place and ratio.
fn coefficients<'a>(columns: &Columns, shortfalls: &'a Shortfalls) -> ArrayView2<'a, f64> {
    let shape = (shortfalls.coefficients.len() / columns.width, columns.width);
    let padded = ArrayView2::from_shape(shape, &shortfalls.coefficients[..]).expect("whole rows");
    padded.slice_move(s![.., ..columns.ratios])
}
