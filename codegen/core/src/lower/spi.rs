//! A module's own SPI can tell an instruction from data.

use super::Departures;
use crate::diagnostic::Report;
use crate::value::Value;

/// In the order of the runtime's `SpiFraming`.
const FRAMINGS: [&str; 4] = ["none", "rs-pin", "start-byte", "start-byte-nibbles"];

pub(super) fn lower(report: &mut Report, values: &Value, own: &mut Departures) -> Option<()> {
    let Departures { dialect, protocol, .. } = own;
    dialect.pins = u8::from(values.text("interface.kind")? != "spi");
    let Some(spi) = values.get("interface.spi") else { return Some(()) };
    let framing = spi.text("framing")?;
    dialect.spi = FRAMINGS.iter().position(|&known| known == framing)? as u8;
    if framing == "none" {
        if dialect.pins == 0 {
            let mend = "give its framing, or another `interface.kind`";
            report.error(spi.at("framing"), "this module has SPI alone, and no framing", mend);
        }
        return Some(());
    }
    if framing != "rs-pin" {
        let starts =
            [spi.number_or("instruction_start", 0xF8)?, spi.number_or("data_start", 0xFA)?];
        if starts[0] == starts[1] {
            let cause = "an instruction and data have the same start byte";
            report.error(spi.span, cause, "set the RS bit in `data_start` alone");
        }
        dialect.spi_start = starts.map(|byte| byte as u8);
    }
    dialect.spi_gap_ns = spi.number_or("gap", 0)? as u16;
    protocol.spi_mode = spi.number("mode")? as u8;
    protocol.spi_min_khz = spi.number_or("min", 0)? as u16;
    protocol.spi_max_khz = spi.number("max")? as u16;
    Some(())
}
