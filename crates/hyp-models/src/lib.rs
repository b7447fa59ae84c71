//! Assortment and location models, and instance generators, as hyperbolic 0-1 programs.
