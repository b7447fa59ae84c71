//! Theorem 10 on (27)-(28), where `y = N/D + M` and one variable stands for `y Σ c_i x_i` over a block.

use super::corollary_1::Envelope;
use super::ratio::{add_denominator_rule, needs_sign};
use crate::Model;
use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::{Fraction, Interval};

type Block = Vec<(usize, f64)>;

pub(super) fn add(model: &mut Model, fraction: &Fraction, block_size: usize) -> Linear {
    let (ratio, value) = (fraction.index, fraction.padded_value());
    // The least M that keeps y from being negative gives the least K.
    let (m, k) = (-value.lower, value.upper - value.lower);
    let y = model.add_column(Role::Factor { ratio }, Interval::new(0.0, k));
    let mut y_times_denominator = Linear::new(0.0, [(y, fraction.denominator.constant)]);
    for block in blocks(fraction, block_size, model.problem.variables()) {
        let sign = block[0].1.signum();
        let factored: Block = block.iter().map(|&(x, coefficient)| (x, sign * coefficient)).collect();
        y_times_denominator.terms.push((add_theorem_10(model, ratio, &factored, y), sign));
    }
    // (28)
    let balance = y_times_denominator.plus(-1.0, &fraction.numerator).plus(-m, &fraction.denominator);
    model.add_row(Source::Ratio(ratio), balance, Relation::Equal);
    add_denominator_rule(model, fraction);
    // (27), less the M by which it exceeds the objective
    Linear::column(y).plus_constant(-m).times(fraction.weight)
}

/// Groups the denominator's coefficients by sign, as the theorem asks.
fn blocks(fraction: &Fraction, size: usize, variables: usize) -> Vec<Block> {
    let (positive, negative): (Block, Block) = fraction.denominator.terms.iter().partition(|term| term.1 > 0.0);
    let mut blocks: Vec<Block> = positive.chunks(size).chain(negative.chunks(size)).map(Vec::from).collect();
    // The sign variable must fit in the paper's count of ⌊n/2⌋ + 1, so the two shortest blocks become one.
    if size > 1 && needs_sign(fraction) && blocks.len() > variables / 2 {
        blocks.sort_by_key(|block| block.len());
        let shortest = blocks.remove(0);
        blocks[0].extend(shortest);
    }
    blocks
}

/// Adds `z = y Σ c_i x_i` and returns `z`. For each subset T of the block, and positive c,
///
/// `Σ_{i∈T} c_i (y − K(1 − x_i)) ≤ z ≤ y Σ_{i∈T} c_i + K Σ_{i∉T} c_i x_i`.
///
/// For two variables these are the theorem's eight inequalities. A negative `c_i` trades its two sides.
fn add_theorem_10(model: &mut Model, ratio: usize, block: &[(usize, f64)], y: usize) -> usize {
    let range = model.columns[y].range;
    let (least, most) = block.iter().fold((0.0, 0.0), |(least, most), &(_, c)| (least + c.min(0.0), most + c.max(0.0)));
    let z =
        model.add_column(Role::Product { ratio, variable: block[0].0 }, Interval::new(least, most).times(range.upper));
    let envelopes: Vec<Envelope> = block.iter().map(|&(x, _)| Envelope::new(x, y, range, range)).collect();
    for relation in [Relation::AtMost, Relation::AtLeast] {
        for subset in 0..1_usize << block.len() {
            let mut row = Linear::column(z);
            for (position, (&(_, c), envelope)) in block.iter().zip(&envelopes).enumerate() {
                let side = if (relation == Relation::AtMost) == (c > 0.0) { &envelope.above } else { &envelope.below };
                row = row.plus(-c, &side[subset >> position & 1]);
            }
            model.add_row(Source::Ratio(ratio), row, relation);
        }
    }
    z
}
