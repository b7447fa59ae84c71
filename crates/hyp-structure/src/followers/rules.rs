//! Finds the followers one by one, those with the fewest ties first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hyp_core::Literal;

use super::harms::Harms;
use super::ties::Ties;
use super::{Cube, Polynomial, complement};

/// A truth table has up to so many inputs, and defines up to so many followers at once.
const MOST_INPUTS: usize = 6;
const MOST_FOLLOWERS: usize = 4;

/// A variable is looked at again when it loses a tie, if its ties have at most so many literals.
const SMALL_DEGREE: usize = 64;

/// The clock is read after so many variables.
const VARIABLES_PER_CHECK: usize = 1 << 10;

pub(super) struct Definition {
    pub variable: usize,
    /// In leaders, and in followers that are defined later.
    pub polynomial: Polynomial,
    /// Whether the ties would also allow another value.
    pub is_chosen: bool,
}

/// It ends the ties that the definitions replace. `None` if told not to go on.
pub(super) fn definitions(ties: &mut Ties, harms: &mut Harms, goes_on: &dyn Fn() -> bool) -> Option<Vec<Definition>> {
    let size = |ties: &Ties, tie: usize| ties.literals(&ties.list[tie]).len();
    let mut degrees: Vec<usize> =
        (0..ties.variables()).map(|own| ties.live(own).map(|tie| size(ties, tie)).sum()).collect();
    // Among equals, a variable that is pulled both ways is the likelier decision, and so is an earlier one.
    let key = |harms: &Harms, degree: usize, variable: usize| {
        (Reverse(degree), !harms.has(variable.into()) || !harms.has(!Literal::from(variable)), variable)
    };
    let tied = (0..degrees.len()).filter(|&variable| degrees[variable] > 0);
    let mut queue: BinaryHeap<_> = tied.map(|variable| key(harms, degrees[variable], variable)).collect();
    let mut is_queued: Vec<bool> = degrees.iter().map(|&degree| degree > 0).collect();

    let mut found = Vec::new();
    for turn in 0.. {
        (turn % VARIABLES_PER_CHECK != 0 || goes_on()).then_some(())?;
        let Some((.., variable)) = queue.pop() else { break };
        is_queued[variable] = false;
        if degrees[variable] == 0 {
            continue;
        }
        let first = found.len();
        match by_clauses(ties, harms, variable) {
            Some(definition) => found.push(definition),
            None if degrees[variable] <= SMALL_DEGREE => {
                found.extend(by_table(ties, harms, variable).unwrap_or_default())
            }
            None => {}
        }
        for definition in &found[first..] {
            for tie in Vec::from_iter(ties.live(definition.variable)) {
                ties.list[tie].is_live = false;
                for other in ties.literals(&ties.list[tie]).iter().map(|literal| literal.variable()) {
                    degrees[other] -= size(ties, tie);
                    if (1..=SMALL_DEGREE).contains(&degrees[other]) && !std::mem::replace(&mut is_queued[other], true) {
                        queue.push(key(harms, degrees[other], other));
                    }
                }
            }
        }
    }
    Some(found)
}

/// A variable, or its complement, that is a product of any number of literals.
fn by_clauses(ties: &Ties, harms: &mut Harms, variable: usize) -> Option<Definition> {
    let live = ties.live(variable).map(|tie| &ties.list[tie]);
    live.clone().all(|tie| tie.is_clause).then_some(())?;
    let forbidding =
        |literal: Literal| live.clone().map(|tie| ties.literals(tie)).filter(move |own| own.contains(&literal));
    let rest = |clause: &[Literal]| Vec::from_iter(clause.iter().copied().filter(|own| own.variable() != variable));
    let sorted = |mut literals: Vec<Literal>| {
        literals.sort_unstable();
        literals.dedup();
        literals
    };

    let (product, factors, is_chosen) = [true, false].into_iter().find_map(|value| {
        let literal = Literal::new(variable, value);
        // Each clause of two literals names a factor that the literal needs. A clause on its complement may force it.
        forbidding(literal).all(|clause| clause.len() == 2).then_some(())?;
        let other = |clause: &[Literal]| clause[usize::from(clause[0] == literal)];
        let needed = sorted(forbidding(literal).map(|clause| !other(clause)).collect());
        let mut forcing = forbidding(!literal);
        match (forcing.next(), forcing.next()) {
            (None, _) if !harms.has(literal) => Some((literal, needed, true)),
            (Some(clause), None) if sorted(rest(clause)) == needed => Some((literal, needed, false)),
            (Some(clause), None) if needed.is_empty() && !harms.has(!literal) => Some((literal, rest(clause), true)),
            _ => None,
        }
    })?;
    harms.pass_on(product, &factors);
    let cube = vec![Cube { sign: 1, factors }];
    Some(Definition { variable, polynomial: if product.value() { cube } else { complement(&cube) }, is_chosen })
}

/// A variable under any ties with a few others. If it does not follow alone, it may with those that have no other neighbours.
fn by_table(ties: &Ties, harms: &mut Harms, variable: usize) -> Option<Vec<Definition>> {
    let neighbours =
        |own: usize| ties.live(own).flat_map(|tie| ties.literals(&ties.list[tie])).map(|own| own.variable());
    let mut near: Vec<usize> = neighbours(variable).filter(|&other| other != variable).collect();
    near.sort_unstable();
    near.dedup();
    (near.len() < MOST_INPUTS + MOST_FOLLOWERS).then_some(())?;
    tabulate(ties, harms, &[variable], &near).or_else(|| {
        let is_enclosed = |&own: &usize| neighbours(own).all(|other| other == variable || near.contains(&other));
        let (mut followers, inputs): (Vec<usize>, Vec<usize>) = near.iter().copied().partition(is_enclosed);
        followers.push(variable);
        (followers.len() > 1).then(|| tabulate(ties, harms, &followers, &inputs))?
    })
}

/// The ties of the `followers` hold no other variables but the `inputs`.
fn tabulate(ties: &Ties, harms: &mut Harms, followers: &[usize], inputs: &[usize]) -> Option<Vec<Definition>> {
    (inputs.len() <= MOST_INPUTS && followers.len() <= MOST_FOLLOWERS).then_some(())?;
    // A point has one bit for each follower, and above those one for each input.
    let bit = |variable: usize| followers.iter().chain(inputs).take_while(|&&own| own != variable).count();
    let holds = |point: usize| {
        followers.iter().flat_map(|&own| ties.live(own)).map(|tie| &ties.list[tie]).all(|tie| {
            let met =
                ties.terms(tie).filter(|(literal, _)| (point >> bit(literal.variable()) & 1 == 1) == literal.value());
            met.map(|(_, weight)| weight).sum::<f64>() <= tie.capacity
        })
    };

    let (mut table, mut is_chosen) = (Vec::new(), false);
    for given in 0..1 << inputs.len() {
        let allowed: Vec<usize> =
            (0..1 << followers.len()).filter(|own| holds(given << followers.len() | own)).collect();
        // The best point is one that every other can change to without harm.
        let is_harmless = |from: usize, to: usize| {
            let mut changed = followers.iter().enumerate().filter(|(bit, _)| (from ^ to) >> bit & 1 == 1);
            changed.all(|(bit, &follower)| !harms.has(Literal::new(follower, to >> bit & 1 == 1)))
        };
        table.push(*allowed.iter().find(|&&to| allowed.iter().all(|&from| is_harmless(from, to)))?);
        is_chosen |= allowed.len() > 1;
    }

    inputs.iter().for_each(|&input| harms.add(input.into(), [true; 2]));
    let definition = |(bit, &variable): (usize, &usize)| {
        let [zeros, ones] =
            [0, 1].map(|value| cubes(&Vec::from_iter(table.iter().map(|own| own >> bit & 1 == value)), inputs));
        Definition {
            variable,
            polynomial: if ones.len() <= zeros.len() + 1 { ones } else { complement(&zeros) },
            is_chosen,
        }
    };
    Some(followers.iter().enumerate().map(definition).collect())
}

/// Disjoint cubes that cover the true entries of a table, by Shannon's expansion on the last input.
fn cubes(table: &[bool], inputs: &[usize]) -> Polynomial {
    let Some((&last, rest)) = inputs.split_last() else {
        return Vec::from_iter(table[0].then(|| Cube { sign: 1, factors: Vec::new() }));
    };
    let (without, with) = table.split_at(table.len() / 2);
    if without == with {
        return cubes(with, rest);
    }
    let part = |half: &[bool], value: bool| {
        cubes(half, rest).into_iter().map(move |mut cube| {
            cube.factors.push(Literal::new(last, value));
            cube
        })
    };
    part(without, false).chain(part(with, true)).collect()
}
