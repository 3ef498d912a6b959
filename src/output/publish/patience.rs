//! What file systems refuse for a moment, or cannot do at all.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::time::Duration;

use crate::model::is_in_use;

/// Asks that a file survive a power cut. A Mac's network shares cannot promise that, which must not cost the plan.
pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if is_unable_to_sync(&error) { Ok(()) } else { Err(error) })
}

fn is_unable_to_sync(error: &io::Error) -> bool {
    const MACOS_ENOTTY: i32 = 25;
    const MACOS_ENOTSUP: i32 = 45;
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || (cfg!(target_os = "macos") && matches!(error.raw_os_error(), Some(MACOS_ENOTTY | MACOS_ENOTSUP)))
}

/// Tries again for about two seconds while a file is in use. Virus scanners, indexers and QGIS hold one that briefly.
pub fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for pause in (0..7).map(|doubling| Duration::from_millis(16 << doubling)) {
        match attempt() {
            // Windows also denies access to a file that is open.
            Err(error) if is_in_use(&error) || cfg!(windows) && error.kind() == ErrorKind::PermissionDenied => {
                std::thread::sleep(pause)
            }
            result => return result,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_in_use_is_tried_again() {
        let attempts = |kind: ErrorKind| {
            let mut count = 0;
            let result = patiently(|| {
                count += 1;
                if count < 3 { Err(kind.into()) } else { Ok(()) }
            });
            (count, result.is_ok())
        };
        assert_eq!([ErrorKind::ResourceBusy, ErrorKind::StorageFull].map(attempts), [(3, true), (1, false)]);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_that_cannot_be_flushed_is_no_error() {
        let device = File::create("/dev/null").unwrap();
        assert!(device.sync_all().is_err() && sync(&device).is_ok());
    }
}
