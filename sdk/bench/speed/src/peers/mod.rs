//! The other drivers, on each bus that their interfaces can reach.

mod character_display;
mod grove;
mod hd44780;
mod lcd;
mod lcd1602;

use embedded_hal::i2c::I2c;
use lcdkit_sim::{Line, Sim, hal};

use crate::Driver;
use crate::setup::{Bus, Setup};

/// Sets the row and column, and prints.
type Put = Box<dyn FnMut(u8, u8, &str)>;

pub fn all(setup: Setup) -> Vec<Driver> {
    let peers = [lcd::all, lcd1602::all, hd44780::all, character_display::all, grove::all];
    peers.into_iter().flat_map(|all| all(setup)).collect()
}

/// A peer that drives the whole module. It is given only the spans that changed.
fn whole(name: &str, setup: Setup, start: impl Fn(&Sim) -> Put + 'static) -> Driver {
    let start = move |sim: &Sim| -> crate::Show {
        lower_enables(setup, sim);
        let mut put = start(sim);
        Box::new(move |_, spans| spans.iter().for_each(|it| put(it.row, it.column, &it.text)))
    };
    Driver { name: name.into(), start: Box::new(start) }
}

/// A peer that knows one enable line, so that a 40x4 is two displays on shared pins.
fn halves(name: &str, setup: Setup, start: impl Fn(&Sim, Line) -> Put + 'static) -> Driver {
    whole(name, setup, move |sim| {
        let enables = [Line::E1, Line::E2].into_iter().take(setup.module.spec().controllers.into());
        let mut halves: Vec<_> = enables.map(|enable| start(sim, enable)).collect();
        Box::new(move |row, column, text| halves[usize::from(row / 2)](row % 2, column, text))
    })
}

/// A PCF8574 powers up with E high, which no peer allows for. This lowers it and forgives the edge.
fn lower_enables(setup: Setup, sim: &Sim) {
    if let Bus::Pcf8574(khz) = setup.bus {
        let adapter = setup.adapter();
        backpack(setup, sim, khz).write(adapter.spec().i2c_address, &[0]).unwrap();
        sim.take_violations();
    }
}

fn backpack(setup: Setup, sim: &Sim, khz: u16) -> hal::I2c {
    sim.i2c_backpack(setup.adapter(), khz.into())
}

/// The datasheet's least wait, for a peer that leaves it to the application.
fn await_power(setup: Setup, sim: &Sim) {
    sim.advance_ns(u64::from(setup.module.limits().power_on_ns).saturating_sub(sim.now_ns()));
}

/// Ends the run of a peer that polls for ever. No run of one that polls is nearly this long.
fn watch(sim: &Sim) {
    if sim.now_ns() > 1_000_000_000 {
        std::panic::resume_unwind(Box::new("it hangs"));
    }
}
