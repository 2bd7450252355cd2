//! A parallel module behind an I2C expander or a shift register.

use embedded_hal::i2c::{self, I2c};
use embedded_hal::spi::SpiDevice;

use super::expander::{self, Outputs};
use super::transfer::{Transfer, byte_ns};
use super::{BacklightBus, BlockingBus, Bus, Fits, Sealed, Wire, Wiring};
use crate::checks::{I2cAdapter, OneController, OneEnable, ParallelModule, SpiAdapter, TwoEnables};
use crate::module::{Adapter, AnyAdapter};
use crate::spec::{AdapterSpec, Chip, Spec};
use crate::time::Timer;

/// An [`Adapter`] type or an [`AnyAdapter`].
pub trait Board {
    type Enables;

    fn board(&self) -> &AdapterSpec;
}

impl<A: Adapter> Board for A {
    type Enables = A::Enables;

    #[inline(always)]
    fn board(&self) -> &AdapterSpec {
        &A::SPEC
    }
}

impl Board for AnyAdapter<'_> {
    type Enables = TwoEnables;

    fn board(&self) -> &AdapterSpec {
        self.spec()
    }
}

/// Enable lines that are enough for the module `M`.
pub trait Enough<M> {}

impl<M: OneController> Enough<M> for OneEnable {}
impl<M> Enough<M> for TwoEnables {}

/// The bus of a parallel module on the backpack `A`. It is write-only, and starts with the
/// backlight on.
#[derive(Debug)]
pub struct Backpack<A, On> {
    adapter: A,
    on: On,
    outputs: Outputs,
}

/// The I2C device of a [`Backpack`].
#[derive(Debug)]
pub struct OnI2c<I> {
    i2c: I,
    address: u8,
    byte_ns: u32,
}

/// The SPI device of a [`Backpack`].
#[derive(Debug)]
pub struct OnSpi<S>(S);

impl<A: Board, I: i2c::ErrorType> Backpack<A, OnI2c<I>> {
    /// A backpack at its usual address, paced for the fastest clock at which its chip is run.
    #[inline(always)]
    pub fn i2c(adapter: A, i2c: I) -> Self
    where
        A: I2cAdapter,
    {
        let board = adapter.board();
        let on = OnI2c { i2c, address: board.i2c_address, byte_ns: byte_ns(board.i2c_max_khz) };
        Self { adapter, on, outputs: Outputs::NEW }
    }

    /// Says that the clock is at most this fast, so that the driver can count on the time that
    /// bytes take.
    #[must_use]
    #[inline(always)]
    pub fn clock_khz(mut self, khz: u16) -> Self {
        if khz > 0 {
            self.on.byte_ns = byte_ns(khz);
        }
        self
    }

    /// Uses another 7-bit address than the descriptor's.
    #[must_use]
    #[inline(always)]
    pub fn address(mut self, address: u8) -> Self {
        self.on.address = address;
        self
    }

    /// Gives back the I2C device.
    pub fn release(self) -> I {
        self.on.i2c
    }
}

impl<A: Board, S: SpiDevice> Backpack<A, OnSpi<S>> {
    /// A backpack whose latch is the device's chip select. Any SPI clock will do.
    #[inline(always)]
    pub fn spi(adapter: A, spi: S) -> Self
    where
        A: SpiAdapter,
    {
        Self { adapter, on: OnSpi(spi), outputs: Outputs::NEW }
    }

    /// Gives back the SPI device.
    pub fn release(self) -> S {
        self.on.0
    }
}

impl<A, On> Sealed for Backpack<A, On> {}

impl<A: Board, I: i2c::ErrorType> Bus for Backpack<A, OnI2c<I>> {
    type Error = I::Error;
    type Batch = Transfer;

    #[inline(always)]
    fn attach(&mut self, spec: &Spec) -> bool {
        self.on.address < 0x80
            && self.adapter.board().chip != Chip::Hc595 as u8
            && expander::fits(self.adapter.board(), spec)
    }

    #[inline(always)]
    fn wiring(&self) -> Wiring {
        expander::wiring(self.adapter.board())
    }

    #[inline(always)]
    fn lead_ns(&self) -> u32 {
        expander::lead_ns(self.adapter.board(), self.on.byte_ns)
    }

    #[inline(always)]
    fn is_open(batch: &Transfer) -> bool {
        batch.is_open()
    }

    fn append(&mut self, batch: &mut Transfer, wire: Wire<'_>) -> bool {
        self.outputs.frame(self.adapter.board(), batch, wire, self.on.byte_ns)
    }
}

impl<A: Board, I: I2c> BlockingBus for Backpack<A, OnI2c<I>> {
    #[inline(always)]
    fn open(
        &mut self,
        batch: &mut Transfer,
        wire: Wire<'_>,
        _: &mut impl Timer,
    ) -> Result<(), I::Error> {
        self.append(batch, wire);
        Ok(())
    }

    #[inline(always)]
    fn transmit(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        self.on.i2c.write(self.on.address, batch.take())
    }

    #[inline(always)]
    fn write(&mut self, wire: Wire<'_>, _: &mut impl Timer) -> Result<(), I::Error> {
        let send = |bytes: &[u8]| self.on.i2c.write(self.on.address, bytes);
        self.outputs.alone(self.adapter.board(), wire, send)
    }
}

#[cfg(feature = "async")]
impl<A: Board, I: embedded_hal_async::i2c::I2c, D> super::AsyncBus<D> for Backpack<A, OnI2c<I>> {
    fn open_async(
        &mut self,
        batch: &mut Transfer,
        wire: Wire<'_>,
        _: &mut D,
    ) -> Result<(), I::Error> {
        self.append(batch, wire);
        Ok(())
    }

    async fn transmit_async(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        self.on.i2c.write(self.on.address, batch.take()).await
    }
}

impl<A: Board, S: SpiDevice> Bus for Backpack<A, OnSpi<S>> {
    type Error = S::Error;
    type Batch = ();

    #[inline(always)]
    fn attach(&mut self, spec: &Spec) -> bool {
        self.adapter.board().chip == Chip::Hc595 as u8 && expander::fits(self.adapter.board(), spec)
    }

    #[inline(always)]
    fn wiring(&self) -> Wiring {
        expander::wiring(self.adapter.board())
    }
}

impl<A: Board, S: SpiDevice> BlockingBus for Backpack<A, OnSpi<S>> {
    fn open(&mut self, _: &mut (), wire: Wire<'_>, timer: &mut impl Timer) -> Result<(), S::Error> {
        let latch = |byte| self.on.0.write(&[byte]);
        self.outputs.shift_out(self.adapter.board(), wire, |ns| timer.wait_ns(ns), latch)
    }
}

#[cfg(feature = "async")]
impl<A: Board, S: SpiDevice, D: Timer> super::AsyncBus<D> for Backpack<A, OnSpi<S>> {
    fn open_async(
        &mut self,
        batch: &mut (),
        wire: Wire<'_>,
        delay: &mut D,
    ) -> Result<(), S::Error> {
        self.open(batch, wire, delay)
    }
}

#[diagnostic::do_not_recommend]
impl<A, On> BacklightBus for Backpack<A, On>
where
    Self: Bus,
{
    #[inline(always)]
    fn set_backlight(&mut self, on: bool) -> bool {
        core::mem::replace(&mut self.outputs.backlight, on) != on
    }
}

impl<M: ParallelModule, A: Board<Enables: Enough<M>>, On> Fits<M> for Backpack<A, On> where Self: Bus
{}
