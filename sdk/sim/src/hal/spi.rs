//! The host's SPI controller.

use embedded_hal::spi::{ErrorType, Operation};
use lcdkit::AnyAdapter;

use super::{Error, between_pauses, period_ns};
use crate::Sim;
use crate::line::{CS, MOSI, SCK};
use crate::model::Board;

/// A module's own SPI, or a 74HC595 backpack, as an SPI device.
///
/// A byte takes eight bit times, and reaches a module in the middle of the last. As a transaction
/// returns, chip select rises and moves a backpack's last byte to its outputs. Reads give zeros.
#[derive(Clone, Debug)]
pub struct Spi {
    sim: Sim,
    bit_ns: u64,
}

impl Sim {
    /// The module's own SPI at this clock, in the module's mode. A module that has none ignores it.
    pub fn spi(&self, khz: u32) -> Spi {
        let mut board = self.board();
        board.wires.wired |= SCK | MOSI | CS;
        let idle = if board.facts.spi_mode & 2 == 0 { CS } else { CS | SCK };
        board.preset(SCK | CS, idle, 0);
        Spi { sim: self.clone(), bit_ns: period_ns(khz) }
    }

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
            if board.backpack.is_none() {
                self.shift_to_module(board, bytes.get(index).copied().unwrap_or(0))?;
                continue;
            }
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

    /// Each bit is set at its start, and sampled by the clock's edge in its middle.
    fn shift_to_module(&self, board: &mut Board, byte: u8) -> Result<(), Error> {
        if !board.begin_byte() || board.absent {
            return Err(Error::Bus);
        }
        let (byte, mode) = (board.disturbed(byte), board.facts.spi_mode);
        let sampled = if matches!(mode, 0 | 3) { SCK } else { 0 };
        for bit in (0..8).rev() {
            board.preset(
                SCK | MOSI,
                sampled ^ SCK | if byte >> bit & 1 == 0 { 0 } else { MOSI },
                0,
            );
            board.advance(self.bit_ns / 2);
            board.preset(SCK, sampled, 0);
            if bit == 0 {
                board.spi_byte(byte, 7 * self.bit_ns);
            }
            board.advance(self.bit_ns - self.bit_ns / 2);
        }
        board.preset(SCK, if mode & 2 == 0 { 0 } else { SCK }, 0);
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
        if board.backpack.is_none() {
            board.preset(CS, 0, 0);
            board.spi_select();
        }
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
        if board.backpack.is_none() {
            board.preset(CS, CS, 0);
        }
        board.latch_backpack();
        result
    }
}

impl embedded_hal_async::spi::SpiDevice for Spi {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        between_pauses(|| embedded_hal::spi::SpiDevice::transaction(self, operations)).await
    }
}
