//! The expander chips, and how their outputs reach the module.

use lcdkit::AnyAdapter;
use lcdkit::spec::{AdapterExtras, AdapterSpec, Chip};

use super::Board;
use super::expander::Registers;
use crate::Line;

#[derive(Clone, Debug)]
enum Expander {
    Pcf8574 { latch: u8 },
    Mcp(Registers),
    Hc595 { shifted: u8, latch: u8 },
}

impl Expander {
    fn at_power_up(spec: &AdapterSpec) -> Self {
        let has_two_ports = spec.chip == Chip::Mcp23017 as u8;
        if has_two_ports || spec.chip == Chip::Mcp23008 as u8 {
            Self::Mcp(Registers::new(has_two_ports))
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
    extras: AdapterExtras,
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
        Self { name, spec, address: spec.i2c_address, extras: *adapter.extras(), expander, wiring }
    }

    pub fn on_i2c(&self) -> bool {
        !matches!(self.expander, Expander::Hc595 { .. })
    }

    /// The levels of the eight outputs, and which of them are driven.
    fn outputs(&self) -> (u8, u8) {
        match &self.expander {
            // A high output is only a weak pull-up.
            &Expander::Pcf8574 { latch } => (latch, !latch),
            &Expander::Hc595 { latch, .. } => (latch, 0xFF),
            Expander::Mcp(registers) => {
                // The module pulls its inputs up, except E. An undriven backlight is dark.
                let light = if self.spec.backlight_low == 0 { self.spec.backlight } else { 0 };
                let open = !(self.spec.e1 | self.wiring[3].1 | light);
                registers.pins(registers.port_of(self.spec.register), open)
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
        self.color().map(|color| color != [0; 3]).or(self.first_light())
    }

    /// Whether the backlight's output on the module's port lights it.
    fn first_light(&self) -> Option<bool> {
        let high = self.outputs().0 & self.spec.backlight != 0;
        (self.spec.backlight != 0).then_some(high == (self.spec.backlight_low == 0))
    }

    /// Red, green and blue, if the backlight has them.
    pub fn color(&self) -> Option<[u8; 3]> {
        let Expander::Mcp(registers) = &self.expander else { return None };
        let (levels, driven) = registers.pins(registers.port_of(self.extras.color_register), 0);
        let lit = driven & if self.spec.backlight_low == 0 { levels } else { !levels };
        let is_lit =
            |mask| if mask == 0 { self.first_light() == Some(true) } else { lit & mask != 0 };
        (self.extras.color != [0; 3])
            .then(|| self.extras.color.map(|mask| u8::from(is_lit(mask)) * 0xFF))
    }

    /// Takes a byte. Says whether it was for the outputs, rather than some other register.
    pub fn write(&mut self, byte: u8, first: bool) -> bool {
        match &mut self.expander {
            Expander::Pcf8574 { latch } => *latch = byte,
            Expander::Hc595 { shifted, .. } => {
                *shifted = byte;
                return false;
            }
            Expander::Mcp(registers) if first => {
                registers.pointer = byte;
                return false;
            }
            Expander::Mcp(registers) => {
                return registers.write(byte) == Some(registers.port_of(self.spec.register));
            }
        }
        true
    }

    /// Gives a byte, when the module's lines have these levels.
    fn read(&mut self, lines: u32) -> u8 {
        let low = self.wiring.iter().filter(|wire| lines & wire.0.mask() == 0);
        let pins = low.fold(self.outputs().0, |pins, wire| pins & !wire.1);
        match &mut self.expander {
            Expander::Mcp(registers) => {
                let mut ports = [0, 1].map(|port| registers.pins(port, 0).0);
                ports[registers.port_of(self.spec.register)] = pins;
                registers.read(ports)
            }
            _ => pins,
        }
    }

    /// Puts a chip with registers in the state that its descriptor's set-up leaves.
    pub fn assume_set_up(&mut self) {
        let AdapterSpec { setup, setup_count, .. } = self.spec;
        let further = self.extras.setup.into_iter().take(self.extras.setup_count.into());
        for [register, value] in setup.into_iter().take(setup_count.into()).chain(further) {
            self.write(register, true);
            self.write(value, false);
        }
    }

    /// Puts an MCP23017 back in BANK 0, where most drivers leave it.
    pub fn assume_paired(&mut self) {
        if let Expander::Mcp(registers) = &mut self.expander {
            registers.pair();
        }
    }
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
