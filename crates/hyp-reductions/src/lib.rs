//! Reductions to and between hyperbolic 0-1 programs, polynomial ratios and graph density.
//!
//! These are the constructions of Prokopyev, Meneses, Oliveira and Pardalos, "On multiple-ratio hyperbolic 0-1
//! programming problems" (2005), whose equation numbers are used throughout. Each turns a source problem into a
//! [`Problem`](hyp_core::Problem), and has a decoder that checks a selection in the source's own terms.
//!
//! | Source | Construction |
//! |---|---|
//! | Set cover | [`SetCover`]: (10), Theorem 2 |
//! | Subset sum | [`SubsetSum`]: (12) to (15), Theorems 3, 4, 6 and 7 |
//! | Any integer problem | [`unique_optimum`]: Theorem 5 |
//! | Unconstrained | [`cardinality_problems`]: Proposition 1 |
//! | Cardinality constrained | [`penalty_ratio`] (19) and [`penalty_in_ratios`] (21) |
//! | Sum of ratios | [`PolynomialRatio::from_sum_of_ratios`]: (3) |
//! | Polynomial ratio | [`PolynomialRatio::single_ratio`] |
//! | Graph | [`Graph`]: density (4), (5) and arboricity |
//!
//! A construction whose numbers would be rounded, or whose size would explode, returns an [`Error`] before it starts.
//!
//! ```
//! use hyp_reductions::{SubsetSum, SubsetSumQuestion};
//!
//! let reduction = SubsetSum::new([3, 5, 7], 12)?.reduce(SubsetSumQuestion::Optimum)?;
//! // With M = 28, only a subset that sums to the target reaches −2/M.
//! assert_eq!(reduction.problem().evaluate_exact(&[1, 2])?.to_string(), "-1/14");
//! assert_eq!(reduction.decode(&[1, 2]), Some(vec![1, 2]));
//! assert_eq!(reduction.decode(&[0, 2]), None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

mod cardinality;
mod error;
mod graph;
mod integer;
mod penalty;
mod polynomial;
mod reformulation;
mod set_cover;
mod subset_sum;
mod unique_optimum;

pub use cardinality::{best_selection, cardinality_problems};
pub use error::Error;
pub use graph::{Arboricity, Fraction, Graph, Subgraph};
pub use hyp_core;
pub use penalty::{penalty_in_ratios, penalty_ratio};
pub use polynomial::{Polynomial, PolynomialRatio};
pub use reformulation::Reformulation;
pub use set_cover::{Cover, SetCover};
pub use subset_sum::{SubsetSum, SubsetSumQuestion, SubsetSumReduction};
pub use unique_optimum::unique_optimum;

/// The most nonzero coefficients that a construction may write.
const MAX_COEFFICIENTS: usize = 20_000_000;
