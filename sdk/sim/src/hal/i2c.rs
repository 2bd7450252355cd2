//! The host's I2C controller.

use embedded_hal::i2c::{ErrorType, NoAcknowledgeSource, Operation};
use lcdkit::AnyAdapter;

use super::{Error, between_pauses, period_ns};
use crate::Sim;
use crate::line::{SCL, SDA};
use crate::model::Board;

/// An I2C bus with the module, or its backpack, on it.
///
/// START and STOP take one bit time each, and a byte nine. A byte takes effect as SCL rises for
/// its acknowledge: 8.5 bit times after it began, and 1.5 before a transfer that it ends returns.
#[derive(Clone, Debug)]
pub struct I2c {
    sim: Sim,
    bit_ns: u64,
}

impl Sim {
    /// An I2C bus at this clock, to a module that speaks I2C itself. A parallel module does not
    /// acknowledge.
    pub fn i2c(&self, khz: u32) -> I2c {
        self.board().wires.wired |= SCL | SDA;
        I2c { sim: self.clone(), bit_ns: period_ns(khz) }
    }

    /// Wires an I2C backpack to the module, at its usual address, and gives the
    /// I2C bus to it.
    pub fn i2c_backpack<'a>(&self, adapter: impl Into<AnyAdapter<'a>>, khz: u32) -> I2c {
        self.board().attach(adapter.into());
        self.i2c(khz)
    }

    /// Moves the backpack to another 7-bit address, as its jumpers would.
    pub fn set_backpack_address(&self, address: u8) {
        if let Some(backpack) = &mut self.board().backpack {
            backpack.address = address;
        }
    }
}

/// One transfer. In each bit time SCL is low and then high, and SDA changes in the middle of
/// either half: in the first for a bit, in the second for START and STOP.
struct Master<'a> {
    board: &'a mut Board,
    bit_ns: u64,
    /// No byte begins from then on.
    timeout_at: Option<u64>,
}

impl Master<'_> {
    fn require_time(&self) -> Result<(), Error> {
        if self.timeout_at.is_some_and(|at| self.board.now >= at) {
            Err(Error::Bus)
        } else {
            Ok(())
        }
    }

    fn set(&mut self, line: u32, high: bool, then_ns: u64) {
        self.board.preset(line, if high { line } else { 0 }, 0);
        self.board.advance(then_ns);
    }

    fn high_ns(&self) -> u64 {
        self.bit_ns / 2
    }

    fn low_half(&mut self, scl: bool, sda: bool) {
        let low_ns = self.bit_ns - self.high_ns();
        self.set(SCL, scl, low_ns / 2);
        self.set(SDA, sda, low_ns - low_ns / 2);
    }

    /// START if SDA goes to low, otherwise STOP.
    fn condition(&mut self, idle: bool, sda: bool) {
        self.low_half(idle, !sda);
        self.set(SCL, true, self.high_ns() / 2);
        self.set(SDA, sda, self.high_ns() - self.high_ns() / 2);
    }

    /// Clocks eight bits, and the acknowledge that `arrive` gives as its clock rises.
    fn byte(&mut self, byte: u8, arrive: impl FnOnce(&mut Board) -> bool) -> bool {
        let mut mark = None;
        if self.board.journal.waveform.is_some() {
            for bit in (0..8).rev() {
                self.low_half(false, byte >> bit & 1 != 0);
                self.set(SCL, true, self.high_ns());
            }
            self.set(SCL, false, 0);
            mark = Some(self.board.now + self.bit_ns / 4);
        } else {
            self.board.advance(8 * self.bit_ns);
        }
        self.board.advance(self.bit_ns - self.high_ns());
        let acknowledged = arrive(self.board);
        // Only now is it known what SDA did a quarter of a bit ago.
        if let Some((at_ns, waveform)) = mark.zip(self.board.journal.waveform.as_mut()) {
            waveform.backdate(at_ns, SDA, !acknowledged);
        }
        self.set(SDA, !acknowledged, 0);
        self.set(SCL, true, self.high_ns());
        acknowledged
    }

    /// Sends an address byte or a data byte.
    fn send(&mut self, byte: u8, source: NoAcknowledgeSource) -> Result<(), Error> {
        self.require_time()?;
        let (passes, span_ns) = (self.board.begin_byte(), 8 * self.bit_ns);
        let acknowledged = if source == NoAcknowledgeSource::Address {
            self.byte(byte, |board| passes && board.i2c_address(byte, span_ns))
        } else {
            let byte = self.board.disturbed(byte);
            self.byte(byte, |board| passes && board.i2c_write(byte))
        };
        if self.board.hung || !passes && !self.board.absent {
            return Err(Error::Bus);
        }
        acknowledged.then_some(()).ok_or(Error::NoAcknowledge(source))
    }

    fn run(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        let reads = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        let groups = operations.chunk_by_mut(|a, b| reads(a) == reads(b));
        for (index, group) in groups.enumerate() {
            self.condition(index == 0, false);
            self.send(address << 1 | u8::from(reads(&group[0])), NoAcknowledgeSource::Address)?;
            let count = group.len();
            for (index, operation) in group.iter_mut().enumerate() {
                match operation {
                    Operation::Write(bytes) => bytes
                        .iter()
                        .try_for_each(|&byte| self.send(byte, NoAcknowledgeSource::Data))?,
                    Operation::Read(buffer) => self.receive(buffer, index + 1 == count)?,
                }
            }
        }
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], ends: bool) -> Result<(), Error> {
        let count = buffer.len();
        for (index, byte) in buffer.iter_mut().enumerate() {
            self.require_time()?;
            if !self.board.begin_byte() && !self.board.absent {
                return Err(Error::Bus);
            }
            *byte = self.board.i2c_read();
            self.byte(*byte, |_| !ends || index + 1 < count);
        }
        Ok(())
    }
}

impl ErrorType for I2c {
    type Error = Error;
}

impl I2c {
    fn transfer(
        &self,
        address: u8,
        operations: &mut [Operation<'_>],
        timeout_at: Option<u64>,
    ) -> Result<(), Error> {
        let board = &mut *self.sim.board();
        if board.hung {
            return Err(Error::Bus);
        }
        if operations.is_empty() {
            return Ok(());
        }
        board.journal.counts.transfers += 1;
        let mut master = Master { board, bit_ns: self.bit_ns, timeout_at };
        let result = master.run(address, operations);
        master.condition(false, true);
        result
    }
}

impl embedded_hal::i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        self.transfer(address, operations, None)
    }
}

impl embedded_hal_async::i2c::I2c for I2c {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Error> {
        // A transfer that a timeout has cut is dropped in the second pause, so its error goes unseen.
        between_pauses(|| {
            let timeout_at = self.sim.board().timeout_at;
            self.transfer(address, operations, timeout_at)
        })
        .await
    }
}
