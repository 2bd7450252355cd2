//! Learns from readings of a clock of unknown resolution how much time has certainly passed.

use crate::link::Pace;

/// What a watch knows from its reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    /// There has been no reading since the last write.
    #[default]
    Blind,
    /// The clock has yet to move on from it.
    Still,
    /// All time since then counts.
    Since,
    /// The same, but it has a delay of the driver's added, which the clock may not show yet.
    Ahead,
    /// The clock has gone back a little, to there. It has wrapped, or else was read late.
    Back,
}

/// The reading that a poll is given was taken before its write, so it cannot time that write. The
/// next one may lag the write by a tick. Time counts from the first reading that differs from that.
#[derive(Clone, Copy, Debug, Default)]
pub struct Watch {
    state: State,
    /// In microseconds. As bytes, it needs no padding in a display.
    reading: [u8; 4],
}

impl Watch {
    /// There has been a write.
    pub fn forget(&mut self) {
        self.state = State::Blind;
    }

    pub fn observe(&mut self, now_us: u32, pace: &mut Pace) {
        use State::*;
        // A tick that is no whole number of microseconds is read up to one short.
        let (then_us, next_us) = (u32::from_le_bytes(self.reading), now_us.saturating_add(1));
        let (passed_us, state, reading_us) = match self.state {
            Blind => (0, Still, now_us),
            Since | Ahead if then_us <= now_us => (now_us - then_us, Since, now_us),
            Since | Ahead if then_us == next_us => return,
            _ if then_us == now_us => return,
            _ if then_us < now_us => (0, Since, next_us),
            Ahead => (0, Still, now_us),
            // A wrap is at a count that is not known, so only the time since then counts. No late
            // reading is this far back, and none follows another.
            Back => (now_us, Back, now_us),
            _ if now_us >= then_us - then_us / 4 => (0, Back, now_us),
            Since => (now_us, Since, next_us),
            Still => (0, Since, next_us),
        };
        *self = Self { state, reading: reading_us.to_le_bytes() };
        pace.pass_ns(passed_us.min(u32::MAX / 1000) * 1000);
    }

    /// Leaves out a delay that has been counted already, and that the clock sees too.
    pub fn skip(&mut self, ns: u32) {
        match self.state {
            State::Since | State::Ahead => {
                let reading_us = u32::from_le_bytes(self.reading).saturating_add(micros(ns));
                *self = Self { state: State::Ahead, reading: reading_us.to_le_bytes() };
            }
            State::Back => self.state = State::Still,
            State::Blind | State::Still => {}
        }
    }

    /// When to poll again, for a write that is due in `owed_ns`.
    pub fn again_us(&self, owed_ns: u32) -> u32 {
        match self.state {
            _ if owed_ns == 0 => 0,
            State::Blind => 0,
            State::Still | State::Back => 1,
            State::Since | State::Ahead => micros(owed_ns) + 1,
        }
    }
}

/// A little over a thousandth of `ns`, without a division.
fn micros(ns: u32) -> u32 {
    (ns >> 10) + (ns >> 15) + 2
}
