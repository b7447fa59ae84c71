//! The cone over a product of groups: the relaxation that every ratio has.
//!
//! Take any `α`, any `λ ≥ 0`, the shortfall `S = αD − N`, and limits `0 < D⁻ ≤ D ≤ D⁺`. Then
//!
//! ```text
//! N/D = α − S/D ≤ α + λD − h(S),   h(S) = min { S/d + λd : D⁻ ≤ d ≤ D⁺ }.
//! ```
//!
//! `h` is a minimum of rising linear functions, so it is concave and rising. Where no limit binds it is `2√(λS)`.
//!
//! Sort each group's options by their shortfall. Then `S` is the sum of the groups' least shortfalls and of *steps*
//! from one option to the next, none negative, and an option takes all steps up to it. A concave function of such a
//! sum is submodular. So if each step is charged the rise of `h` along any one order, every set of steps raises `h` by
//! at least its charges (Edmonds' greedy rule). The order that is best at a point takes the likeliest steps first.

use super::relaxation::{Groups, Plane, Relaxation, Target};
use crate::bounder::Bounder;
use crate::bounds::Ranges;
use crate::domain::Residual;
use crate::rounding::{Sum, precision};

/// How `α` is chosen. Any choice is valid.
struct Tuning {
    /// `α` is at least this share of the way from the ratio at the point to its greatest value. Below 1, some
    /// selections have a negative shortfall and the cut is poor for them.
    least_height: f64,
    /// `α` is at most this many times as far. A nearly linear ratio would take it so high as to drown in rounding.
    most_height: f64,
    /// Dinkelbach steps for the greatest value.
    ceiling_steps: usize,
}

const TUNING: Tuning = Tuning { least_height: 1.01, most_height: 30.0, ceiling_steps: 6 };

/// Appeals only break ties among steps whose shares differ by less than this.
const TIE: f64 = 1e-7;

#[derive(Default)]
pub(super) struct Chain {
    term: usize,
    /// Turned so that its denominator is positive, once the sign is known.
    residual: Residual,
    ranges: Ranges,
    /// `(D⁻, D⁺)`, or `None` while the sign is open.
    limits: Option<(f64, f64)>,
    /// Whether `D⁻` holds for any choice of one option per group, feasible or not.
    holds_on_product: bool,
    /// About the ratio's greatest value. While the sign is open, it is a proved bound and the whole cut.
    ceiling: f64,
    /// Group after group. A variable in none is a group of its own.
    options: Vec<Alternative>,
    ends: Vec<usize>,
    /// Each step's sort key, and the option that it leads to.
    steps: Vec<(u64, usize)>,
}

/// One option of a group.
#[derive(Clone, Copy, Default)]
struct Alternative {
    /// `None` for selecting none of the ratio's variables in the group.
    place: Option<usize>,
    numerator: f64,
    denominator: f64,
    share: f64,
    appeal: f64,
    shortfall: f64,
    /// The share of this option and those after it.
    tail: f64,
    /// In turn: the sum `S` after the step that leads to it, that step's charge, and the option's gain.
    charge: f64,
}

impl Chain {
    pub fn new(term: usize) -> Self {
        Self { term, ..Self::default() }
    }

    fn groups(&self) -> impl Iterator<Item = &[Alternative]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.options[std::mem::replace(start, end)..end]))
    }

    fn list_options(&mut self, groups: &Groups) {
        self.options.clear();
        self.ends.clear();
        self.residual.entries.sort_by_key(|entry| groups.by_place[entry.variable]);
        let group_of = |entry: &crate::model::Entry| groups.by_place[entry.variable];
        for entries in
            self.residual.entries.chunk_by(|one, other| group_of(one).is_some() && group_of(one) == group_of(other))
        {
            if !group_of(&entries[0]).is_some_and(|group| groups.needs_one_of(group, entries.len())) {
                self.options.push(Alternative::default());
            }
            self.options.extend(entries.iter().map(|entry| Alternative {
                place: Some(entry.variable),
                numerator: entry.numerator,
                denominator: entry.denominator,
                ..Alternative::default()
            }));
            self.ends.push(self.options.len());
        }
    }

    /// Limits on `D` with one option per group.
    fn denominator_range(&self) -> (f64, f64) {
        let extreme = |pick: fn(f64, f64) -> f64, direction: f64| {
            let mut sum = self.residual.denominator;
            self.groups()
                .filter_map(|group| group.iter().map(|own| own.denominator).reduce(pick))
                .for_each(|value| sum.add(value));
            sum.value() + direction * precision(0) * sum.size
        };
        (extreme(f64::min, -1.0), extreme(f64::max, 1.0))
    }

    fn estimate_ceiling(&self, least: f64) -> f64 {
        let start = (self.residual.numerator.value(), self.residual.denominator.value());
        (0..TUNING.ceiling_steps).fold(self.ceiling, |level, _| {
            let surplus = |own: &&Alternative| own.numerator - level * own.denominator;
            let best = self
                .groups()
                .filter_map(|group| group.iter().max_by(|one, other| surplus(one).total_cmp(&surplus(other))));
            let (above, below) =
                best.fold(start, |(above, below), own| (above + own.numerator, below + own.denominator));
            Some(above / below.max(least)).filter(|level| level.is_finite()).unwrap_or(0.0)
        })
    }

    /// Gives the options their shares, and returns `N` and `D` at the target.
    fn visit(&mut self, target: &Target) -> (f64, f64) {
        let (mut above, mut below) = (self.residual.numerator.value(), self.residual.denominator.value());
        let mut start = 0;
        for &end in &self.ends {
            let group = &mut self.options[std::mem::replace(&mut start, end)..end];
            let rest = 1.0 - group.iter().filter_map(|own| own.place).map(|place| target.point[place]).sum::<f64>();
            for own in group {
                (own.share, own.appeal) =
                    own.place.map_or((rest.max(0.0), 0.0), |place| (target.point[place], target.appeals[place]));
                (above, below) = (above + own.share * own.numerator, below + own.share * own.denominator);
            }
        }
        (above, below)
    }

    /// With `e = a − rb` and the height `h = α − r`, the options in use lose about `(Σ|hb − e|)²/h` to the root's
    /// curvature, where each counts from its group's mean. That is least near `h = Σ|e|/Σ|b|`.
    fn height(&self, ratio: f64) -> f64 {
        let (mut misfit, mut spread) = (0.0, f64::MIN_POSITIVE);
        for group in self.groups() {
            let used = || group.iter().filter(|own| own.share > 0.0);
            let (a, b) =
                used().fold((0.0, 0.0), |(a, b), own| (a + own.share * own.numerator, b + own.share * own.denominator));
            for own in used() {
                misfit += own.share * (own.numerator - a - ratio * (own.denominator - b)).abs();
                spread += own.share * (own.denominator - b).abs();
            }
        }
        let room = (self.ceiling - ratio).abs() + 1e-4 * ratio.abs();
        (misfit / spread).min(TUNING.most_height * room).max(TUNING.least_height * room)
    }

    /// Sorts the options and the steps, and returns the least `S`, rounded down.
    fn order_steps(&mut self, ceiling: f64) -> f64 {
        let lowered = |above: f64, below: f64, above_size: f64, below_size: f64| {
            ceiling * below - above - precision(0) * (ceiling.abs() * below_size + above_size)
        };
        let (above, below) = (self.residual.numerator, self.residual.denominator);
        let mut least = Sum::of(lowered(above.value(), below.value(), above.size, below.size));
        self.steps.clear();
        let mut start = 0;
        for &end in &self.ends {
            let group = &mut self.options[start..end];
            for own in group.iter_mut() {
                own.shortfall = lowered(own.numerator, own.denominator, own.numerator.abs(), own.denominator.abs());
            }
            group.sort_unstable_by(|one, other| one.shortfall.total_cmp(&other.shortfall));
            least.add(group[0].shortfall);
            // For now, `charge` holds the best appeal before each option.
            group.iter_mut().fold(f64::MIN, |best, own| {
                own.charge = best;
                best.max(own.appeal)
            });
            let (mut tail, mut best) = (0.0, f64::MIN);
            for (index, own) in group.iter_mut().enumerate().skip(1).rev() {
                (tail, best) = (tail + own.share, best.max(own.appeal));
                own.tail = f64::min(tail, 1.0);
                let lead = best - own.charge;
                self.steps.push(((2.0 - own.tail - TIE * lead / (lead.abs() + 0.01)).to_bits(), start + index));
            }
            start = end;
        }
        self.steps.sort_unstable();
        least.value() - precision(0) * least.size
    }

    /// Takes the steps in order, and returns the `λ` that is best at the target. Each sum is rounded down, so no step
    /// is overstated.
    fn climb(&mut self, least: f64, denominator: f64) -> f64 {
        let (mut sum, mut root) = (least, least.max(0.0).sqrt());
        let mut root_at_target = root;
        for &(_, index) in &self.steps {
            let step = (self.options[index].shortfall - self.options[index - 1].shortfall).next_down();
            sum = (sum + step).next_down().max(sum);
            let own = &mut self.options[index];
            own.charge = sum;
            if own.tail > 0.0 {
                // At the target, each step counts by the share of the options that take it.
                let next = sum.max(0.0).sqrt();
                root_at_target += own.tail * (next - std::mem::replace(&mut root, next));
            }
        }
        (root_at_target / denominator).powi(2)
    }

    /// Turns each step's sum into its charge, rounded down. Returns `h` at the least sum, and the size of its terms.
    fn charge_steps(&mut self, least: f64, slope: f64, (lower, upper): (f64, f64)) -> (f64, f64) {
        // A rounded minimiser is off by ε, which changes `h` by only ε² of its size.
        let concave = |sum: f64| {
            let best = if sum > 0.0 { (sum.sqrt() / slope.sqrt()).max(lower).min(upper) } else { lower };
            (sum / best + slope * best, (sum / best).abs() + slope * best)
        };
        self.steps.iter().fold(concave(least), |(before, before_size), &(_, index)| {
            let (after, size) = concave(self.options[index].charge);
            // Each value is off by 2ε of its size, and the true charge is not negative.
            self.options[index].charge = (after - before - 4.0 * f64::EPSILON * (size + before_size)).max(0.0);
            (after, size)
        });
        concave(least)
    }

    /// Turns the charges into gains, rounded up, and returns the sum of each group's least. What selecting nothing is
    /// charged goes into the constant.
    fn set_gains(&mut self, slope: f64, constant: &mut Sum) -> Sum {
        let (mut start, mut lowest) = (0, Sum::default());
        for &end in &self.ends {
            let group = &mut self.options[std::mem::replace(&mut start, end)..end];
            group[0].charge = 0.0;
            group.iter_mut().fold(0.0, |total: f64, own| {
                own.charge = (total + own.charge).next_down().max(0.0);
                own.charge
            });
            let idle = group.iter().find(|own| own.place.is_none()).map_or(0.0, |own| own.charge);
            constant.add(-idle);
            for own in group.iter_mut() {
                // An option gains `λb`, less the charges of all steps up to it.
                let rise = slope * own.denominator;
                let margin = own.place.map_or(0.0, |_| precision(0) * (rise.abs() + own.charge + idle));
                own.charge = rise - own.charge + idle + margin;
            }
            lowest.add(group.iter().map(|own| own.charge).fold(f64::INFINITY, f64::min));
        }
        lowest
    }
}

impl Alternative {
    /// A gain that is high enough whatever the chain says, if the cut is never below `lowest` and holds with this
    /// option left out. Without it, a tiny share of a heavy option would earn `λb` and hardly be charged.
    ///
    /// Let `x′` be `x` less the options that get such a gain, and `c ≥ N(x′)/D(x′)` the cut there. For `b ≥ 0`,
    /// `N(x) − cD(x) ≤ Σ (a − cb) ≤ Σ (a − lowest · b)⁺`, and `D(x) ≥ D⁻ + b` for each of them.
    fn gain_alone(&self, lowest: f64, lower: f64) -> f64 {
        let cost = lowest * self.denominator;
        let surplus = self.numerator - cost + precision(0) * (self.numerator.abs() + cost.abs());
        if self.denominator >= 0.0 && surplus.is_finite() {
            surplus.max(0.0) / (lower + self.denominator)
        } else {
            f64::INFINITY
        }
    }
}

impl Relaxation for Chain {
    fn prepare(&mut self, bounder: &Bounder<'_>, groups: &Groups) -> bool {
        let term = bounder.model.term(self.term);
        self.residual.load(term, bounder.domain);
        let (mut lower, mut upper) = self.ranges.of_feasible_denominator(bounder, self.term, &self.residual);
        if lower < 0.0 && upper > 0.0 {
            (self.limits, self.ceiling) = (None, self.ranges.greatest_size(&self.residual) / term.least);
            return true;
        }
        if upper < 0.0 {
            self.residual.negate();
            (lower, upper) = (-upper, -lower);
        }
        self.list_options(groups);
        let (least, greatest) = self.denominator_range();
        self.holds_on_product = least >= 0.5 * lower;
        (lower, upper) = (if self.holds_on_product { least } else { lower }, upper.min(greatest));
        (self.limits, self.ceiling) = (Some((lower, upper)), self.estimate_ceiling(lower));
        lower <= upper
    }

    fn add_cut(&mut self, target: &Target, plane: &mut Plane) {
        let Some((lower, upper)) = self.limits else { return plane.add_constant(self.ceiling, self.ceiling) };
        let (above, below) = self.visit(target);
        let below = below.max(lower).min(upper);
        // Choose `α`, sort the steps of `S = αD − N`, choose `λ`, and charge each step its rise of `h`.
        let ceiling = above / below + self.height(above / below);
        let least = self.order_steps(ceiling);
        let slope = self.climb(least, below);
        let (start, start_size) = self.charge_steps(least, slope, (lower, upper));

        // The constant is `α + λD − h(S)` with each group at its least shortfall.
        let base = self.residual.denominator;
        let mut constant = Sum::of(ceiling);
        [slope * base.value(), -start].into_iter().for_each(|value| constant.add(value));
        let lowest_gains = self.set_gains(slope, &mut constant);
        plane.add_constant(constant.value(), constant.size + slope * base.size + start_size);
        let lowest = constant.value() + lowest_gains.value() - precision(0) * (constant.size + lowest_gains.size);
        for group in self.groups() {
            let may_be_empty = self.holds_on_product && group.iter().any(|own| own.place.is_none());
            for (place, own) in group.iter().filter_map(|own| Some((own.place?, own))) {
                let gain = if may_be_empty { own.charge.min(own.gain_alone(lowest, lower)) } else { own.charge };
                plane.add_gain(place, gain, gain.abs());
            }
        }
    }

    fn fork(&self) -> Box<dyn Relaxation> {
        Box::new(Self::new(self.term))
    }
}
