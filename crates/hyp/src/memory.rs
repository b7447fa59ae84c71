//! Whether the memory that a method keeps for each variable can be had.
//!
//! A few lines can state ten million variables, and a failed allocation would end the program. So the whole need is asked
//! for once beforehand. That sees a limit on the address space, but not a container's, which kills on use.

use hyp_core::Problem;

use crate::{Error, Method};

/// A smaller need is not worth the system call.
const LEAST_CHECKED: usize = 1 << 26;

/// Refuses a problem whose variables alone would not fit.
pub(crate) fn check(problem: &Problem, method: Method) -> Result<(), Error> {
    // Measured peaks, in bytes for each variable: shared, and for each thread.
    let (shared, own) = match method {
        Method::Exact => (60, 0),
        Method::GraspPaper => (10, 65),
        Method::Auto | Method::Grasp | Method::Milp => (60, 140),
    };
    let bytes = problem.variables().saturating_mul(shared + own * rayon::current_num_threads());
    let mut probe = Vec::<u8>::new();
    if bytes < LEAST_CHECKED || std::hint::black_box(&mut probe).try_reserve_exact(bytes).is_ok() {
        return Ok(());
    }
    Err(Error::Memory { variables: problem.variables(), megabytes: bytes / 1_000_000 })
}
