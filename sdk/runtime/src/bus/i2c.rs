//! A module that speaks I2C itself.

use embedded_hal::i2c::{ErrorType, I2c};

use super::transfer::{Transfer, byte_ns};
use super::{BlockingBus, Bus, Fits, Sealed, Wire, Wiring};
use crate::checks::I2cModule;
use crate::op::Op;
use crate::spec::Spec;
use crate::time::{Pace, Timer};

/// In a control byte: one byte follows, then another control byte. Otherwise bytes stream.
const CONTINUE: u8 = 0x80;
/// In a control byte: what follows is data.
const DATA: u8 = 0x40;

/// Adds a write to a transfer if it has room and would not arrive early. An empty transfer always
/// takes it. The controller has no busy flag and acknowledges bytes that it then loses, so the
/// framing is what paces them: a stream where the clock is slow enough, otherwise pairs.
#[inline(always)]
pub fn frame(transfer: &mut Transfer, wire: Wire<'_>, byte_ns: u32) -> bool {
    add(transfer, wire.op, wire.busy_ns, wire.pace, byte_ns)
}

/// The bytes of a transfer of one write. No time is counted for them.
#[inline(always)]
pub fn alone(wire: Wire<'_>) -> [u8; 2] {
    wire.pace.start(wire.op.to, wire.busy_ns);
    [control(wire.op), wire.op.byte]
}

#[inline(always)]
fn control(op: Op) -> u8 {
    if op.is(Op::DATA) { DATA } else { 0 }
}

/// [`frame`] without the module, which would then have to be in flash.
fn add(transfer: &mut Transfer, op: Op, busy_ns: u32, pace: &mut Pace, byte_ns: u32) -> bool {
    let control = control(op);
    let owed = pace.owed(op.to);
    let mut streams = false;
    if transfer.is_open() {
        let room = transfer.has_room(2);
        let mut rest = transfer.bytes();
        while let [CONTINUE..=u8::MAX, _, later @ ..] = rest {
            rest = later;
        }
        match rest {
            [DATA, ..] if control == DATA && owed <= byte_ns => streams = true,
            [last, _] if room && owed <= 2 * byte_ns => *last |= CONTINUE,
            _ => return false,
        }
        if !transfer.has_room(1) {
            return false;
        }
    } else {
        pace.pass(byte_ns);
    }
    if !streams {
        transfer.push(control, byte_ns, pace);
    }
    transfer.push(op.byte, byte_ns, pace);
    pace.start(op.to, busy_ns);
    true
}

/// The address, a control byte and the write itself.
#[inline(always)]
pub const fn lead_ns(byte_ns: u32) -> u32 {
    3 * byte_ns
}

/// The bus of a module that speaks I2C itself.
#[derive(Debug)]
pub struct I2cBus<I> {
    i2c: I,
    address: u8,
    byte_ns: u32,
}

impl<I: ErrorType> I2cBus<I> {
    /// A bus to the module's own address, paced for the fastest clock that the module allows.
    #[inline(always)]
    pub fn new(i2c: I) -> Self {
        Self { i2c, address: 0, byte_ns: 0 }
    }

    /// Says that the clock is at most this fast, so that the driver can count on the time that
    /// bytes take.
    #[must_use]
    #[inline(always)]
    pub fn clock_khz(mut self, khz: u16) -> Self {
        self.byte_ns = byte_ns(khz);
        self
    }

    /// Uses another 7-bit address than the descriptor's.
    #[must_use]
    #[inline(always)]
    pub fn address(mut self, address: u8) -> Self {
        self.address = address;
        self
    }

    /// Gives back the I2C device.
    pub fn release(self) -> I {
        self.i2c
    }
}

impl<I> Sealed for I2cBus<I> {}

impl<I: ErrorType> Bus for I2cBus<I> {
    type Error = I::Error;
    type Batch = Transfer;

    #[inline(always)]
    fn attach(&mut self, spec: &Spec) -> bool {
        if self.address == 0 {
            self.address = spec.i2c_address;
        }
        if self.byte_ns == 0 {
            self.byte_ns = byte_ns(spec.i2c_max_khz);
        }
        spec.i2c_address != 0 && self.address < 0x80
    }

    #[inline(always)]
    fn wiring(&self) -> Wiring {
        Wiring { strobed: false, on_i2c: true, four_bits: false, setups: 0 }
    }

    #[inline(always)]
    fn lead_ns(&self) -> u32 {
        lead_ns(self.byte_ns)
    }

    #[inline(always)]
    fn is_open(batch: &Transfer) -> bool {
        batch.is_open()
    }

    #[inline(always)]
    fn append(&mut self, batch: &mut Transfer, wire: Wire<'_>) -> bool {
        frame(batch, wire, self.byte_ns)
    }
}

impl<I: I2c> BlockingBus for I2cBus<I> {
    #[inline(always)]
    fn open(
        &mut self,
        batch: &mut Transfer,
        wire: Wire<'_>,
        _: &mut impl Timer,
    ) -> Result<(), I::Error> {
        self.append(batch, wire);
        Ok(())
    }

    #[inline(always)]
    fn transmit(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        self.i2c.write(self.address, batch.take())
    }

    #[inline(always)]
    fn write(&mut self, wire: Wire<'_>, _: &mut impl Timer) -> Result<(), I::Error> {
        self.i2c.write(self.address, &alone(wire))
    }
}

#[cfg(feature = "async")]
impl<I: embedded_hal_async::i2c::I2c, D> super::AsyncBus<D> for I2cBus<I> {
    fn open_async(
        &mut self,
        batch: &mut Transfer,
        wire: Wire<'_>,
        _: &mut D,
    ) -> Result<(), I::Error> {
        self.append(batch, wire);
        Ok(())
    }

    async fn transmit_async(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        self.i2c.write(self.address, batch.take()).await
    }
}

impl<M: I2cModule, I: ErrorType> Fits<M> for I2cBus<I> {}
