//! The parallel protocol as bytes for a backpack's eight outputs.

use super::transfer::Transfer;
use super::{Interface, Wiring};
use crate::facts::{Facts, Strobe};
use crate::op::{BOTH, Kind, Op, Settings};
use crate::pace::{Quarters, quarters};
use crate::spec::{AdapterExtras, AdapterSpec, Chip};
use crate::timer::Timer;

/// The most idle bytes that fill a wait. A longer one ends the transfer and frees the bus.
const MAX_PADDING: u8 = 4;

/// The bytes of a write's two strobes.
const STROBE_BYTES: u8 = 4;

/// A backpack's facts.
#[derive(Clone, Copy, Debug)]
pub struct Expander<'a> {
    /// The chip and its wiring.
    pub spec: &'a AdapterSpec,
    /// Further set-up and colours, if it has them.
    pub extras: Option<&'a AdapterExtras>,
}

/// What RS and R/W are on a backpack's outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selected {
    /// Both high, as at power-up.
    #[default]
    Nothing,
    /// Both low.
    Commands,
    /// RS alone high.
    Data,
}

impl Selected {
    fn by(op: &Op) -> Self {
        match op.kind {
            Kind::Rest => Self::Nothing,
            Kind::Data => Self::Data,
            _ => Self::Commands,
        }
    }
}

impl Expander<'_> {
    /// Whether it is a shift register on SPI.
    pub fn is_on_spi(self) -> bool {
        self.spec.chip == Chip::Hc595 as u8
    }

    /// Whether it can drive a module.
    pub fn fits(self, module: &impl Facts) -> bool {
        module.has_pins() && (module.controllers() < 2 || self.spec.e2 != 0)
    }

    /// Whether its backlight has three colours.
    pub fn has_color(self) -> bool {
        self.extras.is_some_and(|extras| extras.color.iter().any(|&bits| bits != 0))
    }

    /// What scripts have to know of it.
    pub fn wiring(self) -> Wiring {
        let setups = self.spec.setup_count.wrapping_add(self.extras.map_or(0, |it| it.setup_count));
        let wiring = Wiring::new(Interface::FourBits, !self.is_on_spi());
        Wiring { setups, lights: self.has_color(), ..wiring }
    }

    /// On I2C: the address, the register if there is one, and the byte that raises E.
    pub fn lead_bytes(self) -> u8 {
        2 + u8::from(self.spec.has_register != 0)
    }

    /// See [`Bus::fit`](super::Bus::fit), on I2C.
    pub fn fit(
        self,
        selected: Selected,
        transfer: &Transfer,
        op: &mut Op,
        owed: Quarters,
        byte: Quarters,
    ) -> bool {
        let mut padding = u8::from(selected != Selected::by(op));
        if !transfer.is_open() {
            return transfer.fit(op, padding, STROBE_BYTES + self.lead_bytes() - 2, byte);
        }
        while Quarters::from(padding + 1) * byte < owed {
            padding += 1;
            if padding > MAX_PADDING {
                return false;
            }
        }
        transfer.fit(op, padding, STROBE_BYTES, byte)
    }

    /// Whether the backlight's own output is lit, and which bits of the colour register are.
    fn lights(self, settings: &Settings) -> (bool, u8) {
        let (mut lit, mut bits) = (settings.backlight, 0);
        if let Some(extras) = self.extras.filter(|_| lit && self.has_color()) {
            for (&value, &mask) in settings.color.iter().zip(&extras.color) {
                // A colour is on or off, whichever is nearer.
                if value >= 0x80 {
                    bits |= mask;
                } else if mask == 0 {
                    lit = false;
                }
            }
        }
        (lit, bits)
    }

    /// The register and the value of a write that is not for the module's lines.
    fn register(self, op: &Op, color_bits: u8) -> Option<[u8; 2]> {
        if op.kind == Kind::Light {
            let AdapterExtras { color: [red, green, blue], color_register, .. } =
                *self.extras.filter(|_| self.has_color())?;
            let dark = if self.spec.backlight_low == 0 { 0 } else { red | green | blue };
            return Some([color_register, color_bits ^ dark]);
        }
        let setup = match op.byte.checked_sub(self.spec.setup_count) {
            None => self.spec.setup.get(usize::from(op.byte)),
            Some(later) => self.extras?.setup.get(usize::from(later)),
        };
        setup.copied()
    }

    /// Adds the bytes of a write to a transfer, its padding first, with E low.
    pub fn frame(
        self,
        selected: &mut Selected,
        transfer: &mut Transfer,
        op: &Op,
        settings: &Settings,
    ) {
        let (spec, (lit, color_bits)) = (self.spec, self.lights(settings));
        if matches!(op.kind, Kind::Setup | Kind::Light) {
            if let Some([register, value]) = self.register(op, color_bits) {
                transfer.push(register);
                transfer.push(value);
            }
            return;
        }
        if spec.has_register != 0 && !transfer.is_open() {
            transfer.push(spec.register);
        }
        // All outputs change together, so RS and R/W take a byte of their own before E rises.
        let reselects = core::mem::replace(selected, Selected::by(op)) != *selected;
        let mut rest = if lit != (spec.backlight_low != 0) { spec.backlight } else { 0 };
        if op.kind == Kind::Rest {
            // An expander may power up with all outputs high. Then only E may change as it falls.
            let e2 = if spec.e2 == spec.rw && op.to != BOTH { 0 } else { spec.e2 };
            return transfer.push(rest | !(spec.e1 | e2 | spec.backlight));
        }
        if op.kind == Kind::Data {
            rest |= spec.rs;
        }
        for _ in 0..op.padding.max(reselects.into()) {
            transfer.push(rest);
        }
        let enables = ((op.to & 1) * spec.e1) | ((op.to >> 1 & 1) * spec.e2);
        let mut bits = op.byte;
        for _ in 0..if op.kind == Kind::Nibble { 1 } else { 2 } {
            let [d4, d5, d6, d7] = spec.data;
            let line = |bit: u8, output: u8| if bits & bit == 0 { 0 } else { output };
            let outputs = rest | line(0x10, d4) | line(0x20, d5) | line(0x40, d6) | line(0x80, d7);
            bits <<= 4;
            transfer.push(outputs | enables);
            transfer.push(outputs);
        }
    }

    /// Sends a write through a shift register, which `latch` loads with one byte.
    pub fn shift_out<E>(
        self,
        selected: &mut Selected,
        strobe: Strobe,
        op: &Op,
        settings: &Settings,
        timer: &mut impl Timer,
        mut latch: impl FnMut(u8) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut outputs = Transfer::default();
        self.frame(selected, &mut outputs, op, settings);
        outputs.bytes().iter().try_for_each(|&byte| {
            timer.wait_ns(hold_ns(strobe));
            latch(byte)
        })
    }
}

/// SPI can outrun a strobe, so a shift register holds each byte for the longest phase of one.
fn hold_ns(strobe: Strobe) -> u32 {
    strobe.setup_ns.max(strobe.high_ns).max(strobe.low_ns).into()
}

/// The least time of a write through a shift register.
pub fn shift_time(strobe: Strobe) -> Quarters {
    quarters(u32::from(STROBE_BYTES) * hold_ns(strobe))
}

/// See [`Bus::longest_ns`](super::Bus::longest_ns), through a shift register. One more byte may
/// set RS.
pub fn longest_shift_ns(time: Quarters, clock_khz: u16) -> u32 {
    super::spi::longest_ns(time + time / 4, STROBE_BYTES + 1, clock_khz)
}
