//! A bus of the user's own, which takes whole writes.

use lcdkit_tape::Wiring;

use super::port::Width;
use super::traits::{BacklightBus, BlockingBus, Bus, Fits};
use crate::checks::{OneController, ParallelModule};
use crate::error::Error;
use crate::link::{Link, Tempo, Timer, quarters};
use crate::module::{Facts, Sealed};

/// Any way to a parallel module's pins: an expander, a PIO program, a USB bridge. Give it to
/// [`OwnBus`], and it has the whole driver.
pub trait Transport {
    /// What a failed write gives.
    type Error;

    /// How many data lines reach the module.
    fn width(&self) -> Width;

    /// Puts one write on the module's pins, with R/W low, and returns once E has fallen for the
    /// last time. The timing within a strobe is yours to keep.
    fn write(&mut self, write: Write) -> Result<(), Self::Error>;

    /// Whether `write` first waits until the controllers that it strobes are free, by
    /// [`Write::busy_ns`] or by their busy flags. Blocking calls then wait only while they start
    /// the display or change a setting, when a busy flag cannot be trusted.
    fn waits(&self) -> bool {
        false
    }

    /// The least time that `write` takes for a whole byte, waiting aside. The other controller of
    /// a 40x4 works meanwhile, and [`Lcd::poll_for`](crate::Lcd::poll_for) counts it.
    fn write_ns(&self) -> u32 {
        0
    }
}

impl<T: Transport> Transport for &mut T {
    type Error = T::Error;

    fn width(&self) -> Width {
        T::width(self)
    }

    fn write(&mut self, write: Write) -> Result<(), T::Error> {
        T::write(self, write)
    }

    fn waits(&self) -> bool {
        T::waits(self)
    }

    fn write_ns(&self) -> u32 {
        T::write_ns(self)
    }
}

/// One write, as a [`Transport`] is given it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Write {
    /// The instruction or data. Four data lines take its high nibble first.
    pub byte: u8,
    /// The level of RS: high for data.
    pub rs: bool,
    /// The enables to strobe together: bit 0 for E1, bit 1 for E2. With none, the write only sets
    /// the backlight and makes sure that the enables are low.
    pub enables: u8,
    /// There is one strobe only, so four data lines take just the high nibble.
    pub nibble: bool,
    /// Whether the backlight is to be on.
    pub backlight: bool,
    /// How long it keeps those controllers busy, from the last fall of E.
    pub busy_ns: u32,
}

/// The bus of a [`Transport`]. It is write-only.
#[derive(Debug)]
pub struct OwnBus<T, const ENABLES: u8 = 1>(T);

impl<T: Transport> OwnBus<T> {
    /// A bus with one enable line.
    pub fn new(transport: T) -> Self {
        Self(transport)
    }
}

impl<T: Transport> OwnBus<T, 2> {
    /// A bus with two enable lines, as a 40x4 needs.
    pub fn dual(transport: T) -> Self {
        Self(transport)
    }
}

impl<T, const ENABLES: u8> OwnBus<T, ENABLES> {
    /// Gives back the transport.
    pub fn release(self) -> T {
        self.0
    }
}

impl<T, const ENABLES: u8> Sealed for OwnBus<T, ENABLES> {}

impl<T: Transport, const ENABLES: u8> Bus for OwnBus<T, ENABLES> {
    type Error = T::Error;
    type Batch = ();

    fn attach(&self, module: &impl Facts) -> Option<Tempo> {
        let unit = quarters(self.0.write_ns());
        (module.has_pins() && module.controllers() <= ENABLES).then_some(Tempo { unit, lead: 0 })
    }

    fn wiring(&self) -> Wiring {
        Wiring::new(self.0.width().interface())
    }
}

impl<T: Transport, const ENABLES: u8> OwnBus<T, ENABLES> {
    fn hand_over<M: Facts, D>(
        &mut self,
        link: &mut Link<M, D>,
        write: lcdkit_tape::Write,
        busy_ns: u32,
    ) -> Result<(), T::Error> {
        let is_strobe = write.is_strobe();
        if is_strobe || write.is_rest() {
            self.0.write(Write {
                byte: write.byte,
                rs: is_strobe && write.rs() != 0,
                enables: if is_strobe { write.enables() >> 2 } else { 0 },
                nibble: write.is_nibble(),
                backlight: link.backlight,
                busy_ns,
            })?;
            if link.tempo.unit != 0 {
                link.pace.pass(link.tempo.unit);
            }
        }
        Ok(())
    }
}

impl<T: Transport, const ENABLES: u8> BlockingBus for OwnBus<T, ENABLES> {
    fn put<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        _: &mut (),
        write: lcdkit_tape::Write,
    ) -> Result<(), T::Error> {
        self.hand_over(link, write, link.busy_ns(write))
    }

    /// The transport is told the write's time, which is then at hand.
    fn enter<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        _: &mut (),
        write: lcdkit_tape::Write,
    ) -> Result<(), T::Error> {
        let busy_ns = link.busy_ns(write);
        self.hand_over(link, write, busy_ns).map(|()| link.wrote_for(write, busy_ns))
    }

    fn await_free<M: Facts, D: Timer>(
        &mut self,
        _: &mut Link<M, D>,
        _: u8,
    ) -> Result<bool, Error<T::Error>> {
        Ok(self.0.waits())
    }
}

#[cfg(feature = "async")]
impl<T: Transport, const ENABLES: u8, D> super::traits::AsyncBus<D> for OwnBus<T, ENABLES> {
    fn put_async<M: Facts>(
        &mut self,
        link: &mut Link<M, D>,
        _: &mut (),
        write: lcdkit_tape::Write,
    ) -> Result<(), T::Error> {
        self.hand_over(link, write, link.busy_ns(write))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Transport, const ENABLES: u8> BacklightBus for OwnBus<T, ENABLES> {}

impl<M: ParallelModule + OneController, T: Transport> Fits<M> for OwnBus<T> {}

impl<M: ParallelModule, T: Transport> Fits<M> for OwnBus<T, 2> {}
