//! Linux's character devices, and what other systems have in their place.

use std::io;

use embedded_hal::i2c::Operation;

use super::fault::Part;

/// Each sends a transaction, a transfer or a level to an open device.
pub type I2c = Box<dyn FnMut(u8, &mut [Operation<'_>]) -> Result<(), (io::Error, Part)>>;
pub type Spi = Box<dyn FnMut(&[u8]) -> io::Result<()>>;
pub type Pin = Box<dyn FnMut(bool) -> io::Result<()>>;

#[cfg(target_os = "linux")]
pub use linux::{chip_label, i2c, open, pin, private_folder, spi};
#[cfg(not(target_os = "linux"))]
pub use other::{chip_label, i2c, open, pin, private_folder, spi};

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::{DirBuilder, File};
    use std::io;
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    use std::path::{Path, PathBuf};

    use anyhow::{Context, ensure};
    use embedded_hal::i2c::Operation;
    use gpiocdev_uapi::v2::{self, LineFlags, LineRequest, LineValues, Offsets};
    use i2cdev::core::{I2CMessage, I2CTransfer};
    use i2cdev::linux::{LinuxI2CDevice, LinuxI2CMessage};
    use spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer};

    use super::Part;

    pub fn open(path: &Path) -> io::Result<File> {
        File::options().read(true).write(true).open(path)
    }

    pub fn i2c(path: &Path) -> io::Result<super::I2c> {
        let path = path.to_owned();
        let mut device = Some((LinuxI2CDevice::new(&path, 0)?, 0));
        // After an error it is opened anew, since an adapter on USB may have been unplugged too.
        Ok(Box::new(move |address, operations| {
            let mut opened = match device.take() {
                Some((opened, own)) if own == address => opened,
                _ => LinuxI2CDevice::new(&path, address.into())
                    .map_err(|error| (error.into(), Part::Address(address)))?,
            };
            let mut messages = Vec::from_iter(operations.iter_mut().map(|step| match step {
                Operation::Write(bytes) => LinuxI2CMessage::write(bytes),
                Operation::Read(bytes) => LinuxI2CMessage::read(bytes),
            }));
            let sent = opened.transfer(&mut messages);
            sent.map_err(|error| (error.into(), Part::Transfer(address)))?;
            device = Some((opened, address));
            Ok(())
        }))
    }

    pub fn spi(path: &Path, mode: u8, khz: u16) -> io::Result<super::Spi> {
        let mut device = Spidev::open(path)?;
        let mut options = SpidevOptions::new();
        options.mode(SpiModeFlags::from_bits_truncate(mode.into())).bits_per_word(8);
        device.configure(options.max_speed_hz(u32::from(khz) * 1000))?;
        Ok(Box::new(move |bytes| device.transfer(&mut SpidevTransfer::write(bytes))))
    }

    fn cause(error: gpiocdev_uapi::Error) -> io::Error {
        match error {
            gpiocdev_uapi::Error::Os(errno) => io::Error::from_raw_os_error(errno.0),
            other => io::Error::other(other),
        }
    }

    pub fn chip_label(chip: &Path) -> io::Result<String> {
        Ok((&v2::get_chip_info(&open(chip)?).map_err(cause)?.label).into())
    }

    pub fn pin(chip: &Path, line: u32, high: bool) -> io::Result<super::Pin> {
        let chip = open(chip)?;
        let count = v2::get_chip_info(&chip).map_err(cause)?.num_lines;
        if line >= count {
            return Err(io::Error::other(format!("the chip has only {count} lines, from 0")));
        }
        let (offsets, consumer) = (Offsets::from_slice(&[line]), "lcdkit".into());
        let mut request = LineRequest { offsets, consumer, num_lines: 1, ..Default::default() };
        request.config.flags = LineFlags::OUTPUT;
        request.config.add_values(&LineValues::from_slice(&[high]));
        let line = v2::get_line(&chip, request).map_err(cause)?;
        Ok(Box::new(move |high| {
            v2::set_line_values(&line, &LineValues::from_slice(&[high])).map_err(cause)
        }))
    }

    /// A folder that no other user can change. It is the same for cron, a service and a login, which
    /// the runtime folder is not.
    pub fn private_folder() -> anyhow::Result<PathBuf> {
        let user = rustix::process::geteuid().as_raw();
        let folder = std::env::temp_dir().join(format!("lcdkit-{user}"));
        let made = DirBuilder::new().mode(0o700).create(&folder);
        let found = folder.symlink_metadata().map_err(|error| made.err().unwrap_or(error));
        let found = found.with_context(|| format!("cannot make {}", folder.display()))?;
        ensure!(
            found.is_dir() && found.uid() == user && found.mode() & 0o077 == 0,
            "{} is not a folder of yours alone; remove it, or set TMPDIR",
            folder.display()
        );
        Ok(folder)
    }
}

// It is compiled on Linux too, so that it cannot fall behind.
#[cfg_attr(target_os = "linux", expect(dead_code))]
mod other {
    use std::fs::File;
    use std::io;
    use std::path::{Path, PathBuf};

    fn needs_linux<T>() -> io::Result<T> {
        Err(io::Error::other("a real display needs Linux; `lcdkit show` simulates one anywhere"))
    }

    pub fn open(_: &Path) -> io::Result<File> {
        needs_linux()
    }

    pub fn i2c(_: &Path) -> io::Result<super::I2c> {
        needs_linux()
    }

    pub fn spi(_: &Path, _: u8, _: u16) -> io::Result<super::Spi> {
        needs_linux()
    }

    pub fn chip_label(_: &Path) -> io::Result<String> {
        needs_linux()
    }

    pub fn pin(_: &Path, _: u32, _: bool) -> io::Result<super::Pin> {
        needs_linux()
    }

    pub fn private_folder() -> anyhow::Result<PathBuf> {
        Ok(needs_linux()?)
    }
}
