//! Variables that only follow others, and the problem over the *leaders* that are left.
//!
//! A *tie* is a small rule that a row states. A variable follows if, for any values of the other variables in its ties, they
//! leave it one value, or a choice in which one value is never worse. It is then a polynomial in those variables, and its ties
//! say nothing more. With that polynomial in its place, every selection has an image that is feasible and at least as good.

mod choices;
mod expansion;
mod harms;
mod rules;
mod ties;

use hyp_core::{Literal, Problem};

pub(crate) use expansion::Columns;
use harms::Harms;
use ties::Ties;

/// Up to this many variables, trying every selection is quick.
const FEW_LEADERS: usize = 25;

/// With more variables than this, a pass over all of them for each move is too slow.
const MOST_LEADERS: usize = 20_000;

/// With more variables than this for each product, the problem is in essence linear.
const VARIABLES_PER_PRODUCT: usize = 4;

/// A product of literals, with the coefficient 1 or −1.
#[derive(Clone, Debug)]
struct Cube {
    sign: i8,
    factors: Vec<Literal>,
}

/// A sum of cubes that is always 0 or 1.
type Polynomial = Vec<Cube>;

fn complement(polynomial: &[Cube]) -> Polynomial {
    let negated = polynomial.iter().map(|cube| Cube { sign: -cube.sign, factors: cube.factors.clone() });
    std::iter::once(Cube { sign: 1, factors: Vec::new() }).chain(negated).collect()
}

/// Whether a search that knows products pays, as against a variable and rows for each.
pub fn suits_products(problem: &Problem) -> bool {
    are_worthwhile(problem.variables(), problem.products().iter().filter(|factors| factors.len() > 1).count())
}

fn are_worthwhile(leaders: usize, products: usize) -> bool {
    products > 0 && (leaders <= FEW_LEADERS || leaders <= MOST_LEADERS.min(VARIABLES_PER_PRODUCT * products))
}

/// The problem over the leaders, if that is the easier one. Unless it `may_choose`, each selection has an image of its own.
pub(crate) fn eliminated(
    problem: &Problem,
    may_choose: bool,
    goes_on: &dyn Fn() -> bool,
) -> Option<(Problem, Columns)> {
    let mut ties = Ties::of(problem, goes_on)?;
    let mut harms = if may_choose { Harms::of(problem, &ties, goes_on)? } else { Harms::all(problem) };
    let mut definitions = choices::definitions(problem, &mut ties, &mut harms, may_choose);
    definitions.extend(rules::definitions(&mut ties, &mut harms, goes_on)?);

    let cubes = || definitions.iter().flat_map(|definition| &definition.polynomial);
    let products = cubes().filter(|cube| cube.factors.len() > 1).count() + problem.products().len();
    // Presolve merges the variables that rows make equal, but not those that may as well be.
    let are_copies = definitions.iter().any(|definition| definition.is_chosen)
        && cubes().all(|cube| cube.sign > 0 && matches!(cube.factors[..], [only] if only.value()));
    let is_easier = are_copies || are_worthwhile(problem.variables() - definitions.len(), products);
    (is_easier && !definitions.is_empty()).then(|| expansion::expand(problem, &ties, definitions))?
}
