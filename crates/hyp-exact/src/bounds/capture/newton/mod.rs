//! Finds the best tangents by Newton's method on the fractional selection.
//!
//! With many sites to open, one branch lowers the bound by less than subgradient steps leave above its minimum. The least
//! bound at a point is concave and smooth in it, so a few Newton steps from the parent's point reach that minimum. They
//! move only the *core*: the sites with a share, and those nearest to getting one.

mod quadratic;
mod sketch;
mod tableau;
mod tangents;

use std::sync::{Arc, OnceLock};

use super::forecast::{Candidate, Forecaster};
use super::market::Market;
use super::shares::Shares;
use super::start::Start;
use crate::bounder::Bounder;
use crate::bounds::Advice;
use crate::linear::Majorant;
use quadratic::Quadratic;
use sketch::Sketch;
use tangents::Tangents;

struct Tuning {
    /// A climb ends once this share of the node's gap is still in question. Less makes the bound fall more steadily.
    precision: f64,
    most_steps: usize,
    /// The curvature is measured again after this many steps, or one that leaves this share of the question open.
    steps_per_fit: usize,
    slow_progress: f64,
    /// A step is shortened if the slope at its end is below minus this share of that at its start.
    overshoot: f64,
    /// The core has this many sites without a share, and one more for every so many with one.
    spare_sites: usize,
    sites_per_spare: usize,
    /// The curvature of a larger core would take longer than the steps save.
    largest_core: usize,
}

const TUNING: Tuning = Tuning {
    precision: 0.08,
    most_steps: 16,
    steps_per_fit: 4,
    slow_progress: 0.7,
    overshoot: 0.7,
    spare_sites: 3,
    sites_per_spare: 8,
    largest_core: 500,
};

/// A share nearer than this to 0 or 1 is whole.
const WHOLE: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Newton {
    /// Made by the first thread that needs it.
    sketch: Arc<OnceLock<Sketch>>,
    tangents: Tangents,
    quadratic: Quadratic,
    forecaster: Forecaster,
}

/// How a climb has ended.
pub(super) struct Summit {
    pub advice: Advice,
    pub wants_more: bool,
    /// Whether it reached the least bound, and single precision does not hide that this closes the node.
    pub is_sharp: bool,
}

/// One node's climb. Its vectors are by free site.
struct Climb<'a> {
    sketch: &'a Sketch,
    tangents: &'a mut Tangents,
    quadratic: &'a mut Quadratic,
    free: &'a [usize],
    /// The core's sites.
    sites: Vec<usize>,
    point: Vec<f64>,
    /// The gains outside the core are those of the last assessment.
    majorant: Majorant,
    charges: Vec<f64>,
    /// What the open sites capture, and the factor that covers rounding.
    captured: f64,
    raise: f64,
}

impl Newton {
    pub fn fork(&self) -> Self {
        Self { sketch: Arc::clone(&self.sketch), ..Self::default() }
    }

    /// Each tangent's total pull after the last climb.
    pub fn pulls(&self) -> impl Iterator<Item = f64> {
        self.tangents.pulls()
    }

    /// Goes on from an ancestor's shares, and leaves its own. `None` if they are too many, or none is free.
    pub fn climb(&mut self, market: &Market, bounder: &mut Bounder<'_>, start: &mut Start) -> Option<Summit> {
        let Start { shares, forecast, .. } = start;
        let (domain, Self { sketch, tangents, quadratic, forecaster }) = (bounder.domain, self);
        let (mut point, places) = (vec![0.0; domain.free().len()], &mut quadratic.places);
        places.clear();
        for (site, share) in shares.iter().filter(|&(site, _)| domain.value(site).is_none()) {
            places.push(domain.place(site));
            point[domain.place(site)] = share;
        }
        (1..=TUNING.largest_core).contains(&places.len()).then_some(())?;
        let sketch = sketch.get_or_init(|| Sketch::of(market));
        if !tangents.is_placed() {
            tangents.place(sketch, &shares.first_pulls(market));
        }
        quadratic.forget();
        let mut climb = Climb {
            sketch,
            free: domain.free(),
            sites: quadratic.places.iter().map(|&place| domain.free()[place]).collect(),
            majorant: bounder.linear.clone(),
            charges: vec![0.0; point.len()],
            point,
            captured: tangents::open(sketch, tangents, domain.ones()),
            raise: 1.0 + tangents::margin(domain.ones().len()),
            tangents,
            quadratic,
        };
        let (wants_more, has_arrived) = climb.run(bounder);
        let blur =
            (climb.raise - 1.0) * climb.captured_in_all(bounder) + sketch.blur * (bounder.polytope.most + 1) as f64;
        let is_sharp = has_arrived && bounder.proof.bound() - bounder.proof.cutoff() > blur;
        let (value, is_closed) = (climb.majorant.value_at(&climb.point), bounder.proof.is_closed());
        if let Some(forecast) = forecast.take().filter(|_| has_arrived) {
            forecaster.learn(forecast, domain, value, is_closed, sketch.scale);
        }
        if is_closed {
            return Some(Summit { advice: Advice::default(), wants_more, is_sharp });
        }
        let mut urgency = vec![0.0; climb.point.len()];
        let candidates =
            climb.candidates().filter(|&(place, _)| !bounder.proof.is_fixed(place)).map(|(place, candidate)| {
                urgency[place] = forecaster.urgency(&candidate, bounder.proof.bound() - bounder.proof.cutoff());
                (urgency[place], candidate)
            });
        *forecast = candidates
            .max_by(|one, other| one.0.total_cmp(&other.0))
            .map(|(_, best)| best.forecast(value, sketch.scale));
        *shares = Shares::new(climb.next_core().into_iter().map(|place| (domain.free()[place], climb.point[place])));
        Some(Summit { advice: Advice { urgency, ..Advice::at(climb.point) }, wants_more, is_sharp })
    }
}

impl Climb<'_> {
    /// Says whether the bounder wants more, and whether the climb has arrived.
    fn run(&mut self, bounder: &mut Bounder<'_>) -> (bool, bool) {
        let (mut steps_since_fit, mut last_question) = (TUNING.steps_per_fit, f64::INFINITY);
        let mut last_step: Option<(Vec<f64>, f64)> = None;
        for step in 0..=TUNING.most_steps {
            self.score_core(bounder);
            // The majorant touches the relaxation at the point, so no bound can be below this value.
            let value = self.majorant.value_at(&self.point);
            let mut question =
                if step == 0 { f64::INFINITY } else { self.question(self.quadratic.places.iter().copied()) };
            let room = value - bounder.proof.cutoff();
            let is_last = step == TUNING.most_steps || bounder.must_stop();
            if is_last || question <= TUNING.precision * room.min(value.abs()) || question <= -room {
                self.score_rest(bounder);
                if !bounder.assess(&self.majorant) {
                    return (false, true);
                }
                let has_arrived = bounder.proof.bound() - value <= 2.0 * TUNING.precision * room;
                if has_arrived || is_last {
                    return (true, has_arrived);
                }
                let core = self.next_core();
                if core.len() > TUNING.largest_core {
                    return (true, false);
                }
                self.sites = core.iter().map(|&place| self.free[place]).collect();
                (self.quadratic.places, last_step, steps_since_fit) = (core, None, TUNING.steps_per_fit);
                question = f64::INFINITY;
            }
            if last_step.take().is_some_and(|(moves, slope)| self.shorten(&moves, slope)) {
                steps_since_fit = TUNING.steps_per_fit;
                continue;
            }
            if steps_since_fit >= TUNING.steps_per_fit || question > TUNING.slow_progress * last_question {
                self.quadratic.fit(self.sketch, self.tangents, &self.sites, bounder.polytope, &self.point);
                steps_since_fit = 0;
            }
            self.tangents.anchor();
            let moves = self.quadratic.step(&self.point, &self.majorant.gains);
            self.quadratic.charges(bounder.polytope, &mut self.charges);
            self.advance(&moves, 1.0);
            let slope = self.slope(&moves);
            (last_step, last_question, steps_since_fit) = (Some((moves, slope)), question, steps_since_fit + 1);
        }
        (true, false)
    }

    /// Moves the tangents to the point, and renews the constant and the core's gains.
    fn score_core(&mut self, bounder: &Bounder<'_>) {
        let shares =
            self.sites.iter().zip(&self.quadratic.places).map(|(&site, &place)| (site, self.point[place] as f32));
        let shares: Vec<(usize, f32)> = shares.filter(|&(_, share)| share > 0.0).collect();
        // A second pass places the tangents well enough to save steps.
        tangents::settle(self.sketch, self.tangents, &shares);
        let intercept = tangents::settle(self.sketch, self.tangents, &shares);
        self.majorant.constant =
            bounder.linear.constant + self.sketch.constant + self.raise * (self.captured + intercept);
        let mut gains = Vec::with_capacity(self.sites.len());
        tangents::score(self.sketch, self.tangents, &self.sites, &mut gains);
        for (&place, gain) in self.quadratic.places.iter().zip(gains) {
            self.majorant.gains[place] = bounder.linear.gains[place] + self.raise * gain;
        }
    }

    /// Makes the majorant a true one.
    fn score_rest(&mut self, bounder: &Bounder<'_>) {
        let (mut is_scored, mut gains) = (vec![false; self.free.len()], Vec::new());
        self.quadratic.places.iter().for_each(|&place| is_scored[place] = true);
        let rest = || (0..self.free.len()).filter(|&place| !is_scored[place]);
        tangents::score(
            self.sketch,
            self.tangents,
            &rest().map(|place| self.free[place]).collect::<Vec<_>>(),
            &mut gains,
        );
        for (place, gain) in rest().zip(gains) {
            self.majorant.gains[place] = bounder.linear.gains[place] + self.raise * gain;
        }
    }

    fn captured_in_all(&self, bounder: &Bounder<'_>) -> f64 {
        self.majorant.value_at(&self.point) - bounder.linear.value_at(&self.point) - self.sketch.constant
    }

    fn reduced_gain(&self, place: usize) -> f64 {
        self.majorant.gains[place] - self.charges[place]
    }

    /// How far these sites hold the bound above the point's value, at the last prices.
    fn question(&self, places: impl Iterator<Item = usize>) -> f64 {
        places.map(|place| self.reduced_gain(place).max(0.0) - self.reduced_gain(place) * self.point[place]).sum()
    }

    fn slope(&self, moves: &[f64]) -> f64 {
        self.quadratic.places.iter().zip(moves).map(|(&place, change)| change * self.reduced_gain(place)).sum()
    }

    fn advance(&mut self, moves: &[f64], length: f64) {
        for (&place, change) in self.quadratic.places.iter().zip(moves) {
            let share = self.point[place] + length * change;
            self.point[place] = if share > 1.0 - WHOLE {
                1.0
            } else if share > WHOLE {
                share
            } else {
                0.0
            };
        }
    }

    /// If the last step went well past the top, goes back to where the secant puts that, and says so.
    fn shorten(&mut self, moves: &[f64], first_slope: f64) -> bool {
        let slope = self.slope(moves);
        let has_overshot = first_slope > 0.0 && slope < -TUNING.overshoot * first_slope;
        if has_overshot {
            self.advance(moves, (first_slope / (first_slope - slope)).max(0.1) - 1.0);
        }
        has_overshot
    }

    /// The places with a share, and the best of the others.
    fn next_core(&self) -> Vec<usize> {
        let (mut core, mut others): (Vec<usize>, Vec<usize>) =
            (0..self.free.len()).partition(|&place| self.point[place] > 0.0);
        let wanting = others.iter().filter(|&&place| self.reduced_gain(place) > 0.0).count();
        let spare = TUNING.spare_sites + (core.len() / TUNING.sites_per_spare).max(wanting.min(core.len()));
        if spare < others.len() {
            others.select_nth_unstable_by(spare, |&one, &other| {
                self.reduced_gain(other).total_cmp(&self.reduced_gain(one))
            });
            others.truncate(spare);
        }
        core.append(&mut others);
        core
    }

    fn candidates(&self) -> impl Iterator<Item = (usize, Candidate)> {
        self.quadratic.curvatures().map(|(place, curvature, stiffness)| {
            let (site, share, reduced_gain) = (self.free[place], self.point[place], self.reduced_gain(place));
            (place, Candidate { site, share, reduced_gain, curvature, stiffness })
        })
    }
}
