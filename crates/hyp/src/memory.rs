//! Whether the memory that a method keeps for each variable can be had. This serves hyp's own faces, and may change.
//!
//! A few lines can state ten million variables, so the most that they may need is asked for once beforehand.

use hyp_core::Problem;
use hyp_core::internal::memory::{THREAD_HEAP, is_granted};

use crate::{Error, Method};

/// Fewer variables take less than their coefficients or the open nodes may, and are never refused.
const MANY_VARIABLES: usize = 500_000;

/// Bytes for each variable: shared, and for each thread. They lie above the peaks of the address space that were measured
/// under counts, overlapping rows, signed denominators and floors.
#[derive(Clone, Copy)]
struct Need(usize, usize);

const PRESOLVE: Need = Need(80, 0);
const TREE: Need = Need(350, 200);
const GRASP: Need = Need(100, 170);
const PAPER_GRASP: Need = Need(40, 130);
/// For each product of variables, and for each of its factors.
const PRODUCT: Need = Need(70, 25);
const FACTOR: Need = Need(25, 0);
const REWRITING: Need = Need(200, 0);

/// What is to be done with a problem.
#[derive(Clone, Copy)]
pub enum Work {
    /// One optimum, by this method.
    Solve(Method),
    /// A search that must not drop a selection for being only as good as another.
    Rank(Method),
    /// No search: an export, a reduction or a look at the neighbours.
    Rewrite,
}

/// Refuses a problem whose variables might not fit.
pub fn check(problem: &Problem, work: Work) -> Result<(), Error> {
    let (variables, products) = (problem.variables(), problem.products());
    if problem.columns() < MANY_VARIABLES {
        return Ok(());
    }
    let threads = rayon::current_num_threads();
    let of = |Need(shared, own): Need, count: usize| count.saturating_mul(shared + own * threads);
    let searched = if matches!(work, Work::Solve(_)) { searched(problem) } else { variables };
    let exact = of(PRESOLVE, variables).saturating_add(of(TREE, searched));
    let bytes = match work {
        Work::Solve(method) | Work::Rank(method) => match method {
            Method::Exact => exact,
            Method::Auto | Method::Milp => exact.saturating_add(of(GRASP, variables)),
            Method::Grasp => of(GRASP, variables),
            Method::GraspPaper => of(PAPER_GRASP, variables),
        },
        Work::Rewrite => of(REWRITING, variables),
    };
    let of_products = of(PRODUCT, products.len()) + of(FACTOR, products.total_factors());
    let bytes = bytes.saturating_add(of_products + THREAD_HEAP * (threads + 1));
    if is_granted(bytes) {
        Ok(())
    } else {
        Err(Error::Memory { variables: problem.columns(), megabytes: bytes / 1_000_000 })
    }
}

/// At least as many as the variables that reach the tree. Presolve drops those that occur nowhere, unless they may count.
fn searched(problem: &Problem) -> usize {
    let variables = problem.variables();
    let is_counted = problem.cardinality() != (0..=variables);
    let (false, Ok(ratios)) = (is_counted, problem.require_plain("")) else { return variables };
    let ratios = ratios.iter().flat_map(|ratio| [ratio.numerator(), ratio.denominator()]);
    let rows = ratios.chain(problem.constraints().iter().map(|constraint| constraint.coefficients()));
    rows.flat_map(|row| row.terms()).take(variables).count()
}
