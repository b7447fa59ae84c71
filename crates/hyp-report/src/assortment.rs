//! The page for an assortment.
