//! Puts the followers' polynomials in their places.
//!
//! Each cube becomes a product of its own, and takes the follower's coefficients with its sign. Nothing is added up, so no
//! objective changes by rounding.

use hyp_core::{Affine, Constraint, Literal, Problem};

use super::rules::Definition;
use super::ties::Ties;
use super::{Cube, Polynomial, complement};

/// Multiplying out may make so many literals for each one that it starts from, and so many more.
const GROWTH: usize = 8;
const ROOM: usize = 1 << 16;

/// What each column of a problem has become.
#[derive(Debug)]
pub(crate) struct Columns {
    /// The old index of each new variable.
    leaders: Vec<usize>,
    old_variables: usize,
    /// For each old column, the new ones whose signed sum it is.
    starts: Vec<usize>,
    parts: Vec<(usize, i8)>,
}

impl Columns {
    fn parts(&self, old: usize) -> &[(usize, i8)] {
        &self.parts[self.starts[old]..self.starts[old + 1]]
    }

    /// The old variables that are selected when these of the new `problem` are.
    pub fn restore(&self, problem: &Problem, selected: &[usize]) -> Vec<usize> {
        let mut values = vec![0; problem.columns()];
        problem.columns_of(selected).into_iter().flatten().for_each(|new| values[new] = 1);
        let value = |old: usize| self.parts(old).iter().map(|&(new, sign)| values[new] * i32::from(sign)).sum::<i32>();
        (0..self.old_variables).filter(|&old| value(old) == 1).collect()
    }

    /// The leaders among old variables, by their new indices.
    pub fn project(&self, selected: &[usize]) -> Vec<usize> {
        selected.iter().filter_map(|old| self.leaders.binary_search(old).ok()).collect()
    }
}

/// Polynomials in the leaders' new indices.
struct Expansion {
    polynomials: Vec<Polynomial>,
    room: usize,
}

impl Expansion {
    /// A cube of old variables, multiplied out. `None` if there is no room left.
    fn of(&mut self, sign: i8, factors: &[Literal]) -> Option<Polynomial> {
        let mut product = vec![Cube { sign, factors: Vec::new() }];
        for factor in factors {
            let own = &self.polynomials[factor.variable()];
            if let [Cube { sign: 1, factors }] = &own[..]
                && (factor.value() || factors.len() == 1)
            {
                let literals = factors.iter().map(|&literal| if factor.value() { literal } else { !literal });
                self.room = self.room.checked_sub(product.len() * factors.len())?;
                product.iter_mut().for_each(|cube| cube.factors.extend(literals.clone()));
                continue;
            }
            let own = if factor.value() { own.clone() } else { complement(own) };
            let mut next = Vec::new();
            for (one, other) in product.iter().flat_map(|one| own.iter().map(move |other| (one, other))) {
                self.room = self.room.checked_sub(1 + one.factors.len() + other.factors.len())?;
                next.push(Cube { sign: one.sign * other.sign, factors: [&one.factors[..], &other.factors].concat() });
            }
            product = next;
        }
        // A cube with both `x` and `1 − x` is zero.
        product.retain_mut(|Cube { factors, .. }| {
            factors.sort_unstable();
            factors.dedup();
            factors.windows(2).all(|pair| pair[0] != !pair[1])
        });
        Some(product)
    }
}

/// `None` if the polynomials grow too long, or the result passes a limit.
pub(super) fn expand(problem: &Problem, ties: &Ties, definitions: Vec<Definition>) -> Option<(Problem, Columns)> {
    let mut is_leader = vec![true; problem.variables()];
    definitions.iter().for_each(|definition| is_leader[definition.variable] = false);
    let leaders: Vec<usize> = (0..problem.variables()).filter(|&old| is_leader[old]).collect();

    let factors = definitions.iter().flat_map(|own| &own.polynomial).map(|cube| 1 + cube.factors.len());
    let room = GROWTH * (factors.sum::<usize>() + problem.products().total_factors()) + ROOM;
    let mut expansion = Expansion { polynomials: vec![Vec::new(); problem.variables()], room };
    for (new, &old) in leaders.iter().enumerate() {
        expansion.polynomials[old] = vec![Cube { sign: 1, factors: vec![new.into()] }];
    }
    for Definition { variable, polynomial, .. } in definitions.into_iter().rev() {
        for Cube { sign, factors } in polynomial {
            let cubes = expansion.of(sign, &factors)?;
            expansion.polynomials[variable].extend(cubes);
        }
    }
    for factors in problem.products().iter() {
        let cubes = expansion.of(1, factors)?;
        expansion.polynomials.push(cubes);
    }

    let mut columns = Columns { leaders, old_variables: problem.variables(), starts: vec![0], parts: Vec::new() };
    let mut products = Vec::new();
    for (old, polynomial) in expansion.polynomials.into_iter().enumerate() {
        if is_leader.get(old) == Some(&true) {
            columns.parts.push((polynomial[0].factors[0].variable(), 1));
        } else {
            for Cube { sign, factors } in polynomial {
                columns.parts.push((columns.leaders.len() + products.len(), sign));
                products.push(factors);
            }
        }
        columns.starts.push(columns.parts.len());
    }

    let rewrite = |form: &Affine| {
        let parts = |(old, value): (usize, f64)| {
            columns.parts(old).iter().map(move |&(new, sign)| (new, f64::from(sign) * value))
        };
        Affine::sparse(form.constant(), form.terms().flat_map(parts))
    };
    let rows = remaining_rows(problem, ties, &is_leader);
    let over_leaders = problem.rewritten(columns.leaders.len(), &rows, rewrite).products(products).build().ok()?;
    Some((over_leaders, columns))
}

/// The constraints that stay as they were written, and the live ties of the others.
///
/// Ties are rounded outwards, so a follower's value may keep them and still break their constraint by a hair. A constraint therefore
/// stays only if it is over leaders alone, or if the followers' harms have counted it.
fn remaining_rows(problem: &Problem, ties: &Ties, is_leader: &[bool]) -> Vec<Constraint> {
    let is_over_leaders =
        |row: &Constraint| row.coefficients().terms().all(|(column, _)| is_leader.get(column) == Some(&true));
    let mut is_whole: Vec<bool> = problem.constraints().iter().map(is_over_leaders).collect();
    ties.others.iter().for_each(|&row| is_whole[row] = true);
    ties.list.iter().filter(|tie| !tie.is_live).for_each(|tie| is_whole[tie.row] = false);
    ties.replaced.iter().for_each(|&row| is_whole[row] = false);
    let whole =
        problem.constraints().iter().zip(&is_whole).filter(|(_, is_whole)| **is_whole).map(|(row, _)| row.clone());
    let parts = ties.list.iter().filter(|tie| tie.is_live && !is_whole[tie.row]).map(|tie| ties.constraint(tie));
    whole.chain(parts).chain(ties.replacements.iter().cloned()).chain(problem.cardinality_rows()).collect()
}
