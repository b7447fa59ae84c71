//! The questions behind the paper's theorems, answered in exact arithmetic.
//!
//! | Question | Function | In the paper |
//! |---|---|---|
//! | Is every denominator positive everywhere? | [`positive_denominators`] | (8) |
//! | Is no denominator zero anywhere? | [`nonzero_denominators`] | (9) |
//! | Does no neighbour beat this selection? | [`local_optimum`] | Section 2.3 |
//! | Does nothing beat it? | [`global_optimum`] | Theorem 7 |
//! | Is there just one optimum? | [`unique_optimum`] | Theorem 4 |
//!
//! A no comes with a witness. The NP-hard questions may end without an answer, but never with a wrong one.
//!
//! ```
//! use hyp_core::{Affine, Budget, Problem, Ratio, Sense};
//! use hyp_exact::questions::{Answer, nonzero_denominators};
//!
//! let ratio = Ratio::new(Affine::from_constant(1.0), Affine::dense(12.0, [-3.0, -5.0, -7.0]));
//! let problem = Problem::builder(Sense::Maximize, 3).ratio(ratio).build()?;
//!
//! let Answer::No(witness) = nonzero_denominators(&problem, &Budget::default()) else { panic!("5 + 7 is 12") };
//! assert_eq!(witness.selected(), [1, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod denominators;
mod global;
mod local;
mod neighbourhood;
mod subset_search;
mod subset_sum;

pub use answer::Answer;
pub use denominators::{BadDenominator, nonzero_denominators, positive_denominators};
pub use global::{Uniqueness, global_optimum, unique_optimum};
pub use local::local_optimum;
