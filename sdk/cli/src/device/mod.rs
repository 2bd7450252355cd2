//! A real display, on one of Linux's character devices.

mod display;
mod fault;
mod hal;
mod pins;
mod system;
mod turn;

use std::path::{Path, PathBuf};

use anyhow::Result;
use lcdkit::AnyModule;
use lcdkit::bus::{Backpack, I2cBus, Parallel, SpiBus, Width};
use lcdkit::spec::SpiFraming;

use crate::bus::{Bus, address, wrong_usage};
use crate::descriptor::Module;
use crate::show::Timing;
use display::Start;
pub use display::{Display, Settings};
use fault::Part;
pub use fault::{Cause, Fault};
pub use hal::I2c;
use hal::{Port, Spi};
use pins::{DATA, Pins};
pub use system::private_folder;
pub use turn::Turn;

/// A clock that long wires and level shifters bear.
const SPI_KHZ: u16 = 1000;

/// How the display is connected.
#[derive(clap::Args, Clone)]
pub struct Connection {
    /// An I2C bus, an SPI device or a GPIO chip, such as /dev/i2c-1, /dev/spidev0.0 or
    /// /dev/gpiochip0
    #[arg(long, value_name = "PATH")]
    pub device: PathBuf,
    /// gpio4, gpio8, i2c, spi, or an adapter's name or path [default: what the device suggests]
    #[arg(long)]
    pub bus: Option<String>,
    /// The 7-bit I2C address, such as 0x27 [default: the module's or the adapter's]
    #[arg(long, value_parser = address)]
    pub address: Option<u8>,
    /// The GPIO line of each pin, such as rs=25,e=24,d4=23,d5=17,d6=18,d7=22
    #[arg(long, value_name = "PIN=LINE", value_delimiter = ',', value_parser = pins::wire)]
    pins: Vec<pins::Wire>,
    /// The chip that has --pins, if the device is I2C or SPI [default: /dev/gpiochip0, or that of a
    /// Raspberry Pi 5's header]
    #[arg(long, value_name = "PATH")]
    gpio_chip: Option<PathBuf>,
    /// The I2C clock that the system has set [default: allow for the fastest]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    i2c_khz: Option<u16>,
    /// The SPI clock [default: 1000, or less if the descriptor asks for it]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    spi_khz: Option<u16>,
    /// How slow a controller the driver allows for
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    timing: Timing,
}

impl Connection {
    fn is(&self, kind: &str) -> bool {
        let path = self.device.canonicalize().unwrap_or(self.device.clone());
        [&path, &self.device]
            .iter()
            .any(|p| p.file_name().is_some_and(|n| n.to_string_lossy().contains(kind)))
    }

    /// Whether the device is an I2C bus, as it is taken to be unless something says otherwise.
    pub fn is_i2c(&self) -> bool {
        !self.is("spi") && !self.is("gpio") && !self.pins.iter().any(|pin| pin.0 == "d7")
    }

    /// The name of the bus: `--bus`, or the usual one for the device and the module.
    pub fn bus_name(&self, module: &Module) -> &str {
        let (any, wide) = (module.any(), self.pins.iter().any(|pin| pin.0 == "d0"));
        self.bus.as_deref().unwrap_or(match (self.is_i2c(), self.is("spi")) {
            (true, _) if any.spec().i2c_address != 0 => "i2c",
            (true, _) => "pcf8574",
            (_, true) if any.dialect().spi != SpiFraming::None as u8 => "spi",
            (_, true) => "hc595",
            _ if wide => "gpio8",
            _ => "gpio4",
        })
    }

    /// The flags that name this connection, but for the bus.
    pub fn flags(&self) -> String {
        let mut flags = format!("--device {}", self.device.display());
        flags.extend(self.address.map(|address| format!(" --address {address:#04X}")));
        if !self.pins.is_empty() {
            let pins: Vec<_> =
                self.pins.iter().map(|(pin, line)| format!("{pin}={line}")).collect();
            flags += &format!(" --pins {}", pins.join(","));
        }
        flags.extend(self.gpio_chip.iter().map(|chip| format!(" --gpio-chip {}", chip.display())));
        flags
    }

    pub fn has_pins(&self) -> bool {
        !self.pins.is_empty()
    }

    /// A name for a file that is the same however the display's device and address are written.
    pub fn display_name(&self, module: &Module, bus: &Bus) -> String {
        let place = match bus {
            Bus::I2c => self.address.unwrap_or(module.any().spec().i2c_address).into(),
            Bus::I2cBackpack(it) => self.address.unwrap_or(it.any().spec().i2c_address).into(),
            _ => self.pins.iter().find(|pin| pin.0 == "e1").map_or(0, |pin| pin.1),
        };
        let path = self.device.canonicalize().unwrap_or(self.device.clone());
        format!("{}-{place}", path.file_name().unwrap_or_default().display())
    }

    /// Waits until no other run uses the device, for as long as `is_patient` says.
    pub fn turn(&self, bus: &Bus, is_patient: impl FnMut() -> bool) -> Result<Turn, Fault> {
        let part = match bus {
            Bus::I2c | Bus::I2cBackpack(_) => Part::I2c,
            Bus::Spi | Bus::SpiBackpack(_) => Part::Spi,
            Bus::Gpio(_) => Part::Chip,
        };
        Turn::take(&self.device, part, is_patient)
    }

    /// Whether another run has its turn.
    pub fn is_taken(&self, bus: &Bus) -> bool {
        self.turn(bus, || false).is_err()
    }

    /// The chip of `--pins`.
    fn chip(&self, bus: &Bus) -> Result<&Path> {
        let given =
            if let Bus::Gpio(_) = bus { Some(&self.device) } else { self.gpio_chip.as_ref() };
        if self.has_pins() { pins::chip(given.map(PathBuf::as_path)) } else { Ok(&self.device) }
    }

    /// Opens the device, in a run's turn and after [`Connection::check`]. Nothing is sent before the first flush.
    pub fn open<'a>(
        &self,
        module: &'a Module,
        bus: &'a Bus,
        settings: Settings,
    ) -> Result<Box<dyn Display + 'a>> {
        let (any, device) = (module.any(), &*self.device);
        let pins = Pins { chip: self.chip(bus)?, wires: &self.pins };
        let start = Start { module: any, timing: self.timing, settings, pins: &pins };
        let (lit, color) = (settings.backlight.unwrap_or(true), settings.color);
        let spi_khz = |most: u16| self.spi_khz.unwrap_or(SPI_KHZ.min(most));
        Ok(match bus {
            Bus::I2c => {
                let mut bus = I2cBus::new(I2c::open(device)?);
                bus = self.address.into_iter().fold(bus, I2cBus::address);
                let mut wired = start.on(self.i2c_khz.into_iter().fold(bus, I2cBus::clock_khz))?;
                // A backlight with colours is off when it is black.
                let dark = (!lit && any.dialect().color_address != 0).then_some([0; 3]);
                if let Some([red, green, blue]) = dark.or(color) {
                    _ = wired.lcd.set_color(red, green, blue);
                }
                Box::new(wired)
            }
            Bus::I2cBackpack(adapter) => {
                let mut bus = Backpack::i2c(adapter.any(), I2c::open(device)?);
                bus = self.address.into_iter().fold(bus, |bus, address| bus.address(address));
                let mut wired =
                    start.on(self.i2c_khz.into_iter().fold(bus, |bus, khz| bus.clock_khz(khz)))?;
                wired.lcd.set_backlight(lit);
                if let Some([red, green, blue]) = color {
                    _ = wired.lcd.set_color(red, green, blue);
                }
                Box::new(wired)
            }
            Bus::SpiBackpack(adapter) => {
                let spi = Spi::open(device, 0, spi_khz(adapter.spi_max_khz.unwrap_or(u16::MAX)))?;
                let mut wired = start.on(Backpack::spi(adapter.any(), spi))?;
                wired.lcd.set_backlight(lit);
                Box::new(wired)
            }
            Bus::Spi => {
                let protocol = any.protocol();
                let most = if protocol.spi_max_khz == 0 { u16::MAX } else { protocol.spi_max_khz };
                let spi = Spi::open(device, protocol.spi_mode, spi_khz(most))?;
                match pins.line("rs") {
                    Some(_) => Box::new(start.on(SpiBus::with_rs(spi, pins.open("rs", false)?))?),
                    None => Box::new(start.on(SpiBus::new(spi))?),
                }
            }
            Bus::Gpio(width) => {
                // The enables go low first, so that nothing else is latched.
                let [e1, e2, rs] = ["e1", "e2", "rs"].map(|name| pins.open(name, false));
                let (e1, e2, rs) = (e1?, e2?, rs?);
                let data = data(*width).iter().map(|name| pins.open(name, false));
                Box::new(start.on(Parallel::dual(
                    rs,
                    e1,
                    e2,
                    Port(data.collect::<Result<_>>()?),
                ))?)
            }
        })
    }

    /// Refuses flags that mean nothing to this module and bus, before anything is opened.
    pub fn check(&self, module: AnyModule, bus: &Bus, settings: Settings) -> Result<()> {
        let pins = Pins { chip: &self.device, wires: &self.pins };
        let (spec, dialect, name) = (module.spec(), module.dialect(), module.name());
        let (mut needed, mut optional) = (Vec::new(), vec!["backlight"]);
        match bus {
            Bus::Gpio(width) => {
                needed.extend(["rs", "e1"].iter().chain(data(*width)));
                needed.extend((spec.controllers == 2).then_some("e2"));
                optional.push("rw");
            }
            Bus::Spi if dialect.spi == SpiFraming::RsPin as u8 => needed.push("rs"),
            _ => {}
        }
        pins.check(&needed, &optional)?;

        let adapter = match bus {
            Bus::I2cBackpack(adapter) | Bus::SpiBackpack(adapter) => Some(adapter.any()),
            _ => None,
        };
        let on_i2c = matches!(bus, Bus::I2c | Bus::I2cBackpack(_));
        let colored = on_i2c
            && (dialect.color_address != 0
                || adapter.is_some_and(|it| it.extras().color != [0; 3]));
        let switched = adapter.is_some_and(|adapter| adapter.spec().backlight != 0);
        let (most, is_brightness) = (spec.contrast_max, dialect.brightness != 0);
        let level = settings.contrast.or(settings.brightness);
        let misfit: String = if self.address.is_some() && !on_i2c {
            "`--address` is for I2C, and this bus is not".into()
        } else if settings.backlight.is_some()
            && !(colored || switched || pins.line("backlight").is_some())
        {
            "nothing here switches the backlight; if a GPIO line does, give `--pins backlight=N`"
                .into()
        } else if settings.color.is_some() && !colored {
            format!("{name} has no backlight with colours on this bus")
        } else if settings.contrast.is_some() && is_brightness {
            format!("{name} gives its own light; use `--brightness`")
        } else if settings.contrast.is_some() && most == 0 {
            format!("{name} has no contrast in software; turn its potentiometer")
        } else if settings.brightness.is_some() && !is_brightness {
            format!("{name} has no brightness in software")
        } else if level.is_some_and(|level| level > most) {
            format!("{name} takes a level from 0 to {most}")
        } else {
            return Ok(());
        };
        Err(wrong_usage(misfit))
    }
}

fn data(width: Width) -> &'static [&'static str] {
    if width == Width::Eight { &DATA } else { &DATA[4..] }
}
