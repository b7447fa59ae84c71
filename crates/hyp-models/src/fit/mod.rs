//! Preferences from what customers did, by maximum likelihood: a decay from [`Visits`], and weights from a [`Till`].

mod connection;
mod forecast;
mod likelihood;
mod offers;
mod quality;
mod sales;
mod till;
mod uncertainty;
mod visits;

pub use quality::Quality;
pub use sales::{Effect, SalesFit, SegmentFit};
pub use till::{Gap, Kinds, MissingRows, Scale, Till};
pub use visits::{DecayShape, Trip, VisitFit, Visits};
