//! Seeks the sum of squares that makes the bound least. Nothing here is part of a proof, since any squares are valid.
//!
//! The matrix `Y = zzᵀ/|z|²` of a selection is positive semidefinite and has no negative entry. Its first row is its diagonal, its
//! trace is 1, and the count confines its corner and the sum of its pairs. The alternating direction method of multipliers
//! maximises `⟨N − λD, Y⟩` over that set, while `λ` follows the ratio. Its multiplier `Z = LLᵀ` is the sum of squares.

use std::ops::RangeInclusive;

use nalgebra::{DMatrix, DVector, SymmetricEigen};

/// The method's penalty, as a share of the form's size.
const STIFFNESS: f64 = 0.7;

/// An eigendecomposition is given up after so many sweeps for each row.
const MOST_SWEEPS: usize = 50;

const LANCZOS_STEPS: usize = 60;

/// The first shift is this share of a typical eigenvalue above the largest. Each next one is eight times as far.
const FIRST_MARGIN: f64 = 1e-3;
const MOST_SHIFTS: i32 = 6;

const BISECTIONS: usize = 40;

/// Where the method stands.
#[derive(Clone)]
pub(super) struct Squares {
    pub point: DMatrix<f64>,
    /// `L`.
    pub factor: DMatrix<f64>,
    pub level: f64,
}

/// The work of one step on a matrix with so many rows.
pub(super) fn step_work(rows: usize) -> f64 {
    (rows as f64).powi(2) * (2.0 * rows as f64 + 60.0)
}

impl Squares {
    /// The squares that leave a multiple of the identity on the variables: the bound by the largest eigenvalue.
    pub fn first(surplus: &DMatrix<f64>, level: f64) -> Option<Self> {
        let rows = surplus.nrows();
        let form = surplus.view_range(1.., 1..).into_owned();
        let (largest, scale) = (largest_eigenvalue(&form)?, form.norm() / (rows as f64).sqrt());
        // The estimate is from below, and the factorisation succeeds only above the truth.
        let mut shifts = (0..MOST_SHIFTS).map(|power| largest + FIRST_MARGIN * scale * 8f64.powi(power));
        let root =
            shifts.find_map(|shift| (DMatrix::from_diagonal_element(rows - 1, rows - 1, shift) - &form).cholesky())?;
        Some(Self {
            point: DMatrix::identity(rows, rows) / rows as f64,
            factor: root.unpack().insert_row(0, 0.0),
            level,
        })
    }

    /// The same on fewer rows.
    pub fn restricted(&self, rows: &[usize]) -> Self {
        Self {
            point: self.point.select_rows(rows).select_columns(rows),
            factor: self.factor.select_rows(rows),
            ..*self
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<f64>() * (self.point.len() + self.factor.len())
    }

    /// One step, with a level of at least `least_level`. `None` if the numbers have run out of range.
    pub fn step(
        &mut self,
        [above, below]: &[DMatrix<f64>; 2],
        counts: &RangeInclusive<usize>,
        least_level: f64,
    ) -> Option<()> {
        let (surplus, squares) = (above - below * self.level, &self.factor * self.factor.transpose());
        let stiffness = STIFFNESS * surplus.norm();
        let mut target = &self.point + (surplus + &squares) / stiffness;
        project(&mut target, counts);
        if below.dot(&target) > 0.0 {
            self.level = least_level.max(above.dot(&target) / below.dot(&target));
        }

        // The positive part is the next point, and the negative part the next multiplier.
        let spectrum = spectrum(target - squares / stiffness)?;
        let positive = root(&spectrum, |value| value);
        self.point = &positive * positive.transpose();
        self.factor = root(&spectrum, |value| -stiffness * value);
        Some(())
    }
}

/// By Lanczos's method, from a start that no symmetry of the matrix is likely to share.
fn largest_eigenvalue(matrix: &DMatrix<f64>) -> Option<f64> {
    let steps = LANCZOS_STEPS.min(matrix.nrows());
    let mut vector =
        DVector::from_fn(matrix.nrows(), |row, _| (row as f64 * std::f64::consts::SQRT_2).fract() - 0.4).normalize();
    let (mut last, mut tridiagonal) = (DVector::zeros(matrix.nrows()), DMatrix::zeros(steps + 1, steps + 1));
    for step in 0..steps {
        let mut next = matrix * &vector - last;
        tridiagonal[(step, step)] = next.dot(&vector);
        next -= &vector * tridiagonal[(step, step)];
        tridiagonal[(step + 1, step)] = next.norm();
        last = vector * next.norm();
        vector = next.try_normalize(0.0).unwrap_or(next);
    }
    Some(spectrum(tridiagonal.resize(steps, steps, 0.0))?.eigenvalues.max())
}

/// It reads the lower triangle.
fn spectrum(matrix: DMatrix<f64>) -> Option<SymmetricEigen<f64, nalgebra::Dyn>> {
    let sweeps = MOST_SWEEPS * matrix.nrows();
    matrix.iter().all(|entry| entry.is_finite()).then(|| SymmetricEigen::try_new(matrix, f64::EPSILON, sweeps))?
}

/// A factor of the matrix that has these eigenvectors, and the positive parts of the changed eigenvalues.
fn root(spectrum: &SymmetricEigen<f64, nalgebra::Dyn>, change: impl Fn(f64) -> f64) -> DMatrix<f64> {
    let kept: Vec<usize> =
        (0..spectrum.eigenvalues.len()).filter(|&own| change(spectrum.eigenvalues[own]) > 0.0).collect();
    let mut factor = spectrum.eigenvectors.select_columns(&kept);
    for (mut column, &own) in factor.column_iter_mut().zip(&kept) {
        column *= change(spectrum.eigenvalues[own]).sqrt();
    }
    factor
}

/// Moves a symmetric matrix to the nearest one that meets the linear conditions.
fn project(matrix: &mut DMatrix<f64>, counts: &RangeInclusive<usize>) {
    let (rows, [fewest, most]) = (matrix.nrows(), [*counts.start() as f64, *counts.end() as f64]);

    // Each diagonal entry stands for three, so a common price moves it a third as far as the corner.
    let means: Vec<f64> = (1..rows).map(|own| (matrix[(own, own)] + 2.0 * matrix[(0, own)]) / 3.0).collect();
    let (first, reach) = (matrix[(0, 0)], 3.0 * (matrix.amax() + 1.0));
    let corner = |price: f64| (first - price).clamp(1.0 / (1.0 + most), 1.0 / (1.0 + fewest));
    let diagonal = |price: f64| means.iter().map(move |mean| (mean - price / 3.0).max(0.0));
    let (_, price) = (0..BISECTIONS).fold((-reach, reach), |(low, high), _| {
        let middle = 0.5 * (low + high);
        if corner(middle) + diagonal(middle).sum::<f64>() > 1.0 { (middle, high) } else { (low, middle) }
    });

    let pairs = || (1..rows).flat_map(|column| (1..column).map(move |row| (row, column)));
    let values: Vec<f64> = pairs().map(|at| matrix[at]).collect();
    let shift = shift_into(&values, [fewest, most].map(|count| 0.5 * count * (count - 1.0) / (1.0 + count)));
    for ((row, column), value) in pairs().zip(values) {
        (matrix[(row, column)], matrix[(column, row)]) = ((value - shift).max(0.0), (value - shift).max(0.0));
    }
    matrix[(0, 0)] = corner(price);
    for (own, value) in (1..).zip(diagonal(price)) {
        (matrix[(own, own)], matrix[(0, own)], matrix[(own, 0)]) = (value, value, value);
    }
}

/// The shift nearest to zero after which the positive parts have a sum in the range.
fn shift_into(values: &[f64], [least, most]: [f64; 2]) -> f64 {
    let excess = |shift: f64| {
        values
            .iter()
            .fold((0.0, 0.0), |(sum, count), value| (sum + (value - shift).max(0.0), count + f64::from(*value > shift)))
    };
    let unshifted: f64 = excess(0.0).0;
    let wanted = unshifted.clamp(least, most);
    if wanted == unshifted {
        return 0.0;
    }
    // The sum is convex and falls, so Newton's method approaches from the left.
    let mut shift = if unshifted > wanted { 0.0 } else { (values.iter().sum::<f64>() - wanted) / values.len() as f64 };
    for _ in 0..BISECTIONS {
        let (sum, count) = excess(shift);
        if sum <= wanted * (1.0 + 1e-9) {
            break;
        }
        shift += (sum - wanted) / count;
    }
    shift
}
