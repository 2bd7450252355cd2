//! Linux's character devices, and what other systems have in their place.

use std::io;

use embedded_hal::i2c::Operation;

/// Each sends a transaction, a transfer or a level to an open device.
pub type I2c = Box<dyn FnMut(u8, &mut [Operation<'_>]) -> io::Result<()>>;
pub type Spi = Box<dyn FnMut(&[u8]) -> io::Result<()>>;
pub type Pin = Box<dyn FnMut(bool) -> io::Result<()>>;

#[cfg(target_os = "linux")]
pub use linux::{i2c, pin, spi};
#[cfg(not(target_os = "linux"))]
pub use other::{i2c, pin, spi};

#[cfg(target_os = "linux")]
mod linux {
    use std::error::Error;
    use std::io;
    use std::path::Path;

    use embedded_hal::digital::OutputPin;
    use embedded_hal::i2c::I2c;
    use embedded_hal::spi::SpiDevice;
    use linux_embedded_hal::gpio_cdev::{Chip, LineRequestFlags};
    use linux_embedded_hal::i2cdev::linux::LinuxI2CError;
    use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};
    use linux_embedded_hal::{CdevPin, I2cdev, SpidevDevice};

    /// The system's error behind a library's. Where that hides it, it is still the last one.
    fn cause(error: &(dyn Error + 'static)) -> io::Error {
        let last = io::Error::last_os_error();
        let code =
            std::iter::successors(Some(error), |&error| error.source()).find_map(
                |error| match error.downcast_ref() {
                    Some(LinuxI2CError::Errno(code)) => Some(*code),
                    Some(LinuxI2CError::Io(error)) => error.raw_os_error(),
                    None => error.downcast_ref::<io::Error>()?.raw_os_error(),
                },
            );
        code.map_or(last, io::Error::from_raw_os_error)
    }

    pub fn i2c(path: &Path) -> io::Result<super::I2c> {
        let path = path.to_owned();
        let open = move || I2cdev::new(&path).map_err(|error| cause(&error));
        let mut device = Some(open()?);
        // After an error it is opened anew, since an adapter on USB may have been unplugged too.
        Ok(Box::new(move |address, operations| {
            let mut opened = device.take().map_or_else(&open, Ok)?;
            opened.transaction(address, operations).map_err(|error| cause(&error))?;
            device = Some(opened);
            Ok(())
        }))
    }

    pub fn spi(path: &Path, mode: u8, khz: u16) -> io::Result<super::Spi> {
        let mut device = SpidevDevice::open(path).map_err(|error| cause(&error))?;
        let mut options = SpidevOptions::new();
        options.mode(SpiModeFlags::from_bits_truncate(mode.into())).bits_per_word(8);
        device.configure(options.max_speed_hz(u32::from(khz) * 1000))?;
        Ok(Box::new(move |bytes| device.write(bytes).map_err(|error| cause(&error))))
    }

    pub fn pin(chip: &Path, line: u32, high: bool) -> io::Result<super::Pin> {
        let mut chip = Chip::new(chip).map_err(|error| cause(&error))?;
        let count = chip.num_lines();
        if line >= count {
            return Err(io::Error::other(format!("the chip has only {count} lines, from 0")));
        }
        let request = chip.get_line(line).and_then(|line| {
            CdevPin::new(line.request(LineRequestFlags::OUTPUT, high.into(), "lcdkit")?)
        });
        let mut pin = request.map_err(|error| cause(&error))?;
        Ok(Box::new(move |high| pin.set_state(high.into()).map_err(|error| cause(&error))))
    }
}

// It is compiled on Linux too, so that it cannot fall behind.
#[cfg_attr(target_os = "linux", expect(dead_code))]
mod other {
    use std::io;
    use std::path::Path;

    fn needs_linux<T>() -> io::Result<T> {
        Err(io::Error::other("a real display needs Linux; `lcdkit show` simulates one anywhere"))
    }

    pub fn i2c(_: &Path) -> io::Result<super::I2c> {
        needs_linux()
    }

    pub fn spi(_: &Path, _: u8, _: u16) -> io::Result<super::Spi> {
        needs_linux()
    }

    pub fn pin(_: &Path, _: u32, _: bool) -> io::Result<super::Pin> {
        needs_linux()
    }
}
