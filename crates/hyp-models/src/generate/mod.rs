//! Random problems. A family, its sizes and a seed give the same problem on every platform.
//!
//! ```
//! use hyp_models::generate::Uniform;
//!
//! let problem = Uniform::positive(40, 2, 10).generate(7)?;
//! assert_eq!((problem.variables(), problem.ratios()?.len(), problem.cardinality()), (40, 2, 10..=10));
//! # Ok::<(), hyp_core::ProblemError>(())
//! ```

mod capture;
mod mixed_logit;
mod paper;
mod printed;
mod random;
mod size;
mod sparse;
mod uniform;
mod witness;

pub use capture::{Capture, Region};
pub use mixed_logit::MixedLogit;
pub use paper::{Paper, PaperTable};
pub use printed::PrintedRow;
pub use sparse::Sparse;
pub use uniform::Uniform;
