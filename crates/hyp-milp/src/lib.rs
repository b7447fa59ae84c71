//! Mixed-integer linear formulations of hyperbolic 0-1 programs.
