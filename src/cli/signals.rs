//! Stops at once when told to. Publishing survives death at any moment, so there is nothing to wind down.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// The first process of a container would otherwise ignore these signals. Where a handler is refused, the system's
/// default stands.
pub fn install() {
    let always = Arc::new(AtomicBool::new(true));
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register_conditional_shutdown(signal, 128 + signal, always.clone());
    }
    // Once this is handled, a limit on file size is a write error like a full disk, and no longer a core dump.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, always);
}
