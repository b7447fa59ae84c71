//! Reads and writes the files of hyp: problems as JSON, model text or `.nl`, results and graphs.
//!
//! Every reader starts from an [`Input`], which copes with encodings and line ends, and fails with an [`Error`] that
//! names the file, the place and the cause. An [`OutputFile`] is written whole or not at all.
//!
//! ```
//! use hyp_io::{Input, read_problem, write_json};
//!
//! let model = "minimize (1 + x1) / (8 + x1 + 2 x2 - 3 x3 - 4 x4) subject to x1 + x2 + x3 + x4 <= 2";
//! let problem = read_problem(&mut Input::from_bytes("example.hyp", model).into_text())?;
//! assert_eq!(problem.cardinality(), 0..=2);
//!
//! let mut json = Vec::new();
//! write_json(&mut json, &problem)?;
//! assert_eq!(read_problem(&mut Input::from_bytes("example.json", json).into_text())?, problem);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

mod claim;
mod error;
mod input;
mod json;
mod model;
mod output;
mod problem;
mod text;

pub mod graph;
pub mod mention;
pub mod polynomial;
pub mod set_cover;
pub mod spelling;

pub use claim::Claim;
pub use error::Error;
pub use hyp_core;
pub use hyp_core::internal::printable;
pub use input::Input;
pub use json::{read_json, write_json};
pub use model::{nl, write_model};
pub use output::{OutputFile, WriteError};
pub use problem::read_problem;
pub use text::TextReader;
