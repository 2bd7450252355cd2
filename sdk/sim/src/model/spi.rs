//! Bytes on a module's own SPI.

use lcdkit::spec::SpiFraming;

use super::Board;
use crate::Violation;
use crate::ViolationKind::{SpiClock, SpiFrame, SpiGap};
use crate::line::RS;

const RS_PIN: u8 = SpiFraming::RsPin as u8;
const START_BYTE: u8 = SpiFraming::StartByte as u8;

/// What the module's SPI has had so far.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    next: Next,
    /// When the last byte arrived, until the next transfer has been judged against it.
    last_byte: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default)]
enum Next {
    #[default]
    Start,
    /// The byte or its low nibble, and whether it is data.
    First(bool),
    /// The high nibble, after this low one.
    Second(bool, u8),
}

impl Board {
    /// Chip select falls.
    pub fn spi_select(&mut self) {
        self.frame.next = Next::Start;
        let (last, gap) = (self.frame.last_byte.take(), self.facts.dialect.spi_gap_ns.into());
        // RS is held after one transfer, and so is chip select.
        let changed = self.wires.address_changed.filter(|&at| Some(at) >= last);
        let violation = Violation::new(SpiGap, changed.unwrap_or(self.now), None);
        self.journal.too_soon(violation, last, gap);
    }

    /// Takes a byte, whose seven clock periods from the first bit to the last took `span_ns`.
    pub fn spi_byte(&mut self, byte: u8, span_ns: u64) {
        let (framing, starts) = (self.facts.dialect.spi, self.facts.dialect.spi_start);
        if framing == SpiFraming::None as u8 {
            return;
        }
        self.judge_spi_clock(span_ns);
        self.frame.last_byte = Some(self.now);
        let start = starts.iter().position(|&start| start == byte).map(|rs| Next::First(rs == 1));
        let nibble = (byte & 0x0F == 0).then_some(byte.reverse_bits());
        self.frame.next = match (framing, self.frame.next, start, nibble) {
            (RS_PIN, ..) => {
                self.serial_write(self.wires.levels & RS != 0, byte);
                Next::Start
            }
            (START_BYTE, Next::First(data), ..) => {
                self.serial_write(data, byte);
                Next::First(data)
            }
            (_, _, Some(start), _) => start,
            (_, Next::First(data), _, Some(low)) => Next::Second(data, low),
            (_, Next::Second(data, low), _, Some(high)) => {
                self.serial_write(data, high << 4 | low);
                Next::First(data)
            }
            _ => {
                self.journal.report(Violation::new(SpiFrame, self.now, None));
                Next::Start
            }
        };
    }

    fn judge_spi_clock(&mut self, span_ns: u64) {
        let period = |khz: u16| 1_000_000_u64.checked_div(khz.into());
        let [longest, shortest] = self.facts.spi_khz.map(period);
        let too_fast =
            shortest.filter(|period| self.journal.is_short(SpiClock, span_ns, 7 * period));
        let least_ns = span_ns.saturating_sub(self.journal.resolution_ns);
        let too_slow = longest.filter(|period| least_ns > 7 * (period + 1));
        if let Some(limit) = too_fast.or(too_slow) {
            self.journal.report(Violation::new(SpiClock, self.now, None).timed(span_ns / 7, limit));
        }
    }
}
