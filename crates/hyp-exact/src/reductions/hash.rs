//! A fast hash.

/// One step of a fast hash, used only to find candidates that are then compared in full.
pub(super) fn mix(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
