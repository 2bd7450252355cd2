//! A bus with its account of time: sends each write as soon as its controller is free.

use crate::bus::{BlockingBus, Bus, ReadBus, Wire};
use crate::error::{Error, require};
use crate::facts::Facts;
use crate::op::{self, Op, wait};
use crate::start::{self, Start};
use crate::time::{Pace, Timer, Timing};

#[derive(Debug)]
#[doc(hidden)]
#[allow(missing_docs)]
pub struct Link<M, B, D> {
    pub module: M,
    pub bus: B,
    pub delay: D,
    pub pace: Pace,
    pub timing: Timing,
    pub contrast: u8,
    /// Fills the word. Padding here would make the compiler copy a new display into place.
    pub filler: u16,
}

impl<M: Facts, B: Bus, D> Link<M, B, D> {
    /// Moves this a field at a time. Moving it whole would call `memcpy`, which is a third of the
    /// smallest firmware.
    #[inline(always)]
    pub fn moved(self) -> Self {
        let Self { module, bus, delay, pace: Pace([first, second]), timing, contrast, .. } = self;
        Self { module, bus, delay, pace: Pace([first, second]), timing, contrast, filler: 0 }
    }

    /// One of [`wait`], in ns.
    #[inline]
    pub fn time(&self, wait: u8) -> u32 {
        self.module.waits()[self.timing as usize][usize::from(wait & 7)]
    }

    /// How long `op` keeps a controller busy.
    #[inline(always)]
    fn busy_ns(&self, op: Op) -> u32 {
        if !self.module.steps().is_empty() && op.is(Op::MS) {
            (u32::from(op.wait) * 1_000_000).max(self.time(wait::INSTRUCTION))
        } else {
            self.time(op.wait)
        }
    }

    /// What the bus needs to send `op`.
    #[inline(always)]
    pub fn wire(&mut self, op: Op) -> (&mut B, Wire<'_>, &mut D) {
        let busy_ns = self.busy_ns(op);
        let wire = Wire { spec: self.module.spec(), op, busy_ns, pace: &mut self.pace };
        (&mut self.bus, wire, &mut self.delay)
    }

    /// Adds `op` to a transfer that is being put together, if it has room and is not too early.
    #[inline(always)]
    pub fn append(&mut self, batch: &mut B::Batch, op: Op) -> bool {
        B::is_open(batch) && {
            let (bus, wire, _) = self.wire(op);
            bus.append(batch, wire)
        }
    }

    /// The wait before `op` may begin a transfer.
    #[inline(always)]
    pub fn owed(&self, op: Op) -> u32 {
        self.pace.owed(op.to).saturating_sub(self.bus.lead_ns())
    }

    /// Keeps a new contrast, and says whether it differs.
    pub fn set_contrast(&mut self, contrast: u8) -> Result<bool, Error<B::Error>> {
        let highest = self.module.spec().contrast_max;
        require(highest > 0 && contrast <= highest, Error::OutOfRange)?;
        Ok(core::mem::replace(&mut self.contrast, contrast) != contrast)
    }

    /// Before a start on I2C, where nothing answers without a supply, waits for one of [`wait`].
    /// Pins lower E at once, and the start sequence waits after that.
    #[inline(always)]
    pub fn hold(&mut self, wait: u8) {
        if self.bus.wiring().on_i2c {
            let all = self.module.all();
            self.pace.start(all, self.time(wait).max(self.pace.owed(all)));
        }
    }
}

impl<M: Facts, B: BlockingBus, D: Timer> Link<M, B, D> {
    /// Tells the clock that `pace` is true as of now.
    #[inline(always)]
    pub fn note(&mut self) {
        self.delay.note(3, &self.pace);
    }

    #[inline(always)]
    fn sleep(&mut self, ns: u32) {
        self.delay.wait_ns(ns);
        self.pace.pass(ns);
    }

    /// Waits until `op` may begin a transfer.
    #[inline(always)]
    fn ready(&mut self, op: Op) -> Result<(), Error<B::Error>> {
        if self.bus.uses_flag() && !op.is(Op::TIMED) {
            let (first, limit) = (self.time(wait::FLAG), self.time(wait::CLEAR).saturating_mul(4));
            self.bus.await_flag(self.module.spec(), op.to, first, limit, &mut self.delay)?;
            self.pace.start(op.to, 0);
        } else {
            self.delay.credit(&mut self.pace);
            self.sleep(self.owed(op));
        }
        Ok(())
    }

    /// Begins a transfer with `op` at once. On pins, that is the whole write.
    #[inline(always)]
    pub fn open(&mut self, batch: &mut B::Batch, op: Op) -> Result<(), Error<B::Error>> {
        let (bus, wire, delay) = self.wire(op);
        bus.open(batch, wire, delay).map_err(Error::Bus)?;
        self.delay.note(op.to, &self.pace);
        Ok(())
    }

    /// Sends `op`, or adds it to `batch` for [`Link::finish`] to send.
    #[inline(always)]
    pub fn push(&mut self, batch: &mut B::Batch, op: Op) -> Result<(), Error<B::Error>> {
        if !B::BATCHES {
            return self.send(op);
        }
        if self.append(batch, op) {
            return Ok(());
        }
        self.finish(batch)?;
        self.ready(op)?;
        self.open(batch, op)
    }

    /// Sends what `batch` holds.
    #[inline]
    pub fn finish(&mut self, batch: &mut B::Batch) -> Result<(), Error<B::Error>> {
        if B::is_open(batch) {
            self.bus.transmit(batch).map_err(Error::Bus)?;
            self.note();
        }
        Ok(())
    }

    /// Sends one write by itself.
    pub fn send(&mut self, op: Op) -> Result<(), Error<B::Error>> {
        self.ready(op)?;
        let (bus, wire, delay) = self.wire(op);
        bus.write(wire, delay).map_err(Error::Bus)?;
        self.delay.note(op.to, &self.pace);
        Ok(())
    }

    /// Waits as at power-on, sends the writes that `start` does, and turns the display on.
    #[inline(always)]
    pub fn initialise(
        &mut self,
        start: impl FnOnce(&mut Self) -> Result<(), Error<B::Error>>,
    ) -> Result<(), Error<B::Error>> {
        self.hold(wait::POWER_ON);
        self.note();
        start(self)?;
        self.send(Op::command(self.module.all(), op::CONTROL | op::DISPLAY))
    }

    /// Sends a start sequence.
    #[inline(always)]
    pub fn start(&mut self, start: Start) -> Result<(), Error<B::Error>> {
        let (module, contrast) = (self.module, self.contrast);
        start::sequence(&module, self.bus.wiring(), start, contrast, |op| self.send(op))
    }
}

impl<M: Facts, B: ReadBus, D: Timer> Link<M, B, D> {
    fn read(&mut self, data: bool, from: u8) -> Result<u8, Error<B::Error>> {
        self.bus.read(self.module.spec(), data, from, &mut self.delay).map_err(Error::Bus)
    }

    /// The busy flag as it is now.
    pub fn is_busy(&mut self, from: u8) -> Result<bool, Error<B::Error>> {
        self.sleep(self.time(wait::FLAG));
        Ok(self.read(false, from)? & op::BUSY != 0)
    }

    /// The busy flag and address counter, once the last instruction has ended.
    pub fn read_status(&mut self, from: u8) -> Result<u8, Error<B::Error>> {
        self.ready(Op::command(from, 0))?;
        self.sleep(self.time(wait::SETTLE).max(self.time(wait::FLAG)));
        self.read(false, from)
    }

    /// The byte at the address counter, which then moves on.
    pub fn read_data(&mut self, from: u8) -> Result<u8, Error<B::Error>> {
        self.ready(Op::data(from, 0))?;
        let byte = self.read(true, from)?;
        self.pace.start(from, self.time(wait::DATA));
        self.delay.note(from, &self.pace);
        Ok(byte)
    }
}
