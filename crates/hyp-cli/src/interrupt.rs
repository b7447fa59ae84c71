//! Ctrl-C. It ends the program at once, unless there is a result to print or a file to clean up.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use hyp_core::CancelHandle;

pub const EXIT_CODE: u8 = 130;
/// `timeout` and some shells deliver one Ctrl-C twice, so only a later one means "stop waiting".
const ECHO: Duration = Duration::from_secs(1);

static CANCEL: LazyLock<CancelHandle> = LazyLock::new(CancelHandle::new);
static DEFERRED: AtomicBool = AtomicBool::new(false);

pub fn install() {
    let mut first = None;
    let installed = ctrlc::set_handler(move || {
        CANCEL.cancel();
        if !DEFERRED.load(Ordering::SeqCst) || first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            std::process::exit(EXIT_CODE.into());
        }
    });
    if let Err(error) = installed {
        tracing::warn!(%error, "Ctrl-C will end the program without a result");
    }
    // Passing `ulimit -f` should fail the write, as a full disk does, and not kill the program with its result.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
}

/// The handle that Ctrl-C cancels.
pub fn cancel_handle() -> CancelHandle {
    CANCEL.clone()
}

/// From now on Ctrl-C only cancels the handle, and the command ends by itself.
pub fn defer() {
    DEFERRED.store(true, Ordering::SeqCst);
}

/// Runs `work` with Ctrl-C held off. It gets a test for whether to give up, which stays false once a solve has begun:
/// what a solve found is still to be written.
pub fn held_off<T>(work: impl FnOnce(&dyn Fn() -> bool) -> T) -> T {
    let solving = DEFERRED.swap(true, Ordering::SeqCst);
    let outcome = work(&|| !solving && happened());
    DEFERRED.store(solving, Ordering::SeqCst);
    outcome
}

pub fn happened() -> bool {
    CANCEL.is_cancelled()
}
