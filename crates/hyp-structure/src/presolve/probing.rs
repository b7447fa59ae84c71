//! Finds the variables that the rows fix, and those that they make equal or opposite.
//!
//! A variable is *probed* by giving it each value and following what the rows then imply. A value that leads to a
//! contradiction is ruled out. Another variable that gets the same value both times is fixed, and one that gets both values is a
//! copy of the probed one or of its opposite. See Savelsbergh, "Preprocessing and probing techniques for mixed integer
//! programming problems" (1994).

use hyp_core::{Constraint, Problem};

use super::image::{Image, Images};
use crate::rounding::precision;

/// Probing may read so many entries for each of the rows'.
const WORK_PER_ENTRY: usize = 16;

/// Variables of which only one value implies anything can be fixed but not merged, which is seldom and gains little. Probing
/// those ends after this work without a fixing.
const PATIENCE: usize = 1 << 12;

/// How far a row's least sum is below its upper limit, and its greatest sum above the lower one. Each value of a variable uses
/// up its coefficient's magnitude from one of the two.
#[derive(Clone, Copy)]
struct Slack {
    rooms: [f64; 2],
    /// No free variable has a larger coefficient.
    largest: f64,
}

struct Contradiction;

struct Propagator<'a> {
    rows: &'a [Constraint],
    slacks: Vec<Slack>,
    /// Each variable's rows and coefficients, one variable after another.
    columns: Vec<(u32, f64)>,
    starts: Vec<usize>,
    values: Vec<Option<bool>>,
    /// What was fixed and what the rooms were, since the last decision that stays.
    fixed: Vec<usize>,
    changes: Vec<(u32, Slack)>,
    work: usize,
}

/// `None` if nothing is fixed or merged, or if the rows contradict each other, which the solvers find for themselves.
pub(super) fn images(problem: &Problem, fixings: &[(usize, bool)]) -> Option<Images> {
    let slacks: Vec<Slack> = problem.constraints().iter().map(Slack::of).collect();
    let is_tight = |slack: &Slack| slack.rooms.iter().any(|&room| room < 2.0 * slack.largest);
    if fixings.is_empty() && !slacks.iter().any(is_tight) {
        return None;
    }
    let mut propagator = Propagator::new(problem, slacks);
    for row in 0..problem.constraints().len() {
        (0..2).try_for_each(|side| propagator.enforce(row, side)).ok()?;
    }
    propagator.follow(0).ok()?;
    fixings.iter().try_for_each(|&(variable, value)| propagator.decide(variable, value)).ok()?;
    propagator.commit();

    // For each merged variable, the one that it copies and whether it is the opposite.
    let mut originals = vec![None; problem.variables()];
    let sides: Vec<usize> = (0..problem.variables()).map(|variable| propagator.implying_values(variable)).collect();
    let budget = propagator.work + WORK_PER_ENTRY * propagator.columns.len();
    for (count, patience) in [(2, budget), (1, PATIENCE)] {
        let mut deadline = propagator.work + patience;
        for variable in (0..problem.variables()).filter(|&variable| sides[variable] == count) {
            if propagator.work <= budget.min(deadline)
                && propagator.values[variable].is_none()
                && originals[variable].is_none()
            {
                propagator.probe(variable, &mut originals).ok()?;
                deadline = if propagator.values[variable].is_some() { propagator.work + patience } else { deadline };
            }
        }
    }
    Some(numbered(propagator.values, &originals)).filter(|images| images.variables < problem.variables())
}

fn numbered(mut values: Vec<Option<bool>>, originals: &[Option<(usize, bool)>]) -> Images {
    let root = |variable: usize| {
        let step = |&(own, negates): &(usize, bool)| originals[own].map(|(next, more)| (next, negates != more));
        std::iter::successors(Some((variable, false)), step).last().unwrap_or((variable, false))
    };
    let roots: Vec<(usize, bool)> = (0..values.len()).map(root).collect();
    for (variable, &(root, negates)) in roots.iter().enumerate() {
        values[root] = values[root].or(values[variable].map(|value| value != negates));
    }
    let (mut numbers, mut variables) = (vec![None; values.len()], 0);
    let mut number = |root: usize| *numbers[root].get_or_insert_with(|| (variables, variables += 1).0);
    let image = |(root, negates): (usize, bool)| {
        values[root].map_or_else(|| Image::Same(number(root)), Image::Fixed).negated_if(negates)
    };
    Images { list: roots.into_iter().map(image).collect(), variables }
}

impl Slack {
    fn of(row: &Constraint) -> Self {
        let (mut down, mut up, mut largest, mut count) = (0.0, 0.0, 0.0f64, 0);
        for (_, value) in row.coefficients().terms() {
            (down, up, largest, count) =
                (down + value.min(0.0), up + value.max(0.0), largest.max(value.abs()), count + 1);
        }
        // A room is made by one sum over the coefficients, and used up by another.
        let margin = |limit: f64| row.slack(limit) + precision(2 * count) * (up - down + limit.abs());
        let above = row.max().map_or(f64::INFINITY, |max| max - down + margin(max));
        let below = row.min().map_or(f64::INFINITY, |min| up - min + margin(min));
        Self { rooms: [above, below], largest }
    }
}

/// The room that this value of a variable uses up.
fn side_of(coefficient: f64, value: bool) -> usize {
    usize::from((coefficient > 0.0) != value)
}

impl<'a> Propagator<'a> {
    fn new(problem: &'a Problem, slacks: Vec<Slack>) -> Self {
        let (rows, mut starts) = (problem.constraints(), vec![0; problem.variables() + 2]);
        rows.iter().flat_map(|row| row.coefficients().terms()).for_each(|(variable, _)| starts[variable + 2] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        // Filling a column moves its start to its end, which is where the next one's belongs.
        let mut columns = vec![(0, 0.0); starts[problem.variables() + 1]];
        for (index, row) in rows.iter().enumerate() {
            for (variable, value) in row.coefficients().terms() {
                columns[starts[variable + 1]] = (index as u32, value);
                starts[variable + 1] += 1;
            }
        }
        let (values, fixed, changes) = (vec![None; problem.variables()], Vec::new(), Vec::new());
        Self { rows, slacks, columns, starts, values, fixed, changes, work: 0 }
    }

    /// How many of the variable's two values may imply something in one step.
    fn implying_values(&self, variable: usize) -> usize {
        let column = &self.columns[self.starts[variable]..self.starts[variable + 1]];
        let implies = |&value: &bool| {
            column.iter().any(|&(row, coefficient)| {
                let Slack { rooms, largest } = self.slacks[row as usize];
                rooms[side_of(coefficient, value)] - coefficient.abs() < largest
            })
        };
        [false, true].into_iter().filter(implies).count()
    }

    fn probe(&mut self, variable: usize, originals: &mut [Option<(usize, bool)>]) -> Result<(), Contradiction> {
        let without = self.consequences(variable, false);
        let mut certain = Vec::new();
        match (without, self.decide(variable, true)) {
            (Ok(without), Ok(())) => {
                for (other, value) in without.into_iter().filter(|&(other, _)| other != variable) {
                    if self.values[other] == Some(value) {
                        certain.push((other, value));
                    } else if self.values[other].is_some() {
                        originals[other].get_or_insert((variable, value));
                    }
                }
            }
            (without, _) => certain.push((variable, without.is_err())),
        }
        self.undo();
        certain.into_iter().try_for_each(|(other, value)| self.decide(other, value))?;
        self.commit();
        Ok(())
    }

    fn consequences(&mut self, variable: usize, value: bool) -> Result<Vec<(usize, bool)>, Contradiction> {
        let outcome = self.decide(variable, value);
        let fixings = self.fixed.iter().map(|&other| (other, self.values[other] == Some(true))).collect();
        self.undo();
        outcome.map(|()| fixings)
    }

    fn decide(&mut self, variable: usize, value: bool) -> Result<(), Contradiction> {
        if let Some(known) = self.values[variable] {
            return if known == value { Ok(()) } else { Err(Contradiction) };
        }
        self.values[variable] = Some(value);
        self.fixed.push(variable);
        self.follow(self.fixed.len() - 1)
    }

    /// Takes the fixings from `next` on out of the rooms, and so makes more of them.
    fn follow(&mut self, mut next: usize) -> Result<(), Contradiction> {
        while let Some(&variable) = self.fixed.get(next) {
            for entry in self.starts[variable]..self.starts[variable + 1] {
                let (row, coefficient) = self.columns[entry];
                let side = side_of(coefficient, self.values[variable] == Some(true));
                let slack = &mut self.slacks[row as usize];
                self.changes.push((row, *slack));
                slack.rooms[side] -= coefficient.abs();
                self.enforce(row as usize, side)?;
            }
            next += 1;
        }
        Ok(())
    }

    /// Fixes each variable of the row for whose other value there is no room.
    fn enforce(&mut self, row: usize, side: usize) -> Result<(), Contradiction> {
        let room = self.slacks[row].rooms[side];
        self.work += 1;
        if room >= self.slacks[row].largest {
            return Ok(());
        }
        let mut largest_free = 0.0f64;
        for (variable, coefficient) in self.rows[row].coefficients().terms() {
            self.work += 1;
            match self.values[variable] {
                Some(_) => {}
                None if coefficient.abs() <= room => largest_free = largest_free.max(coefficient.abs()),
                None => {
                    self.values[variable] = Some(side_of(coefficient, true) != side);
                    self.fixed.push(variable);
                }
            }
        }
        // So a long row is not read again for each of the variables that it has just fixed.
        self.changes.push((row as u32, self.slacks[row]));
        self.slacks[row].largest = largest_free;
        if room < 0.0 { Err(Contradiction) } else { Ok(()) }
    }

    fn undo(&mut self) {
        self.fixed.drain(..).for_each(|variable| self.values[variable] = None);
        self.changes.drain(..).rev().for_each(|(row, slack)| self.slacks[row as usize] = slack);
    }

    fn commit(&mut self) {
        self.fixed.clear();
        self.changes.clear();
    }
}
