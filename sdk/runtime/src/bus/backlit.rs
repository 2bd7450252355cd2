//! A backlight on a pin, beside any bus.

use embedded_hal::digital::OutputPin;

use super::{BacklightBus, BlockingBus, Bus, Fits, PinError, ReadBus, Sealed, Wiring};
use crate::error::Error;
use crate::facts::Facts;
use crate::op::{Kind, Op, Settings};
use crate::pace::{Pace, Quarters, Timing};
use crate::timer::Timer;

/// The bus `B`, and a pin that switches the backlight. Initialisation turns it on.
#[derive(Debug)]
pub struct Backlit<B, P> {
    bus: B,
    pin: P,
    active_low: bool,
}

impl<B: Bus, P: OutputPin> Backlit<B, P> {
    /// The backlight is on while the pin is high.
    pub fn new(bus: B, pin: P) -> Self {
        Self { bus, pin, active_low: false }
    }

    /// The backlight is on while the pin is low.
    #[must_use]
    pub fn active_low(mut self) -> Self {
        self.active_low = true;
        self
    }

    /// Gives back the bus and the pin.
    pub fn release(self) -> (B, P) {
        (self.bus, self.pin)
    }

    /// Sets the pin if the write is for the backlight, and has `put` send what is for the bus.
    fn put_by(
        &mut self,
        op: &Op,
        settings: &Settings,
        put: impl FnOnce(&mut B) -> Result<(), B::Error>,
    ) -> Result<(), PinError<B::Error, P::Error>> {
        if op.kind == Kind::Light {
            let high = settings.backlight != self.active_low;
            self.pin.set_state(high.into()).map_err(PinError::Pin)?;
            if !self.bus.wiring().lights {
                return Ok(());
            }
        }
        put(&mut self.bus).map_err(PinError::Bus)
    }
}

impl<B, P> Sealed for Backlit<B, P> {}

impl<B: Bus, P: OutputPin> Bus for Backlit<B, P> {
    type Error = PinError<B::Error, P::Error>;
    type Batch = B::Batch;

    fn attach(&mut self, module: &impl Facts) -> bool {
        self.bus.attach(module)
    }

    fn wiring(&self) -> Wiring {
        Wiring { lights: true, ..self.bus.wiring() }
    }

    fn lead(&self) -> Quarters {
        self.bus.lead()
    }

    fn is_open(batch: &B::Batch) -> bool {
        B::is_open(batch)
    }

    fn fit(&self, batch: &B::Batch, op: &mut Op, pace: &Pace) -> bool {
        self.bus.fit(batch, op, pace)
    }

    fn longest_ns(&self, time: Quarters, opens: bool) -> u32 {
        self.bus.longest_ns(time, opens)
    }
}

impl<B: BlockingBus, P: OutputPin> BlockingBus for Backlit<B, P> {
    fn put(
        &mut self,
        batch: &mut B::Batch,
        module: &impl Facts,
        op: &Op,
        settings: &Settings,
        timer: &mut impl Timer,
    ) -> Result<(), Self::Error> {
        self.put_by(op, settings, |bus| bus.put(batch, module, op, settings, timer))
    }

    fn transmit(&mut self, batch: &mut B::Batch) -> Result<(), Self::Error> {
        self.bus.transmit(batch).map_err(PinError::Bus)
    }

    fn await_free(
        &mut self,
        module: &impl Facts,
        timing: Timing,
        to: u8,
        timer: &mut impl Timer,
    ) -> Result<bool, Error<Self::Error>> {
        self.bus.await_free(module, timing, to, timer).map_err(|error| match error {
            Error::Bus(cause) => Error::Bus(PinError::Bus(cause)),
            _ => Error::Timeout,
        })
    }
}

#[diagnostic::do_not_recommend]
impl<B: ReadBus, P: OutputPin> ReadBus for Backlit<B, P> {
    fn read(
        &mut self,
        module: &impl Facts,
        kind: Kind,
        from: u8,
        timer: &mut impl Timer,
    ) -> Result<u8, Self::Error> {
        self.bus.read(module, kind, from, timer).map_err(PinError::Bus)
    }
}

#[cfg(feature = "async")]
impl<B: super::AsyncBus<D>, P: OutputPin, D> super::AsyncBus<D> for Backlit<B, P> {
    fn put_async(
        &mut self,
        batch: &mut B::Batch,
        module: &impl Facts,
        op: &Op,
        settings: &Settings,
        delay: &mut D,
    ) -> Result<(), Self::Error> {
        self.put_by(op, settings, |bus| bus.put_async(batch, module, op, settings, delay))
    }

    async fn transmit_async(&mut self, batch: &mut B::Batch) -> Result<(), Self::Error> {
        self.bus.transmit_async(batch).await.map_err(PinError::Bus)
    }
}

#[diagnostic::do_not_recommend]
impl<B: Bus, P: OutputPin> BacklightBus for Backlit<B, P> {}

impl<M, B: Fits<M>, P: OutputPin> Fits<M> for Backlit<B, P> {}
