//! Set cover instances in the OR-Library format.
