//! The page for any problem.

use hyp_core::{Affine, Problem, Ratio, Sense, Solution};

use crate::chart::Bars;
use crate::number::{self, counted};
use crate::page::Page;
use crate::search::Search;
use crate::table::Table;

/// The ratios that get a bar of their own.
const MOST_BARS: usize = 15;

/// The constraints that get a row.
const MOST_ROWS: usize = 100;

/// The report of `hyp solve`: the selection, each ratio's part in its value, the constraints, and the search.
pub fn solve_page(problem: &Problem, search: &Search) -> String {
    let solution = search.solution;
    let headline = match solution.selected() {
        Some([]) => "Select nothing".to_owned(),
        Some(selected) => {
            format!("Select {} of {}", number::count(selected.len()), counted(problem.variables(), "variable"))
        }
        None => search.failure().to_owned(),
    };
    let mut page = Page::new(subject(problem), headline);
    match (solution.selected_names(), solution.selected()) {
        (Some(names), _) => page.chosen(names),
        (None, Some(indices @ [_, ..])) => {
            page.chosen(indices);
            page.paragraph("Variables are numbered from 0.");
        }
        _ => {}
    }
    search.add_verdict(&mut page);
    let figures = [
        ("Objective", solution.objective().map(|value| number::significant(value, 9))),
        ("Bound", solution.bound().map(|value| number::significant(value, 9))),
        (
            "Gap",
            solution.gap().map(|gap| if 0.0 < gap && gap < 1e-6 { "< 0.0001%".into() } else { number::percent(gap) }),
        ),
        ("Time", Some(number::duration(solution.seconds()))),
    ];
    for (label, value) in figures {
        page.figure(label, value.as_deref().unwrap_or("none"));
    }
    if let Some(selected) = solution.selected() {
        let columns = problem.columns_of(selected).unwrap_or_default();
        add_ratios(&mut page, problem, &columns);
        add_scenarios(&mut page, problem, solution);
        add_constraints(&mut page, problem, selected, &columns);
    }
    search.add_sections(&mut page, "Objective", "Variables selected");
    page.to_html()
}

fn subject(problem: &Problem) -> String {
    let verb = if problem.sense() == Sense::Maximize { "maximise" } else { "minimise" };
    let goal = match problem.ratios() {
        Ok(ratios) => counted(ratios.len(), "ratio"),
        Err(_) => format!("the worst of {}", counted(problem.scenarios().len(), "scenario")),
    };
    format!("{} · {verb} {goal}", problem.name().unwrap_or("Problem"))
}

fn add_scenarios(page: &mut Page, problem: &Problem, solution: &Solution) {
    let (mut scenarios, sign): (Vec<_>, _) =
        (solution.scenarios().iter().enumerate().collect(), problem.sense().sign());
    if scenarios.is_empty() {
        return;
    }
    scenarios.sort_by(|a, b| (sign * a.1.value).total_cmp(&(sign * b.1.value)));
    let mut bars = Bars::default();
    for &(index, scenario) in scenarios.iter().take(MOST_BARS) {
        let name = scenario.name.clone().unwrap_or_else(|| problem.scenario_label(index));
        bars.bar(name, scenario.value, number::significant(scenario.value, 6));
    }
    let rest = scenarios.len().saturating_sub(MOST_BARS);
    let rest = if rest > 0 { format!(" Not shown: {}.", counted(rest, "scenario")) } else { String::new() };
    page.section("Scenarios", &format!("Each scenario at this selection, the worst first.{rest}"), bars);
}

fn add_ratios(page: &mut Page, problem: &Problem, columns: &[usize]) {
    let Ok(ratios @ [_, _, ..]) = problem.ratios() else { return };
    let term = |ratio: &Ratio| {
        ratio.weight() * (value_at(ratio.numerator(), columns) / value_at(ratio.denominator(), columns))
    };
    let mut terms: Vec<_> = ratios.iter().map(term).enumerate().collect();
    terms.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let (shown, rest) = terms.split_at(terms.len().min(MOST_BARS));
    let mut bars = Bars::default();
    for &(index, value) in shown {
        let name = ratios[index].name().map_or_else(|| problem.ratio_label(index), str::to_owned);
        bars.bar(name, value, number::significant(value, 4));
    }
    let mut caption = "Each ratio at this selection, times its weight, largest first.".to_owned();
    if !rest.is_empty() {
        let sum = number::significant(rest.iter().map(|term| term.1).sum(), 6);
        caption += &format!(" Not shown: {}, with a sum of {sum}.", counted(rest.len(), "ratio"));
    }
    page.section("Where the value comes from", &caption, bars);
}

fn add_constraints(page: &mut Page, problem: &Problem, selected: &[usize], columns: &[usize]) {
    let cardinality = problem.cardinality();
    let limited = cardinality != (0..=problem.variables());
    let total = problem.constraints().len() + problem.ratio_constraints().len();
    if !limited && total == 0 {
        return;
    }
    let mut table = Table::new(["Constraint", "At least", "Value", "At most"], 1);
    if limited {
        let (fewest, most) = cardinality.into_inner();
        let counts =
            [(fewest > 0).then_some(fewest), Some(selected.len()), (most < problem.variables()).then_some(most)];
        let counts = counts.map(|count| count.map(number::count).unwrap_or_default());
        table.row(["variables selected".to_owned()].into_iter().chain(counts));
    }
    let linear = problem.constraints().iter().enumerate().map(|(index, own)| {
        let name = own.name().map_or_else(|| problem.constraint_label(index), str::to_owned);
        (name, [own.min(), Some(value_at(own.coefficients(), columns)), own.max()])
    });
    let sums = problem.ratio_constraint_values(selected).unwrap_or_default();
    let curved = problem.ratio_constraints().iter().zip(sums).enumerate().map(|(index, (own, sum))| {
        (
            own.name().map_or_else(|| problem.ratio_constraint_label(index), str::to_owned),
            [own.min(), Some(sum), own.max()],
        )
    });
    for (name, values) in curved.chain(linear).take(MOST_ROWS) {
        let cells = values.map(|value| value.map(|value| number::significant(value, 6)).unwrap_or_default());
        table.row([name].into_iter().chain(cells));
    }
    let caption = match total {
        total if total > MOST_ROWS => format!("The first {MOST_ROWS} of {}.", number::count(total)),
        _ => String::new(),
    };
    page.section("Constraints", &caption, table);
}

/// Summed exactly, since a denominator may be what little is left when large terms cancel.
fn value_at(affine: &Affine, columns: &[usize]) -> f64 {
    let chosen: Vec<_> =
        affine.terms().map(|(column, _)| column).filter(|own| columns.binary_search(own).is_ok()).collect();
    affine.exact_value(&chosen).map_or(f64::NAN, |value| value.to_f64())
}
