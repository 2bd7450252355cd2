//! The set-up of an expander with registers leaves its wired pins outputs, and lets bytes stream.

use crate::diagnostic::Report;
use crate::spec::{AdapterExtras, AdapterSpec};
use crate::value::Value;

/// How many writes an `AdapterSpec` holds, and as many again its extras.
const IN_SPEC: usize = 4;

// The registers of an MCP23008, and of each port of an MCP23017 in BANK 1.
const IODIR: u8 = 0x00;
const IOCON: u8 = 0x05;
const GPIO: u8 = 0x09;
const OLAT: u8 = 0x0A;
// The bits of IOCON that part the two ports' registers, and stop the address from advancing.
const BANK: u8 = 0x80;
const SEQOP: u8 = 0x20;

/// What the set-up has made of the chip so far.
struct Chip {
    has_two_ports: bool,
    iocon: u8,
    inputs: [u8; 2],
}

impl Chip {
    /// The port and the register at an address.
    fn decode(&self, address: u8) -> Option<(usize, u8)> {
        let (port, register) = match (self.has_two_ports, self.iocon & BANK != 0) {
            (false, _) => (0, address),
            (true, true) => (address >> 4, address & 0x0F),
            (true, false) => (address & 1, address >> 1),
        };
        (port < 2 && register <= OLAT).then_some((port.into(), register))
    }
}

/// `used` has the outputs that are wired to the module.
pub(super) fn lower(
    report: &mut Report,
    values: &Value,
    used: u8,
    spec: &mut AdapterSpec,
    extras: &mut AdapterExtras,
) -> Option<()> {
    let table = values.get("registers")?;
    let name = values.text("chip")?.to_uppercase();
    let has_two_ports = name == "MCP23017";
    let new = |iocon| Chip { has_two_ports, iocon, inputs: [0xFF; 2] };
    let port_of = |address| new(BANK).decode(address).filter(|it| it.1 >= GPIO).map(|it| it.0);
    (spec.has_register, spec.register) = (1, table.number("output")? as u8);
    let port = port_of(spec.register);
    if port.is_none() {
        let cause = format!("this register does not drive an {name}'s outputs");
        let mend = match has_two_ports {
            true => "write 0x09 (GPIOA) or 0x19 (GPIOB), as in BANK 1",
            false => "write 0x09 (GPIO) or 0x0A (OLAT)",
        };
        report.error(table.at("output"), cause, mend);
    }
    let port = port.unwrap_or(0);
    let mut outputs = [0; 2];
    outputs[port] = used;
    if let Some(rgb) = values.get("rgb").filter(|_| has_two_ports) {
        outputs[1 - port] = extras.color.iter().fold(0, |all, mask| all | mask);
        if port_of(extras.color_register) != Some(1 - port) {
            let mend = format!("write 0x{:02X}", (1 - port as u8) << 4 | GPIO);
            report.error(rgb.at("register"), "this register does not drive the other port", mend);
        }
    }

    // A host that restarts finds the chip in either bank.
    let mut chips = [new(0), new(if has_two_ports { BANK } else { 0 })];
    for (index, write) in table.get("setup")?.list("")?.iter().enumerate() {
        let (address, value) = (write.number("register")? as u8, write.number("value")? as u8);
        if index == 2 * IN_SPEC {
            let mend = format!("keep it within {}", 2 * IN_SPEC);
            report.error(write.span, "`registers.setup` has too many writes", mend);
        }
        for chip in &mut chips {
            match chip.decode(address) {
                None => {
                    let cause = format!("an {name} has no register 0x{address:02X}");
                    let mend = match has_two_ports {
                        true => "select BANK 1 first, then write 0x00 to 0x0A or 0x10 to 0x1A",
                        false => "write one from 0x00 to 0x0A",
                    };
                    report.error(write.at("register"), cause, mend);
                }
                Some((at, GPIO..)) if at == port && value & (spec.e1 | spec.e2 | spec.rw) != 0 => {
                    let cause = "this write raises an enable line or R/W";
                    report.error(write.at("value"), cause, "leave those bits zero");
                }
                Some((_, IOCON)) => chip.iocon = value,
                Some((at, IODIR)) => chip.inputs[at] = value,
                Some(_) => {}
            }
        }
        if index < IN_SPEC { &mut spec.setup } else { &mut extras.setup }.push([address, value]);
    }

    let at = table.at("setup");
    if chips.iter().any(|chip| (0..2).any(|port| chip.inputs[port] & outputs[port] != 0)) {
        let mend = match has_two_ports {
            true => {
                "once in BANK 1, clear those pins' bits in register 0x00 (IODIRA) and 0x10 (IODIRB)"
            }
            false => "write 0x00 to register 0x00 (IODIR)",
        };
        report.error(at, "`registers.setup` leaves a wired pin an input", mend);
    }
    let (wanted, mend) = match has_two_ports {
        true => (BANK | SEQOP, "start with 0x00 to register 0x05, then 0xA0 to register 0x0A"),
        false => (SEQOP, "write 0x20 to register 0x05 (IOCON)"),
    };
    if chips.iter().any(|chip| chip.iocon & wanted != wanted) {
        let cause = "`registers.setup` leaves sequential mode on, so bytes cannot stream";
        report.error(at, cause, mend);
    }
    Some(())
}
