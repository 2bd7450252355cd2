//! The embedded-hal things that a [`Sim`] lends, blocking and async.
//!
//! An async operation is pending once before it acts and once after, so that a test can drop a
//! future on either side of everything that it does.

mod delay;
mod gpio;
mod i2c;
mod spi;

use std::fmt;
use std::task::{Context, Poll, Waker};

use embedded_hal::i2c::NoAcknowledgeSource;
use lcdkit::bus::PinError;

use crate::Sim;

pub use delay::Delay;
pub use gpio::{Pin, Port};
pub use i2c::I2c;
pub use spi::Spi;

/// Why an operation failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An injected [`PinError`](crate::Fault::PinError).
    Pin,
    /// An injected [`BusError`](crate::Fault::BusError), or a module that hangs the bus.
    Bus,
    /// Nothing acknowledged an I2C address or byte.
    NoAcknowledge(NoAcknowledgeSource),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pin => f.write_str("a pin failed"),
            Self::Bus => f.write_str("the bus failed"),
            Self::NoAcknowledge(source) => source.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<PinError<Self, Self>> for Error {
    fn from(error: PinError<Self, Self>) -> Self {
        let (PinError::Bus(error) | PinError::Pin(error)) = error;
        error
    }
}

impl embedded_hal::digital::Error for Error {
    fn kind(&self) -> embedded_hal::digital::ErrorKind {
        embedded_hal::digital::ErrorKind::Other
    }
}

impl embedded_hal::i2c::Error for Error {
    fn kind(&self) -> embedded_hal::i2c::ErrorKind {
        match *self {
            Self::NoAcknowledge(source) => embedded_hal::i2c::ErrorKind::NoAcknowledge(source),
            _ => embedded_hal::i2c::ErrorKind::Bus,
        }
    }
}

impl embedded_hal::spi::Error for Error {
    fn kind(&self) -> embedded_hal::spi::ErrorKind {
        embedded_hal::spi::ErrorKind::Other
    }
}

/// Runs a future that waits for nothing but the simulator.
pub fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = std::pin::pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}

impl Sim {
    /// Runs a future as [`block_on`] does, but drops it at its first await once this much virtual
    /// time has passed, and then gives `None`.
    ///
    /// An async delay stops there. An async I2C transfer sends the byte that it has begun and then
    /// STOP, so only the start of it arrives.
    pub fn timeout<F: Future>(&self, ns: u64, future: F) -> Option<F::Output> {
        let (mut future, end) = (std::pin::pin!(future), self.now_ns().saturating_add(ns));
        let outer = self.board().timeout_at.replace(end);
        let output = loop {
            match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(output) => break Some(output),
                Poll::Pending if self.now_ns() >= end => break None,
                Poll::Pending => {}
            }
        };
        self.board().timeout_at = outer;
        output
    }
}

/// Is pending once, acts, and is pending once more.
async fn between_pauses<T>(act: impl FnOnce() -> T) -> T {
    pause().await;
    let result = act();
    pause().await;
    result
}

fn pause() -> impl Future<Output = ()> {
    let mut paused = false;
    std::future::poll_fn(move |context| {
        if std::mem::replace(&mut paused, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
}

/// One period of a clock, rounded up so that it never runs faster than asked.
fn period_ns(khz: u32) -> u64 {
    1_000_000_u64.div_ceil(khz.max(1).into())
}
