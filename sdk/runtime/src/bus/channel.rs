//! The one path of a blocking write: wait, put, and enter it in the account.

use lcdkit_tape::{E1, E2, RS, Wait, Write};

use super::traits::{Batch, BlockingBus, Bus, ReadBus};
use crate::error::Error;
use crate::link::{Link, Timer};
use crate::module::Facts;

/// What a call on the bus `B` comes to.
pub type Outcome<B, T = ()> = Result<T, Error<<B as Bus>::Error>>;

/// Any [`BlockingBus`], with any [`Timer`] as `D`. This trait is sealed.
///
/// A bus that is chosen at run time implements it for one `M` and one `D`, by a pointer to the code
/// of one of those.
pub trait Channel<M, D>: Bus {
    /// Sends a write once its controllers are free. On I2C it may wait in `batch` for `None`.
    fn send(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Self::Batch,
        write: Option<Write>,
    ) -> Outcome<Self>;

    /// The same for a poll, which has seen to it that they are.
    fn send_due(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Self::Batch,
        write: Option<Write>,
    ) -> Outcome<Self> {
        self.send(link, batch, write)
    }

    /// Sends a write by itself.
    fn send_alone(&mut self, link: &mut Link<M, D>, write: Write) -> Outcome<Self> {
        let mut batch = Self::Batch::default();
        self.send(link, &mut batch, Some(write))?;
        self.send(link, &mut batch, None)
    }

    /// See [`Bus::joins`].
    fn admits(&self, link: &Link<M, D>, batch: &Self::Batch, write: Write) -> bool;

    /// See [`Bus::longest_ns`].
    fn cost_ns(&self, link: &Link<M, D>, batch: &Self::Batch, write: Write) -> u32;
}

/// Any [`ReadBus`], likewise.
#[diagnostic::on_unimplemented(
    message = "this bus is write-only, so the display cannot be read",
    label = "this call reads from the display",
    note = "wire R/W to a pin and add `.with_rw(rw)` to a `Parallel` bus"
)]
pub trait ReadChannel<M, D>: Channel<M, D> {
    /// As [`ReadBus::read`], after `first_ns`. If it `awaits`, the controller is free before that.
    fn fetch(
        &mut self,
        link: &mut Link<M, D>,
        control: u8,
        awaits: bool,
        first_ns: u32,
    ) -> Outcome<Self, u8>;
}

/// Waits until an aimed write may begin a transfer.
fn ready<M: Facts, D: Timer, B: BlockingBus>(
    bus: &mut B,
    link: &mut Link<M, D>,
    write: Write,
    is_scripted: bool,
) -> Outcome<B> {
    if is_scripted || !bus.await_free(link, write.enables())? {
        link.await_due(write);
    }
    Ok(())
}

fn transmit<M: Facts, D: Timer, B: BlockingBus>(
    bus: &mut B,
    link: &mut Link<M, D>,
    batch: &mut B::Batch,
) -> Outcome<B> {
    if batch.is_open() {
        bus.transmit(batch).map_err(Error::Bus)?;
        link.timer.note(E1 | E2, &link.pace);
    }
    Ok(())
}

impl<M: Facts, D: Timer, B: BlockingBus> Channel<M, D> for B {
    fn send(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut B::Batch,
        write: Option<Write>,
    ) -> Outcome<B> {
        if batch.is_open() && !write.is_some_and(|write| self.admits(link, batch, write)) {
            transmit(self, link, batch)?;
        }
        let Some(write) = write else { return Ok(()) };
        let aimed = link.aim(write);
        if !batch.is_open() {
            ready(self, link, aimed, write.is_scripted())?;
        }
        self.enter(link, batch, aimed).map_err(Error::Bus)?;
        link.timer.note(aimed.enables(), &link.pace);
        if write.is_scripted() { transmit(self, link, batch) } else { Ok(()) }
    }

    fn send_alone(&mut self, link: &mut Link<M, D>, write: Write) -> Outcome<B> {
        if !B::Batch::JOINS {
            return self.send(link, &mut B::Batch::default(), Some(write));
        }
        let aimed = link.aim(write);
        ready(self, link, aimed, write.is_scripted())?;
        self.put_alone(link, aimed).map_err(Error::Bus)?;
        link.wrote(aimed);
        link.timer.note(aimed.enables(), &link.pace);
        Ok(())
    }

    fn admits(&self, link: &Link<M, D>, batch: &B::Batch, write: Write) -> bool {
        !write.is_scripted() && self.joins(link, batch, write)
    }

    fn cost_ns(&self, link: &Link<M, D>, batch: &B::Batch, write: Write) -> u32 {
        self.longest_ns(link, batch, write, |ns| link.timer.overrun_ns(ns))
    }
}

#[diagnostic::do_not_recommend]
impl<M: Facts, D: Timer, B: ReadBus> ReadChannel<M, D> for B {
    fn fetch(
        &mut self,
        link: &mut Link<M, D>,
        control: u8,
        awaits: bool,
        first_ns: u32,
    ) -> Outcome<B, u8> {
        if awaits {
            ready(self, link, Write::command(control & (E1 | E2), 0), false)?;
        }
        link.sleep_ns(first_ns);
        self.read(link, control).map_err(Error::Bus)
    }
}

impl<M: Facts, D: Timer> Link<M, D> {
    /// The busy flag and address counter, once the last instruction has ended.
    pub(crate) fn read_status<B: ReadChannel<M, D>>(
        &mut self,
        bus: &mut B,
        from: u8,
    ) -> Outcome<B, u8> {
        bus.fetch(self, from, true, self.wait_ns(Wait::SETTLE).max(self.wait_ns(Wait::FLAG)))
    }

    /// The byte at the address counter, which then moves on.
    pub(crate) fn read_data<B: ReadChannel<M, D>>(
        &mut self,
        bus: &mut B,
        from: u8,
    ) -> Outcome<B, u8> {
        let byte = bus.fetch(self, from | RS, true, 0)?;
        self.pace.start(from, self.wait_ns(Wait::DATA));
        self.timer.note(from, &self.pace);
        Ok(byte)
    }
}
