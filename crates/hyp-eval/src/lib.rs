//! Incremental evaluation of multiple-ratio hyperbolic 0-1 programs, for local search. It serves `hyp-grasp`, and is no public
//! interface.
//!
//! A [`Model`] holds a problem's coefficients, and threads share it. A [`Selection`] keeps every numerator,
//! denominator and constraint sum up to date, so a move costs only the ratios it touches. Whole neighbourhoods are
//! scored by vector kernels that are chosen at run time (AVX-512, AVX2, NEON or scalar).
//!
//! Values are always to be maximised: those of a minimisation are negated, and that of a worst case is its worst scenario's.
//! They guide a search, and
//! [`hyp_core::Problem::evaluate`] has the last word.
//!
//! ```
//! use hyp_core::{Affine, Problem, Ratio, Sense};
//! use hyp_eval::{Model, Scores, Selection};
//!
//! let ratio = Ratio::new(Affine::dense(0.0, [2.0, 6.0, 3.0]), Affine::dense(1.0, [1.0, 1.0, 2.0]));
//! let model = Model::new(&Problem::builder(Sense::Maximize, 3).ratio(ratio).build()?);
//! let mut selection = Selection::new(&model);
//! selection.flip(0);
//! assert_eq!(selection.score().value, 1.0);
//! assert_eq!(selection.score_swap(0, 1).value, 3.0);
//!
//! let mut flips = Scores::new(&model);
//! selection.score_flips(&mut flips);
//! assert_eq!(flips.get(2).value, 1.25);
//! # Ok::<(), hyp_core::ProblemError>(())
//! ```

#![doc(hidden)]

mod builder;
mod constraints;
mod dense;
mod kernels;
mod model;
mod neighbourhood;
mod profile;
mod ratios;
mod restrict;
mod scores;
mod selection;
mod sides;
mod sparse;
mod sum;
#[cfg(test)]
mod tests;
mod tree;

pub use model::Model;
pub use scores::{Mask, Score, Scores};
pub use selection::Selection;
