//! The `--bus` argument of `show` and `replay`.

use std::path::Path;

use anyhow::{Error, Result};
use clap::error::ErrorKind;
use lcdkit::bus::Width;
use lcdkit::spec::{Chip, SpiFraming};
use lcdkit_codegen::text::one_line;
use lcdkit_codegen::{Kind, built_in_names};

use crate::descriptor::{Adapter, Module};

/// A bus that fits a module.
pub enum Bus {
    Gpio(Width),
    I2c,
    /// The module's own.
    Spi,
    I2cBackpack(Adapter),
    SpiBackpack(Adapter),
}

/// An error that ends the command with the status for wrong usage.
pub fn wrong_usage(message: impl AsRef<str>) -> Error {
    clap::Error::raw(ErrorKind::InvalidValue, one_line(message.as_ref()) + "\n").into()
}

impl Bus {
    /// The name of the bus that a module is most often on.
    pub fn usual(module: &Module) -> &'static str {
        match module.any().spec().i2c_address {
            0 if module.model.is_parallel() => "gpio4",
            0 => "spi",
            _ => "i2c",
        }
    }

    pub fn load(name: &str, module: &Module) -> Result<Self> {
        let adapters = built_in_names(Kind::Adapter);
        let known = adapters.iter().any(|adapter| adapter.eq_ignore_ascii_case(name));
        let bus = match name.to_ascii_lowercase().as_str() {
            "gpio4" => Self::Gpio(Width::Four),
            "gpio8" => Self::Gpio(Width::Eight),
            "i2c" => Self::I2c,
            "spi" => Self::Spi,
            _ if known || name.contains(['.', '/', '\\']) || Path::new(name).is_file() => {
                let adapter = Adapter::load(name)?;
                match adapter.any().spec().chip == Chip::Hc595 as u8 {
                    true => Self::SpiBackpack(adapter),
                    false => Self::I2cBackpack(adapter),
                }
            }
            _ => {
                let adapters = adapters.join(", ").to_lowercase();
                return Err(wrong_usage(format!(
                    "there is no bus `{name}`; use gpio4, gpio8, i2c, spi, {adapters} or the path of \
                     an adapter's descriptor"
                )));
            }
        };
        let (name, spec) = (module.any().name(), module.any().spec());
        let dialect = module.any().dialect();
        let misfit = match (&bus, spec.i2c_address != 0) {
            (Self::Spi, _) if dialect.spi != SpiFraming::None as u8 => return Ok(bus),
            (_, false) if dialect.pins == 0 => "speaks SPI itself; use `--bus spi`",
            (Self::Spi, false) => "has no SPI of its own; for a shift register, use `--bus hc595`",
            (Self::I2c, false) => {
                "is a parallel module; use gpio4, gpio8 or an adapter such as pcf8574"
            }
            (Self::I2c, true) => return Ok(bus),
            (_, true) => "speaks I2C itself; use `--bus i2c`",
            (Self::I2cBackpack(adapter) | Self::SpiBackpack(adapter), _)
                if spec.controllers == 2 && adapter.any().spec().e2 == 0 =>
            {
                "needs two enable lines, and this adapter has one; use pcf8574"
            }
            _ => return Ok(bus),
        };
        Err(wrong_usage(format!("{name} {misfit}")))
    }
}

/// Reads a 7-bit I2C address.
pub fn address(text: &str) -> Result<u8, String> {
    let text = text.to_ascii_lowercase();
    let seven_bits = |number: Result<u8, _>| number.ok().filter(|&address| address < 0x80);
    let number = text.strip_prefix("0x").map_or(text.parse(), |hex| u8::from_str_radix(hex, 16));
    seven_bits(number).ok_or_else(|| match seven_bits(u8::from_str_radix(&text, 16)) {
        Some(meant) => format!("did you mean {meant:#04X}?"),
        None => "give a 7-bit address, such as 0x27".into(),
    })
}

/// A sentence for an address that is too low for a display, and may have lost its `0x`: `i2cdetect`
/// prints none.
pub fn lost_prefix(address: u8) -> Option<String> {
    (20..0x20)
        .contains(&address)
        .then(|| format!("`--address {address}` is decimal; did you mean `--address 0x{address}`?"))
}
