//! The fixed variables of a node, and what they leave of each product.

use hyp_core::{Literal, Problem, Products};
use hyp_structure::{Entry, Fraction};

use crate::rounding::{Sum, precision};

/// The factors of each column, and the columns of each variable. A variable is a product of one factor.
pub(super) struct Incidence<'a> {
    variables: Vec<Literal>,
    products: &'a Products,
    starts: Vec<usize>,
    /// A column in the place of the variable, with the value that it needs.
    occurrences: Vec<Literal>,
}

impl<'a> Incidence<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let (variables, products) = ((0..problem.variables()).map(Literal::from).collect(), problem.products());
        let mut own = Self { variables, products, starts: Vec::new(), occurrences: Vec::new() };
        let mut starts = vec![0; problem.variables() + 1];
        (0..own.columns()).flat_map(|column| own.factors(column)).for_each(|factor| starts[factor.variable() + 1] += 1);
        (0..problem.variables()).for_each(|variable| starts[variable + 1] += starts[variable]);
        let (mut next, mut occurrences) = (starts.clone(), vec![Literal::from(0); starts[problem.variables()]]);
        for column in 0..own.columns() {
            for factor in own.factors(column) {
                occurrences[next[factor.variable()]] = Literal::new(column, factor.value());
                next[factor.variable()] += 1;
            }
        }
        (own.starts, own.occurrences) = (starts, occurrences);
        own
    }

    pub fn variables(&self) -> usize {
        self.variables.len()
    }

    fn columns(&self) -> usize {
        self.variables.len() + self.products.len()
    }

    pub fn factors(&self, column: usize) -> &[Literal] {
        match column.checked_sub(self.variables.len()) {
            Some(product) => self.products.factors(product),
            None => &self.variables[column..=column],
        }
    }

    pub fn occurrences(&self, variable: usize) -> &[Literal] {
        &self.occurrences[self.starts[variable]..self.starts[variable + 1]]
    }
}

/// What is left of one column.
#[derive(Clone, Copy, Default)]
pub(super) struct Remainder {
    /// The number of factors that are fixed at 0.
    zeros: u32,
    /// The numbers of free factors `1 − x`, and of free factors `x`.
    pub free: [u32; 2],
    /// The exclusive or of the latter's variables. If there is one, it is that one.
    pub plain: u32,
}

/// A fraction at a node.
#[derive(Default)]
pub(super) struct Residual {
    /// The constants, with the columns that are 1.
    pub above: Sum,
    pub below: Sum,
    /// The indices of the entries that are undecided.
    pub open: Vec<usize>,
}

impl Residual {
    pub fn include(&mut self, entry: &Entry) {
        self.above.add(entry.above);
        self.below.add(entry.below);
    }

    /// How far the two constants may be off.
    pub fn errors(&self) -> (f64, f64) {
        (precision(0) * self.above.size, precision(0) * self.below.size)
    }
}

/// One thread's place in the tree.
pub(super) struct Fixings<'a> {
    pub incidence: &'a Incidence<'a>,
    trail: Vec<Literal>,
    values: Vec<Option<bool>>,
    ones: usize,
    remainders: Vec<Remainder>,
    /// The range of the number of selected variables, the fixed ones included.
    pub counts: (usize, usize),
    /// The occurrences that were read, since this was last taken.
    pub work: usize,
}

impl<'a> Fixings<'a> {
    pub fn new(incidence: &'a Incidence<'a>) -> Self {
        let remainder = |column: usize| {
            let mut own = Remainder::default();
            for factor in incidence.factors(column) {
                own.free[usize::from(factor.value())] += 1;
                own.plain ^= if factor.value() { factor.variable() as u32 } else { 0 };
            }
            own
        };
        let (values, remainders) =
            (vec![None; incidence.variables()], (0..incidence.columns()).map(remainder).collect());
        Self { incidence, trail: Vec::new(), values, ones: 0, remainders, counts: (0, 0), work: 0 }
    }

    /// The literals that are true, in the order in which they were fixed.
    pub fn trail(&self) -> &[Literal] {
        &self.trail
    }

    pub fn move_to(&mut self, trail: &[Literal], counts: (usize, usize)) {
        let shared = self.trail.iter().zip(trail).take_while(|(own, other)| own == other).count();
        for literal in self.trail.split_off(shared) {
            self.change(literal, -1);
        }
        trail[shared..].iter().for_each(|&literal| self.fix(literal));
        self.counts = counts;
    }

    pub fn fix(&mut self, literal: Literal) {
        self.trail.push(literal);
        self.change(literal, 1);
    }

    /// Fixes the literal for a step of 1, and frees it for −1.
    fn change(&mut self, literal: Literal, step: i32) {
        let (variable, occurrences) = (literal.variable(), self.incidence.occurrences(literal.variable()));
        self.values[variable] = (step > 0).then_some(literal.value());
        self.ones = self.ones.wrapping_add_signed(if literal.value() { step as isize } else { 0 });
        for occurrence in occurrences {
            let (own, value) = (&mut self.remainders[occurrence.variable()], occurrence.value());
            own.zeros = own.zeros.wrapping_add_signed(step * i32::from(value != literal.value()));
            own.free[usize::from(value)] = own.free[usize::from(value)].wrapping_add_signed(-step);
            own.plain ^= variable as u32 * u32::from(value);
        }
        self.work += occurrences.len();
    }

    pub fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.values.len()).filter(|&variable| self.is_free(variable))
    }

    pub fn is_free(&self, variable: usize) -> bool {
        self.values[variable].is_none()
    }

    pub fn free_count(&self) -> usize {
        self.values.len() - self.trail.len()
    }

    pub fn ones(&self) -> usize {
        self.ones
    }

    /// The selected variables among the fixed ones.
    pub fn selected(&self) -> impl Iterator<Item = usize> {
        self.trail.iter().filter(|literal| literal.value()).map(|literal| literal.variable())
    }

    /// How many of the free variables may be selected, or `None` if no number is right.
    pub fn room(&self) -> Option<(usize, usize)> {
        let (fewest, most) = (self.counts.0.saturating_sub(self.ones), self.counts.1.checked_sub(self.ones)?);
        Some((fewest, most.min(self.free_count()))).filter(|(fewest, most)| fewest <= most)
    }

    pub fn remainder(&self, column: usize) -> Remainder {
        self.remainders[column]
    }

    pub fn free_factors(&self, column: usize) -> impl Iterator<Item = Literal> + Clone {
        self.incidence.factors(column).iter().copied().filter(|factor| self.is_free(factor.variable()))
    }

    pub fn residual(&self, fraction: &Fraction, residual: &mut Residual) {
        (residual.above, residual.below) = (Sum::of(fraction.above), Sum::of(fraction.below));
        residual.open.clear();
        // A product of more variables than the count allows is zero.
        let most = self.counts.1.saturating_sub(self.ones);
        for (index, entry) in fraction.entries.iter().enumerate() {
            match self.remainders[entry.column] {
                Remainder { zeros: 0, free: [0, 0], .. } => residual.include(entry),
                Remainder { zeros: 0, free: [_, plain], .. } if plain as usize <= most => residual.open.push(index),
                _ => {}
            }
        }
    }
}
