//! Taking turns on a device.
//!
//! The lock is on the device itself, so every user who may write to it sees the same one, and the
//! kernel lifts it when its holder dies.

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use super::fault::{Fault, Part};
use super::system;

/// How often a run that waits tries the lock.
const POLL: Duration = Duration::from_millis(2);
/// A wait that is longer than this is explained. It is longer than a few frames.
const LONG_WAIT: Duration = Duration::from_secs(10);

/// No other run uses the device while this lives.
pub struct Turn {
    _locked: File,
}

impl Turn {
    /// A pause between two turns of one run, in which any that waits gets in.
    pub const GAP: Duration = Duration::from_millis(10);

    /// Waits for as long as `is_patient` says, which is asked only if another run has the device.
    pub fn take(
        path: &Path,
        part: Part,
        mut is_patient: impl FnMut() -> bool,
    ) -> Result<Self, Fault> {
        let fault = |error| Fault::new(&error, path, part);
        let (file, mut began) = (system::open(path).map_err(fault)?, Some(Instant::now()));
        loop {
            match file.try_lock() {
                Ok(()) => return Ok(Self { _locked: file }),
                Err(TryLockError::Error(error)) => return Err(fault(error)),
                Err(TryLockError::WouldBlock) if is_patient() => std::thread::sleep(POLL),
                Err(TryLockError::WouldBlock) => {
                    return Err(Fault::other(format!("another run still has {}", path.display())));
                }
            }
            if began.take_if(|began| began.elapsed() > LONG_WAIT).is_some() {
                let name = path.display();
                _ = writeln!(
                    io::stderr(),
                    "Waiting for another run, such as a probe, to leave {name}."
                );
            }
        }
    }
}
