//! SCL and SDA become the bytes that the display's device took and gave.

use lcdkit::spec::{AdapterSpec, Chip};

use super::Stimulus;
use crate::line::{SCL, SDA};

/// What the byte being clocked is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Byte {
    /// Outside a transfer, or in one with another device.
    #[default]
    Foreign,
    Address,
    Written,
    Read,
}

#[derive(Debug, Default)]
pub(super) struct Decoder {
    pub address: Option<u8>,
    /// Sets of 7-bit addresses: those that the device may have, that were called, that answered.
    possible: u128,
    called: u128,
    answered: u128,
    byte: Byte,
    bits: u8,
    count: u8,
    first_clock_ns: u64,
}

impl Decoder {
    pub fn new(address: Option<u8>) -> Self {
        Self { address, ..Self::default() }
    }

    /// Allows the addresses that a backpack's three jumpers can give it.
    pub fn expect(&mut self, spec: &AdapterSpec) {
        let block = |address: u8| 0xFF_u128 << (address & 0x78);
        self.possible = block(spec.i2c_address);
        if spec.chip == Chip::Pcf8574 as u8 {
            self.possible |= block(0x20) | block(0x38);
        }
    }

    pub fn addresses(&self) -> Vec<(u8, bool)> {
        let called = (0..0x80).filter(|address| self.called >> address & 1 != 0);
        called.map(|address| (address, self.answered >> address & 1 != 0)).collect()
    }

    /// Takes a change of the lines. SDA that changes in the same sample as SCL is data.
    pub fn edge(&mut self, at_ns: u64, old: u32, new: u32) -> Option<Stimulus> {
        let high = new & SDA != 0;
        if old & new & SCL != 0 {
            (self.byte, self.count) = (if high { Byte::Foreign } else { Byte::Address }, 0);
            return None;
        }
        if !old & new & SCL == 0 || self.byte == Byte::Foreign {
            return None;
        }
        if self.count == 0 {
            self.first_clock_ns = at_ns;
        }
        if self.count < 8 {
            (self.bits, self.count) = (self.bits << 1 | u8::from(high), self.count + 1);
            return None;
        }
        self.count = 0;
        match self.byte {
            Byte::Address => self.address_byte(at_ns, !high),
            Byte::Read => Some(Stimulus::Read(self.bits)),
            _ => (!high).then_some(Stimulus::Write(self.bits)),
        }
    }

    fn address_byte(&mut self, at_ns: u64, acknowledged: bool) -> Option<Stimulus> {
        let (address, read) = (self.bits >> 1, self.bits & 1 != 0);
        self.called |= 1 << address;
        self.answered |= u128::from(acknowledged) << address;
        if acknowledged && self.possible >> address & 1 != 0 {
            self.address.get_or_insert(address);
        }
        let ours = acknowledged && self.address == Some(address);
        self.byte = match (ours, read) {
            (false, _) => Byte::Foreign,
            (true, false) => Byte::Written,
            (true, true) => Byte::Read,
        };
        let span_ns = at_ns.saturating_sub(self.first_clock_ns);
        ours.then_some(Stimulus::Address { read, span_ns })
    }
}
