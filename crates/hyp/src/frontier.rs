//! The selections that no other beats on both of two objectives.
//!
//! This is the ε-constraint method: a point is the best by the first objective among the selections that reach some level of
//! the second. The next level halves the widest stretch between two known points.

use hyp_core::internal::Deadline;
use hyp_core::{Objective, Problem, ProblemError, RatioConstraint, Sense, Solution, Stop};

use crate::solve::solve_part;
use crate::{Error, Settings};

/// Values of the second objective within this share of each other count as one. It is well above a limit's tolerance.
const RESOLUTION: f64 = 1e-7;

/// Two evaluations of one value agree to this share.
const TIE: f64 = 2e-12;

/// A stretch whose middle has led to no new point this often is searched from its start, which settles it.
const HALVINGS: u32 = 2;

/// Selections that no other beats on both objectives, from the best by the first to the best by the second.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frontier {
    points: Vec<FrontierPoint>,
    is_complete: bool,
}

/// One selection of a [`Frontier`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FrontierPoint {
    /// The selected variables, ascending.
    pub selected: Vec<usize>,
    /// Its value by each objective.
    pub values: [f64; 2],
    /// Whether it is proved that nothing beats it on both.
    pub is_proved: bool,
}

impl Frontier {
    /// The points, the best by the first objective first.
    pub fn points(&self) -> &[FrontierPoint] {
        &self.points
    }

    /// Whether it is proved that there are no others, apart from ties.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// Among the selections that are as good as a solution's, takes the best by `other`.
pub fn break_tie(
    problem: &Problem,
    solution: Solution,
    other: (Sense, &Objective),
    settings: &Settings,
) -> Result<Solution, Error> {
    let Some(choice) = solution.choice() else { return Ok(solution) };
    let pair = Pair::new(problem, other)?;
    let start = Some(choice.selected()).filter(|start| pair.problems[1].evaluate(start).is_ok());
    let held = pair.holding(0, choice.objective())?;
    let found = settings.run(|| solve_part(&held, start, settings.budget.auxiliary(), settings))?;
    Ok(found.selected().into_iter().fold(solution, |solution, selected| solution.reselected(problem, selected)))
}

/// Up to `most_points` selections that no other beats both on the problem's objective and on `other`, from the best by the
/// first to the best by the second. All solves share one budget.
///
/// ```
/// use hyp::{Affine, Problem, Ratio, RatioSum, Sense, Settings};
///
/// let captured = Ratio::new(Affine::dense(0.0, [3.0, 1.0]), Affine::dense(1.0, [3.0, 1.0]));
/// let problem = Problem::builder(Sense::Maximize, 2).ratio(captured).build()?;
/// let cost = RatioSum::new([Ratio::linear(Affine::dense(0.0, [2.0, 5.0]))]);
///
/// let frontier = hyp::frontier(&problem, (Sense::Minimize, &cost.into()), 20, &Settings::default())?;
/// let values: Vec<_> = frontier.points().iter().map(|point| point.values).collect();
/// assert_eq!(values, [[0.8, 7.0], [0.75, 2.0], [0.0, 0.0]]);
/// assert!(frontier.is_complete());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn frontier(
    problem: &Problem,
    other: (Sense, &Objective),
    most_points: usize,
    settings: &Settings,
) -> Result<Frontier, Error> {
    let (pair, deadline) = (Pair::new(problem, other)?, Deadline::start(&settings.budget));
    settings
        .run(|| trace(Search { pair, deadline, settings, wanted: most_points.max(2), is_proved: true }, most_points))
}

fn trace(mut search: Search<'_>, most_points: usize) -> Result<Frontier, Error> {
    let Some(first) = search.end(0)? else { return Ok(Frontier { points: Vec::new(), is_complete: search.is_proved }) };
    let last = search.end(1)?.unwrap_or_else(|| first.clone());
    let (ends, pair) = ([&first, &last].map(|point| search.pair.merits(point)), search.pair.clone());
    let spans = [0, 1].map(|index| (ends[0][index] - ends[1][index]).abs().max(f64::MIN_POSITIVE));
    let mut stretches = vec![Stretch { from: ends[0], to: 1, ceiling: ends[1][1], halvings: 0 }];
    let mut points = vec![first, last];
    loop {
        stretches.retain(|stretch| stretch.start() < stretch.ceiling);
        let width = |stretch: &Stretch| {
            let to = pair.merits(&points[stretch.to]);
            let open = (stretch.ceiling - stretch.from[1]) / (to[1] - stretch.from[1]);
            open * ((stretch.from[0] - to[0]) / spans[0]).hypot((to[1] - stretch.from[1]) / spans[1])
        };
        let widest =
            (0..stretches.len()).max_by(|&one, &other| width(&stretches[one]).total_cmp(&width(&stretches[other])));
        let Some(widest) = widest.filter(|_| points.len() < most_points && !search.deadline.has_passed()) else {
            break;
        };
        let stretch = stretches.swap_remove(widest);
        let middle = stretch.from[1].midpoint(stretch.ceiling).max(stretch.start());
        let level = if stretch.halvings < HALVINGS { middle } else { stretch.start() };
        match search.at_level(level, &points[stretch.to])?.filter(|point| pair.merits(point)[1] > stretch.from[1]) {
            Some(point) => {
                stretches.push(Stretch { from: pair.merits(&point), halvings: 0, ..stretch });
                stretches.push(Stretch { to: points.len(), ceiling: level, halvings: 0, ..stretch });
                points.push(point);
            }
            None => stretches.push(Stretch { ceiling: level, halvings: stretch.halvings + 1, ..stretch }),
        }
    }
    Ok(Frontier { points: pair.unbeaten(points), is_complete: stretches.is_empty() && search.is_proved })
}

/// The levels between two points that may still hold others. Values are merits: more is better.
#[derive(Clone, Copy)]
struct Stretch {
    from: [f64; 2],
    to: usize,
    /// Each level from here on leads to the point `to`.
    ceiling: f64,
    halvings: u32,
}

impl Stretch {
    fn start(&self) -> f64 {
        self.from[1] + RESOLUTION * self.from[1].abs().max(self.ceiling.abs())
    }
}

/// One problem for each objective, with the same feasible selections.
#[derive(Clone)]
struct Pair {
    problems: [Problem; 2],
}

impl Pair {
    fn new(problem: &Problem, (sense, objective): (Sense, &Objective)) -> Result<Self, ProblemError> {
        // A constraint with no limits puts the other objective's denominators under the rule.
        let rules = |objective: &Objective| {
            let is_safe =
                |below: &hyp_core::Affine| below.constant() > 0.0 && below.terms().all(|(_, value)| value > 0.0);
            let unsafe_sums =
                objective.sums().iter().filter(|sum| !sum.ratios().iter().all(|own| is_safe(own.denominator())));
            unsafe_sums.cloned().map(RatioConstraint::from).collect::<Vec<_>>()
        };
        let first = problem.to_builder().ratio_constraints(rules(objective)).build()?;
        let second = problem.to_builder().sense(sense).objective(objective.clone());
        Ok(Self { problems: [first, second.ratio_constraints(rules(problem.objective())).build()?] })
    }

    /// The problem of the other objective, with this one held at `value` or better.
    fn holding(&self, index: usize, value: f64) -> Result<Problem, ProblemError> {
        let held = &self.problems[index];
        let limit = if held.sense() == Sense::Maximize { RatioConstraint::at_least } else { RatioConstraint::at_most };
        // The selection that has this value must meet the limit, however the value was rounded.
        let value = value - held.sense().sign() * 0.5 * TIE * value.abs();
        let limits = held.objective().sums().iter().map(|sum| limit(sum.clone().into(), value));
        self.problems[1 - index].to_builder().ratio_constraints(limits).build()
    }

    fn point(&self, solution: &Solution) -> Option<FrontierPoint> {
        let selected = solution.selected()?.to_vec();
        let [first, second] = self.problems.each_ref().map(|problem| problem.evaluate(&selected).ok());
        let values = [first?.objective(), second?.objective()];
        Some(FrontierPoint { selected, values, is_proved: solution.stop() == Stop::Proved })
    }

    fn merits(&self, point: &FrontierPoint) -> [f64; 2] {
        [0, 1].map(|index| self.problems[index].sense().sign() * point.values[index])
    }

    fn beats(&self, point: &FrontierPoint, other: &FrontierPoint, index: usize) -> bool {
        self.merits(point)[index] - self.merits(other)[index] > TIE * other.values[index].abs()
    }

    /// In order. A solve that was cut short may have left a point that a later one beats.
    fn unbeaten(&self, mut points: Vec<FrontierPoint>) -> Vec<FrontierPoint> {
        let descending = |one: [f64; 2], other: [f64; 2]| other[0].total_cmp(&one[0]).then(other[1].total_cmp(&one[1]));
        points.sort_by(|one, other| descending(self.merits(one), self.merits(other)));
        points.dedup_by(|later, kept| !self.beats(later, kept, 1));
        points
    }
}

struct Search<'a> {
    pair: Pair,
    deadline: Deadline,
    settings: &'a Settings,
    /// The points still to find, among which the time is shared.
    wanted: usize,
    /// Whether every solve so far ended in a proof.
    is_proved: bool,
}

impl Search<'_> {
    fn run(&mut self, problem: &Problem, start: Option<&FrontierPoint>) -> Result<Option<FrontierPoint>, Error> {
        let start = start.map(|point| &point.selected[..]).filter(|start| problem.evaluate(start).is_ok());
        let solution = solve_part(problem, start, self.deadline.share(self.wanted + 1), self.settings)?;
        self.is_proved &= solution.stop() == Stop::Proved;
        Ok(self.pair.point(&solution))
    }

    /// The best by one objective.
    fn end(&mut self, index: usize) -> Result<Option<FrontierPoint>, Error> {
        let best = self.run(&self.pair.problems[index].clone(), None)?;
        best.map(|best| self.polish(best, index)).transpose()
    }

    /// The best at a level of the second objective's merit, if it beats `known` by the first.
    fn at_level(&mut self, level: f64, known: &FrontierPoint) -> Result<Option<FrontierPoint>, Error> {
        let problem = self.pair.holding(1, self.pair.problems[1].sense().sign() * level)?;
        let best = self.run(&problem, Some(known))?.filter(|best| self.pair.beats(best, known, 0));
        best.map(|best| self.polish(best, 0)).transpose()
    }

    /// The best by the other objective among those that tie on this one.
    fn polish(&mut self, point: FrontierPoint, index: usize) -> Result<FrontierPoint, Error> {
        let found = self.run(&self.pair.holding(index, point.values[index])?, Some(&point))?;
        self.wanted = self.wanted.saturating_sub(1);
        let is_proved = point.is_proved && found.as_ref().is_some_and(|found| found.is_proved);
        let best = found.filter(|found| !self.pair.beats(&point, found, index)).unwrap_or(point);
        Ok(FrontierPoint { is_proved, ..best })
    }
}
