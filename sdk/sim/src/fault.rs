//! Things that go wrong on purpose.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Something that goes wrong. Each says which occurrences [`Sim::schedule`](crate::Sim::schedule)
/// counts for it.
///
/// A *strobe* is a pulse on one enable line, also behind a backpack. A *byte* is one on I2C or
/// SPI, address bytes included. A *step* is a byte on such a bus, and otherwise a strobe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// An extra pulse on the enable of controller 0 or 1, before one of its strobes.
    ///
    /// It does the most harm that it can: it is taken even while the controller is busy, and
    /// unless it completes Clear or Home it is done with before the real strobe.
    StrayPulse(usize),
    /// Controller 0 or 1 misses one of its strobes.
    LostPulse(usize),
    /// The data line with this number, 0 to 7, is inverted for one strobe.
    FlippedLine(u8),
    /// This bit, 0 to 7, is inverted in one written byte. Address bytes do not count.
    FlippedBit(u8),
    /// Before a step, the controllers and the backpack lose power and get it back. The rest of an
    /// I2C transfer is not acknowledged.
    PowerCycle,
    /// From a step on, the busy flag of controller 0 or 1 reads 1, until
    /// [`Sim::clear_faults`](crate::Sim::clear_faults).
    StuckBusy(usize),
    /// A byte fails, and ends its transfer with an error. The bytes before it take effect.
    BusError,
    /// An operation on a pin or port fails, and changes nothing.
    PinError,
    /// From a byte on, nothing is acknowledged, until
    /// [`Sim::clear_faults`](crate::Sim::clear_faults).
    NoAcknowledge,
}

/// Tells whether a scheduled fault has happened.
#[derive(Clone, Debug, Default)]
pub struct Scheduled(Arc<AtomicBool>);

impl Scheduled {
    /// Whether it has. A sweep over the positions of a frame ends at the first where it has not.
    pub fn fired(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The faults that are still to come, each with the occurrences to let pass.
#[derive(Clone, Debug, Default)]
pub(crate) struct Schedule(Vec<(Fault, u64, Scheduled)>);

impl Schedule {
    pub fn add(&mut self, fault: Fault, skip: u64) -> Scheduled {
        let handle = Scheduled::default();
        self.0.push((fault, skip, handle.clone()));
        handle
    }

    /// Counts an occurrence for the faults that `concerns` picks, and gives those that are due.
    #[inline]
    pub fn due(&mut self, concerns: impl Fn(Fault) -> bool) -> Vec<Fault> {
        let mut due = Vec::new();
        if self.0.is_empty() {
            return due;
        }
        self.0.retain_mut(|(fault, skip, handle)| {
            if !concerns(*fault) {
                return true;
            }
            let fires = *skip == 0;
            if fires {
                handle.0.store(true, Ordering::Relaxed);
                due.push(*fault);
            }
            *skip = skip.saturating_sub(1);
            !fires
        });
        due
    }
}
