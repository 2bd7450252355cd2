//! Learns from readings of a clock of unknown resolution how much time has certainly passed.

use crate::pace::Pace;

/// The reading that a poll is given was taken before its write, so it cannot time that write. The
/// next one may lag the write by a tick. Time counts from the first reading that differs from that.
///
/// Readings are in bytes, so that a display needs no padding for them.
#[derive(Clone, Copy, Debug)]
pub enum Watch {
    /// There has been no reading since the last write.
    Blind,
    /// The clock has yet to move on from this reading.
    Still([u8; 4]),
    /// All time since this reading counts.
    Since([u8; 4]),
}

impl Watch {
    pub fn observe(&mut self, now_us: u32, pace: &mut Pace) {
        // A tick that is no whole number of microseconds is read up to one short.
        let next_us = now_us.saturating_add(1);
        *self = match *self {
            Self::Still(then) if u32::from_le_bytes(then) < now_us => {
                Self::Since(next_us.to_le_bytes())
            }
            Self::Since(then) if u32::from_le_bytes(then) == next_us => *self,
            Self::Since(then) if u32::from_le_bytes(then) < next_us => {
                let elapsed_us = now_us.wrapping_sub(u32::from_le_bytes(then));
                pace.pass_ns(elapsed_us.min(u32::MAX / 1000) * 1000);
                Self::Since(now_us.to_le_bytes())
            }
            // A clock that goes back has wrapped, at a count that is not known, or was read late.
            _ => Self::Still(now_us.to_le_bytes()),
        };
    }

    /// Leaves out a delay that has been counted already, and that the clock sees too.
    pub fn skip(&mut self, ns: u32) {
        if let Self::Since(then) = self {
            *then = u32::from_le_bytes(*then).saturating_add(micros(ns)).to_le_bytes();
        }
    }

    /// When to poll again, for a write that is due in `owed_ns`.
    pub fn again_us(&self, owed_ns: u32) -> u32 {
        match self {
            _ if owed_ns == 0 => 0,
            Self::Blind => 0,
            Self::Still(_) => 1,
            Self::Since(_) => micros(owed_ns) + 1,
        }
    }
}

/// A little over a thousandth of `ns`, without a division.
fn micros(ns: u32) -> u32 {
    (ns >> 10) + (ns >> 15) + 2
}
