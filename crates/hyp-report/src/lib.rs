//! Self-contained HTML reports: one page each, with no script and no external resource.

mod assortment;
mod location;
