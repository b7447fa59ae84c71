//! What a planning report says about a goal, its scenarios and its trade-offs.

use hyp_core::{Problem, Sense};
use hyp_models::fit::Fit;
use hyp_models::{Alternative, Frontier, FrontierPoint, Limit, Measure, Measures, Stability};

use crate::chart::{Axis, Lines, Series};
use crate::findings::{Findings, Listing, MOST_NAMES, amounts_up_to, difference, limit_name, listed, share};
use crate::page::Page;
use crate::{fit, number};

/// What further solves and a fit add to a planning report. Start from the default.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Insights<'a> {
    /// The best for each scenario alone.
    pub best_by_scenario: &'a [Alternative],
    /// For floors that cannot be met, the shares that can.
    pub reachable: &'a [Alternative],
    /// The frontier between the goal's two measures.
    pub frontier: Option<&'a Frontier>,
    /// The fit that the preferences come from.
    pub fit: Option<&'a Fit>,
    /// How the decision fares within that fit's uncertainty.
    pub stability: Option<&'a Stability>,
}

/// What one kind of model calls its measures.
#[derive(Clone, Copy)]
pub(crate) struct Words {
    pub noun: &'static str,
    pub own: &'static str,
    pub share: &'static str,
    pub count: &'static str,
}

impl Words {
    pub fn label(&self, measure: &Measure) -> String {
        match measure {
            Measure::Share => self.share.into(),
            Measure::Profit(..) => "Profit".into(),
            Measure::Count => self.count.into(),
            Measure::Cost(name, _) => format!("Total {name}"),
            _ => self.own.into(),
        }
    }
}

/// Writes a measure's values, of which the `largest` sets the decimals.
pub(crate) fn writer(measure: &Measure, largest: f64) -> impl Fn(f64) -> String + Copy {
    move |value| match measure {
        Measure::Share => share(value),
        Measure::Count | Measure::Cost(..) => number::significant(value, 9),
        _ => amounts_up_to(largest)(value),
    }
}

/// A model's goal, with the insights into it.
pub(crate) struct GoalView<'a> {
    pub problem: &'a Problem,
    pub measures: &'a Measures,
    pub words: Words,
    pub insights: Insights<'a>,
}

impl GoalView<'_> {
    pub fn measure(&self) -> &Measure {
        self.measures.goal().measure()
    }

    pub fn label(&self) -> String {
        self.words.label(self.measure())
    }

    /// Adds to the findings of a selection, whose figures already give the yield and the share.
    pub fn add_to(&self, findings: &mut Findings, selected: &[usize]) {
        let (measure, value) = (self.measure(), self.measures.value(self.measure(), selected));
        if matches!(measure, Measure::Profit(..) | Measure::Cost(..)) {
            findings.figures.insert(0, (self.label(), writer(measure, value)(value)));
        }
        if let Measure::Profit(_, costs) = measure {
            let total = selected.iter().fold(0.0, |total, &index| total + costs[index]);
            findings.figures.insert(1, ("Fixed costs".into(), number::significant(total, 9)));
        }
        if let yields @ [_, _, ..] = self.measures.yields() {
            let worst = yields[self.measures.worst_scenario(selected)].name().unwrap_or_default();
            findings
                .remarks
                .push(format!("The figures are those of the worst of {} scenarios, {worst}.", yields.len()));
            findings.listings.insert(1, self.scenarios(selected));
        }
        if let Some((frontier, other)) = self.frontier() {
            findings.listings.insert(0, self.points(frontier, other));
        }
        self.insights.add_fit(findings);
    }

    fn scenarios(&self, selected: &[usize]) -> Listing {
        let measure = if self.measure().is_expense() || *self.measure() == Measure::Share {
            &Measure::Yield
        } else {
            self.measure()
        };
        let [values, shares] = [measure, &Measure::Share].map(|own| self.measures.values(own, selected));
        let (alone, goals) = (self.insights.best_by_scenario, self.measures.values(self.measure(), selected));
        let [write, write_goal] =
            [(measure, &values), (self.measure(), &goals)].map(|(own, all)| writer(own, largest(all)));
        let row = |index: usize| {
            let name = self.measures.yields()[index].name().unwrap_or_default().to_owned();
            let mut row = vec![name, write(values[index]), share(shares[index])];
            row.extend(match alone.iter().find(|best| best.index == index) {
                Some(best) => {
                    let (most, suffix) = (best.choice.objective(), if best.is_proved { "" } else { " or more" });
                    let loss = (most - goals[index]).max(0.0);
                    let part = if most > 0.0 { format!(" ({})", share(loss / most)) } else { String::new() };
                    [write_goal(most) + suffix, write_goal(loss) + &part]
                }
                None => [String::new(), String::new()],
            });
            row
        };
        let header = ["Scenario", &self.words.label(measure), self.words.share, "Best for it alone", "Given up"];
        Listing::ragged("Scenarios", &header[..if alone.is_empty() { 3 } else { 5 }], 1, (0..values.len()).map(row))
    }

    fn frontier(&self) -> Option<(&Frontier, &Measure)> {
        self.insights.frontier.filter(|own| !own.points().is_empty()).zip(self.measures.goal().other())
    }

    fn points(&self, frontier: &Frontier, other: &Measure) -> Listing {
        let (points, measures) = (frontier.points(), [self.measure(), other]);
        let write = [0, 1]
            .map(|side| writer(measures[side], largest(&Vec::from_iter(points.iter().map(|own| own.values[side])))));
        let is_short = points.iter().all(|point| point.selected.len() <= MOST_NAMES);
        let row = |(index, point): (usize, &FrontierPoint)| {
            let names = match index.checked_sub(1).filter(|_| !is_short) {
                Some(above) => {
                    difference(self.problem, self.words.noun, &points[above].selected, &point.selected, None)
                }
                None => {
                    listed(self.problem, self.words.noun, point.selected.iter()).unwrap_or_else(|| "nothing".into())
                }
            };
            let mark = if point.is_proved { "" } else { " (not proved)" };
            [write[0](point.values[0]), write[1](point.values[1]), names + mark]
        };
        let first = if is_short { "Selection" } else { "Selection, by its change from the row above" };
        let caption = match frontier.is_complete() {
            true => "No selection beats one of these on both measures, and there are no others.",
            false if points.iter().all(|point| point.is_proved) => {
                "No selection beats one of these on both measures. Others may lie between them."
            }
            false => "A point that is not proved may be beaten on both measures. Others may lie between them.",
        };
        let header = [&self.label(), &self.words.label(other), first];
        Listing::new("The frontier", header, 0, points.iter().enumerate().map(row))
            .ending_in_text()
            .with_caption(caption)
    }

    pub fn add_frontier_chart(&self, page: &mut Page) {
        let Some((frontier, other)) = self.frontier() else { return };
        let axis = |measure: &Measure| match measure {
            Measure::Share => Axis::linear(self.words.share).written_as(number::percent),
            Measure::Count => Axis::whole(self.words.count),
            _ => Axis::linear(&self.words.label(measure)),
        };
        // What is spent goes across, as in any chart of returns.
        let (across, measures) = (usize::from(self.measure().sense() == Sense::Maximize), [self.measure(), other]);
        let points = frontier.points().iter().map(|point| (point.values[across], point.values[1 - across]));
        let chart = Lines::new(axis(measures[across]), axis(measures[1 - across]), [Series::line("Frontier", points)]);
        page.section("The trade-off", "Each dot is one selection. The line only joins them.", chart);
    }
}

impl Insights<'_> {
    /// Adds what can be had to the findings of a solve with no selection.
    pub(crate) fn add_reachable(&self, findings: &mut Findings, problem: &Problem, noun: &str, limits: &[Limit]) {
        let row = |best: &Alternative| {
            let names = listed(problem, noun, best.choice.selected().iter()).unwrap_or_else(|| "nothing".into());
            // Rounded down, so that the figure can be given as a floor.
            let reach = format!("{}%", number::fixed((1e4 * best.choice.objective()).floor() / 100.0, 2));
            [limit_name(limits, best.index), reach + if best.is_proved { "" } else { " or more" }, names]
        };
        let listing = Listing::new(
            "What can be reached",
            ["Floor", "Greatest share", "By choosing"],
            1,
            self.reachable.iter().map(row),
        );
        findings.listings.push(listing.ending_in_text().with_caption("With all the other limits kept."));
    }

    pub(crate) fn add_fit(&self, findings: &mut Findings) {
        findings.remarks.extend(self.stability.filter(|own| own.draws > 0).map(stability));
        findings.listings.extend(self.fit.map(fit::summary));
    }

    pub(crate) fn add_fit_chart(&self, page: &mut Page) {
        self.fit.into_iter().for_each(|own| fit::add_chart(page, own));
    }
}

fn stability(own: &Stability) -> String {
    let verb = if own.is_proved { "stays the best" } else { "was not beaten" };
    let mut text = format!(
        "Within the fit's uncertainty, this decision {verb} in {} of {}",
        own.unbeaten,
        number::counted(own.draws, "draw")
    );
    if own.greatest_loss > 0.0 {
        text += &format!(", and the most that it was found to lose is {}", number::percent(own.greatest_loss));
    }
    if own.infeasible > 0 {
        text += &format!(". It breaks a floor in {}", own.infeasible);
    }
    text + "."
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| most.max(value.abs()))
}
