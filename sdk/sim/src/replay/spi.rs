//! SCK, MOSI and chip select become the bytes that a module took.

use super::Stimulus;
use crate::line::{CS, MOSI, SCK};

#[derive(Debug, Default)]
pub(super) struct Decoder {
    bits: u8,
    count: u8,
    /// A line was unknown during this byte.
    garbled: bool,
    first_clock_ns: u64,
}

impl Decoder {
    /// Takes the lines. The clock's edge that samples is the rising one in modes 0 and 3.
    pub fn edge(
        &mut self,
        at_ns: u64,
        [old, new]: [u32; 2],
        mode: u8,
        unknown: bool,
    ) -> Option<Stimulus> {
        if old & !new & CS != 0 {
            self.count = 0;
            return Some(Stimulus::Select);
        }
        let samples = (old ^ new) & SCK != 0 && (new & SCK != 0) == matches!(mode, 0 | 3);
        if !samples || old & CS != 0 {
            return None;
        }
        if self.count == 0 {
            (self.first_clock_ns, self.garbled) = (at_ns, false);
        }
        self.garbled |= unknown;
        self.bits = self.bits << 1 | u8::from(new & MOSI != 0);
        self.count = (self.count + 1) % 8;
        let span_ns = at_ns.saturating_sub(self.first_clock_ns);
        let byte = if self.garbled {
            Stimulus::Garbled
        } else {
            Stimulus::Shifted { byte: self.bits, span_ns }
        };
        (self.count == 0).then_some(byte)
    }
}
