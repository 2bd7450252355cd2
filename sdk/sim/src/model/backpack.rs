//! The expander chips, and how their outputs reach the module.

use lcdkit::AnyAdapter;
use lcdkit::spec::{AdapterSpec, Chip};

use super::Board;
use crate::Line;

// The MCP23008's registers, and the bit of IOCON that stops the pointer from advancing.
const IODIR: usize = 0x00;
const IPOL: usize = 0x01;
const IOCON: usize = 0x05;
const GPPU: usize = 0x06;
const INTF: usize = 0x07;
const INTCAP: usize = 0x08;
const GPIO: usize = 0x09;
const OLAT: usize = 0x0A;
const SEQOP: u8 = 0x20;

#[derive(Clone, Debug)]
enum Expander {
    Pcf8574 { latch: u8 },
    Mcp23008 { registers: [u8; OLAT + 1], pointer: usize },
    Hc595 { shifted: u8, latch: u8 },
}

impl Expander {
    fn at_power_up(spec: &AdapterSpec) -> Self {
        if spec.chip == Chip::Mcp23008 as u8 {
            let mut registers = [0; OLAT + 1];
            registers[IODIR] = 0xFF;
            Self::Mcp23008 { registers, pointer: 0 }
        } else if spec.chip == Chip::Hc595 as u8 {
            Self::Hc595 { shifted: 0, latch: 0 }
        } else {
            Self::Pcf8574 { latch: 0xFF }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Backpack {
    pub name: String,
    pub spec: AdapterSpec,
    pub address: u8,
    expander: Expander,
    /// Each line of the module with the output that it is wired to, or 0.
    wiring: [(Line, u8); 8],
}

impl Backpack {
    fn new(adapter: AnyAdapter<'_>, dual: bool) -> Self {
        let spec = *adapter.spec();
        let rw = if dual && spec.rw == spec.e2 { 0 } else { spec.rw };
        let wiring = [
            (Line::Rs, spec.rs),
            (Line::Rw, rw),
            (Line::E1, spec.e1),
            (Line::E2, if dual { spec.e2 } else { 0 }),
            (Line::D4, spec.data[0]),
            (Line::D5, spec.data[1]),
            (Line::D6, spec.data[2]),
            (Line::D7, spec.data[3]),
        ];
        let (name, expander) = (adapter.name().into(), Expander::at_power_up(&spec));
        Self { name, spec, address: spec.i2c_address, expander, wiring }
    }

    pub fn on_i2c(&self) -> bool {
        !matches!(self.expander, Expander::Hc595 { .. })
    }

    /// The levels of the eight outputs, and which of them are driven.
    fn outputs(&self) -> (u8, u8) {
        match self.expander {
            // A high output is only a weak pull-up.
            Expander::Pcf8574 { latch } => (latch, !latch),
            Expander::Hc595 { latch, .. } => (latch, 0xFF),
            Expander::Mcp23008 { registers, .. } => {
                // The module pulls its inputs up, except E. An undriven backlight is dark.
                let light = if self.spec.backlight_low == 0 { self.spec.backlight } else { 0 };
                let open = !(self.spec.e1 | self.wiring[3].1 | light) | registers[GPPU];
                let inputs = registers[IODIR];
                (registers[OLAT] & !inputs | open & inputs, !inputs)
            }
        }
    }

    /// The module's lines that these outputs are wired to.
    pub fn lines(&self, outputs: u8) -> u32 {
        let wired = self.wiring.iter().filter(|wire| wire.1 & outputs != 0);
        wired.fold(0, |lines, wire| lines | wire.0.mask())
    }

    /// The arguments of `Board::drive`.
    fn drives(&self) -> (u32, u32, u32) {
        let (levels, driven) = self.outputs();
        (self.lines(0xFF), self.lines(levels), self.lines(driven))
    }

    pub fn backlight(&self) -> Option<bool> {
        let high = self.outputs().0 & self.spec.backlight != 0;
        (self.spec.backlight != 0).then_some(high == (self.spec.backlight_low == 0))
    }

    /// Takes a byte. Says whether it was for the outputs, rather than some other register.
    pub fn write(&mut self, byte: u8, first: bool) -> bool {
        match &mut self.expander {
            Expander::Pcf8574 { latch } => *latch = byte,
            Expander::Hc595 { shifted, .. } => {
                *shifted = byte;
                return false;
            }
            Expander::Mcp23008 { pointer, .. } if first => {
                *pointer = byte.into();
                return false;
            }
            Expander::Mcp23008 { registers, pointer } => {
                let register = next_register(registers, pointer);
                match register {
                    GPIO => registers[OLAT] = byte,
                    INTF | INTCAP => {}
                    ..=OLAT => registers[register] = byte,
                    _ => {}
                }
                return matches!(register, GPIO | OLAT);
            }
        }
        true
    }

    /// Gives a byte, when the module's lines have these levels.
    fn read(&mut self, lines: u32) -> u8 {
        let low = self.wiring.iter().filter(|wire| lines & wire.0.mask() == 0);
        let pins = low.fold(self.outputs().0, |pins, wire| pins & !wire.1);
        match &mut self.expander {
            Expander::Mcp23008 { registers, pointer } => match next_register(registers, pointer) {
                GPIO => pins ^ registers[IPOL] & registers[IODIR],
                register => registers.get(register).copied().unwrap_or(0),
            },
            _ => pins,
        }
    }

    /// Puts an MCP23008 in the state that its descriptor's set-up leaves.
    pub fn assume_set_up(&mut self) {
        let AdapterSpec { setup, setup_count, .. } = self.spec;
        for [register, value] in setup.into_iter().take(setup_count.into()) {
            self.write(register, true);
            self.write(value, false);
        }
    }
}

/// The register that the pointer selects for this byte.
fn next_register(registers: &[u8; OLAT + 1], pointer: &mut usize) -> usize {
    let register = *pointer;
    if registers[IOCON] & SEQOP == 0 {
        *pointer = if register >= OLAT { 0 } else { register + 1 };
    }
    register
}

impl Board {
    /// Wires a backpack to the module and powers it up, unless it is there already.
    pub fn attach(&mut self, adapter: AnyAdapter<'_>) {
        if self.backpack.as_ref().is_none_or(|backpack| backpack.spec != *adapter.spec()) {
            let backpack = Backpack::new(adapter, self.chips.len() == 2);
            self.wires.wired |= backpack.lines(0xFF);
            self.backpack = Some(backpack);
            self.reset_backpack();
        }
    }

    pub(super) fn reset_backpack(&mut self) {
        if let Some(backpack) = &mut self.backpack {
            backpack.expander = Expander::at_power_up(&backpack.spec);
        }
        self.follow_backpack(Self::preset);
    }

    /// Passes the backpack's outputs to `Board::drive` or `Board::preset`.
    pub fn follow_backpack(&mut self, apply: fn(&mut Self, u32, u32, u32)) {
        if let Some((mask, levels, driven)) = self.backpack.as_ref().map(Backpack::drives) {
            apply(self, mask, levels, driven);
        }
    }

    pub(super) fn read_backpack(&mut self) -> u8 {
        let lines = self.sample();
        self.backpack.as_mut().map_or(0xFF, |backpack| backpack.read(lines))
    }

    /// Chip select rises on SPI.
    pub fn latch_backpack(&mut self) {
        if let Some(Backpack { expander: Expander::Hc595 { shifted, latch }, .. }) =
            &mut self.backpack
        {
            *latch = *shifted;
            self.follow_backpack(Self::drive);
        }
    }
}
