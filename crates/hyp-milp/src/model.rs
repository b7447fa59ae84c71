//! A mixed-integer linear program, independent of any solver.

use hyp_core::Problem;

use crate::linear::Linear;
use crate::ranges::Interval;
use crate::{Error, Formulation, Settings, formulation};

/// Coefficients that cancel to within this share of their parts are rounding errors.
const CANCELLED: f64 = 1e-12;

/// A term below this share of its row's largest is lost in a solver's tolerances.
const NEGLIGIBLE: f64 = 1e-8;

/// Solvers begin to go wrong where `1/D` spans more than the first, or a term is below the second share of its row's largest.
const WIDEST_SPREAD: f64 = 1e4;
const SMALLEST_SHARE: f64 = 1e-5;

/// A linearisation of a problem: it has the same optimum, and its first columns are the problem's variables.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) problem: Problem,
    pub(crate) formulation: Formulation,
    pub(crate) offset: f64,
    pub(crate) columns: Vec<Column>,
    rows: Vec<Row>,
    entries: Vec<(usize, f64)>,
    /// The objective if each ratio took its own best value, signed so that more is better.
    pub(crate) best_conceivable: f64,
    /// The largest factor by which any `1/D` can lie below its upper bound.
    pub(crate) spread: f64,
    /// A ratio whose denominator is taken as zero wherever it is zero in decimal, though in binary it may not be.
    pub(crate) read_as_decimal: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub role: Role,
    pub range: Interval,
    pub cost: f64,
}

/// What a column stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// `x_i`.
    Choice,
    /// `y_j`: the ratio's value or its denominator's reciprocal.
    Factor { ratio: usize },
    /// `y_j` times `x_i`, or times a block that starts with `x_i`.
    Product { ratio: usize, variable: usize },
    /// 1 where the denominator is positive, and 0 where it is negative.
    Sign { ratio: usize },
    /// The whole number that one row of digits of a constraint hands on to the next.
    Carry,
    /// The value of the worst scenario.
    Worst,
    /// Fixed at 1. It carries the objective's constant in an export.
    One,
}

/// The part of the problem that a row comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    Selection,
    Constraint(usize),
    RatioConstraint(usize),
    Scenario(usize),
    /// By its index among all ratios.
    Ratio(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub source: Source,
    pub relation: Relation,
    pub limit: f64,
    start: usize,
    end: usize,
}

impl Column {
    pub fn is_binary(&self) -> bool {
        matches!(self.role, Role::Choice | Role::Sign { .. })
    }

    pub fn is_integer(&self) -> bool {
        self.is_binary() || self.role == Role::Carry
    }
}

impl Model {
    /// Builds the formulation that `settings` names. Each product of variables gets a column after them.
    pub fn new(problem: &Problem, settings: &Settings) -> Result<Self, Error> {
        settings.validate()?;
        Ok(formulation::build(&problem.linearised().map_err(Error::Products)?, settings, &|| true)?
            .expect("only a stop abandons a model"))
    }

    /// The number of columns, the problem's own variables included.
    pub fn variables(&self) -> usize {
        self.columns.len()
    }

    /// The number of columns that stand for a product of `y_j` with binary variables.
    pub fn product_variables(&self) -> usize {
        self.columns.iter().filter(|column| matches!(column.role, Role::Product { .. })).count()
    }

    /// The number of equations and inequalities, not counting the columns' bounds.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The number of entries in the matrix.
    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }

    /// Says why the model may leave out selections that the problem allows, in the one case where it can.
    pub(crate) fn caveat(&self) -> Option<String> {
        let ratio = self.problem.ratio_label(self.read_as_decimal?);
        Some(format!(
            "the denominator of {ratio} may be zero in decimal but not in binary, like 0.1 + 0.2 - 0.3, and the model \
             leaves out such selections; multiply the ratio's numerator and denominator by a power of ten to make them integers"
        ))
    }

    /// A model with the problem's variables and nothing else.
    pub(crate) fn empty(problem: &Problem, formulation: Formulation) -> Self {
        Self {
            problem: problem.clone(),
            formulation,
            offset: 0.0,
            columns: vec![Column { role: Role::Choice, range: Interval::UNIT, cost: 0.0 }; problem.variables()],
            rows: Vec::new(),
            entries: Vec::new(),
            best_conceivable: 0.0,
            spread: 1.0,
            read_as_decimal: None,
        }
    }

    pub(crate) fn add_column(&mut self, role: Role, range: Interval) -> usize {
        self.columns.push(Column { role, range, cost: 0.0 });
        self.columns.len() - 1
    }

    pub(crate) fn add_to_objective(&mut self, expression: &Linear) {
        self.offset += expression.constant;
        for &(column, coefficient) in &expression.terms {
            self.columns[column].cost += coefficient;
        }
    }

    /// Adds the row `expression relation 0`.
    pub(crate) fn add_row(&mut self, source: Source, expression: Linear, relation: Relation) {
        let Linear { constant, terms } = expression.merged(CANCELLED);
        let start = self.entries.len();
        self.entries.extend(terms);
        self.rows.push(Row { source, relation, limit: 0.0 - constant, start, end: self.entries.len() });
    }

    /// Adds `expression ≥ 0` with each negligible term replaced by its largest value, which cuts off no point.
    /// A row that the columns' bounds imply is left out.
    pub(crate) fn add_cut(&mut self, source: Source, expression: Linear) {
        let Linear { mut constant, mut terms } = expression.merged(CANCELLED);
        let reach = |&(column, coefficient): &(usize, f64)| self.columns[column].range.times(coefficient);
        let largest = terms.iter().map(|term| reach(term).magnitude()).fold(0.0, f64::max);
        for term in terms.extract_if(.., |term| reach(term).magnitude() <= NEGLIGIBLE * largest) {
            constant += reach(&term).upper;
        }
        if constant + terms.iter().map(|term| reach(term).lower).sum::<f64>() < 0.0 {
            self.add_row(source, Linear { constant, terms }, Relation::AtLeast);
        }
    }

    /// Whether no term of `expression` is anywhere near negligible.
    pub(crate) fn is_balanced(&self, expression: &Linear) -> bool {
        let sizes = expression.terms.iter().map(|&(column, value)| self.columns[column].range.times(value).magnitude());
        let largest = sizes.clone().fold(0.0, f64::max);
        sizes.into_iter().all(|size| size == 0.0 || size > 100.0 * NEGLIGIBLE * largest)
    }

    /// Whether a scaled model comes close enough to a solver's tolerances for wrong answers to be common.
    #[cfg(feature = "highs")]
    pub(crate) fn is_delicate(&self) -> bool {
        self.spread > WIDEST_SPREAD || self.entries.iter().any(|entry| entry.1.abs() < SMALLEST_SHARE)
    }

    /// Whether solvers cannot be trusted with a scaled model when nothing checks their answer. A small term can decide
    /// one of the problem's own constraints, while in a ratio's rows it does no harm until it is lost.
    pub(crate) fn is_too_wide(&self) -> bool {
        let has_small_term = |(row, entries): (&Row, &[(usize, f64)])| {
            let least = if matches!(row.source, Source::Constraint(_)) { SMALLEST_SHARE } else { NEGLIGIBLE };
            entries.iter().any(|entry| entry.1.abs() < least)
        };
        self.spread > WIDEST_SPREAD || self.each_row().any(has_small_term)
    }

    pub(crate) fn each_row(&self) -> impl Iterator<Item = (&Row, &[(usize, f64)])> {
        self.rows.iter().map(|row| (row, &self.entries[row.start..row.end]))
    }

    pub(crate) fn edit_rows(&mut self, mut edit: impl FnMut(&mut Row, &mut [(usize, f64)])) {
        for row in &mut self.rows {
            let entries = &mut self.entries[row.start..row.end];
            edit(row, entries);
        }
    }
}
