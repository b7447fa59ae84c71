//! Asks for memory before it is needed, since a failed allocation would end the program.
//!
//! That sees a limit on the address space, but not a container's, which kills on use.

/// The address space that glibc sets aside for each thread's heap, and twice that while it does so.
pub const THREAD_HEAP: usize = 64 << 20;

/// Most work needs far less than its estimate. So it is asked for in pieces, which Linux adds up only under a stated limit.
pub fn is_granted(bytes: usize) -> bool {
    let piece = |_| {
        let mut piece = Vec::<u8>::new();
        piece.try_reserve_exact(THREAD_HEAP).map(|()| piece)
    };
    std::hint::black_box((0..bytes.div_ceil(THREAD_HEAP)).map(piece).collect::<Result<Vec<_>, _>>()).is_ok()
}

/// Says so if the system refuses the memory for `subject`. Small amounts are not worth asking for.
pub fn ask_for(bytes: usize, subject: impl std::fmt::Display) -> Result<(), String> {
    if bytes < THREAD_HEAP / 4 || is_granted(bytes) {
        return Ok(());
    }
    Err(format!("{subject} may need {} MB of memory, which the system refuses", bytes / 1_000_000))
}
