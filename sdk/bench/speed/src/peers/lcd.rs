//! lcd, which leaves the lines to the application and so reaches every parallel module.

use std::cell::Cell;
use std::rc::Rc;

use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::{i2c::I2c, spi::SpiDevice};
use lcd::{Display, DisplayBlink, DisplayCursor, DisplayMode, FunctionMode, Hardware};
use lcdkit::spec::AdapterSpec;
use lcdkit_sim::{Line, Sim, hal};

use super::{Put, await_power, backpack, halves, watch};
use crate::Driver;
use crate::setup::{Bus, Setup, data_lines};

/// How long the crate keeps E high for a write.
const PULSE_NS: u16 = 1000;

pub fn all(setup: Setup) -> Vec<Driver> {
    let Bus::Pins(width, pin_ns) = setup.bus else {
        let sent = Rc::new(Cell::new(None));
        let on_backpack = move |sim: &Sim, enable| {
            sent.set(None);
            put(setup, sim, Expander::new(setup, sim, enable, sent.clone()))
        };
        let parallel = !matches!(setup.bus, Bus::I2c(_));
        return parallel.then(|| halves("lcd", setup, on_backpack)).into_iter().collect();
    };
    let limits = setup.module.limits().write;
    // What the pins do not take anyway.
    let rest = move |ns: u16| u64::from(ns).saturating_sub(pin_ns);
    let on_pins = |name, flag: bool| {
        halves(name, setup, move |sim, enable| {
            let pins = Pins {
                sim: sim.clone(),
                rs: sim.pin(Line::Rs),
                rw: flag.then(|| sim.pin(Line::Rw)),
                enable: sim.pin(enable),
                data: data_lines(width).iter().map(|&line| sim.open_drain_pin(line)).collect(),
                setup_ns: rest(limits.address_setup_ns),
                low_ns: rest(limits.cycle_ns.saturating_sub(PULSE_NS).max(limits.address_hold_ns)),
            };
            put(setup, sim, pins)
        })
    };
    vec![on_pins("lcd", false), on_pins("lcd, busy flag", true)]
}

fn put(setup: Setup, sim: &Sim, hardware: impl Hardware + lcd::Delay + 'static) -> Put {
    await_power(setup, sim);
    let mut lcd = Display::new(hardware);
    lcd.init(lcd::FunctionLine::Line2, lcd::FunctionDots::Dots5x8);
    lcd.display(DisplayMode::DisplayOn, DisplayCursor::CursorOff, DisplayBlink::BlinkOff);
    Box::new(move |row, column, text| {
        lcd.position(column, row);
        lcd.print(text);
    })
}

/// Single pins, with the least waits that the module's datasheet needs.
struct Pins {
    sim: Sim,
    rs: hal::Pin,
    rw: Option<hal::Pin>,
    enable: hal::Pin,
    data: Vec<hal::Pin>,
    setup_ns: u64,
    low_ns: u64,
}

impl Hardware for Pins {
    fn rs(&mut self, bit: bool) {
        self.rs.set_state(bit.into()).unwrap();
    }

    fn enable(&mut self, bit: bool) {
        self.enable.set_state(bit.into()).unwrap();
        self.sim.advance_ns(if bit { 0 } else { self.low_ns });
    }

    fn data(&mut self, data: u8) {
        for (bit, pin) in self.data.iter_mut().enumerate() {
            pin.set_state((data >> bit & 1 != 0).into()).unwrap();
        }
    }

    fn wait_address(&mut self) {
        self.sim.advance_ns(self.setup_ns);
    }

    fn mode(&self) -> FunctionMode {
        if self.data.len() == 4 { FunctionMode::Bit4 } else { FunctionMode::Bit8 }
    }

    fn can_read(&self) -> bool {
        self.rw.is_some()
    }

    fn rw(&mut self, bit: bool) {
        if bit {
            self.data(u8::MAX);
        }
        self.rw.as_mut().unwrap().set_state(bit.into()).unwrap();
        if !bit {
            // Initialisation goes from here straight to a strobe.
            self.wait_address();
        }
    }

    fn read_data(&mut self) -> u8 {
        watch(&self.sim);
        self.data.iter_mut().rfold(0, |data, pin| data << 1 | u8::from(pin.is_high().unwrap()))
    }
}

impl lcd::Delay for Pins {
    fn delay_us(&mut self, us: u32) {
        self.sim.advance_ns(u64::from(us) * 1000);
    }
}

/// A backpack. It sends a byte only when E or RS changes, so the data go with the rise of E.
struct Expander {
    sim: Sim,
    send: Box<dyn FnMut(u8)>,
    board: AdapterSpec,
    enable: u8,
    outputs: u8,
    /// The last byte sent, by either half of a 40x4.
    sent: Rc<Cell<Option<u8>>>,
}

impl Expander {
    fn new(setup: Setup, sim: &Sim, enable: Line, sent: Rc<Cell<Option<u8>>>) -> Self {
        let board = *setup.adapter().spec();
        let send: Box<dyn FnMut(u8)> = match setup.bus {
            Bus::Pcf8574(khz) => {
                let mut i2c = backpack(setup, sim, khz);
                Box::new(move |byte| i2c.write(board.i2c_address, &[byte]).unwrap())
            }
            Bus::Mcp23008(khz) => {
                let mut i2c = backpack(setup, sim, khz);
                for pair in &board.setup[..board.setup_count.into()] {
                    i2c.write(board.i2c_address, pair).unwrap();
                }
                Box::new(move |byte| i2c.write(board.i2c_address, &[board.register, byte]).unwrap())
            }
            Bus::Hc595(khz) => {
                let mut spi = sim.spi_backpack(setup.adapter(), khz.into());
                Box::new(move |byte| spi.write(&[byte]).unwrap())
            }
            Bus::Pins(..) | Bus::I2c(_) => unreachable!(),
        };
        let enable = if enable == Line::E1 { board.e1 } else { board.e2 };
        Self { sim: sim.clone(), send, board, enable, outputs: board.backlight, sent }
    }

    fn set(&mut self, mask: u8, high: bool) {
        self.outputs = self.outputs & !mask | if high { mask } else { 0 };
    }
}

impl Hardware for Expander {
    fn rs(&mut self, bit: bool) {
        self.set(self.board.rs, bit);
    }

    fn enable(&mut self, bit: bool) {
        self.set(self.enable, bit);
    }

    fn data(&mut self, data: u8) {
        for (bit, mask) in self.board.data.into_iter().enumerate() {
            self.set(mask, data >> bit & 1 != 0);
        }
    }

    fn apply(&mut self) {
        if self
            .sent
            .get()
            .is_none_or(|sent| (sent ^ self.outputs) & (self.board.rs | self.enable) != 0)
        {
            (self.send)(self.outputs);
            self.sent.set(Some(self.outputs));
        }
    }
}

impl lcd::Delay for Expander {
    fn delay_us(&mut self, us: u32) {
        // The next byte takes longer than the pulse that the crate asks for.
        if self.outputs & self.enable == 0 {
            self.sim.advance_ns(u64::from(us) * 1000);
        }
    }
}
