//! The host's SPI controller.

use embedded_hal::spi::{ErrorType, Operation};
use lcdkit::AnyAdapter;

use super::{Error, between_pauses, period_ns};
use crate::Sim;
use crate::model::Board;

/// A 74HC595 backpack as an SPI device.
///
/// A byte takes eight bit times. As a transaction returns, chip select rises and moves the last
/// byte to the outputs. Reads give zeros.
#[derive(Clone, Debug)]
pub struct Spi {
    sim: Sim,
    bit_ns: u64,
}

impl Sim {
    /// Wires a 74HC595 backpack to the module, and gives it as an SPI device at this clock.
    pub fn spi_backpack<'a>(&self, adapter: impl Into<AnyAdapter<'a>>, khz: u32) -> Spi {
        self.board().attach(adapter.into());
        Spi { sim: self.clone(), bit_ns: period_ns(khz) }
    }
}

impl Spi {
    /// Shifts out `bytes`, padded with zeros to `count`.
    fn shift(&self, board: &mut Board, bytes: &[u8], count: usize) -> Result<(), Error> {
        for index in 0..count.max(bytes.len()) {
            board.advance(8 * self.bit_ns);
            if !board.begin_byte() || board.absent {
                return Err(Error::Bus);
            }
            let byte = board.disturbed(bytes.get(index).copied().unwrap_or(0));
            if let Some(backpack) = board.backpack.as_mut().filter(|pack| !pack.on_i2c()) {
                backpack.write(byte, false);
            }
        }
        Ok(())
    }
}

impl ErrorType for Spi {
    type Error = Error;
}

impl embedded_hal::spi::SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        let board = &mut *self.sim.board();
        board.journal.counts.transfers += 1;
        let result = operations.iter_mut().try_for_each(|operation| match operation {
            Operation::Write(bytes) => self.shift(board, bytes, 0),
            Operation::Read(buffer) => {
                self.shift(board, &[], buffer.len()).map(|()| buffer.fill(0))
            }
            Operation::Transfer(buffer, bytes) => {
                self.shift(board, bytes, buffer.len()).map(|()| buffer.fill(0))
            }
            Operation::TransferInPlace(bytes) => {
                self.shift(board, bytes, 0).map(|()| bytes.fill(0))
            }
            Operation::DelayNs(ns) => {
                board.advance((*ns).into());
                Ok(())
            }
        });
        board.latch_backpack();
        result
    }
}

impl embedded_hal_async::spi::SpiDevice for Spi {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        between_pauses(|| embedded_hal::spi::SpiDevice::transaction(self, operations)).await
    }
}
