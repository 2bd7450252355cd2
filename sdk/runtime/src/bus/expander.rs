//! The parallel protocol as bytes for a backpack's eight outputs.

use super::transfer::Transfer;
use super::{Wire, Wiring};
use crate::facts::used;
use crate::op::Op;
use crate::spec::{AdapterSpec, Spec};

/// The most idle bytes that fill a wait. A longer one ends the transfer and frees the bus.
const MAX_PADDING: u8 = 4;

/// The state of a backpack's outputs.
#[derive(Clone, Copy, Debug)]
pub struct Outputs {
    /// The last byte sent.
    latest: u8,
    /// Whether the backlight is to be on.
    pub backlight: bool,
}

/// Whether a backpack can drive a module.
#[inline(always)]
pub fn fits(adapter: &AdapterSpec, spec: &Spec) -> bool {
    spec.i2c_address == 0 && (spec.controllers < 2 || adapter.e2 != 0)
}

/// What initialisation has to know of a backpack.
#[inline(always)]
pub fn wiring(adapter: &AdapterSpec) -> Wiring {
    Wiring { strobed: true, four_bits: true, setups: adapter.setup_count.min(4) }
}

/// On I2C: the address, the register if there is one, and the byte that raises E.
#[inline(always)]
pub fn lead_ns(adapter: &AdapterSpec, byte_ns: u32) -> u32 {
    if adapter.has_register != 0 { 3 * byte_ns } else { 2 * byte_ns }
}

impl Outputs {
    /// Before the first byte, with the backlight on.
    pub const NEW: Self = Self { latest: 0, backlight: true };

    /// Adds a write to a transfer whose bytes come `byte_ns` apart, if it has room and the
    /// controller is nearly free. An empty transfer always takes it.
    #[inline]
    pub fn frame(
        &mut self,
        adapter: &AdapterSpec,
        transfer: &mut Transfer,
        wire: Wire<'_>,
        byte_ns: u32,
    ) -> bool {
        let Wire { spec, op, busy_ns, pace } = wire;
        let light =
            if self.backlight != (adapter.backlight_low != 0) { adapter.backlight } else { 0 };
        let rest = light | if op.is(Op::DATA) { adapter.rs } else { 0 };
        // All outputs change together, so RS and R/W need a byte of their own before E rises.
        let mut idle = u8::from((self.latest ^ rest) & (adapter.rs | adapter.rw) != 0);

        if transfer.is_open() {
            while idle <= MAX_PADDING && u32::from(idle + 1) * byte_ns < pace.owed(op.to) {
                idle += 1;
            }
            if op.is(Op::PARK) || idle > MAX_PADDING || !transfer.has_room(idle + 4) {
                return false;
            }
        } else {
            pace.pass(byte_ns);
            if op.is(Op::PARK) && op.byte > 0 {
                let setup = used(&adapter.setup, adapter.setup_count);
                for &byte in setup.iter().nth_back(usize::from(op.byte - 1)).into_iter().flatten() {
                    transfer.push(byte, byte_ns, pace);
                }
                return true;
            }
            if adapter.has_register != 0 {
                transfer.push(adapter.register, byte_ns, pace);
            }
        }

        if op.is(Op::PARK) {
            // An expander may power up with all outputs high. Then only E may change as it falls.
            let e2 = if adapter.e2 == adapter.rw && spec.controllers < 2 { 0 } else { adapter.e2 };
            self.latest = light | !(adapter.e1 | e2 | adapter.backlight);
            transfer.push(self.latest, byte_ns, pace);
        } else {
            for _ in 0..idle {
                transfer.push(rest, byte_ns, pace);
            }
            let enables = if op.to & 1 != 0 { adapter.e1 } else { 0 }
                | if op.to & 2 != 0 { adapter.e2 } else { 0 };
            for nibble in [op.byte >> 4, op.byte] {
                self.latest = rest;
                for (bit, output) in adapter.data.into_iter().enumerate() {
                    if nibble >> bit & 1 != 0 {
                        self.latest |= output;
                    }
                }
                transfer.push(self.latest | enables, byte_ns, pace);
                transfer.push(self.latest, byte_ns, pace);
                if op.is(Op::HALF) {
                    break;
                }
            }
        }
        pace.start(op.to, busy_ns);
        true
    }

    /// Sends a write through a shift register, which `latch` loads with one byte after `wait`ing.
    /// SPI can outrun a strobe, so each byte is held for the longest phase of one.
    #[inline]
    pub fn shift_out<E>(
        &mut self,
        adapter: &AdapterSpec,
        wire: Wire<'_>,
        mut wait: impl FnMut(u32),
        mut latch: impl FnMut(u8) -> Result<(), E>,
    ) -> Result<(), E> {
        let hold_ns = wire.spec.setup_ns.max(wire.spec.high_ns).max(wire.spec.low_ns).into();
        let mut transfer = Transfer::default();
        self.frame(adapter, &mut transfer, wire, 0);
        transfer.take().iter().try_for_each(|&byte| {
            wait(hold_ns);
            latch(byte)
        })
    }
}
