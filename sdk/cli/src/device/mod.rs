//! A real display, on one of Linux's character devices.

mod fault;
mod hal;
mod pins;
mod system;

use std::path::{Path, PathBuf};

use anyhow::Result;
use lcdkit::bus::{Backpack, BlockingBus, Fits, I2cBus, Parallel, SpiBus, Width};
use lcdkit::spec::SpiFraming;
use lcdkit::{AnyModule, Lcd, Overflow, Unicode, glyphs};

use crate::bus::{Bus, address, wrong_usage};
use crate::descriptor::Module;
use crate::show::{Timing, Wrap};
pub use fault::{Cause, Fault};
pub use hal::I2c;
use hal::{Delay, Pin, Port, Spi};
use pins::{DATA, Pins};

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
    /// The chip that has --pins, if the device is I2C or SPI
    #[arg(long, value_name = "PATH", default_value = "/dev/gpiochip0")]
    gpio_chip: PathBuf,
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

/// What a display starts with.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    /// It is cleared, rather than taken from what it shows straight to the first frame.
    pub clear: bool,
    pub backlight: Option<bool>,
    pub color: Option<[u8; 3]>,
    pub contrast: Option<u8>,
    pub brightness: Option<u8>,
    pub wrap: Wrap,
    /// The rows move up when there is no next one, however they wrap.
    pub follow: bool,
}

/// An [`Lcd`] on any bus.
pub trait Display {
    fn clear(&mut self);
    fn print(&mut self, utf8: &[u8]);
    fn print_codes(&mut self, codes: &[u8]);
    fn recover_later(&mut self);
    fn flush(&mut self) -> Result<(), Fault>;
}

type Driver<'a, B> = Lcd<AnyModule<'a>, B, Delay, Unicode<AnyModule<'a>>>;

/// A driver, and the pins that must keep their level for as long as it runs.
struct Wired<'a, B> {
    lcd: Driver<'a, B>,
    settings: Settings,
    _held: [Pin; 2],
}

impl<B: BlockingBus<Error: Into<Fault>>> Display for Wired<'_, B> {
    fn clear(&mut self) {
        self.lcd.clear();
    }

    fn print(&mut self, utf8: &[u8]) {
        let Settings { wrap, follow, .. } = self.settings;
        for piece in utf8.chunks(1) {
            // Clipped lines scroll too: at their end, or else at the first character of the next.
            let between_lines = piece == b"\n" || self.lcd.position().1 == 0;
            let scrolls = follow && (between_lines || !matches!(wrap, Wrap::Clip));
            self.lcd.set_overflow(if scrolls { Overflow::Scroll } else { wrap.overflow() });
            match wrap.keeps_words() {
                true => self.lcd.print_wrapped(piece),
                false => self.lcd.print_utf8(piece),
            };
        }
    }

    fn print_codes(&mut self, codes: &[u8]) {
        self.lcd.print_codes(codes);
    }

    fn recover_later(&mut self) {
        self.lcd.recover_later();
    }

    fn flush(&mut self) -> Result<(), Fault> {
        self.lcd.flush().map_err(|error| match error {
            lcdkit::Error::Bus(cause) => cause.into(),
            _ => Fault::other("the display does not respond"),
        })
    }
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
        if self.gpio_chip != Path::new("/dev/gpiochip0") {
            flags += &format!(" --gpio-chip {}", self.gpio_chip.display());
        }
        flags
    }

    /// Opens the device. Nothing is sent before the first flush.
    pub fn open<'a>(
        &self,
        module: &'a Module,
        bus: &'a Bus,
        settings: Settings,
    ) -> Result<Box<dyn Display + 'a>> {
        let (any, device) = (module.any(), &*self.device);
        let chip = if matches!(bus, Bus::Gpio(_)) { device } else { &self.gpio_chip };
        let pins = Pins { chip, wires: &self.pins };
        self.check(any, bus, &pins, settings)?;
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
                    wired.lcd.set_color(red, green, blue)?;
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
                    wired.lcd.set_color(red, green, blue)?;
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
    fn check(&self, module: AnyModule, bus: &Bus, pins: &Pins, settings: Settings) -> Result<()> {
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

/// What a driver is made of, but for its bus.
struct Start<'a, 'p> {
    module: AnyModule<'a>,
    timing: Timing,
    settings: Settings,
    pins: &'p Pins<'p>,
}

impl<'a> Start<'a, '_> {
    fn on<B>(&self, bus: B) -> Result<Wired<'a, B>>
    where
        B: BlockingBus<Error: std::fmt::Debug + Send + Sync + 'static> + Fits<AnyModule<'a>>,
    {
        let Settings { clear, backlight, contrast, brightness, .. } = self.settings;
        let held =
            [self.pins.open("rw", false)?, self.pins.open("backlight", backlight != Some(false))?];
        let builder = Lcd::builder(self.module, bus, Delay).timing(self.timing.into());
        let builder = builder.unicode(glyphs::ALL);
        let mut lcd = if clear { builder.init_later() } else { builder.resume() }?;
        contrast.map(|contrast| lcd.set_contrast(contrast)).transpose()?;
        brightness.map(|brightness| lcd.set_brightness(brightness)).transpose()?;
        Ok(Wired { lcd, settings: self.settings, _held: held })
    }
}
