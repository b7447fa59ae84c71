//! The bounds L and U on which every linearisation rests.

mod floor;
mod fraction;
mod interval;
mod region;

pub(crate) use fraction::Fraction;
pub(crate) use interval::Interval;
pub(crate) use region::{Region, inequalities};
