//! A backlight on a pin, beside any bus.

use embedded_hal::digital::OutputPin;
use lcdkit_tape::{Wiring, Write};

use super::traits::{BacklightBus, BlockingBus, Bus, ColorBus, Fits, PinError, ReadBus};
use crate::error::Error;
use crate::link::{Link, Tempo, Timer};
use crate::module::{Facts, Sealed};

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

    /// Sets the pin if the write is for the backlight.
    fn light(&mut self, write: Write, on: bool) -> Result<(), PinError<B::Error, P::Error>> {
        if !write.is_light() {
            return Ok(());
        }
        self.pin.set_state((on != self.active_low).into()).map_err(PinError::Pin)
    }
}

impl<B, P> Sealed for Backlit<B, P> {}

impl<B: Bus, P: OutputPin> Bus for Backlit<B, P> {
    type Error = PinError<B::Error, P::Error>;
    type Batch = B::Batch;

    fn attach(&self, module: &impl Facts) -> Option<Tempo> {
        self.bus.attach(module)
    }

    fn wiring(&self) -> Wiring {
        self.bus.wiring()
    }

    fn has_color(&self) -> bool {
        self.bus.has_color()
    }

    fn joins<M: Facts, D>(&self, link: &Link<M, D>, batch: &B::Batch, write: Write) -> bool {
        self.bus.joins(link, batch, write)
    }

    fn longest_ns<M: Facts, D>(
        &self,
        link: &Link<M, D>,
        batch: &B::Batch,
        write: Write,
        overrun_ns: impl Fn(u32) -> u32,
    ) -> u32 {
        self.bus.longest_ns(link, batch, write, overrun_ns)
    }
}

impl<B: BlockingBus, P: OutputPin> BlockingBus for Backlit<B, P> {
    fn put<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut B::Batch,
        write: Write,
    ) -> Result<(), Self::Error> {
        self.light(write, link.backlight)?;
        self.bus.put(link, batch, write).map_err(PinError::Bus)
    }

    fn put_alone<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        write: Write,
    ) -> Result<(), Self::Error> {
        self.light(write, link.backlight)?;
        self.bus.put_alone(link, write).map_err(PinError::Bus)
    }

    fn transmit(&mut self, batch: &mut B::Batch) -> Result<(), Self::Error> {
        self.bus.transmit(batch).map_err(PinError::Bus)
    }

    fn await_free<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        to: u8,
    ) -> Result<bool, Error<Self::Error>> {
        self.bus.await_free(link, to).map_err(|error| match error {
            Error::Bus(cause) => Error::Bus(PinError::Bus(cause)),
            _ => Error::Timeout,
        })
    }
}

#[diagnostic::do_not_recommend]
impl<B: ReadBus, P: OutputPin> ReadBus for Backlit<B, P> {
    fn read<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        control: u8,
    ) -> Result<u8, Self::Error> {
        self.bus.read(link, control).map_err(PinError::Bus)
    }
}

#[cfg(feature = "async")]
impl<B: super::traits::AsyncBus<D>, P: OutputPin, D> super::traits::AsyncBus<D> for Backlit<B, P> {
    fn put_async<M: Facts>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut B::Batch,
        write: Write,
    ) -> Result<(), Self::Error> {
        self.light(write, link.backlight)?;
        self.bus.put_async(link, batch, write).map_err(PinError::Bus)
    }

    async fn transmit_async(&mut self, batch: &mut B::Batch) -> Result<(), Self::Error> {
        self.bus.transmit_async(batch).await.map_err(PinError::Bus)
    }
}

#[diagnostic::do_not_recommend]
impl<M, B: ColorBus<M>, P: OutputPin> ColorBus<M> for Backlit<B, P> {}

#[diagnostic::do_not_recommend]
impl<B: Bus, P: OutputPin> BacklightBus for Backlit<B, P> {}

impl<M, B: Fits<M>, P: OutputPin> Fits<M> for Backlit<B, P> {}
