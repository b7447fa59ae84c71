//! Options of which at most one is taken, and each of which needs some leaders, as when a customer goes to one open site.
//!
//! If no two options can be open at once and one must be taken, each is the product of what it needs. Otherwise, if the options
//! have an order in which an earlier one is never worse, the first open one is taken: `y_j = x_j Π_{k < j} (1 − x_k)`.

use std::collections::{BTreeSet, HashMap};

use hyp_core::{Constraint, Literal, Problem};

use super::Cube;
use super::harms::Harms;
use super::rules::Definition;
use super::ties::Ties;
use crate::rounding::precision;
use crate::{Entry, Fraction, Row};

/// A choice among `k` options makes `k²/2` factors. There may be so many in all, or only the fewer if no ratio has options of two
/// choices. Those are then blocks, which have moves and a bound of their own.
const MOST_FACTORS: usize = 10_000_000;
const MOST_FACTORS_IN_BLOCKS: usize = 100_000;

/// What a variable does to the objective: for each fraction that has it, the index and the entry.
type Effect = Vec<(usize, Entry)>;

struct Effects {
    of_option: HashMap<usize, Effect>,
    fractions: Vec<Shape>,
}

struct Shape {
    weight: f64,
    is_positive: bool,
    range: Option<[f64; 2]>,
}

/// Finds the choices, ends their ties, and adds the rows that say that some option must be open.
pub(super) fn definitions(problem: &Problem, ties: &mut Ties, harms: &mut Harms, may_choose: bool) -> Vec<Definition> {
    let mut choices = std::mem::take(&mut ties.groups);
    choices.retain(|(index, row)| row.variables().all(|option| needs(ties, option, *index).is_some()));
    let factors: usize = choices.iter().map(|(_, row)| row.coefficients.len().pow(2) / 2).sum();
    if choices.is_empty() || factors > MOST_FACTORS || factors > MOST_FACTORS_IN_BLOCKS && are_blocks(problem, &choices)
    {
        return Vec::new();
    }
    let effects = may_choose.then(|| Effects::of(problem, ties, &choices));
    let (mut found, mut needed, mut covers) = (Vec::new(), BTreeSet::new(), BTreeSet::new());

    for (index, row) in &choices {
        let options: Vec<usize> = row.variables().collect();
        let Some(cubes) = options.iter().map(|&own| needs(ties, own, *index)).collect::<Option<Vec<_>>>() else {
            continue;
        };
        // What another choice needs must not change, and no option may need its own rival.
        if options.iter().any(|own| needed.contains(own))
            || cubes.iter().flatten().any(|own| row.contains(own.variable()))
        {
            continue;
        }
        let is_required = row.lower > 0.0;
        let definition = |place: usize, factors: Option<Vec<Literal>>, is_chosen: bool| Definition {
            variable: options[place],
            polynomial: Vec::from_iter(factors.map(|factors| Cube { sign: 1, factors })),
            is_chosen,
        };
        if is_required && are_exclusive(&cubes) {
            found.extend(cubes.iter().enumerate().map(|(place, cube)| definition(place, Some(cube.clone()), false)));
            ties.replacements.push(Constraint::sparse(options.iter().map(|&own| (own, 1.0))).at_least(1.0));
        } else if let Some(order) = effects.as_ref().and_then(|own| own.order(&options, is_required))
            && cubes.iter().all(|cube| cube.len() == 1)
        {
            // What comes after taking none is never taken.
            let mut closed = Some(Vec::new());
            for place in order {
                let Some(place) = place else {
                    closed = None;
                    continue;
                };
                found.push(definition(
                    place,
                    closed.as_ref().map(|closed| [&closed[..], &cubes[place]].concat()),
                    true,
                ));
                closed.iter_mut().for_each(|closed| closed.push(!cubes[place][0]));
            }
            covers.extend(is_required.then(|| BTreeSet::from_iter(cubes.concat())));
        } else {
            continue;
        }
        for variable in cubes.iter().flatten().map(|literal| literal.variable()) {
            needed.insert(variable);
            harms.add(variable.into(), [true; 2]);
        }
        Vec::from_iter(options.iter().flat_map(|&own| ties.live(own)))
            .into_iter()
            .for_each(|tie| ties.list[tie].is_live = false);
        ties.replaced.push(*index);
    }
    ties.replacements.extend(covers.into_iter().filter_map(cover));
    found
}

fn are_blocks(problem: &Problem, choices: &[(usize, Row)]) -> bool {
    let mut choice_of = vec![None; problem.columns()];
    choices.iter().for_each(|(index, row)| row.variables().for_each(|option| choice_of[option] = Some(*index)));
    problem.all_ratios().all(|ratio| {
        let mut choices =
            ratio.numerator().terms().chain(ratio.denominator().terms()).filter_map(|term| choice_of[term.0]);
        choices.next().is_none_or(|first| choices.all(|other| other == first))
    })
}

/// The literals that an option needs, ascending. `None` if there are none, or if it has other ties than those and its choice's.
fn needs(ties: &Ties, option: usize, choice: usize) -> Option<Vec<Literal>> {
    let own = Literal::from(option);
    let needed = ties.live(option).map(|tie| &ties.list[tie]).filter(|tie| tie.row != choice).map(|tie| {
        match *ties.literals(tie) {
            [one, other] | [other, one] if tie.is_clause && one == own => Some(!other),
            _ => None,
        }
    });
    Some(Vec::from_iter(needed.collect::<Option<BTreeSet<_>>>()?)).filter(|needed| !needed.is_empty())
}

fn are_exclusive(cubes: &[Vec<Literal>]) -> bool {
    let contradict =
        |one: &[Literal], other: &[Literal]| one.iter().any(|&literal| other.binary_search(&!literal).is_ok());
    (0..cubes.len()).all(|own| cubes[..own].iter().all(|other| contradict(&cubes[own], other)))
}

/// The row that makes one of the literals true. `None` if one always is.
fn cover(literals: BTreeSet<Literal>) -> Option<Constraint> {
    literals.iter().all(|&own| !literals.contains(&!own)).then(|| {
        let complements = literals.iter().filter(|own| !own.value()).count();
        let terms = literals.iter().map(|own| (own.variable(), if own.value() { 1.0 } else { -1.0 }));
        Constraint::sparse(terms).at_least(1.0 - complements as f64)
    })
}

impl Effects {
    /// An option that counts anywhere but in the objective, its ties and one choice has no entry.
    fn of(problem: &Problem, ties: &Ties, choices: &[(usize, Row)]) -> Self {
        let choice_of: HashMap<usize, usize> =
            choices.iter().flat_map(|(index, row)| row.variables().map(|own| (own, *index))).collect();
        let is_counted = problem.cardinality_rows().next().is_some();
        let mut of_option: HashMap<usize, Effect> =
            choice_of.keys().filter(|_| !is_counted).map(|&own| (own, Vec::new())).collect();

        let in_rows = ties.others.iter().flat_map(|&index| {
            let columns = problem.constraints()[index].coefficients().terms().map(|(column, _)| column);
            columns.map(move |column| (column, index))
        });
        let in_rows = in_rows.filter(|(column, index)| choice_of.get(column) != Some(index)).map(|(column, _)| column);
        let limited = problem.ratio_constraints().iter().flat_map(|limit| limit.ratios());
        let in_limits =
            limited.flat_map(|ratio| ratio.numerator().terms().chain(ratio.denominator().terms())).map(|term| term.0);
        for column in
            in_rows.chain(in_limits).chain(problem.products().iter().flatten().map(|factor| factor.variable()))
        {
            of_option.remove(&column);
        }

        let mut fractions = Vec::new();
        for ratio in problem.objective().all_ratios() {
            let fraction = Fraction::of(ratio, problem.sense().sign(), problem.denominator_rule());
            for entry in &fraction.entries {
                of_option.get_mut(&entry.column).into_iter().for_each(|effect| effect.push((fractions.len(), *entry)));
            }
            fractions.push(Shape {
                weight: fraction.weight,
                is_positive: fraction.least_denominator > 0.0,
                range: fraction.range(),
            });
        }
        Self { of_option, fractions }
    }

    /// The options' places, best first, with `None` for taking none. `None` if no order is right for all selections.
    fn order(&self, options: &[usize], is_required: bool) -> Option<Vec<Option<usize>>> {
        let effects = options.iter().map(|own| Some(&self.of_option.get(own)?[..])).collect::<Option<Vec<_>>>()?;
        let effect = |place: Option<usize>| place.map_or(&[][..], |place| effects[place]);
        let worth = |&(fraction, entry): &(usize, Entry)| {
            let Shape { weight, range, .. } = self.fractions[fraction];
            weight * (entry.above - range.map_or(0.0, |[low, high]| 0.5 * (low + high)) * entry.below)
        };
        let places = (0..options.len()).map(Some).chain((!is_required).then_some(None));
        let mut ranked: Vec<(f64, Option<usize>)> =
            places.map(|place| (effect(place).iter().map(worth).sum(), place)).collect();
        ranked.sort_by(|one, other| other.0.total_cmp(&one.0));
        let is_order = ranked.windows(2).all(|pair| self.is_never_worse(effect(pair[0].1), effect(pair[1].1)));
        is_order.then(|| ranked.into_iter().map(|(_, place)| place).collect())
    }

    /// Trading one option for another changes `r = N/D` by `(Δa − r Δb)/D'`, which is linear in `r` above the line.
    fn is_never_worse(&self, better: &[(usize, Entry)], worse: &[(usize, Entry)]) -> bool {
        better.iter().chain(worse).all(|&(fraction, _)| {
            let [(above, below), (other_above, other_below)] = [better, worse].map(|effect| {
                let place = effect.binary_search_by_key(&fraction, |own| own.0);
                place.map_or((0.0, 0.0), |place| (effect[place].1.above, effect[place].1.below))
            });
            let Shape { is_positive, range, .. } = self.fractions[fraction];
            if below == other_below {
                return above == other_above || above > other_above && (is_positive || range.is_some());
            }
            range.is_some_and(|ends| {
                ends.iter().all(|end| {
                    let (own, other) = ((-end).mul_add(below, above), (-end).mul_add(other_below, other_above));
                    own - other > precision(0) * (own.abs() + other.abs()) + f64::MIN_POSITIVE
                })
            })
        })
    }
}
