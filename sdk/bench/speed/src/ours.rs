//! lcdkit's buffered screen. Each update blanks it, prints everything and flushes.

use lcdkit::bus::{BlockingBus, Fits, Parallel, Width};
use lcdkit::{AnyModule, Clocked, Lcd, Timer, Timing};
use lcdkit_sim::{Line, Sim, hal};

use crate::setup::{Bus, Setup};
use crate::{Driver, Show};

#[derive(Clone, Copy, PartialEq)]
enum Waiting {
    Delay,
    Clock,
    BusyFlag,
}

pub fn all(setup: Setup) -> Vec<Driver> {
    let mut ways =
        vec![("typical", Timing::Typical, Waiting::Delay), ("safe", Timing::Safe, Waiting::Delay)];
    if let Bus::Pins(_, ns) = setup.bus {
        ways.push(("typical, busy flag", Timing::Typical, Waiting::BusyFlag));
        ways.extend((ns > 0).then_some(("typical, clock", Timing::Typical, Waiting::Clock)));
    }
    let driver = |(name, timing, waiting)| Driver {
        name: format!("lcdkit {name}"),
        start: Box::new(move |sim| start(setup, sim, timing, waiting)),
    };
    ways.into_iter().map(driver).collect()
}

fn start(setup: Setup, sim: &Sim, timing: Timing, waiting: Waiting) -> Show {
    macro_rules! on {
        ($bus:expr) => {
            show(setup.module, $bus, sim.delay(), timing)
        };
    }
    macro_rules! waiting_on {
        ($bus:expr) => {
            match waiting {
                Waiting::Delay => on!($bus),
                Waiting::BusyFlag => on!($bus.with_rw(sim.pin(Line::Rw)).with_busy_flag()),
                Waiting::Clock => {
                    let clock = sim.clone();
                    let now_us = move || (clock.now_ns() / 1000) as u32;
                    show(setup.module, $bus, Clocked::new(sim.delay(), now_us, 1), timing)
                }
            }
        };
    }
    macro_rules! on_pins {
        ($($line:ident),*) => {{
            let (rs, e1) = (sim.pin(Line::Rs), sim.pin(Line::E1));
            let data = ($(sim.open_drain_pin(Line::$line)),*);
            match setup.module.spec().controllers {
                1 => waiting_on!(Parallel::new(rs, e1, data)),
                _ => waiting_on!(Parallel::dual(rs, e1, sim.pin(Line::E2), data)),
            }
        }};
    }
    match setup.bus {
        Bus::Pins(Width::Four, _) => on_pins!(D4, D5, D6, D7),
        Bus::Pins(Width::Eight, _) => on_pins!(D0, D1, D2, D3, D4, D5, D6, D7),
        Bus::I2c(khz) => on!(sim.i2c_bus(khz)),
        Bus::Pcf8574(khz) | Bus::Mcp23008(khz) => on!(sim.i2c_backpack_bus(setup.adapter(), khz)),
        Bus::Hc595(khz) => on!(sim.spi_backpack_bus(setup.adapter(), khz)),
    }
}

fn show<B>(module: AnyModule<'static>, bus: B, delay: impl Timer + 'static, timing: Timing) -> Show
where
    B: BlockingBus<Error = hal::Error> + Fits<AnyModule<'static>> + 'static,
{
    let mut lcd = Lcd::builder(module, bus, delay).timing(timing).init().unwrap();
    Box::new(move |rows, _| lcd.clear().print(&rows.concat()).flush().unwrap())
}
