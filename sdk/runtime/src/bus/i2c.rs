//! A module that speaks I2C itself.

use embedded_hal::i2c::{ErrorType, I2c};

use super::transfer::{self, Transfer, byte_time};
use super::{BlockingBus, Bus, ColorBus, Fits, Interface, Sealed, Wiring};
use crate::checks::{HasColor, I2cModule};
use crate::facts::Facts;
use crate::op::{Kind, Op, Settings};
use crate::pace::{Pace, Quarters};
use crate::timer::Timer;

/// In a control byte: one byte follows, then another control byte. Otherwise bytes stream.
const CONTINUE: u8 = 0x80;
/// In a control byte: what follows is data.
const DATA: u8 = 0x40;

/// The bytes of a transfer before its first write arrives: the address, a control byte and itself.
pub const LEAD_BYTES: u8 = 3;

/// See [`Bus::fit`]. The controller has no busy flag and acknowledges bytes that it then loses, so
/// the framing is what paces them: a stream where the clock is slow enough, otherwise a control
/// byte as padding before each.
pub fn fit(transfer: &Transfer, op: &mut Op, owed: Quarters, byte: Quarters) -> bool {
    let mut last = transfer.bytes();
    while let [CONTINUE..=u8::MAX, _, later @ ..] = last {
        last = later;
    }
    let padding = match last {
        [] => 1,
        [DATA, ..] if op.kind == Kind::Data && owed <= byte => 0,
        [_, _] if owed <= 2 * byte => 1,
        _ => return false,
    };
    transfer.fit(op, padding, 1, byte)
}

/// Adds a write to a transfer.
pub fn frame(transfer: &mut Transfer, op: &Op) {
    if op.padding > 0 || !transfer.is_open() {
        transfer.mark(2, CONTINUE);
        transfer.push(match op.kind {
            Kind::Register => op.register,
            Kind::Data => DATA,
            _ => 0,
        });
    }
    // A control byte alone tells whether the module is there, and harms nothing.
    if op.kind != Kind::Rest {
        transfer.push(op.byte);
    }
}

/// Where a write goes, if the module is at `address`.
pub fn address_of(op: &Op, module: &impl Facts, address: u8) -> u8 {
    if op.kind == Kind::Register { module.color_address() } else { address }
}

/// The bus of a module that speaks I2C itself.
#[derive(Debug)]
pub struct I2cBus<I> {
    i2c: I,
    address: Option<u8>,
    clock_khz: u16,
    byte: Quarters,
}

impl<I: ErrorType> I2cBus<I> {
    /// A bus to the module's own address, paced for the fastest clock that the module allows.
    pub fn new(i2c: I) -> Self {
        Self { i2c, address: None, clock_khz: 0, byte: 0 }
    }

    /// Says that the clock is at most this fast, so that the driver can count on the time that
    /// bytes take.
    #[must_use]
    pub fn clock_khz(mut self, khz: u16) -> Self {
        self.clock_khz = khz;
        self
    }

    /// Uses another 7-bit address than the descriptor's.
    #[must_use]
    pub fn address(mut self, address: u8) -> Self {
        self.address = (address != 0).then_some(address);
        self
    }

    /// Gives back the I2C device.
    pub fn release(self) -> I {
        self.i2c
    }

    fn frame(&self, batch: &mut Transfer, module: &impl Facts, op: &Op) {
        let address = self.address.unwrap_or(module.i2c_address());
        batch.address = address_of(op, module, address);
        frame(batch, op);
    }
}

impl<I> Sealed for I2cBus<I> {}

impl<I: ErrorType> Bus for I2cBus<I> {
    type Error = I::Error;
    type Batch = Transfer;

    fn attach(&mut self, module: &impl Facts) -> bool {
        let khz = if self.clock_khz == 0 { module.i2c_max_khz() } else { self.clock_khz };
        self.byte = byte_time(khz);
        module.i2c_address() != 0 && self.address < Some(0x80)
    }

    fn wiring(&self) -> Wiring {
        Wiring::new(Interface::Serial, true)
    }

    fn lead(&self) -> Quarters {
        Quarters::from(LEAD_BYTES) * self.byte
    }

    fn is_open(batch: &Transfer) -> bool {
        batch.is_open()
    }

    fn fit(&self, batch: &Transfer, op: &mut Op, pace: &Pace) -> bool {
        fit(batch, op, pace.owed(1), self.byte)
    }

    fn longest_ns(&self, time: Quarters, opens: bool) -> u32 {
        transfer::longest_ns(time, opens, self.byte, self.clock_khz != 0)
    }
}

impl<I: I2c> BlockingBus for I2cBus<I> {
    fn put(
        &mut self,
        batch: &mut Transfer,
        module: &impl Facts,
        op: &Op,
        _: &Settings,
        _: &mut impl Timer,
    ) -> Result<(), I::Error> {
        self.frame(batch, module, op);
        Ok(())
    }

    fn transmit(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        let (address, bytes) = batch.take();
        self.i2c.write(address, bytes)
    }
}

#[cfg(feature = "async")]
impl<I: embedded_hal_async::i2c::I2c, D> super::AsyncBus<D> for I2cBus<I> {
    fn put_async(
        &mut self,
        batch: &mut Transfer,
        module: &impl Facts,
        op: &Op,
        _: &Settings,
        _: &mut D,
    ) -> Result<(), I::Error> {
        self.frame(batch, module, op);
        Ok(())
    }

    async fn transmit_async(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        let (address, bytes) = batch.take();
        self.i2c.write(address, bytes).await
    }
}

impl<M: I2cModule, I: ErrorType> Fits<M> for I2cBus<I> {}

impl<M: HasColor, I: ErrorType> ColorBus<M> for I2cBus<I> {}
