//! The figures in Tables 1 and 2 of O. A. Prokopyev, C. N. Meneses, C. A. S. Oliveira and P. M. Pardalos, "On multiple-ratio
//! hyperbolic 0-1 programming problems" (2005).

use super::PaperTable::{One, Two};
use super::{Paper, PaperTable};

/// A row of the paper's tables, as printed. Its times are from a Pentium 4 at 2.7 GHz.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PrintedRow {
    /// The table and the sizes.
    pub family: Paper,
    /// The generator's seed.
    pub seed: u64,
    /// The time of CPLEX 9.0 on Wu's linearisation.
    pub exact_seconds: f64,
    /// The optimum, which Table 1 prints without its sign.
    pub optimum: f64,
    /// The time until the paper's GRASP held its best value.
    pub grasp_seconds: f64,
    /// That value, likewise without a sign.
    pub grasp_value: f64,
}

impl PrintedRow {
    /// How far a value may be from a printed one: a unit of the last digit, since one optimum is cut and not rounded.
    pub const TOLERANCE: f64 = 0.01;

    /// The 28 rows of Table 1, and then the 37 of Table 2.
    pub const ALL: &[Self] = &ROWS;

    /// The printed optimum with its sign.
    pub fn minimum(&self) -> f64 {
        if self.family.table == One { -self.optimum } else { self.optimum }
    }
}

const fn row(table: PaperTable, [n, m, p]: [usize; 3], seed: u64, exact: [f64; 2], grasp: [f64; 2]) -> PrintedRow {
    let ([exact_seconds, optimum], [grasp_seconds, grasp_value]) = (exact, grasp);
    PrintedRow { family: Paper::new(table, n, m, p), seed, exact_seconds, optimum, grasp_seconds, grasp_value }
}

const ROWS: [PrintedRow; 65] = [
    row(One, [20, 10, 10], 535, [39.44, 617.84], [1.75, 617.84]),
    row(One, [20, 10, 10], 756, [18.42, 416.88], [6.27, 416.88]),
    row(One, [20, 10, 10], 846, [69.83, 518.64], [1.17, 518.64]),
    row(One, [20, 10, 10], 856, [34.75, 453.62], [0.08, 453.62]),
    row(One, [20, 10, 15], 136, [9.95, 770.33], [4.68, 770.33]),
    row(One, [20, 10, 15], 674, [26.48, 469.98], [47.07, 469.98]),
    row(One, [20, 10, 15], 756, [6.80, 335.93], [0.80, 335.93]),
    row(One, [20, 10, 15], 757, [7.30, 416.94], [0.91, 416.94]),
    row(One, [20, 10, 15], 876, [8.27, 477.25], [0.01, 477.25]),
    row(One, [25, 10, 10], 565, [700.26, 726.54], [37.56, 726.54]),
    row(One, [25, 10, 10], 754, [129.58, 747.55], [1.50, 747.55]),
    row(One, [25, 10, 10], 755, [185.66, 431.41], [0.27, 431.41]),
    row(One, [25, 10, 10], 756, [22.33, 476.70], [1.81, 476.70]),
    row(One, [25, 10, 10], 855, [100.53, 744.20], [0.64, 744.20]),
    row(One, [25, 10, 15], 733, [507.39, 797.60], [1.31, 797.60]),
    row(One, [25, 10, 15], 743, [1782.69, 680.96], [108.73, 680.96]),
    row(One, [25, 10, 15], 744, [99.05, 872.78], [3.45, 872.78]),
    row(One, [25, 10, 15], 754, [109.08, 855.28], [0.88, 763.12]),
    row(One, [25, 10, 15], 865, [201.45, 464.25], [1.80, 464.25]),
    row(One, [25, 2, 10], 565, [0.78, 536.21], [0.03, 536.21]),
    row(One, [25, 2, 10], 754, [0.86, 620.37], [1.24, 620.37]),
    row(One, [25, 2, 10], 755, [0.42, 194.37], [0.25, 194.37]),
    row(One, [25, 2, 10], 777, [0.23, 609.14], [2.23, 609.14]),
    row(One, [25, 2, 15], 733, [0.30, 745.90], [0.91, 745.90]),
    row(One, [25, 2, 15], 743, [0.48, 605.95], [0.80, 605.95]),
    row(One, [25, 2, 15], 744, [1.25, 866.42], [4.36, 866.42]),
    row(One, [25, 2, 15], 754, [0.36, 675.47], [0.69, 675.47]),
    row(One, [25, 2, 15], 865, [0.33, 308.12], [0.14, 308.12]),
    row(Two, [40, 2, 10], 5653, [1.53, 0.24], [0.00, 0.24]),
    row(Two, [40, 2, 10], 7567, [0.83, 0.25], [0.00, 0.25]),
    row(Two, [40, 2, 10], 8464, [0.42, 0.19], [0.02, 0.19]),
    row(Two, [40, 2, 10], 8767, [0.28, 0.16], [0.00, 0.16]),
    row(Two, [40, 2, 15], 1667, [6.34, 0.30], [0.02, 0.30]),
    row(Two, [40, 2, 15], 6643, [2.17, 0.33], [0.02, 0.33]),
    row(Two, [40, 2, 15], 7545, [20.73, 0.36], [0.05, 0.36]),
    row(Two, [40, 2, 15], 7546, [4.73, 0.33], [0.00, 0.33]),
    row(Two, [40, 2, 15], 8754, [10.41, 0.35], [0.02, 0.35]),
    row(Two, [40, 2, 20], 7435, [102.88, 0.40], [0.00, 0.40]),
    row(Two, [40, 2, 20], 7534, [9.36, 0.47], [0.00, 0.47]),
    row(Two, [40, 2, 20], 8434, [579.66, 0.50], [0.02, 0.50]),
    row(Two, [40, 2, 20], 8534, [2.69, 0.38], [0.02, 0.38]),
    row(Two, [40, 2, 25], 5443, [47.38, 0.61], [0.02, 0.61]),
    row(Two, [40, 2, 25], 6443, [176.28, 0.69], [0.02, 0.69]),
    row(Two, [40, 2, 25], 8444, [6.42, 0.63], [0.02, 0.63]),
    row(Two, [40, 2, 25], 8544, [21.56, 0.65], [0.03, 0.65]),
    row(Two, [45, 2, 10], 5674, [0.92, 0.19], [0.03, 0.19]),
    row(Two, [45, 2, 10], 7573, [0.70, 0.19], [0.03, 0.19]),
    row(Two, [45, 2, 10], 7574, [0.27, 0.16], [0.02, 0.16]),
    row(Two, [45, 2, 10], 7575, [1.26, 0.20], [0.00, 0.20]),
    row(Two, [45, 2, 10], 8564, [5.84, 0.28], [0.02, 0.28]),
    row(Two, [45, 2, 15], 7395, [16.28, 0.34], [0.03, 0.34]),
    row(Two, [45, 2, 15], 7493, [2.30, 0.29], [0.02, 0.29]),
    row(Two, [45, 2, 15], 7494, [21.58, 0.40], [0.06, 0.40]),
    row(Two, [45, 2, 15], 7594, [53.48, 0.36], [0.02, 0.36]),
    row(Two, [45, 2, 15], 8694, [2.25, 0.30], [0.06, 0.30]),
    row(Two, [45, 2, 20], 4393, [308.30, 0.39], [0.02, 0.39]),
    row(Two, [45, 2, 20], 5575, [90.23, 0.40], [0.01, 0.40]),
    row(Two, [45, 2, 20], 6686, [51.20, 0.40], [0.02, 0.40]),
    row(Two, [45, 2, 20], 7463, [23.81, 0.40], [0.02, 0.40]),
    row(Two, [45, 2, 20], 7767, [11.42, 0.38], [0.00, 0.38]),
    row(Two, [45, 2, 25], 7453, [445.05, 0.52], [0.02, 0.52]),
    row(Two, [45, 2, 25], 7456, [302.45, 0.57], [0.03, 0.57]),
    row(Two, [45, 2, 25], 7643, [31.95, 0.48], [0.03, 0.48]),
    row(Two, [45, 2, 25], 7653, [683.17, 0.52], [0.03, 0.52]),
    row(Two, [45, 2, 25], 7656, [517.70, 0.50], [0.02, 0.50]),
];
