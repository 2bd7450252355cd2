//! A driver on any bus, and the settings that it starts with.

use anyhow::Result;
use lcdkit::bus::{BlockingBus, Fits};
use lcdkit::{AnyModule, Lcd, Unicode, glyphs};
use serde::{Deserialize, Serialize};

use super::fault::Fault;
use super::hal::{Delay, Pin};
use super::pins::Pins;
use crate::scene::Scene;
use crate::show::Timing;

/// The entry mode that the driver always has, so sending it changes nothing.
const COUNT_UP: u8 = 0x06;

/// What a display starts with. It ignores those that it does not have.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// It is cleared, rather than taken from what it shows straight to the first frame.
    #[serde(skip)]
    pub clear: bool,
    pub backlight: Option<bool>,
    pub color: Option<[u8; 3]>,
    pub contrast: Option<u8>,
    pub brightness: Option<u8>,
}

impl Settings {
    /// These, and `earlier` where these say nothing.
    pub fn or(self, earlier: Self) -> Self {
        Self {
            clear: self.clear,
            backlight: self.backlight.or(earlier.backlight),
            color: self.color.or(earlier.color),
            contrast: self.contrast.or(earlier.contrast),
            brightness: self.brightness.or(earlier.brightness),
        }
    }
}

/// An [`Lcd`] on any bus.
pub trait Display {
    fn draw(&mut self, scene: &Scene);
    fn print(&mut self, utf8: &[u8]);
    fn print_codes(&mut self, codes: &[u8]);
    /// Allows for someone else having moved the address counter.
    fn forget_address(&mut self) -> Result<(), Fault>;
    fn recover_later(&mut self);
    fn flush(&mut self) -> Result<(), Fault>;
}

/// A driver, and the pins that must keep their level for as long as it runs.
pub struct Wired<'a, B> {
    pub lcd: Lcd<AnyModule<'a>, B, Delay, Unicode<AnyModule<'a>>>,
    _held: [Pin; 2],
}

fn fault(error: lcdkit::Error<impl Into<Fault>>) -> Fault {
    match error {
        lcdkit::Error::Bus(cause) => cause.into(),
        _ => Fault::other("the display does not respond"),
    }
}

impl<B: BlockingBus<Error: Into<Fault>>> Display for Wired<'_, B> {
    fn draw(&mut self, scene: &Scene) {
        scene.draw(&mut self.lcd);
    }

    fn print(&mut self, utf8: &[u8]) {
        self.lcd.print_utf8(utf8);
    }

    fn print_codes(&mut self, codes: &[u8]) {
        self.lcd.print_codes(codes);
    }

    fn forget_address(&mut self) -> Result<(), Fault> {
        self.lcd.command(COUNT_UP).map_err(fault)
    }

    fn recover_later(&mut self) {
        self.lcd.recover_later();
    }

    fn flush(&mut self) -> Result<(), Fault> {
        self.lcd.flush().map_err(fault)
    }
}

/// What a driver is made of, but for its bus.
pub struct Start<'a, 'p> {
    pub module: AnyModule<'a>,
    pub timing: Timing,
    pub settings: Settings,
    pub pins: &'p Pins<'p>,
}

impl<'a> Start<'a, '_> {
    pub fn on<B>(&self, bus: B) -> Result<Wired<'a, B>>
    where
        B: BlockingBus<Error: std::fmt::Debug + Send + Sync + 'static> + Fits<AnyModule<'a>>,
    {
        let Settings { clear, backlight, contrast, brightness, .. } = self.settings;
        let held =
            [self.pins.open("rw", false)?, self.pins.open("backlight", backlight != Some(false))?];
        let builder = Lcd::builder(self.module, bus, Delay).timing(self.timing.into());
        let builder = builder.unicode(glyphs::ALL);
        let mut lcd = if clear { builder.init_later() } else { builder.resume() }?;
        _ = contrast.map(|contrast| lcd.set_contrast(contrast));
        _ = brightness.map(|brightness| lcd.set_brightness(brightness));
        Ok(Wired { lcd, _held: held })
    }
}
