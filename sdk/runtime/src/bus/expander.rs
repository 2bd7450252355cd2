//! The parallel protocol as bytes for a backpack's eight outputs.

use super::transfer::Transfer;
use super::{Wire, Wiring};
use crate::facts::used;
use crate::op::Op;
use crate::spec::{AdapterSpec, Chip, Spec};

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
    let on_i2c = adapter.chip != Chip::Hc595 as u8;
    Wiring { strobed: true, on_i2c, four_bits: true, setups: adapter.setup_count.min(4) }
}

/// On I2C: the address, the register if there is one, and the byte that raises E.
#[inline(always)]
pub fn lead_ns(adapter: &AdapterSpec, byte_ns: u32) -> u32 {
    if adapter.has_register != 0 { 3 * byte_ns } else { 2 * byte_ns }
}

impl Outputs {
    /// Before the first byte, with the backlight on.
    pub const NEW: Self = Self { latest: 0, backlight: true };

    /// Whether RS or R/W has to change. All outputs change together, so that takes a byte of its
    /// own before E rises.
    #[inline(always)]
    fn reselects(&self, adapter: &AdapterSpec, op: Op) -> bool {
        let select = if op.is(Op::DATA) { adapter.rs } else { 0 };
        self.latest & (adapter.rs | adapter.rw) != select
    }

    /// Hands the bytes of a write to `put`: the register if it is the `first` of its transfer,
    /// then `idle` bytes with E low, then the strobes.
    #[inline(always)]
    fn emit(
        &mut self,
        adapter: &AdapterSpec,
        controllers: u8,
        op: Op,
        first: bool,
        idle: u8,
        mut put: impl FnMut(u8),
    ) {
        if adapter.setup_count > 0 && op.is(Op::PARK) && op.byte > 0 {
            let setup = used(&adapter.setup, adapter.setup_count);
            if let Some(&[register, value]) = setup.get(setup.len().wrapping_sub(op.byte.into())) {
                put(register);
                put(value);
            }
            return;
        }
        if first && adapter.has_register != 0 {
            put(adapter.register);
        }
        let lit = self.backlight != (adapter.backlight_low != 0);
        let mut rest = if lit { adapter.backlight } else { 0 };
        if op.is(Op::PARK) {
            // An expander may power up with all outputs high. Then only E may change as it falls.
            let e2 = if adapter.e2 == adapter.rw && controllers < 2 { 0 } else { adapter.e2 };
            self.latest = rest | !(adapter.e1 | e2 | adapter.backlight);
            return put(self.latest);
        }
        rest |= if op.is(Op::DATA) { adapter.rs } else { 0 };
        for _ in 0..idle {
            put(rest);
        }
        let enables = ((op.to & 1) * adapter.e1) | ((op.to >> 1 & 1) * adapter.e2);
        let [d4, d5, d6, d7] = adapter.data;
        let mut bits = op.byte;
        for _ in 0..if op.is(Op::HALF) { 1 } else { 2 } {
            self.latest = rest
                | if [d4, d5, d6, d7] == [0x10, 0x20, 0x40, 0x80] {
                    bits & 0xF0
                } else {
                    ((bits >> 4 & 1) * d4)
                        | ((bits >> 5 & 1) * d5)
                        | ((bits >> 6 & 1) * d6)
                        | ((bits >> 7) * d7)
                };
            put(self.latest | enables);
            put(self.latest);
            bits <<= 4;
        }
    }

    /// Adds a write to a transfer whose bytes come `byte_ns` apart, if it has room and the
    /// controller is nearly free. An empty transfer always takes it.
    #[inline(always)]
    pub fn frame(
        &mut self,
        adapter: &AdapterSpec,
        transfer: &mut Transfer,
        wire: Wire<'_>,
        byte_ns: u32,
    ) -> bool {
        let Wire { spec, op, busy_ns, pace } = wire;
        let first = !transfer.is_open();
        let mut idle = u8::from(self.reselects(adapter, op));
        if first {
            pace.pass(byte_ns);
        } else {
            while idle <= MAX_PADDING && u32::from(idle + 1) * byte_ns < pace.owed(op.to) {
                idle += 1;
            }
            if op.is(Op::PARK) || idle > MAX_PADDING || !transfer.has_room(idle + 4) {
                return false;
            }
        }
        self.emit(adapter, spec.controllers, op, first, idle, |byte| {
            transfer.push(byte, byte_ns, pace)
        });
        pace.start(op.to, busy_ns);
        true
    }

    /// Hands the bytes of a transfer of one write to `send`. No time is counted for them.
    #[inline(always)]
    pub fn alone<R>(
        &mut self,
        adapter: &AdapterSpec,
        wire: Wire<'_>,
        send: impl FnOnce(&[u8]) -> R,
    ) -> R {
        let (mut bytes, mut length) = ([0; 8], 0);
        let idle = self.reselects(adapter, wire.op).into();
        self.emit(adapter, wire.spec.controllers, wire.op, true, idle, |byte| {
            bytes[length & 7] = byte;
            length += 1;
        });
        wire.pace.start(wire.op.to, wire.busy_ns);
        send(&bytes[..length & 7])
    }

    /// Sends a write through a shift register, which `latch` loads with one byte after `wait`ing.
    /// SPI can outrun a strobe, so each byte is held for the longest phase of one.
    #[inline(always)]
    pub fn shift_out<E>(
        &mut self,
        adapter: &AdapterSpec,
        wire: Wire<'_>,
        mut wait: impl FnMut(u32),
        mut latch: impl FnMut(u8) -> Result<(), E>,
    ) -> Result<(), E> {
        let hold_ns: u32 = wire.spec.setup_ns.max(wire.spec.high_ns).max(wire.spec.low_ns).into();
        // The other controller is at work meanwhile, for the four bytes of a whole write.
        wire.pace.pass(if wire.op.is(Op::HALF | Op::PARK) { 0 } else { 4 * hold_ns });
        self.alone(adapter, wire, |bytes| {
            bytes.iter().try_for_each(|&byte| {
                wait(hold_ns);
                latch(byte)
            })
        })
    }
}
