//! How far the estimates may be from the truth: standard errors, and draws of what other data might have given.
//!
//! The information `H` is `Xᵀ diag(np) X − Σ (Xᵀnp)(Xᵀnp)ᵀ/n` over the groups. With `H⁻¹ = WᵀW`, independent choices give the
//! variances `diag(H⁻¹)` and the draws `Wᵀz`. But people repeat themselves, and weeks differ. So each cluster's score `s`, its
//! part of the gradient, is taken as one observation, which gives the sandwich `G/(G − 1) Σ (H⁻¹s)²` over the `G` clusters.
//! That is noisy when they are few, so the greater of the two counts.
//!
//! Where only differences of the constants matter, `H` is singular along `1`, and a market share holds `w·θ` fixed to first
//! order, with `w` each product's part of the total weight. Then `H + c wwᵀ` takes the place of `H` for any `c > 0`, and each
//! vector is moved along `1` until `w·θ = 0`.

use hyp_core::ProblemError;
use hyp_core::internal::Deadline;
use hyp_core::ndarray::linalg::general_mat_mul;
use hyp_core::ndarray::{Array2, ArrayView2, Axis, s};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::likelihood::{Choices, Estimate, Likelihood, dot};
use crate::check::check_time;

/// The sets of estimates that are drawn.
pub(super) const DRAWS: usize = 20;

/// With more constants than this, each is a small part of its groups, and the information among them is taken as diagonal.
const MOST_DENSE: usize = 3200;

/// Each cluster costs the square of the number of constants, so more than these are joined with their neighbours. Unions of
/// independent clusters are independent, and half as many still give a standard error to about 2%.
const MOST_CLUSTERS: usize = 2048;

/// Groups and clusters are multiplied as dense rows, so many at a time.
const BATCH: usize = 256;

/// Groups that fill less than one in so many of the pairs are multiplied entry by entry.
const SPARSE: f64 = 15.0;

pub(super) struct Uncertainty {
    /// One per parameter. It is not finite if the data does not fix the parameter.
    pub errors: Vec<f64>,
    /// The same if all choices were independent.
    pub plain_errors: Vec<f64>,
    /// Each holds a change to every parameter.
    pub draws: Vec<Vec<f64>>,
}

/// `W`, or its diagonal for the leading constants and the whole of it for the rest.
struct Root {
    diagonal: Vec<f64>,
    dense: Array2<f64>,
}

impl Root {
    /// Multiplies each row by `W` or by `Wᵀ`.
    fn apply(&self, rows: &mut Array2<f64>, is_transposed: bool) {
        let start = self.diagonal.len();
        rows.axis_iter_mut(Axis(0))
            .for_each(|mut row| row.iter_mut().zip(&self.diagonal).for_each(|(own, factor)| *own *= factor));
        let image =
            product(rows.slice(s![.., start..]), if is_transposed { self.dense.view() } else { self.dense.t() });
        rows.slice_mut(s![.., start..]).assign(&image);
    }

    fn variances(&self) -> impl Iterator<Item = f64> {
        let dense = self.dense.fold_axis(Axis(0), 0.0, |sum, own| sum + own * own);
        self.diagonal.iter().map(|own| own * own).chain(dense)
    }
}

/// `parts` is `w`, if a market share fixes the scale.
pub(super) fn uncertainty(
    likelihood: &Likelihood<'_>,
    estimate: &Estimate,
    parts: Option<&[f64]>,
) -> Result<Uncertainty, ProblemError> {
    let (choices, size) = (likelihood.choices, estimate.parameters.len());
    let (root, stiffness) = root(likelihood, &estimate.expected, parts)?;
    let centre = |row: &mut [f64]| {
        let shift = parts.map_or(0.0, |parts| dot(parts, row));
        row[..choices.option_count].iter_mut().for_each(|own| *own -= shift);
    };
    // Moving along `1` takes `1/c` from each constant's variance.
    let shift = |index: usize| {
        if index < choices.option_count && parts.is_some() && root.diagonal.is_empty() { 1.0 / stiffness } else { 0.0 }
    };
    let plain: Vec<f64> = root
        .variances()
        .enumerate()
        .map(|(index, own)| if own.is_nan() { own } else { (own - shift(index)).max(0.0) })
        .collect();

    let clusters = Vec::from_iter(choices.clusters.chunk_by(|one, other| one == other).map(<[u32]>::len));
    let joined = if choices.option_count > 0 { clusters.len().div_ceil(MOST_CLUSTERS).max(1) } else { 1 };
    let clusters = Vec::from_iter(clusters.chunks(joined).map(|sizes| sizes.iter().sum::<usize>()));
    let (mut groups, mut sandwich, mut residuals) = (choices.groups.iter(), vec![0.0; size], Vec::new());
    for batch in clusters.chunks(BATCH).filter(|_| clusters.len() > 1) {
        check_time(likelihood.deadline)?;
        let mut scores = Array2::zeros((batch.len(), size));
        for (mut score, &count) in scores.axis_iter_mut(Axis(0)).zip(batch) {
            for rows in groups.by_ref().take(count) {
                residuals.clear();
                residuals.extend(rows.clone().map(|row| choices.counts[row] - estimate.expected[row]));
                choices.gather(&residuals, rows.clone(), 1, score.as_slice_mut().unwrap_or_default());
            }
        }
        root.apply(&mut scores, false);
        root.apply(&mut scores, true);
        for mut influence in scores.axis_iter_mut(Axis(0)) {
            centre(influence.as_slice_mut().unwrap_or_default());
            sandwich.iter_mut().zip(influence).for_each(|(sum, own)| *sum += *own * *own);
        }
    }
    let correction = clusters.len() as f64 / (clusters.len() as f64 - 1.0).max(1.0);
    let greater =
        |(plain, own): (&f64, f64)| if plain.is_nan() { f64::NAN } else { plain.max(correction * own).sqrt() };
    let (errors, plain_errors) =
        (Vec::from_iter(plain.iter().zip(sandwich).map(greater)), Vec::from_iter(plain.iter().map(|own| own.sqrt())));

    let random = &mut Xoshiro256PlusPlus::seed_from_u64(size as u64 ^ estimate.value.to_bits() >> 32);
    let mut noise = Array2::from_shape_simple_fn((DRAWS, size), || normal(random));
    root.apply(&mut noise, true);
    let draw = |mut draw: Vec<f64>| {
        centre(&mut draw);
        let widened = |(index, own): (usize, &f64)| {
            if plain_errors[index] > 0.0 { own * errors[index] / plain_errors[index] } else { 0.0 }
        };
        draw.iter().enumerate().map(widened).collect()
    };
    let draws = noise.rows().into_iter().map(|row| draw(row.to_vec())).collect();
    Ok(Uncertainty { errors, plain_errors, draws })
}

/// `W`, and `c`.
fn root(likelihood: &Likelihood<'_>, expected: &[f64], parts: Option<&[f64]>) -> Result<(Root, f64), ProblemError> {
    let (choices, constants) = (likelihood.choices, likelihood.choices.option_count);
    let mut totals = vec![0.0; constants];
    choices.gather(expected, 0..expected.len(), 1, &mut totals);
    let (start, size) = (if constants > MOST_DENSE { constants } else { 0 }, choices.parameters());
    let mut information = Array2::zeros((size - start, size - start));
    let stiffness: f64 = totals.iter().sum();
    if start == 0 && constants > 0 {
        let mut block = outer_products(choices, expected, likelihood.deadline)?;
        for ((row, column), entry) in block.indexed_iter_mut() {
            let held = parts.map_or(0.0, |parts| stiffness * parts[row] * parts[column]);
            *entry = held - *entry + if row == column { totals[row] } else { 0.0 };
        }
        information.slice_mut(s![..constants, ..constants]).assign(&block);
    }
    let unit = |feature: usize| Vec::from_iter((0..size).map(|index| f64::from(index == feature)));
    let columns = Vec::from_iter((constants..size).map(|feature| likelihood.curvature(expected, &unit(feature))));
    for (feature, column) in (constants..size).zip(&columns) {
        for other in start..size {
            // The constants that are left out of the dense part still take their share of a feature's information.
            let taken =
                |own: &Vec<f64>| (0..start).map(|index| column[index] * own[index] / totals[index]).sum::<f64>();
            let entry = column[other] - other.checked_sub(constants).map_or(0.0, |own| taken(&columns[own]));
            (information[[feature - start, other - start]], information[[other - start, feature - start]]) =
                (entry, entry);
        }
    }
    let diagonal = totals[..start].iter().map(|total| total.sqrt().recip()).collect();
    Ok((Root { diagonal, dense: inverse_root(information.view(), likelihood.deadline)? }, stiffness))
}

/// `Σ n ppᵀ`, among the constants.
fn outer_products(choices: &Choices, expected: &[f64], deadline: &Deadline) -> Result<Array2<f64>, ProblemError> {
    let size = choices.option_count;
    // A group as the entries of `√n p`.
    let entries = |group: &std::ops::Range<usize>| {
        let root = expected[group.clone()].iter().sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        let rows = group.clone().map(move |row| (choices.options[row] as usize, expected[row] / root));
        rows.filter(move |&(option, _)| option < size)
    };
    let pairs: f64 = choices.groups.iter().map(|group| (group.len() as f64).powi(2)).sum();
    let is_sparse = SPARSE * pairs < choices.groups.len() as f64 * (size as f64).powi(2);
    let mut sum = Array2::zeros((size, size));
    for groups in choices.groups.chunks(BATCH) {
        check_time(deadline)?;
        if is_sparse {
            for (group, (row, factor)) in
                groups.iter().flat_map(|group| entries(group).map(move |entry| (group, entry)))
            {
                entries(group).for_each(|(column, value)| sum[[row, column]] += factor * value);
            }
            continue;
        }
        let mut batch = Array2::zeros((groups.len(), size));
        for (mut row, group) in batch.axis_iter_mut(Axis(0)).zip(groups) {
            entries(group).for_each(|(column, value)| row[column] = value);
        }
        // Only the lower triangle is read, so the upper right quarter is left out.
        let (upper, mut lower) = sum.view_mut().split_at(Axis(0), size / 2);
        let (first, second) = batch.view().split_at(Axis(1), size / 2);
        rayon::join(
            || general_mat_mul(1.0, &first.t(), &first, 1.0, &mut upper.slice_move(s![.., ..size / 2])),
            || general_mat_mul(1.0, &second.t(), &batch, 1.0, &mut lower),
        );
    }
    Ok(sum)
}

/// The inverse of the Cholesky factor, from the lower triangle. It goes by halves, so that nearly all the work is in products.
/// For `[A Bᵀ; B D]` with `C = B W_Aᵀ`, the rest is `D − CCᵀ`, and `W` is `[W_A 0; −W_rest C W_A, W_rest]`.
fn inverse_root(matrix: ArrayView2<'_, f64>, deadline: &Deadline) -> Result<Array2<f64>, ProblemError> {
    let (size, half) = (matrix.nrows(), matrix.nrows() / 2);
    if size <= 1 {
        return Ok(matrix.mapv(|own| own.sqrt().recip()));
    }
    check_time(deadline)?;
    let first = inverse_root(matrix.slice(s![..half, ..half]), deadline)?;
    let beside = product(matrix.slice(s![half.., ..half]), first.t());
    let second =
        inverse_root((&matrix.slice(s![half.., half..]) - product(beside.view(), beside.t())).view(), deadline)?;
    let mut whole = Array2::zeros((size, size));
    whole.slice_mut(s![half.., ..half]).assign(&-product(second.view(), product(beside.view(), first.view()).view()));
    whole.slice_mut(s![..half, ..half]).assign(&first);
    whole.slice_mut(s![half.., half..]).assign(&second);
    Ok(whole)
}

/// A matrix product, in two halves at once.
fn product(left: ArrayView2<'_, f64>, right: ArrayView2<'_, f64>) -> Array2<f64> {
    if left.nrows() < 64 {
        return left.dot(&right);
    }
    let mut whole = Array2::zeros((left.nrows(), right.ncols()));
    let (mut upper, mut lower) = whole.view_mut().split_at(Axis(0), left.nrows() / 2);
    let (first, second) = left.split_at(Axis(0), left.nrows() / 2);
    rayon::join(
        || general_mat_mul(1.0, &first, &right, 0.0, &mut upper),
        || general_mat_mul(1.0, &second, &right, 0.0, &mut lower),
    );
    whole
}

/// A standard normal number, by the Box–Muller transform.
fn normal(random: &mut impl Rng) -> f64 {
    let radius = (-2.0 * libm::log(1.0 - random.random::<f64>())).sqrt();
    radius * libm::cos(std::f64::consts::TAU * random.random::<f64>())
}
