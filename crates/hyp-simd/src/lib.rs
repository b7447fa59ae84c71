//! Float vectors for hyp's kernels, on `pulp`, which picks the instruction set at run time.
//!
//! This crate serves `hyp-eval`, `hyp-exact`, `hyp-grasp` and `hyp-models`. It is no public interface, and may change in any release.
#![doc(hidden)]

mod buffer;
mod exponential;
mod kernel;
mod lanes;

pub use buffer::Buffer;
pub use exponential::{exponentiate, greatest};
pub use kernel::{add_scaled, dot};
pub use lanes::{Lanes, Singles, offsets};
pub use pulp::{Arch, Scalar, Simd, WithSimd};

/// Every vector width divides this, so rows padded to it need no scalar tail.
pub const PADDING: usize = 8;
/// The same in single precision.
pub const SINGLE_PADDING: usize = 16;

/// Plain floats, the best instruction set of this processor, and AVX2 if it has that. Tests run a kernel on each.
pub fn instruction_sets() -> Vec<Arch> {
    #[cfg(target_arch = "x86_64")]
    let narrower = pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let narrower = None;
    [Arch::Scalar, Arch::new()].into_iter().chain(narrower).collect()
}
