//! Reads and writes the files of hyp.

mod error;
mod input;
mod output;
mod printable;
mod text;

pub mod graph;
pub mod planning;
pub mod polynomial;
pub mod set_cover;

pub use error::Error;
pub use input::Input;
pub use output::{OutputFile, WriteError};
pub use printable::printable;
pub use text::TextReader;
