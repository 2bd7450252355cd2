//! The modules and buses that are compared.

use lcdkit::adapters::{HC595, MCP23008, PCF8574};
use lcdkit::bus::Width;
use lcdkit::modules::{Generic16x2, JHB4004A, JHD1804};
use lcdkit::{AnyAdapter, AnyModule};
use lcdkit_sim::{Line, Sim};

/// A pin that is slow enough for drivers which leave the width of a strobe to their pins.
const SLOW_PIN_NS: u64 = 500;

/// The way to a module. Clocks are in kHz.
#[derive(Clone, Copy)]
pub enum Bus {
    /// Single pins, and the ns that an operation on one takes.
    Pins(Width, u64),
    I2c(u16),
    Pcf8574(u16),
    Mcp23008(u16),
    Hc595(u16),
}

#[derive(Clone, Copy)]
pub struct Setup {
    pub module: AnyModule<'static>,
    pub bus: Bus,
}

impl Setup {
    pub fn all() -> Vec<Self> {
        let (small, large) = (AnyModule::from(Generic16x2), AnyModule::from(JHB4004A));
        let mut all = Vec::new();
        let mut add = |modules: &[AnyModule<'static>], buses: &[Bus]| {
            for &module in modules {
                all.extend(buses.iter().map(|&bus| Self { module, bus }));
            }
        };
        let pins = [(Width::Four, 0), (Width::Eight, 0), (Width::Four, SLOW_PIN_NS)];
        add(&[small, large], &pins.map(|(width, ns)| Bus::Pins(width, ns)));
        add(&[JHD1804.into()], &[100, 400].map(Bus::I2c));
        add(&[small, large], &[100, 400].map(Bus::Pcf8574));
        add(&[small], &[Bus::Mcp23008(100), Bus::Mcp23008(400), Bus::Hc595(4000)]);
        all
    }

    pub fn name(&self) -> String {
        let size = format!("{}x{}", self.module.spec().columns, self.module.spec().rows);
        match self.bus {
            Bus::Pins(width, 0) => format!("{size}, {}-bit", data_lines(width).len()),
            Bus::Pins(width, ns) => {
                format!("{size}, {}-bit, {ns} ns pins", data_lines(width).len())
            }
            Bus::I2c(khz) => format!("{}, {khz} kHz", self.module.name()),
            Bus::Pcf8574(khz) => format!("{size}, PCF8574, {khz} kHz"),
            Bus::Mcp23008(khz) => format!("{size}, MCP23008, {khz} kHz"),
            Bus::Hc595(khz) => format!("{size}, 74HC595, {} MHz", khz / 1000),
        }
    }

    /// The module at power-on, with its typical oscillator.
    pub fn sim(&self) -> Sim {
        let sim = Sim::new(self.module);
        if let Bus::Pins(_, ns) = self.bus {
            sim.set_gpio_ns(ns);
        }
        sim
    }

    /// The backpack, on a bus that has one.
    pub fn adapter(&self) -> AnyAdapter<'static> {
        match self.bus {
            Bus::Pcf8574(_) => PCF8574.into(),
            Bus::Mcp23008(_) => MCP23008.into(),
            Bus::Hc595(_) => HC595.into(),
            Bus::Pins(..) | Bus::I2c(_) => unreachable!("{} has no backpack", self.name()),
        }
    }

    /// The time of the fewest bytes that one write needs.
    pub fn write_ns(&self) -> u64 {
        // A backpack raises and lowers E for each of two nibbles.
        let (bytes, bits, khz) = match self.bus {
            Bus::Pins(..) => return 0,
            Bus::I2c(khz) => (1, 9, khz),
            Bus::Pcf8574(khz) | Bus::Mcp23008(khz) => (4, 9, khz),
            Bus::Hc595(khz) => (4, 8, khz),
        };
        bytes * bits * 1_000_000 / u64::from(khz)
    }
}

/// The data lines of a bus, from the lowest.
pub fn data_lines(width: Width) -> &'static [Line] {
    use Line::*;
    match width {
        Width::Four => &[D4, D5, D6, D7],
        Width::Eight => &[D0, D1, D2, D3, D4, D5, D6, D7],
    }
}
