//! The small rules that the rows state.

use std::collections::HashSet;
use std::ops::Range;

use hyp_core::{Constraint, Literal, Problem};

use crate::{ROWS_PER_CHECK, Row};

/// A row with up to this many variables is a tie, whatever its coefficients.
const SMALL_ROW: usize = 6;

/// `Σ weight · literal ≤ capacity`, with positive weights. A float sum in any order decides it.
#[derive(Clone, Debug)]
pub(super) struct Tie {
    /// Among the constraints.
    pub row: usize,
    terms: Range<u32>,
    pub capacity: f64,
    /// Whether it only forbids that all its literals are true.
    pub is_clause: bool,
    /// It is false once a follower's definition has taken the tie's place.
    pub is_live: bool,
}

#[derive(Default)]
pub(super) struct Ties {
    pub list: Vec<Tie>,
    literals: Vec<Literal>,
    weights: Vec<f64>,
    /// The constraints that are not made of ties.
    pub others: Vec<usize>,
    /// The rows that allow at most one of three or more variables, each with its index.
    pub groups: Vec<(usize, Row)>,
    /// Constraints that definitions have made needless, and new ones that say what is left of them.
    pub replaced: Vec<usize>,
    pub replacements: Vec<Constraint>,
    /// Each variable's ties.
    starts: Vec<usize>,
    occurrences: Vec<u32>,
}

/// One limit of a row, in the form of a tie but of any length.
struct Knapsack {
    terms: Vec<(Literal, f64)>,
    capacity: f64,
}

/// How a knapsack is stated by ties.
#[derive(Clone, Copy)]
enum Shape {
    Small,
    Clause,
    /// The term at this index excludes each of the others, which fit together.
    Switch(usize),
}

impl Knapsack {
    /// The limits that some selection breaks.
    fn of(row: &Row) -> Vec<Self> {
        let (low, high) = row.span();
        let sides = [(1.0, row.upper - low), (-1.0, high - row.lower)].into_iter();
        let knapsack = |(sign, capacity): (f64, f64)| {
            let term = |&(variable, value): &(usize, f64)| (Literal::new(variable, sign * value > 0.0), value.abs());
            Self { terms: row.coefficients.iter().map(term).collect(), capacity }
        };
        sides.filter(|&(_, capacity)| capacity < high - low).map(knapsack).collect()
    }

    fn shape(&self, row: usize, gates: Option<&Gates>) -> Option<Shape> {
        let weights = || self.terms.iter().map(|term| term.1);
        let total: f64 = weights().sum();
        if total - weights().fold(f64::INFINITY, f64::min) <= self.capacity {
            return Some(Shape::Clause);
        }
        let switch = self.switch(gates).filter(|&switch| {
            let others = self.terms.iter().enumerate().filter(|&(index, _)| index != switch).map(|(_, term)| *term);
            total - self.terms[switch].1 <= self.capacity
                || gates.is_some_and(|own| own.fit(others, self.capacity, row))
        });
        switch.map(Shape::Switch).or((self.terms.len() <= SMALL_ROW).then_some(Shape::Small))
    }

    /// The term that fits alone, and with no other.
    fn switch(&self, gates: Option<&Gates>) -> Option<usize> {
        let is_ungated = |literal| gates.is_some_and(|gates| gates.of(literal).is_none());
        let key = |&(literal, weight): &(Literal, f64)| (weight.to_bits(), is_ungated(literal));
        let (switch, &(_, weight)) = self.terms.iter().enumerate().max_by_key(|(_, term)| key(term))?;
        let excludes = |(index, term): (usize, &(Literal, f64))| index == switch || weight + term.1 > self.capacity;
        (weight <= self.capacity && self.terms.iter().enumerate().all(excludes)).then_some(switch)
    }
}

/// Variables that a count limits, or that need one which it limits. A big M is often only as large as that count makes necessary.
struct Gates {
    /// For each variable, the counted one that it needs.
    needed: Vec<Option<usize>>,
    /// For each variable, the row that counts it and that row's limit.
    counts: Vec<Option<(usize, f64)>>,
}

impl Gates {
    fn of(&self, literal: Literal) -> Option<usize> {
        self.needed[literal.variable()].filter(|_| literal.value())
    }

    /// Whether one count allows no more of the terms than fit: of themselves, or of distinct variables that they need. The
    /// count is not the row that they are from.
    fn fit(&self, terms: impl Iterator<Item = (Literal, f64)> + Clone, capacity: f64, own_row: usize) -> bool {
        [false, true].into_iter().any(|is_direct| {
            let (mut seen, mut common) = (HashSet::new(), None);
            terms.clone().all(|(literal, weight)| {
                let counted = if is_direct { literal.value().then_some(literal.variable()) } else { self.of(literal) };
                let count = counted.filter(|&gate| seen.insert(gate)).and_then(|gate| self.counts[gate]);
                count.is_some_and(|(row, most)| {
                    row != own_row && *common.get_or_insert(row) == row && most * weight <= capacity
                })
            })
        })
    }
}

impl Ties {
    /// `None` if there is no tie, or if told not to go on.
    pub fn of(problem: &Problem, goes_on: &dyn Fn() -> bool) -> Option<Self> {
        let (variables, mut ties, mut counts, mut waiting) =
            (problem.variables(), Self::default(), Vec::new(), Vec::new());
        for (index, constraint) in problem.constraints().iter().enumerate() {
            (index % ROWS_PER_CHECK != 0 || goes_on()).then_some(())?;
            let row = Row::from_constraint(constraint);
            if row.variables().last().is_none_or(|last| last >= variables) {
                ties.others.push(index);
                continue;
            }
            let knapsacks = Knapsack::of(&row);
            // Whether a switch is all that a row says may depend on rows that are yet to come.
            let is_open = |own: &Knapsack| {
                matches!(own.shape(index, None), None | Some(Shape::Small)) && own.switch(None).is_some()
            };
            if knapsacks.iter().any(is_open) {
                waiting.push((index, knapsacks));
            } else {
                ties.add(index, &knapsacks, None);
            }
            counts.extend(row.is_count().then_some((index, row)));
        }
        let gates = (!waiting.is_empty()).then(|| ties.gates(variables, &counts));
        counts.retain(|(_, row)| row.upper == 1.0 && row.lower <= 1.0 && row.coefficients.len() > 2);
        ties.groups = counts;
        for (index, knapsacks) in waiting {
            ties.add(index, &knapsacks, gates.as_ref());
        }
        (!ties.list.is_empty() && u32::try_from(ties.literals.len()).is_ok()).then(|| ties.indexed(variables))
    }

    fn add(&mut self, row: usize, knapsacks: &[Knapsack], gates: Option<&Gates>) {
        let Some(shapes) = knapsacks.iter().map(|own| own.shape(row, gates)).collect::<Option<Vec<_>>>() else {
            return self.others.push(row);
        };
        for (Knapsack { terms, capacity }, shape) in knapsacks.iter().zip(shapes) {
            match shape {
                Shape::Small => self.push(row, terms.iter().copied(), Some(*capacity)),
                Shape::Clause => self.push(row, terms.iter().map(|term| (term.0, 1.0)), None),
                Shape::Switch(switch) => {
                    for other in (0..terms.len()).filter(|&other| other != switch) {
                        self.push(row, [switch, other].map(|index| (terms[index].0, 1.0)), None);
                    }
                }
            }
        }
    }

    /// With no capacity, it is a clause.
    fn push(&mut self, row: usize, terms: impl IntoIterator<Item = (Literal, f64)>, capacity: Option<f64>) {
        let start = self.literals.len();
        for (literal, weight) in terms {
            self.literals.push(literal);
            self.weights.push(weight);
        }
        let (terms, is_clause) = (start as u32..self.literals.len() as u32, capacity.is_none());
        let capacity = capacity.unwrap_or(terms.len() as f64 - 1.0);
        self.list.push(Tie { row, terms, capacity, is_clause, is_live: true });
    }

    fn gates(&self, variables: usize, rows: &[(usize, Row)]) -> Gates {
        let (mut needed, mut counts) = (vec![None; variables], vec![None; variables]);
        // The longest row that counts a variable has the last word.
        let mut rows = Vec::from_iter(rows);
        rows.sort_by_key(|(_, row)| (row.coefficients.len(), row.lower > 0.0));
        for (index, row) in rows.iter().filter(|(_, row)| row.upper < row.coefficients.len() as f64) {
            row.variables().for_each(|variable| counts[variable] = Some((*index, row.upper)));
        }
        for tie in self.list.iter().filter(|tie| tie.is_clause) {
            if let [one, other] = *self.literals(tie)
                && one.value() != other.value()
            {
                let (follower, gate) = if one.value() { (one, other) } else { (other, one) };
                let own = &mut needed[follower.variable()];
                *own = own.or(counts[gate.variable()].map(|_| gate.variable()));
            }
        }
        Gates { needed, counts }
    }

    fn indexed(mut self, variables: usize) -> Self {
        let mut starts = vec![0; variables + 1];
        self.literals.iter().for_each(|literal| starts[literal.variable() + 1] += 1);
        (0..variables).for_each(|variable| starts[variable + 1] += starts[variable]);
        let (mut next, mut occurrences) = (starts.clone(), vec![0; self.literals.len()]);
        for (index, tie) in self.list.iter().enumerate() {
            for literal in self.literals(tie) {
                occurrences[next[literal.variable()]] = index as u32;
                next[literal.variable()] += 1;
            }
        }
        (self.starts, self.occurrences) = (starts, occurrences);
        self
    }

    pub fn variables(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn literals(&self, tie: &Tie) -> &[Literal] {
        &self.literals[tie.terms.start as usize..tie.terms.end as usize]
    }

    pub fn terms(&self, tie: &Tie) -> impl Iterator<Item = (Literal, f64)> + Clone {
        self.literals(tie).iter().copied().zip(self.weights[tie.terms.start as usize..].iter().copied())
    }

    /// The indices of a variable's live ties.
    pub fn live(&self, variable: usize) -> impl Iterator<Item = usize> + Clone {
        let all = self.occurrences[self.starts[variable]..self.starts[variable + 1]].iter();
        all.map(|&index| index as usize).filter(|&index| self.list[index].is_live)
    }

    /// The tie as a constraint. Its limit keeps the room that the row's had.
    pub fn constraint(&self, tie: &Tie) -> Constraint {
        let signed =
            |(literal, weight): (Literal, f64)| (literal.variable(), if literal.value() { weight } else { -weight });
        let offset: f64 = self.terms(tie).filter(|term| !term.0.value()).map(|term| term.1).sum();
        Constraint::sparse(self.terms(tie).map(signed)).at_most(tie.capacity - offset)
    }
}
