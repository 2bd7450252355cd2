//! The system's devices as embedded-hal's, with errors that say what to do.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use embedded_hal::delay::DelayNs;
use embedded_hal::{digital, i2c, spi};
use lcdkit::bus::{DataPort, Width};

use super::fault::{Cause, Fault, Part};
use super::system;

/// A sleep takes about this much longer than asked, so shorter waits spin.
const SLEEP_OVERRUN: Duration = Duration::from_micros(100);

/// How long a line that is busy is waited for, and how often it is tried. A long run lets go of its
/// lines once it sees that another has taken its turn.
const HANDOVER: Duration = Duration::from_secs(3);
const HANDOVER_POLL: Duration = Duration::from_millis(10);

pub struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        let (began, wait) = (Instant::now(), Duration::from_nanos(ns.into()));
        if wait > SLEEP_OVERRUN {
            std::thread::sleep(wait);
        }
        while began.elapsed() < wait {
            std::hint::spin_loop();
        }
    }
}

pub struct I2c(system::I2c, PathBuf);

impl I2c {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        let device = system::i2c(path).map_err(|error| Fault::new(&error, path, Part::I2c))?;
        Ok(Self(device, path.into()))
    }
}

impl i2c::ErrorType for I2c {
    type Error = Fault;
}

impl i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, steps: &mut [i2c::Operation<'_>]) -> Result<(), Fault> {
        self.0(address, steps).map_err(|(error, part)| Fault::new(&error, &self.1, part))
    }
}

/// It only writes, as every display's bus does.
pub struct Spi(system::Spi, PathBuf);

impl Spi {
    pub fn open(path: &Path, mode: u8, khz: u16) -> Result<Self, Fault> {
        let device =
            system::spi(path, mode, khz).map_err(|e| Fault::new(&e, path, Part::SpiMode(mode)))?;
        Ok(Self(device, path.into()))
    }
}

impl spi::ErrorType for Spi {
    type Error = Fault;
}

impl spi::SpiDevice for Spi {
    fn transaction(&mut self, steps: &mut [spi::Operation<'_, u8>]) -> Result<(), Fault> {
        let [spi::Operation::Write(bytes)] = steps else {
            return Err(Fault::other("an SPI transaction must be a single write"));
        };
        self.0(bytes).map_err(|error| Fault::new(&error, &self.1, Part::Spi))
    }
}

/// An output, or none: the second enable of a module that has only one.
#[derive(Default)]
pub struct Pin {
    line: Option<(system::Pin, PathBuf, u32)>,
    high: bool,
}

impl Pin {
    pub fn open(chip: &Path, line: u32, high: bool) -> Result<Self, Fault> {
        let began = Instant::now();
        let pin = loop {
            match system::pin(chip, line, high).map_err(|e| Fault::new(&e, chip, Part::Line(line)))
            {
                Err(fault) if fault.cause == Cause::Busy && began.elapsed() < HANDOVER => {
                    std::thread::sleep(HANDOVER_POLL);
                }
                requested => break requested?,
            }
        };
        Ok(Self { line: Some((pin, chip.into(), line)), high })
    }

    fn set(&mut self, high: bool) -> Result<(), Fault> {
        if let Some((pin, chip, line)) = self.line.as_mut().filter(|_| self.high != high) {
            pin(high).map_err(|error| Fault::new(&error, chip, Part::Line(*line)))?;
            self.high = high;
        }
        Ok(())
    }
}

impl digital::ErrorType for Pin {
    type Error = Fault;
}

impl digital::OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Fault> {
        self.set(false)
    }

    fn set_high(&mut self) -> Result<(), Fault> {
        self.set(true)
    }
}

/// Four or eight data lines, the lowest first.
pub struct Port(pub Vec<Pin>);

impl DataPort for Port {
    type Error = Fault;

    fn width(&self) -> Width {
        if self.0.len() == 8 { Width::Eight } else { Width::Four }
    }

    fn write(&mut self, value: u8) -> Result<(), Fault> {
        self.0.iter_mut().zip(0..).try_for_each(|(pin, bit)| pin.set(value >> bit & 1 != 0))
    }
}
