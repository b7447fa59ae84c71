//! The page for a choice of sites.
