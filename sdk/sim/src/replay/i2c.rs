//! SCL and SDA become the bytes that each device took and gave.

use super::Stimulus;
use crate::line::{SCL, SDA};

/// What the byte being clocked is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Byte {
    /// Outside a transfer, or in one that nobody acknowledged.
    #[default]
    Unheard,
    Address,
    Written,
    Read,
}

#[derive(Debug, Default)]
pub(super) struct Decoder {
    /// Sets of 7-bit addresses: those that were called, and those that answered.
    called: u128,
    answered: u128,
    address: u8,
    byte: Byte,
    bits: u8,
    count: u8,
    /// A line was unknown during this byte.
    garbled: bool,
    first_clock_ns: u64,
}

impl Decoder {
    pub fn addresses(&self) -> Vec<(u8, bool)> {
        let called = (0..0x80).filter(|address| self.called >> address & 1 != 0);
        called.map(|address| (address, self.answered >> address & 1 != 0)).collect()
    }

    /// Takes the lines, and gives a device's address with what happened to it. SDA that changes in
    /// the same sample as SCL is data.
    pub fn edge(
        &mut self,
        at_ns: u64,
        old: u32,
        new: u32,
        unknown: bool,
    ) -> Option<(u8, Stimulus)> {
        let high = new & SDA != 0;
        if old & new & SCL != 0 && old != new {
            (self.byte, self.count) = (if high { Byte::Unheard } else { Byte::Address }, 0);
            return None;
        }
        if !old & new & SCL == 0 || self.byte == Byte::Unheard {
            return None;
        }
        if self.count == 0 {
            (self.first_clock_ns, self.garbled) = (at_ns, false);
        }
        self.garbled |= unknown;
        if self.count < 8 {
            (self.bits, self.count) = (self.bits << 1 | u8::from(high), self.count + 1);
            return None;
        }
        self.count = 0;
        let stimulus = match self.byte {
            Byte::Address => self.address_byte(at_ns, !high),
            Byte::Read => Some(Stimulus::Read(self.bits)),
            _ if self.garbled => Some(Stimulus::Garbled),
            _ => (!high).then_some(Stimulus::Write(self.bits)),
        };
        Some((self.address, stimulus?))
    }

    fn address_byte(&mut self, at_ns: u64, acknowledged: bool) -> Option<Stimulus> {
        let read = self.bits & 1 != 0;
        self.address = self.bits >> 1;
        self.called |= 1 << self.address;
        self.answered |= u128::from(acknowledged) << self.address;
        self.byte = match (acknowledged, read) {
            (false, _) => Byte::Unheard,
            (true, false) => Byte::Written,
            (true, true) => Byte::Read,
        };
        let span_ns = at_ns.saturating_sub(self.first_clock_ns);
        acknowledged.then_some(Stimulus::Address { read, span_ns })
    }
}
