//! Any module on any bus, behind one type.

use std::fmt::Debug;
use std::pin::Pin;

use lcdkit::bus::{Backpack, BlockingBus, I2cBus, Parallel, Width};
use lcdkit::spec::{Chip, SpiFraming};
use lcdkit::{AnyAdapter, AnyModule, Direction, Error, Health, Lcd, Overflow, Progress, Timing};
use lcdkit::{adapters, glyphs};
use lcdkit_sim::{Line, Sim, hal};
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub type Outcome<T = ()> = Result<T, Error<hal::Error>>;

type Pending<'a, T = ()> = Pin<Box<dyn Future<Output = Outcome<T>> + 'a>>;

pub const HEART: [u8; 8] = [0x00, 0x0A, 0x1F, 0x1F, 0x1F, 0x0E, 0x04, 0x01];

/// A seeded property test of so many cases.
pub fn runner(cases: u32, seed: u64) -> TestRunner {
    let rng_seed = RngSeed::Fixed(seed);
    TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

/// A row of text that shares no cell with the other rows, nor with other `frame`s.
pub fn row_text(frame: usize, row: u8, columns: u8) -> String {
    let letter = |column| (frame * 5 + usize::from(row) * 7 + usize::from(column)) % 26;
    (0..columns).map(|column| char::from(b'a' + letter(column) as u8)).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wiring {
    Pins(Width),
    Port(Width),
    /// Open-drain pins and R/W, waiting by time.
    ReadPins,
    /// A port and R/W, waiting by the busy flag.
    BusyFlag(Width),
    /// At this clock, and whether the driver is told so.
    I2c(u16, bool),
    /// The module's own, at this clock.
    Spi(u16),
    Backpack(AnyAdapter<'static>, u16),
}

impl Debug for Wiring {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Pins(width) => write!(f, "{width:?} pins"),
            Self::Port(width) => write!(f, "port of {width:?}"),
            Self::ReadPins => write!(f, "pins with R/W"),
            Self::BusyFlag(width) => write!(f, "busy flag on {width:?}"),
            Self::I2c(khz, told) => write!(f, "I2C at {khz} kHz (told: {told})"),
            Self::Spi(khz) => write!(f, "SPI at {khz} kHz"),
            Self::Backpack(adapter, khz) => write!(f, "{} at {khz} kHz", adapter.name()),
        }
    }
}

impl Wiring {
    /// Every bus that fits a module.
    pub fn all(module: AnyModule<'_>) -> Vec<Self> {
        let spi = (module.dialect().spi != 0).then_some(Self::Spi(module.protocol().spi_max_khz));
        if module.spec().i2c_address != 0 {
            let i2c = [Self::I2c(100, true), Self::I2c(400, true), Self::I2c(100, false)];
            return i2c.into_iter().chain(spi).collect();
        }
        let mut all = vec![Self::ReadPins];
        for width in [Width::Four, Width::Eight] {
            all.extend([Self::Pins(width), Self::Port(width), Self::BusyFlag(width)]);
        }
        for &adapter in adapters::ALL {
            if module.spec().controllers == 1 || adapter.spec().e2 != 0 {
                let clocks =
                    if adapter.spec().i2c_address == 0 { [1000, 20_000] } else { [100, 400] };
                all.extend(clocks.map(|khz| Self::Backpack(adapter, khz)));
            }
        }
        all.extend(spi);
        all
    }

    pub fn reads(self) -> bool {
        matches!(self, Self::ReadPins | Self::BusyFlag(_))
    }
}

/// Something that an application does to the buffer.
#[derive(Clone, Debug)]
pub enum Draw {
    Clear,
    Position(u8, u8),
    Print(String),
    Overflow(Overflow),
    Shift(Direction),
    Display(bool),
    Cursor(bool),
    Blink(bool),
    Glyph(u8, [u8; 8]),
    Release(u8),
    /// The contrast or the brightness.
    Level(u8),
    /// A bar of so many dots, in ten cells.
    Bar(i32),
}

/// An `Lcd` without its type parameters.
pub trait Driver {
    fn draw(&mut self, draw: &Draw) -> Outcome;
    fn flush(&mut self) -> Outcome;
    fn flush_async(&mut self) -> Pending<'_>;
    fn flush_async_for(&mut self, us: u32) -> Pending<'_, Progress>;
    fn poll(&mut self, now_us: u32) -> Outcome<Progress>;
    fn poll_for(&mut self, now_us: u32, budget_us: u32) -> Outcome<Progress>;
    fn command(&mut self, instruction: u8) -> Outcome;
    fn recover_later(&mut self);
    fn check(&mut self) -> Outcome<Health>;
    fn substitutes(&mut self) -> u8;
}

type Display<B> = Lcd<AnyModule<'static>, B, hal::Delay, lcdkit::Unicode<AnyModule<'static>>>;
type Check<B> = fn(&mut Display<B>) -> Result<Health, Error<<B as lcdkit::bus::Bus>::Error>>;

/// An outcome with the error type of every other bus.
fn flat<T>(outcome: Result<T, Error<impl Into<hal::Error>>>) -> Outcome<T> {
    outcome.map_err(|error| match error {
        Error::Bus(cause) => Error::Bus(cause.into()),
        Error::Timeout => Error::Timeout,
        Error::OffScreen => Error::OffScreen,
        Error::OutOfRange => Error::OutOfRange,
        _ => Error::WrongBus,
    })
}

struct Erased<B: lcdkit::bus::Bus>(Display<B>, Option<Check<B>>);

impl<B> Driver for Erased<B>
where
    B: BlockingBus<Error: Into<hal::Error>> + lcdkit::bus::AsyncBus<hal::Delay>,
{
    fn draw(&mut self, draw: &Draw) -> Outcome {
        let lcd = &mut self.0;
        match *draw {
            Draw::Position(row, column) => return flat(lcd.set_position(row, column)),
            Draw::Glyph(slot, rows) => return flat(lcd.define_glyph(slot, rows)),
            Draw::Release(slot) => return flat(lcd.release_glyph(slot)),
            Draw::Level(level) => {
                return flat(lcd.set_contrast(level).or_else(|_| lcd.set_brightness(level)));
            }
            Draw::Clear => lcd.clear(),
            Draw::Bar(dots) => lcd.print_bar(dots, 50, 10),
            Draw::Print(ref text) => lcd.print(text),
            Draw::Overflow(overflow) => lcd.set_overflow(overflow),
            Draw::Shift(direction) => lcd.shift_display(direction),
            Draw::Display(on) => lcd.set_display(on),
            Draw::Cursor(on) => lcd.set_cursor(on),
            Draw::Blink(on) => lcd.set_blink(on),
        };
        Ok(())
    }

    fn flush(&mut self) -> Outcome {
        flat(self.0.flush())
    }

    fn flush_async(&mut self) -> Pending<'_> {
        Box::pin(async { flat(self.0.flush_async().await) })
    }

    fn flush_async_for(&mut self, us: u32) -> Pending<'_, Progress> {
        Box::pin(async move { flat(self.0.flush_async_for(us).await) })
    }

    fn poll(&mut self, now_us: u32) -> Outcome<Progress> {
        flat(self.0.poll(now_us))
    }

    fn poll_for(&mut self, now_us: u32, budget_us: u32) -> Outcome<Progress> {
        flat(self.0.poll_for(now_us, budget_us))
    }

    fn command(&mut self, instruction: u8) -> Outcome {
        flat(self.0.command(instruction))
    }

    fn recover_later(&mut self) {
        self.0.recover_later();
    }

    fn check(&mut self) -> Outcome<Health> {
        flat(self.1.expect("the bus has R/W")(&mut self.0))
    }

    fn substitutes(&mut self) -> u8 {
        self.0.substitutes()
    }
}

/// A display with every glyph set, and its simulator.
pub struct Rig {
    pub sim: Sim,
    pub lcd: Box<dyn Driver>,
    pub rows: u8,
    pub columns: u8,
    /// The highest contrast or brightness, or 0.
    pub level_max: u8,
    /// Names the case in a failure.
    pub label: String,
}

impl Rig {
    /// Nothing is sent yet, and the oscillator is the slowest that `timing` allows for.
    pub fn later(module: impl Into<AnyModule<'static>>, wiring: Wiring, timing: Timing) -> Self {
        let module = module.into();
        let sim = Sim::new(module);
        sim.set_oscillator_khz(module.limits().profile_khz[timing as usize].into());
        macro_rules! on {
            ($bus:expr, $check:expr) => {{
                let builder = Lcd::builder(module, $bus, sim.delay()).timing(timing);
                let lcd = builder.unicode(glyphs::ALL).init_later().unwrap();
                Box::new(Erased(lcd, $check)) as Box<dyn Driver>
            }};
        }
        use Line::*;
        let pin = |line| sim.pin(line);
        macro_rules! parallel {
            ($data:expr) => {
                Parallel::dual(pin(Rs), pin(E1), pin(E2), $data)
            };
        }
        let lcd = match wiring {
            Wiring::Pins(Width::Four) => on!(parallel!((pin(D4), pin(D5), pin(D6), pin(D7))), None),
            Wiring::Pins(Width::Eight) => {
                let data = (pin(D0), pin(D1), pin(D2), pin(D3), pin(D4), pin(D5), pin(D6), pin(D7));
                on!(parallel!(data), None)
            }
            Wiring::Port(width) => on!(parallel!(sim.port(width)), None),
            Wiring::ReadPins => {
                let [d4, d5, d6, d7] = [D4, D5, D6, D7].map(|line| sim.open_drain_pin(line));
                on!(parallel!((d4, d5, d6, d7)).with_rw(pin(Rw)), Some(Lcd::check))
            }
            Wiring::BusyFlag(width) => {
                on!(parallel!(sim.port(width)).with_rw(pin(Rw)).with_busy_flag(), Some(Lcd::check))
            }
            Wiring::I2c(khz, told) => {
                on!(I2cBus::new(sim.i2c(khz.into())).clock_khz(if told { khz } else { 0 }), None)
            }
            Wiring::Spi(khz) if module.dialect().spi == SpiFraming::RsPin as u8 => {
                on!(sim.spi_bus_with_rs(khz), None)
            }
            Wiring::Spi(khz) => on!(sim.spi_bus(khz), None),
            Wiring::Backpack(adapter, khz) if adapter.spec().chip == Chip::Hc595 as u8 => {
                on!(sim.spi_backpack_bus(adapter, khz), None)
            }
            Wiring::Backpack(adapter, khz) => {
                on!(
                    Backpack::i2c(adapter, sim.i2c_backpack(adapter, khz.into())).clock_khz(khz),
                    None
                )
            }
        };
        let label = format!("{} on {wiring:?}, {timing:?}", module.name());
        Self {
            sim,
            lcd,
            rows: module.spec().rows,
            columns: module.spec().columns,
            level_max: module.spec().contrast_max,
            label,
        }
    }

    /// Initialised and idle, with the counts at zero.
    pub fn new(module: impl Into<AnyModule<'static>>, wiring: Wiring, timing: Timing) -> Self {
        let mut rig = Self::later(module, wiring, timing);
        rig.lcd.flush().unwrap();
        rig.sim.take_counts();
        rig
    }

    pub fn draw(&mut self, draws: impl IntoIterator<Item = Draw>) {
        draws.into_iter().for_each(|draw| self.lcd.draw(&draw).unwrap());
    }

    /// Blanks the buffer and prints from the top left.
    pub fn redraw(&mut self, text: &str) {
        self.draw([Draw::Clear, Draw::Print(text.into())]);
    }

    /// Redraws, flushes, and gives the number of writes.
    pub fn show(&mut self, text: &str) -> u64 {
        self.redraw(text);
        self.sim.take_counts();
        self.lcd.flush().unwrap();
        self.sim.counts().writes
    }

    /// The rows of a frame that fills the screen.
    pub fn frame(&self, frame: usize) -> Vec<String> {
        (0..self.rows).map(|row| row_text(frame, row, self.columns)).collect()
    }

    pub fn now_us(&self) -> u32 {
        (self.sim.now_ns() / 1000) as u32
    }

    /// An async flush under a timeout. Says whether it has ended.
    pub fn flush_within(&mut self, us: u64) -> Outcome<bool> {
        Ok(self.sim.timeout(us * 1000, self.lcd.flush_async()).transpose()?.is_some())
    }

    /// Polls when asked to until all is sent, on a clock that starts at `origin_us` and ticks every
    /// `tick_us`.
    pub fn poll_out(&mut self, origin_us: u32, tick_us: u64) -> Outcome {
        for _ in 0..5_000_000 {
            let now_us = self.sim.now_ns() / 1000 / tick_us * tick_us;
            match self.lcd.poll(origin_us.wrapping_add(now_us as u32))? {
                Progress::Done => return Ok(()),
                Progress::Again(us) => self.sim.advance_ns(u64::from(us).max(tick_us / 3) * 1000),
            }
        }
        panic!("{}: polling never ends", self.label);
    }

    #[track_caller]
    pub fn assert_clean(&self) {
        assert_eq!(self.sim.violations().first().map(ToString::to_string), None, "{}", self.label);
    }

    /// Everything that a viewer can see of the display, now or by a later change of cells.
    pub fn picture(&self) -> impl PartialEq + Debug + use<> {
        let screen = self.sim.screen();
        let modes = |c: &lcdkit_sim::Controller| {
            (c.increments(), c.shifts_on_write(), c.shift(), c.lines(), c.extended())
        };
        let modes: Vec<_> = screen.controllers().iter().map(modes).collect();
        (screen.rows(), dots(&screen), screen.cursors(), modes, screen.backlight(), screen.color())
    }
}

/// The dots of each cell, in reading order.
pub fn dots(screen: &lcdkit_sim::Screen) -> Vec<Vec<u8>> {
    let (rows, columns) = screen.size();
    (0..rows)
        .flat_map(|row| (0..columns).map(move |column| screen.cell(row, column).dots()))
        .collect()
}
