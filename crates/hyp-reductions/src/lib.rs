//! Reductions to and between hyperbolic 0-1 programs, polynomial ratios and graph density.
