//! Reads and writes the files of hyp.

pub mod graph;
pub mod planning;
pub mod polynomial;
pub mod set_cover;
