//! Tables as people save them, read into typed columns. Every column is accounted for, and nothing is guessed.
//!
//! A [`Reader`] opens the tables of one question, each by its [`Schema`]. Taking a column from a [`Table`] records its role.
//! What might change the answer and cannot be told from the file is a *doubt*. Doubts are collected, so that one error
//! names them all.
//!
//! ```
//! use hyp_table::{Expected, Reading, Schema, Source};
//!
//! let schema = Schema::new("products", vec![&["product"], &["revenue"]]);
//! let source = Source::text("menu.csv", "Spring menu\n\nProduct;Revenue;Colour\ntea;4,50 €;green");
//! let (revenues, record) = Reading::default().read(&[&schema], |reader| {
//!     let table = reader.open(&source, &schema)?;
//!     table.numbers(table.required(&["revenue"])?, Expected::ANY)
//! })?;
//! assert_eq!(revenues, [4.5]);
//! assert_eq!(record.accounts[0].unused, ["Product", "Colour"]);
//! # Ok::<(), hyp_io::Error>(())
//! ```

#![warn(unnameable_types)]

mod derived;
mod formats;
mod frame;
mod geography;
mod grid;
mod header;
mod labels;
mod ledger;
mod number;
mod numbers;
mod options;
mod periods;
mod reader;
mod roles;
mod source;
mod table;
mod times;
mod totals;

pub use frame::Frame;
pub use geography::{Coordinates, Located, Placed, Unit, locate};
pub use header::{GEOGRAPHY, Role, Schema};
pub use hyp_io::Error;
pub use labels::{Group, Labels};
pub use ledger::{Account, Record};
pub use number::{DecimalMark, plain};
pub use numbers::Expected;
pub use options::{Pair, Reading, Totals};
pub use periods::{Periods, look_like_periods};
pub use reader::Reader;
pub use source::{Contents, Source};
pub use table::Table;
