//! What went wrong with a device, and what to do about it.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::{fmt, fs};

use embedded_hal::{digital, i2c, spi};
use lcdkit_codegen::text::one_line;

/// Linux's numbers for the errors that `ErrorKind` has no name for.
const NOT_THAT_KIND_OF_DEVICE: i32 = 25;
/// Each I2C driver has its own for a missing acknowledge: `EIO`, `ENXIO` or `EREMOTEIO`.
const NO_ACKNOWLEDGE: [i32; 3] = [5, 6, 121];

/// The part of a device that was being used.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    I2c,
    Address(u8),
    Spi,
    Line(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    NoAcknowledge,
    /// A kernel driver or another program has it.
    Busy,
    Unsupported,
    Other,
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
            Part::I2c | Part::Address(_) => (
                "an I2C bus",
                "i2c",
                "i2c-",
                "switch I2C on (`sudo raspi-config nonint do_i2c 0` on a Raspberry Pi) and load its driver (`sudo modprobe i2c-dev`)",
            ),
            Part::Spi => (
                "an SPI device",
                "spi",
                "spidev",
                "switch SPI on (`sudo raspi-config nonint do_spi 0` on a Raspberry Pi)",
            ),
            Part::Line(_) => ("a GPIO chip", "gpio", "gpiochip", "`gpiodetect` lists the chips"),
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
            (ErrorKind::ResourceBusy, Part::Line(line)) => (
                Cause::Busy,
                format!(
                    "line {line} of {name} is busy; `gpioinfo` says who has it. Stop that, or use \
                     another line in `--pins`"
                ),
            ),
            (_, Part::Address(address)) if NO_ACKNOWLEDGE.contains(&code) => (
                Cause::NoAcknowledge,
                format!(
                    "nothing acknowledges the address {address:#04X} on {name}. Check the supply, \
                     SDA and SCL; `lcdkit probe --device {name}` lists the addresses that answer, \
                     for `--address`"
                ),
            ),
            (ErrorKind::TimedOut, Part::Address(_)) => (
                Cause::Other,
                format!(
                    "{name} timed out, so SDA or SCL may be held low. Check the wires, and switch \
                     the display off and on"
                ),
            ),
            _ if code == NOT_THAT_KIND_OF_DEVICE => (
                Cause::Other,
                format!(
                    "{name} is not {kind}; check `--device` and `--bus`{}",
                    siblings(path, prefix)
                ),
            ),
            (ErrorKind::Unsupported, _) => (Cause::Unsupported, format!("{name}: {error}")),
            (_, Part::Line(line)) => (Cause::Other, format!("line {line} of {name}: {error}")),
            _ => (Cause::Other, format!("{name}: {error}")),
        };
        Self { cause, message: one_line(&message) }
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
