//! A module that speaks I2C itself.

use embedded_hal::i2c::{ErrorType, I2c};
use lcdkit_tape::{E1, Interface, Wiring, Write};

use super::traits::{Batch, BlockingBus, Bus, ColorBus, Fits};
use super::transfer::{self, Lone, Transfer};
use crate::checks::{HasColor, I2cModule};
use crate::link::{Link, Tempo, Timer};
use crate::module::{Facts, Sealed};

/// In a control byte: one byte follows, then another control byte. Otherwise bytes stream.
const CONTINUE: u8 = 0x80;
/// In a control byte: what follows is data.
const DATA: u8 = 0x40;

/// The bytes of a transfer before its first write arrives: the address, a control byte and itself.
const LEAD_BYTES: u8 = 3;

/// Whether data can follow the last write's with no control byte.
fn streams<M, D>(link: &Link<M, D>, transfer: &impl Batch, write: Write) -> bool {
    let follows_data = transfer.is_open() && link.pace.memo != COMMAND;
    follows_data && write.rs() != 0 && link.pace.owed(E1) <= link.tempo.unit
}

// What the link's memo says of an open transfer: it ends with an instruction, with one byte of
// data, or with a stream of them, which no control byte can follow.
const COMMAND: u8 = 0;
const STREAM: u8 = DATA | 1;

/// The bus of a module that speaks I2C itself.
#[derive(Debug)]
pub struct I2cBus<I> {
    i2c: I,
    /// As stated, or 0.
    address: u8,
    clock_khz: u16,
}

impl<I: ErrorType> I2cBus<I> {
    /// A bus to the module's own address, paced for the fastest clock that the module allows.
    pub fn new(i2c: I) -> Self {
        Self { i2c, address: 0, clock_khz: 0 }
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
        self.address = address;
        self
    }

    /// Gives back the I2C device.
    pub fn release(self) -> I {
        self.i2c
    }

    /// Adds a write to a transfer.
    fn frame<M: Facts, D, const N: usize>(
        &self,
        link: &mut Link<M, D>,
        transfer: &mut Transfer<N>,
        write: Write,
    ) {
        if !transfer.is_open() {
            transfer.address =
                if self.address == 0 { link.module.i2c_address() } else { self.address };
        }
        if write.is_strobe() {
            if streams(link, transfer, write) {
                link.pace.memo = STREAM;
            } else {
                link.pace.memo = if write.rs() == 0 { COMMAND } else { DATA };
                transfer.mark(2, CONTINUE);
                transfer.push(link.pace.memo);
            }
            transfer.push(write.byte);
        } else if write.is_rest() {
            // A control byte alone tells whether the module is there, and harms nothing.
            transfer.push(COMMAND);
        } else if link.module.color_address() != 0 && write.is_register() {
            link.pace.memo = write.byte;
        } else if link.module.color_address() != 0 && write.is_value() {
            transfer.address = link.module.color_address();
            transfer.push(link.pace.memo);
            transfer.push(write.byte);
        }
    }
}

impl<I> Sealed for I2cBus<I> {}

impl<I: ErrorType> Bus for I2cBus<I> {
    type Error = I::Error;
    type Batch = Transfer;

    fn attach(&self, module: &impl Facts) -> Option<Tempo> {
        let khz = if self.clock_khz == 0 { module.i2c_max_khz() } else { self.clock_khz };
        (module.i2c_address() != 0 && self.address < 0x80).then(|| transfer::tempo(khz, LEAD_BYTES))
    }

    fn wiring(&self) -> Wiring {
        Wiring::on_i2c(Interface::Serial, 0)
    }

    /// The controller has no busy flag and acknowledges bytes that it then loses, so the framing is
    /// what paces them: a stream where the clock is slow enough, otherwise a control byte before each.
    fn joins<M: Facts, D>(&self, link: &Link<M, D>, batch: &Transfer, write: Write) -> bool {
        if streams(link, batch, write) {
            return batch.has_room(1);
        }
        link.pace.memo != STREAM && link.pace.owed(E1) <= link.tempo.unit << 1 && batch.has_room(2)
    }

    fn longest_ns<M: Facts, D>(
        &self,
        link: &Link<M, D>,
        batch: &Transfer,
        write: Write,
        _: impl Fn(u32) -> u32,
    ) -> u32 {
        batch.longest_ns(link, 2 - u8::from(streams(link, batch, write)), self.clock_khz != 0)
    }
}

impl<I: I2c> BlockingBus for I2cBus<I> {
    fn put<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Transfer,
        write: Write,
    ) -> Result<(), I::Error> {
        batch.add(link, |link, batch| self.frame(link, batch, write));
        Ok(())
    }

    fn put_alone<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        write: Write,
    ) -> Result<(), I::Error> {
        let mut transfer = Lone::default();
        self.frame(link, &mut transfer, write);
        transfer.send(&mut self.i2c)
    }

    fn transmit(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        batch.send(&mut self.i2c)
    }
}

#[cfg(feature = "async")]
impl<I: embedded_hal_async::i2c::I2c, D> super::traits::AsyncBus<D> for I2cBus<I> {
    fn put_async<M: Facts>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Transfer,
        write: Write,
    ) -> Result<(), I::Error> {
        batch.add(link, |link, batch| self.frame(link, batch, write));
        Ok(())
    }

    async fn transmit_async(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        let (address, bytes) = batch.take();
        self.i2c.write(address, bytes).await
    }
}

impl<M: I2cModule, I: ErrorType> Fits<M> for I2cBus<I> {}

impl<M: HasColor, I: ErrorType> ColorBus<M> for I2cBus<I> {}
