//! What went wrong with a device, and what to do about it.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::{fmt, fs};

use embedded_hal::{digital, i2c, spi};
use lcdkit_codegen::text::one_line;

use crate::bus::lost_prefix;

/// Linux's numbers for the errors that `ErrorKind` has no name for.
const NOT_THAT_KIND_OF_DEVICE: i32 = 25;
/// Each I2C driver has its own for a missing acknowledge: `EIO`, `ENXIO` or `EREMOTEIO`.
const NO_ACKNOWLEDGE: [i32; 3] = [5, 6, 121];

/// The part of a device that was being used.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    I2c,
    /// Claiming an address, which sends nothing.
    Address(u8),
    Transfer(u8),
    Spi,
    /// Opening an SPI device in this mode.
    SpiMode(u8),
    Chip,
    Line(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    NoAcknowledge,
    /// A stuck bus, or what a CP2112 says for a missing acknowledge.
    TimedOut,
    /// A kernel driver or another program has it.
    Busy,
    Unsupported,
    Other,
}

impl Cause {
    /// Whether it may only mean that nothing has the address.
    pub fn is_silence(self) -> bool {
        matches!(self, Self::NoAcknowledge | Self::TimedOut)
    }
}

#[derive(Debug)]
pub struct Fault {
    pub cause: Cause,
    message: String,
}

impl Fault {
    pub fn other(message: impl fmt::Display) -> Self {
        Self { cause: Cause::Other, message: message.to_string() }
    }

    pub fn new(error: &io::Error, path: &Path, part: Part) -> Self {
        let (kind, group, prefix, enable) = match part {
            Part::I2c | Part::Address(_) | Part::Transfer(_) => (
                "an I2C bus",
                "i2c",
                "i2c-",
                "switch I2C on (`sudo raspi-config nonint do_i2c 0` on a Raspberry Pi) and load its driver (`sudo modprobe i2c-dev`)",
            ),
            Part::Spi | Part::SpiMode(_) => (
                "an SPI device",
                "spi",
                "spidev",
                "switch SPI on (`sudo raspi-config nonint do_spi 0` on a Raspberry Pi)",
            ),
            Part::Chip | Part::Line(_) => {
                ("a GPIO chip", "gpio", "gpiochip", "`gpiodetect` lists the chips")
            }
        };
        let (code, name) = (error.raw_os_error().unwrap_or(0), path.display());
        let (cause, message) = match (error.kind(), part) {
            (ErrorKind::NotFound, _) => {
                (Cause::Other, format!("{name} does not exist; {enable}{}", siblings(path, prefix)))
            }
            (ErrorKind::PermissionDenied, _) => (
                Cause::Other,
                format!(
                    "no permission to use {name}; join the group that owns it, usually with \
                     `sudo usermod -aG {group} $USER`, and log in again"
                ),
            ),
            (ErrorKind::ResourceBusy, Part::Address(address)) => (
                Cause::Busy,
                format!(
                    "the address {address:#04X} on {name} is busy: a kernel driver has it. If that \
                     is the display, remove its overlay or unload the driver; otherwise give \
                     another `--address`"
                ),
            ),
            (ErrorKind::ResourceBusy, Part::Transfer(_)) => (
                Cause::Other,
                format!(
                    "{name} is stuck: something holds SDA or SCL low. Check the wires and the \
                     pull-ups, and switch the display off and on"
                ),
            ),
            (ErrorKind::ResourceBusy, Part::Line(line)) => (
                Cause::Busy,
                format!(
                    "line {line} of {name} is busy; `gpioinfo` says who has it. Stop that, or use \
                     another line in `--pins`"
                ),
            ),
            (_, Part::Transfer(address)) if NO_ACKNOWLEDGE.contains(&code) => (
                Cause::NoAcknowledge,
                format!(
                    "nothing acknowledges the address {address:#04X} on {name}. Check the supply, \
                     SDA and SCL; `lcdkit probe --device {name}` lists the addresses that answer, \
                     for `--address`"
                ),
            ),
            (ErrorKind::TimedOut, Part::Transfer(address)) => (
                Cause::TimedOut,
                format!(
                    "{name} timed out at the address {address:#04X}. On a CP2112 that means that \
                     nothing acknowledges it, and `lcdkit probe --device {name}` lists those that \
                     answer. Otherwise SDA or SCL is held low: check the wires, and switch the \
                     display off and on"
                ),
            ),
            _ if code == NOT_THAT_KIND_OF_DEVICE => (
                Cause::Other,
                format!(
                    "{name} is not {kind}; check `--device` and `--bus`{}",
                    siblings(path, prefix)
                ),
            ),
            (ErrorKind::Unsupported, Part::Transfer(_)) => (
                Cause::Unsupported,
                format!(
                    "{name} refuses plain I2C transfers, as an adapter does that speaks only SMBus. \
                     Use a bus that `i2cdetect -l` lists as i2c, such as one on two GPIO lines \
                     (the overlay i2c-gpio)"
                ),
            ),
            (ErrorKind::InvalidInput, Part::SpiMode(mode @ 1..)) => (
                Cause::Other,
                format!(
                    "{name} refuses SPI mode {mode}, which this module needs. A Raspberry Pi's \
                     spidev1 has no mode 1 or 3, so use /dev/spidev0.0 or /dev/spidev0.1"
                ),
            ),
            (ErrorKind::InvalidInput, Part::Line(line)) => (
                Cause::Other,
                format!(
                    "{name} refuses line {line} as an output. GPIO lines need Linux 5.10 or later"
                ),
            ),
            (_, Part::Line(line)) => (Cause::Other, format!("line {line} of {name}: {error}")),
            _ => (Cause::Other, format!("{name}: {error}")),
        };
        let hint = match (cause, part) {
            (Cause::NoAcknowledge | Cause::TimedOut, Part::Transfer(address)) => {
                lost_prefix(address)
            }
            _ => None,
        };
        let hint = hint.map(|hint| format!(". {hint}")).unwrap_or_default();
        Self { cause, message: one_line(&(message + &hint)) }
    }
}

/// The devices of the right kind that are beside a wrong one.
fn siblings(path: &Path, prefix: &str) -> String {
    let entries = path.parent().and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten();
    let alike = entries.flatten().filter(|it| it.file_name().to_string_lossy().starts_with(prefix));
    let mut paths: Vec<_> = alike.map(|entry| entry.path().display().to_string()).collect();
    paths.sort();
    if paths.is_empty() { String::new() } else { format!(". There is: {}", paths.join(", ")) }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

impl i2c::Error for Fault {
    fn kind(&self) -> i2c::ErrorKind {
        match self.cause {
            Cause::NoAcknowledge => {
                i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Unknown)
            }
            _ => i2c::ErrorKind::Other,
        }
    }
}

impl spi::Error for Fault {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for Fault {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl From<lcdkit::bus::PinError<Self, Self>> for Fault {
    fn from(error: lcdkit::bus::PinError<Self, Self>) -> Self {
        let (lcdkit::bus::PinError::Bus(fault) | lcdkit::bus::PinError::Pin(fault)) = error;
        fault
    }
}
