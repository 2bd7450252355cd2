//! A parallel module on GPIO pins.

use embedded_hal::digital::OutputPin;

use super::strobe::{self, E1, E2, FlagWait, Pins, RS, RW, ReadPins};
use super::{BlockingBus, Bus, DataPort, Fits, ReadBus, ReadPort, Sealed, Width, Wiring};
use crate::checks::{OneController, ParallelModule};
use crate::error::Error;
use crate::facts::Facts;
use crate::op::{Kind, Op, Settings};
use crate::pace::{Pace, Quarters, Timing};
use crate::timer::Timer;

/// A 4-bit or 8-bit parallel bus. The pins may differ in type, but share one error type.
#[derive(Debug)]
pub struct Parallel<Rs, En, Data, Rw = WriteOnly> {
    rs: Rs,
    enables: En,
    data: Data,
    rw: Rw,
    pin_ns: u16,
    /// See [`Op::time`] and [`Bus::lead`].
    time: Quarters,
    lead: u8,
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
        Self { rs, enables: Single(e), data, rw: WriteOnly(()), pin_ns: 0, time: 0, lead: 0 }
    }
}

impl<Rs: OutputPin, A: OutputPin, B: OutputPin, Data: DataPort> Parallel<Rs, Dual<A, B>, Data> {
    /// A write-only bus with two enable pins, as a 40x4 needs.
    pub fn dual(rs: Rs, e1: A, e2: B, data: Data) -> Self {
        Self { rs, enables: Dual(e1, e2), data, rw: WriteOnly(()), pin_ns: 0, time: 0, lead: 0 }
    }
}

impl<Rs, En, Data> Parallel<Rs, En, Data> {
    /// Adds the R/W pin, and with it reads. The module then drives the data lines at its own
    /// supply voltage, which your pins must tolerate.
    pub fn with_rw<P: OutputPin>(self, rw: P) -> Parallel<Rs, En, Data, ReadWrite<P>>
    where
        Data: ReadPort,
    {
        let Self { rs, enables, data, pin_ns, time, lead, .. } = self;
        let rw = ReadWrite { pin: rw, busy_flag: false };
        Parallel { rs, enables, data, rw, pin_ns, time, lead }
    }
}

impl<Rs, En, Data, P> Parallel<Rs, En, Data, ReadWrite<P>> {
    /// Makes blocking calls wait by the busy flag, which follows the real controller's speed. They
    /// fail with [`Error::Timeout`] if it stays set. Polled and async calls always wait by time.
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

/// Pins that follow some bits of a control byte.
pub trait Control<E> {
    /// How many pins.
    const PINS: u8;

    /// Sets the pins. Of two enables, it touches only those in the mask `to`.
    fn set(&mut self, control: u8, to: u8) -> Result<(), E>;
}

fn follow<P: OutputPin>(pin: &mut P, control: u8, bit: u8) -> Result<(), P::Error> {
    pin.set_state((control & bit != 0).into())
}

impl<P: OutputPin> Control<P::Error> for Single<P> {
    const PINS: u8 = 1;

    fn set(&mut self, control: u8, _: u8) -> Result<(), P::Error> {
        follow(&mut self.0, control, E1)
    }
}

impl<A: OutputPin, B: OutputPin<Error = A::Error>> Control<A::Error> for Dual<A, B> {
    const PINS: u8 = 2;

    fn set(&mut self, control: u8, to: u8) -> Result<(), A::Error> {
        if to & 1 != 0 {
            follow(&mut self.0, control, E1)?;
        }
        if to & 2 != 0 {
            follow(&mut self.1, control, E2)?;
        }
        Ok(())
    }
}

impl<E> Control<E> for WriteOnly {
    const PINS: u8 = 0;

    fn set(&mut self, _: u8, _: u8) -> Result<(), E> {
        Ok(())
    }
}

impl<P: OutputPin> Control<P::Error> for ReadWrite<P> {
    const PINS: u8 = 1;

    fn set(&mut self, control: u8, _: u8) -> Result<(), P::Error> {
        follow(&mut self.pin, control, RW)
    }
}

impl<E, Rs, En, Data, Rw> Pins for Parallel<Rs, En, Data, Rw>
where
    Rs: OutputPin<Error = E>,
    En: Control<E>,
    Data: DataPort<Error = E>,
    Rw: Control<E>,
{
    type Error = E;

    fn four_bits(&self) -> bool {
        self.data.width() == Width::Four
    }

    fn call_ns(&self) -> u16 {
        self.pin_ns
    }

    fn set(&mut self, control: u8, to: u8) -> Result<(), E> {
        if to != 0 {
            return self.enables.set(control, to);
        }
        follow(&mut self.rs, control, RS)?;
        self.rw.set(control, 0)
    }

    fn put(&mut self, value: u8) -> Result<(), E> {
        self.data.write(value)
    }
}

impl<Rs, En, Data: ReadPort, P> ReadPins for Parallel<Rs, En, Data, ReadWrite<P>>
where
    Self: Pins<Error = Data::Error>,
{
    fn release(&mut self) -> Result<(), Data::Error> {
        self.data.release()
    }

    fn get(&mut self) -> Result<u8, Data::Error> {
        self.data.read()
    }
}

impl<Rs, En, Data, Rw> Sealed for Parallel<Rs, En, Data, Rw> {}

impl<Rs, En: Control<Data::Error>, Data: DataPort, Rw> Bus for Parallel<Rs, En, Data, Rw> {
    type Error = Data::Error;
    type Batch = ();

    fn attach(&mut self, module: &impl Facts) -> bool {
        let four_bits = self.data.width() == Width::Four;
        self.time = strobe::time(module.strobe(), self.pin_ns, four_bits);
        self.lead = strobe::lead(module.strobe());
        module.has_pins() && module.controllers() <= En::PINS
    }

    fn wiring(&self) -> Wiring {
        Wiring::new(self.data.width().interface(), false)
    }

    fn lead(&self) -> Quarters {
        self.lead.into()
    }

    fn fit(&self, _: &(), op: &mut Op, _: &Pace) -> bool {
        op.time = self.time;
        true
    }

    fn longest_ns(&self, time: Quarters, _: bool) -> u32 {
        strobe::longest_ns(time, self.pin_ns)
    }
}

impl<E, Rs, En, Data> BlockingBus for Parallel<Rs, En, Data>
where
    Self: Bus<Error = E, Batch = ()> + Pins<Error = E>,
{
    fn put(
        &mut self,
        _: &mut (),
        module: &impl Facts,
        op: &Op,
        _: &Settings,
        timer: &mut impl Timer,
    ) -> Result<(), E> {
        strobe::write(self, module.strobe(), op, timer)
    }
}

impl<E, Rs, En, Data, P> BlockingBus for Parallel<Rs, En, Data, ReadWrite<P>>
where
    Self: Bus<Error = E, Batch = ()> + ReadPins<Error = E>,
{
    fn put(
        &mut self,
        _: &mut (),
        module: &impl Facts,
        op: &Op,
        _: &Settings,
        timer: &mut impl Timer,
    ) -> Result<(), E> {
        strobe::write(self, module.strobe(), op, timer)
    }

    fn await_free(
        &mut self,
        module: &impl Facts,
        timing: Timing,
        to: u8,
        timer: &mut impl Timer,
    ) -> Result<bool, Error<E>> {
        if self.rw.busy_flag {
            strobe::await_flag(self, FlagWait::new(module, timing), to, timer)?;
        }
        Ok(self.rw.busy_flag)
    }
}

#[diagnostic::do_not_recommend]
impl<E, Rs, En, Data, P> ReadBus for Parallel<Rs, En, Data, ReadWrite<P>>
where
    Self: Bus<Error = E, Batch = ()> + ReadPins<Error = E>,
{
    fn read(
        &mut self,
        module: &impl Facts,
        kind: Kind,
        from: u8,
        timer: &mut impl Timer,
    ) -> Result<u8, E> {
        strobe::read(self, strobe::reading(module), kind, from, timer)
    }
}

#[cfg(feature = "async")]
impl<E, Rs, En, Data, Rw, D: Timer> super::AsyncBus<D> for Parallel<Rs, En, Data, Rw>
where
    Self: Bus<Error = E, Batch = ()> + Pins<Error = E>,
{
    fn put_async(
        &mut self,
        _: &mut (),
        module: &impl Facts,
        op: &Op,
        _: &Settings,
        delay: &mut D,
    ) -> Result<(), E> {
        strobe::write(self, module.strobe(), op, delay)
    }
}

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
