//! Learns from readings of a clock of unknown resolution how much time has certainly passed.

use crate::link::Pace;

/// A reading in microseconds. As bytes, it needs no padding in a display.
type Reading = [u8; 4];

/// The reading that a poll is given was taken before its write, so it cannot time that write. The
/// next one may lag the write by a tick. Time counts from the first reading that differs from that.
#[derive(Clone, Copy, Debug)]
pub enum Watch {
    /// There has been no reading since the last write.
    Blind,
    /// The clock has yet to move on from this reading.
    Still(Reading),
    /// All time since this reading counts.
    Since(Reading),
    /// The same, but this is a reading and a delay of the driver's, which the clock may not show yet.
    Ahead(Reading),
    /// The clock has gone back a little, to this. It has wrapped, or else was read late.
    Back(Reading),
}

impl Watch {
    pub fn observe(&mut self, now_us: u32, pace: &mut Pace) {
        let then_us = match *self {
            Self::Blind => return *self = Self::Still(now_us.to_le_bytes()),
            Self::Still(then) | Self::Since(then) | Self::Ahead(then) | Self::Back(then) => {
                u32::from_le_bytes(then)
            }
        };
        // A tick that is no whole number of microseconds is read up to one short.
        let (now, next) = (now_us.to_le_bytes(), now_us.saturating_add(1).to_le_bytes());
        let (passed_us, state) = match *self {
            Self::Since(_) | Self::Ahead(_) if then_us <= now_us => {
                (now_us - then_us, Self::Since(now))
            }
            Self::Since(then) | Self::Ahead(then) if then == next => return,
            _ if then_us == now_us => return,
            _ if then_us < now_us => (0, Self::Since(next)),
            Self::Ahead(_) => (0, Self::Still(now)),
            // A wrap is at a count that is not known, so only the time since then counts. No late
            // reading is this far back, and none follows another.
            Self::Back(_) => (now_us, Self::Back(now)),
            _ if now_us >= then_us - then_us / 4 => (0, Self::Back(now)),
            Self::Since(_) => (now_us, Self::Since(next)),
            _ => (0, Self::Since(next)),
        };
        *self = state;
        pace.pass_ns(passed_us.min(u32::MAX / 1000) * 1000);
    }

    /// Leaves out a delay that has been counted already, and that the clock sees too.
    pub fn skip(&mut self, ns: u32) {
        *self = match *self {
            Self::Since(then) | Self::Ahead(then) => {
                Self::Ahead(u32::from_le_bytes(then).saturating_add(micros(ns)).to_le_bytes())
            }
            Self::Back(then) => Self::Still(then),
            other => other,
        };
    }

    /// When to poll again, for a write that is due in `owed_ns`.
    pub fn again_us(&self, owed_ns: u32) -> u32 {
        match self {
            _ if owed_ns == 0 => 0,
            Self::Blind => 0,
            Self::Still(_) | Self::Back(_) => 1,
            Self::Since(_) | Self::Ahead(_) => micros(owed_ns) + 1,
        }
    }
}

/// A little over a thousandth of `ns`, without a division.
fn micros(ns: u32) -> u32 {
    (ns >> 10) + (ns >> 15) + 2
}
