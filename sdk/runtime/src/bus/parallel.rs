//! A parallel module on GPIO pins.

use embedded_hal::digital::OutputPin;
use lcdkit_tape::{E1, E2, RS};

use super::port::{DataPort, ReadPort, Width};
use super::strobe::{Pins, RW, ReadPins};
use super::traits::{Bus, Fits};
use crate::checks::{OneController, ParallelModule};
use crate::module::Sealed;

/// A 4-bit or 8-bit parallel bus. The pins may differ in type, but share one error type.
#[derive(Debug)]
pub struct Parallel<Rs, En, Data, Rw = WriteOnly> {
    rs: Rs,
    enables: En,
    data: Data,
    rw: Rw,
    pin_ns: u16,
}

/// The one enable pin of a [`Parallel`] bus.
#[derive(Debug)]
pub struct Single<E>(E);

/// The two enable pins of a [`Parallel`] bus.
#[derive(Debug)]
pub struct Dual<E1, E2>(E1, E2);

/// R/W is grounded.
#[derive(Debug)]
pub struct WriteOnly(());

/// R/W is on a pin.
#[derive(Debug)]
pub struct ReadWrite<P> {
    pin: P,
    busy_flag: bool,
}

impl<Rs: OutputPin, E: OutputPin, Data: DataPort> Parallel<Rs, Single<E>, Data> {
    /// A write-only bus to a module with one controller.
    pub fn new(rs: Rs, e: E, data: Data) -> Self {
        Self { rs, enables: Single(e), data, rw: WriteOnly(()), pin_ns: 0 }
    }
}

impl<Rs: OutputPin, A: OutputPin, B: OutputPin, Data: DataPort> Parallel<Rs, Dual<A, B>, Data> {
    /// A write-only bus with two enable pins, as a 40x4 needs.
    pub fn dual(rs: Rs, e1: A, e2: B, data: Data) -> Self {
        Self { rs, enables: Dual(e1, e2), data, rw: WriteOnly(()), pin_ns: 0 }
    }
}

impl<Rs, En, Data> Parallel<Rs, En, Data> {
    /// Adds the R/W pin, and with it reads. The module then drives the data lines at its own
    /// supply voltage, which your pins must tolerate.
    pub fn with_rw<P: OutputPin>(self, rw: P) -> Parallel<Rs, En, Data, ReadWrite<P>>
    where
        Data: ReadPort,
    {
        let Self { rs, enables, data, pin_ns, .. } = self;
        let rw = ReadWrite { pin: rw, busy_flag: false };
        Parallel { rs, enables, data, rw, pin_ns }
    }
}

impl<Rs, En, Data, P> Parallel<Rs, En, Data, ReadWrite<P>> {
    /// Makes blocking calls wait by the busy flag, which follows the real controller's speed. They
    /// fail with [`Error::Timeout`](crate::Error::Timeout) if it stays set. Polled and async calls always wait by time.
    #[must_use]
    pub fn with_busy_flag(mut self) -> Self {
        self.rw.busy_flag = true;
        self
    }
}

impl<Rs, En, Data, Rw> Parallel<Rs, En, Data, Rw> {
    /// Says that setting a pin takes at least this long: one cycle of the core, if you know no
    /// better. Strobes are then timed by setting pins again, and never by the delay, which may be
    /// far too coarse for them. Too high a figure breaks the timing.
    #[must_use]
    pub fn pin_ns(mut self, ns: u16) -> Self {
        self.pin_ns = ns;
        self
    }

    /// Gives back RS, the enables, the data lines and R/W.
    pub fn release(self) -> (Rs, En, Data, Rw) {
        (self.rs, self.enables, self.data, self.rw)
    }
}

impl<E> Single<E> {
    /// Gives back the pin.
    pub fn release(self) -> E {
        self.0
    }
}

impl<A, B> Dual<A, B> {
    /// Gives back E1 and E2.
    pub fn release(self) -> (A, B) {
        (self.0, self.1)
    }
}

impl<P> ReadWrite<P> {
    /// Gives back the pin.
    pub fn release(self) -> P {
        self.pin
    }
}

/// The enable pins.
pub trait Enables<E> {
    /// How many pins.
    const PINS: u8;

    /// Sets the pins. Of two enables, it touches only those in `to`.
    fn set(&mut self, control: u8, to: u8) -> Result<(), E>;
}

fn follow<P: OutputPin>(pin: &mut P, control: u8, bit: u8) -> Result<(), P::Error> {
    pin.set_state((control & bit != 0).into())
}

impl<P: OutputPin> Enables<P::Error> for Single<P> {
    const PINS: u8 = 1;

    fn set(&mut self, control: u8, _: u8) -> Result<(), P::Error> {
        follow(&mut self.0, control, E1)
    }
}

impl<A: OutputPin, B: OutputPin<Error = A::Error>> Enables<A::Error> for Dual<A, B> {
    const PINS: u8 = 2;

    fn set(&mut self, control: u8, to: u8) -> Result<(), A::Error> {
        if to & E1 != 0 {
            follow(&mut self.0, control, E1)?;
        }
        if to & E2 != 0 {
            follow(&mut self.1, control, E2)?;
        }
        Ok(())
    }
}

/// R/W, and what it allows of the data lines. The defaults are those of a grounded one.
pub trait Direction<Data: DataPort> {
    fn set(&mut self, _control: u8) -> Result<(), Data::Error> {
        Ok(())
    }

    fn has_busy_flag(&self) -> bool {
        false
    }

    fn let_go(_data: &mut Data) -> Result<(), Data::Error> {
        Ok(())
    }

    fn get(_data: &mut Data) -> Result<u8, Data::Error> {
        Ok(0)
    }
}

impl<Data: DataPort> Direction<Data> for WriteOnly {}

impl<Data: ReadPort, P: OutputPin<Error = Data::Error>> Direction<Data> for ReadWrite<P> {
    fn set(&mut self, control: u8) -> Result<(), P::Error> {
        follow(&mut self.pin, control, RW)
    }

    fn has_busy_flag(&self) -> bool {
        self.busy_flag
    }

    fn let_go(data: &mut Data) -> Result<(), P::Error> {
        data.release()
    }

    fn get(data: &mut Data) -> Result<u8, P::Error> {
        data.read()
    }
}

impl<Rs, En, Data, Rw> Sealed for Parallel<Rs, En, Data, Rw> {}

impl<E, Rs, En, Data, Rw> Pins for Parallel<Rs, En, Data, Rw>
where
    Rs: OutputPin<Error = E>,
    En: Enables<E>,
    Data: DataPort<Error = E>,
    Rw: Direction<Data>,
{
    type Error = E;

    fn width(&self) -> Width {
        self.data.width()
    }

    fn enables(&self) -> u8 {
        En::PINS
    }

    fn call_ns(&self) -> u16 {
        self.pin_ns
    }

    fn set(&mut self, control: u8, to: u8) -> Result<(), E> {
        if to != 0 {
            return self.enables.set(control, to);
        }
        follow(&mut self.rs, control, RS)?;
        self.rw.set(control)
    }

    fn drive(&mut self, value: u8) -> Result<(), E> {
        self.data.write(value)
    }

    fn has_busy_flag(&self) -> bool {
        self.rw.has_busy_flag()
    }

    fn let_go(&mut self) -> Result<(), E> {
        Rw::let_go(&mut self.data)
    }

    fn get(&mut self) -> Result<u8, E> {
        Rw::get(&mut self.data)
    }
}

impl<Rs, En, Data, P> ReadPins for Parallel<Rs, En, Data, ReadWrite<P>> where Self: Pins {}

impl<M, Rs, E, Data, Rw> Fits<M> for Parallel<Rs, Single<E>, Data, Rw>
where
    Self: Bus,
    M: ParallelModule + OneController,
{
}

impl<M, Rs, A, B, Data, Rw> Fits<M> for Parallel<Rs, Dual<A, B>, Data, Rw>
where
    Self: Bus,
    M: ParallelModule,
{
}
