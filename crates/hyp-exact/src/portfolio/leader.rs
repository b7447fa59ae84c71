//! Which bounds suit a problem, and which of its ratios they would leave as *strays*.

use crate::bounds::{self, Ranges, customer, has_ceiling, is_rising, suits_dense_storage};
use crate::domain::{Domain, Residual};
use crate::linear::Polytope;
use crate::model::{Model, Term};
use crate::parameters::Technique::{self, *};

/// From the most special structure to the one that every problem has.
pub(crate) const BY_PREFERENCE: [Technique; 10] =
    [Blocks, Linear, SingleRatio, Cuts, Capture, Decomposition, Revenue, Cone, Chords, Boxes];

/// With no curved ratio and up to this many rows, the master does better than blocks.
const MOST_LINEAR_ROWS: usize = 5000;

/// A matrix of more cells is stored whole only if half of them are filled.
const MANY_CELLS: usize = 1 << 24;

/// Strays are *minor* if so few branches decide them, or if they span at most this share of what the other ratios do.
const FEW_VARIABLES: usize = 10;
const SMALL_SPAN: f64 = 0.01;

/// Whether a bound should lead, if the model has the structure that it needs.
pub(super) fn suits(bound: Technique, model: &Model, root: &Domain) -> bool {
    let is_sparse = || {
        let cells = model.variables * model.terms.len();
        !suits_dense_storage(model, model.terms.len()) || cells > MANY_CELLS.max(2 * model.entries)
    };
    let is_sparse_market = || is_sparse() && model.parameters.uses(Revenue) && model.terms.iter().any(is_rising);
    match bound {
        Blocks => !model.terms.is_empty() || model.row_count() > MOST_LINEAR_ROWS,
        // Capture's tangents need not know of groups, since a customer gains little from a second site anyway.
        Cuts => rows_dominate(model, root) || is_grouped(model, root) && !is_capture(model),
        Capture => !is_sparse_market(),
        Revenue => is_sparse_market(),
        Chords => bounds::Chords::suits(model),
        _ => true,
    }
}

pub(super) fn is_capture(model: &Model) -> bool {
    model.terms.iter().all(|term| customer(term).is_some())
}

/// Whether groups hold most of the free variables. Only the cuts know that no two options of a group go together.
fn is_grouped(model: &Model, root: &Domain) -> bool {
    let options = model.structure.groups.iter().flat_map(|group| &group.options);
    2 * options.filter(|&&variable| root.value(variable).is_none()).count() > root.free().len()
}

/// Whether the rows that can still bind outnumber the free variables and outweigh the ratios. Cuts then solve the master once
/// for each round, where the other bounds would at every step.
fn rows_dominate(model: &Model, root: &Domain) -> bool {
    let (stated, mut polytope) = (model.structure.rows.len(), Polytope::default());
    stated > root.free().len() && {
        polytope.load(model, root);
        let open = &polytope.rows()[..polytope.origins().partition_point(|&row| row < stated)];
        open.len() > root.free().len() && open.iter().map(|row| row.coefficients.len()).sum::<usize>() > model.entries
    }
}

/// Whether each term is a stray under a bound. `None` if they would be too many, or would matter too much for a bound that the
/// cone can stand in for.
pub(super) fn strays(bound: Technique, model: &Model, root: &Domain) -> Option<Vec<bool>> {
    let fits: fn(&Term, &Domain) -> bool = match bound {
        Capture => |term, _| customer(term).is_some(),
        Decomposition => bounds::Decomposition::fits,
        Revenue => |term, _| is_rising(term),
        Cone | Chords => has_ceiling,
        _ => return None,
    };
    let mut room = model.parameters.uses(Strays).then_some(model.terms.len() / 2)?;
    let is_stray = |term: &Term| {
        let is_stray = !fits(term, root);
        room = room.checked_sub(usize::from(is_stray))?;
        Some(is_stray)
    };
    let marks: Vec<bool> = model.terms.iter().map(is_stray).collect::<Option<_>>()?;
    let is_forced = model.parameters.leader == Some(bound);
    (is_forced || matches!(bound, Cone | Chords) || are_minor(model, root, &marks)).then_some(marks)
}

fn are_minor(model: &Model, root: &Domain, marks: &[bool]) -> bool {
    let terms = |wanted: bool| model.terms.iter().zip(marks).filter(move |own| *own.1 == wanted).map(|own| own.0);
    let variables = terms(true).flat_map(|term| term.entries.iter().map(|entry| entry.variable));
    let mut free: Vec<usize> = variables.filter(|&variable| root.value(variable).is_none()).collect();
    free.sort_unstable();
    free.dedup();

    let (mut residual, mut ranges, (fewest, most)) = (Residual::default(), Ranges::default(), root.count_range());
    let mut span = |term: &Term| {
        residual.load(term, root);
        ranges.limit_count(&residual, root.free().len(), fewest, most);
        match ranges.of_denominator(term, &residual) {
            (lower, upper) if lower > 0.0 => Some(ranges.of_ratio(&residual, lower, upper)).map(|own| own.1 - own.0),
            _ => None,
        }
        .unwrap_or_else(|| 2.0 * ranges.greatest_size(&residual) / term.least)
    };
    free.len() <= FEW_VARIABLES || {
        let mut needed = terms(true).map(&mut span).sum::<f64>() / SMALL_SPAN;
        terms(false).any(|term| {
            needed -= span(term);
            needed <= 0.0
        })
    }
}
