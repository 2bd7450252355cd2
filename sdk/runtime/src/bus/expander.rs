//! The parallel protocol as bytes for a backpack's eight outputs.

use lcdkit_tape::{E1, E2, Write};

use super::traits::Batch;
use super::transfer::Transfer;
use crate::link::Link;
use crate::module::Facts;
use crate::spec::{AdapterExtras, AdapterSpec, Chip};

/// The most idle bytes that fill a wait. A longer one ends the transfer and frees the bus.
pub const MAX_PADDING: u8 = 4;

/// The bytes of a write's two strobes.
pub const STROBE_BYTES: u8 = 4;

/// A backpack's facts.
#[derive(Clone, Copy, Debug)]
pub struct Expander<'a> {
    /// The chip and its wiring.
    pub spec: &'a AdapterSpec,
    /// Further set-up and colours, if it has them.
    pub extras: Option<&'a AdapterExtras>,
}

/// What the link's memo is once RS and R/W are on the outputs as a write needs them. At first it is
/// 0, since both may be high.
fn selection(write: Write) -> u8 {
    write.rs() + 1
}

/// The bytes with E low that go before a write's strobes, up to one more than the most. All outputs
/// change together, so RS and R/W take one of their own. In an open transfer, others fill the wait.
pub fn padding<M, D>(link: &Link<M, D>, transfer: &impl Batch, write: Write) -> u8 {
    let (mut owed, mut count) = (link.pace.owed(write.enables()), 0);
    while transfer.is_open() && owed > link.tempo.unit && count <= MAX_PADDING {
        (owed, count) = (owed - link.tempo.unit, count + 1);
    }
    count.max((link.pace.memo != selection(write)).into())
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

    /// The bits of its colour register that switch a colour.
    pub fn color_bits(self) -> u8 {
        self.extras.map_or(0, |extras| extras.color[0] | extras.color[1] | extras.color[2])
    }

    /// How many set-up writes it needs.
    pub fn setups(self) -> u8 {
        self.spec.setup_count.wrapping_add(self.extras.map_or(0, |it| it.setup_count))
    }

    /// Whether the backlight's own output is lit, and which bits of the colour register are.
    fn lights<M, D>(self, link: &Link<M, D>) -> (bool, u8) {
        let (mut lit, mut bits) = (link.backlight, 0);
        if let Some(extras) = self.extras.filter(|_| lit && self.color_bits() != 0) {
            for (&value, &mask) in link.settings[1..].iter().zip(&extras.color) {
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
    fn register(self, write: Write, lit_bits: u8) -> Option<[u8; 2]> {
        if write.is_light() && self.color_bits() != 0 {
            let dark = if self.spec.backlight_low == 0 { 0 } else { self.color_bits() };
            return Some([self.extras?.color_register, lit_bits ^ dark]);
        }
        let index = write.setup_index().filter(|_| self.setups() != 0)?;
        let setup = match index.checked_sub(self.spec.setup_count) {
            None => self.spec.setup.get(usize::from(index)),
            Some(later) => self.extras?.setup.get(usize::from(later)),
        };
        setup.copied()
    }

    /// Adds the bytes of a write to a transfer. One that `is_plain` has only its outputs.
    // Inlined, it links only what the backpack may have.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn frame<M, D, const N: usize>(
        self,
        is_plain: bool,
        link: &mut Link<M, D>,
        transfer: &mut Transfer<N>,
        write: Write,
    ) {
        let (spec, (lit, lit_bits)) =
            (self.spec, if is_plain { (link.backlight, 0) } else { self.lights(link) });
        if !write.is_strobe() && !write.is_rest() {
            if !is_plain && let Some([register, value]) = self.register(write, lit_bits) {
                transfer.push(register);
                transfer.push(value);
            }
            return;
        }
        let padding = padding(link, transfer, write);
        if !is_plain && spec.has_register != 0 && !transfer.is_open() {
            transfer.push(spec.register);
        }
        link.pace.memo = if write.is_strobe() { selection(write) } else { 0 };
        self.outputs(write, lit, padding, |outputs| transfer.push(outputs));
    }

    /// Gives `push` each state of the outputs for a rest, or for a strobe and its `padding`.
    pub fn outputs(self, write: Write, lit: bool, padding: u8, mut push: impl FnMut(u8)) {
        let (spec, pick) = (self.spec, |holds: bool, output: u8| if holds { output } else { 0 });
        let light = pick(lit != (spec.backlight_low != 0), spec.backlight);
        let to = write.enables();
        if !write.is_strobe() {
            // An expander may power up with all outputs high. Then only E may change as it falls.
            let e2 = pick(spec.e2 != spec.rw || to & E2 != 0, spec.e2);
            return push(light | !(spec.e1 | e2 | spec.backlight));
        }
        let rest = light | pick(write.rs() != 0, spec.rs);
        for _ in 0..padding {
            push(rest);
        }
        let enables = pick(to & E1 != 0, spec.e1) | pick(to & E2 != 0, spec.e2);
        let mut bits = write.byte;
        for _ in 0..if write.is_nibble() { 1 } else { 2 } {
            let [d4, d5, d6, d7] = spec.data;
            let line = |bit: u8, output: u8| pick(bits & bit != 0, output);
            let outputs = rest | line(0x10, d4) | line(0x20, d5) | line(0x40, d6) | line(0x80, d7);
            bits <<= 4;
            push(outputs | enables);
            push(outputs);
        }
    }
}
