//! A bus of the user's own, and a backlight on a pin.

use std::cell::Cell;

use embedded_hal::digital::{ErrorType, OutputPin};
use lcdkit::bus::{Backlit, DataPort, OwnBus, PinError, Transport, Width, Write};
use lcdkit::modules::{Generic16x2, JHB4004A, JHD1804};
use lcdkit::{AnyModule, Error, Lcd, Progress, adapters::PCF8574, modules};
use lcdkit_sim::{Fault, Line, Sim, block_on, hal};

use crate::rig::{HEART, row_text};

/// What a user would write from the documentation of `Transport`, on the simulator's pins.
struct Bridge {
    sim: Sim,
    width: Width,
    waits: bool,
    free_at_ns: [u64; 2],
    backlight: bool,
}

impl Bridge {
    fn new(sim: &Sim, width: Width, waits: bool) -> Self {
        Self { sim: sim.clone(), width, waits, free_at_ns: [0; 2], backlight: false }
    }

    /// Sets the enables, for a microsecond.
    fn enable(&self, mask: u8) -> Result<(), hal::Error> {
        self.sim.pin(Line::E1).set_state((mask & 1 != 0).into())?;
        self.sim.pin(Line::E2).set_state((mask & 2 != 0).into())?;
        self.sim.advance_ns(1000);
        Ok(())
    }
}

impl Transport for Bridge {
    type Error = hal::Error;

    fn width(&self) -> Width {
        self.width
    }

    fn write(&mut self, write: Write) -> Result<(), hal::Error> {
        self.backlight = write.backlight;
        if write.enables == 0 {
            return self.enable(0);
        }
        let strobed = [0, 1].into_iter().filter(|side| write.enables >> side & 1 != 0);
        for side in strobed.clone().filter(|_| self.waits) {
            self.sim.advance_ns(self.free_at_ns[side].saturating_sub(self.sim.now_ns()));
        }
        self.sim.pin(Line::Rs).set_state(write.rs.into())?;
        let values = match self.width {
            Width::Eight => &[write.byte][..],
            Width::Four if write.nibble => &[write.byte >> 4],
            Width::Four => &[write.byte >> 4, write.byte & 0x0F],
        };
        for &value in values {
            self.sim.port(self.width).write(value)?;
            self.sim.advance_ns(1000);
            self.enable(write.enables)?;
            self.enable(0)?;
        }
        strobed
            .for_each(|side| self.free_at_ns[side] = self.sim.now_ns() + u64::from(write.busy_ns));
        Ok(())
    }

    fn waits(&self) -> bool {
        self.waits
    }

    fn write_ns(&self) -> u32 {
        if self.width == Width::Four { 6000 } else { 3000 }
    }
}

fn slowest(module: AnyModule<'_>) -> Sim {
    let sim = Sim::new(module);
    sim.set_oscillator_khz(module.limits().profile_khz[0].into());
    sim
}

#[test]
fn a_transport_has_the_whole_driver_on_every_parallel_module() {
    for &module in modules::ALL.iter().filter(|it| it.spec().i2c_address == 0) {
        for (width, waits) in
            [Width::Four, Width::Eight].into_iter().flat_map(|it| [(it, false), (it, true)])
        {
            let sim = slowest(module);
            let bus = OwnBus::dual(Bridge::new(&sim, width, waits));
            let mut lcd = Lcd::builder(module, bus, sim.delay()).init().unwrap();
            for frame in 0..10 {
                let rows: Vec<_> =
                    (0..lcd.rows()).map(|row| row_text(frame, row, lcd.columns())).collect();
                lcd.clear().print(&rows.concat()).define_glyph(0, HEART).unwrap();
                match frame % 5 {
                    0 | 2 => lcd.flush().unwrap(),
                    1 => block_on(lcd.flush_async()).unwrap(),
                    3 => {
                        while lcd.poll_for((sim.now_ns() / 1000) as u32, 200) != Ok(Progress::Done)
                        {
                            sim.advance_ns(5000);
                        }
                    }
                    _ => {
                        sim.inject(Fault::PowerCycle);
                        lcd.recover().unwrap();
                    }
                }
                sim.assert_rows(rows);
                assert_eq!(sim.controller(0).cgram()[..8], HEART);
            }
            assert_eq!(sim.violations().first(), None, "{} {width:?} {waits}", module.name());
        }
    }
}

/// Counts the calls that it gets.
struct Counted<'a>(hal::Delay, &'a Cell<u32>);

impl embedded_hal::delay::DelayNs for Counted<'_> {
    fn delay_ns(&mut self, ns: u32) {
        self.1.set(self.1.get() + 1);
        self.0.delay_ns(ns);
    }
}

#[test]
fn a_transport_that_waits_is_not_waited_for() {
    for waits in [false, true] {
        let (sim, delays) = (slowest(JHB4004A.into()), Cell::new(0));
        let bus = OwnBus::dual(Bridge::new(&sim, Width::Four, waits));
        let mut lcd = Lcd::builder(JHB4004A, bus, Counted(sim.delay(), &delays)).init().unwrap();
        let (start_ns, _) = (sim.now_ns(), delays.take());
        lcd.print(&row_text(0, 0, 160)).flush().unwrap();
        assert_eq!(delays.get() == 0, waits);
        // Both controllers work at once: one after the other would take 9.6 ms.
        assert!(sim.now_ns() - start_ns < 6_000_000, "{waits}: {}", sim.now_ns() - start_ns);
        sim.assert_no_violations();
    }
}

#[test]
fn a_transport_carries_the_backlight_and_its_errors_and_can_be_lent() {
    let sim = slowest(Generic16x2.into());
    let mut bridge = Bridge::new(&sim, Width::Four, false);
    let mut lcd = Lcd::builder(Generic16x2, OwnBus::new(&mut bridge), sim.delay()).init().unwrap();
    sim.schedule(Fault::PinError, 9);
    assert_eq!(lcd.print("Tank 1").flush(), Err(Error::Bus(hal::Error::Pin)));
    lcd.flush().unwrap();
    sim.assert_rows(["Tank 1"]);
    lcd.set_backlight(false).flush().unwrap();
    assert!(!bridge.backlight);

    let mut direct =
        Lcd::builder(Generic16x2, OwnBus::new(&mut bridge), sim.delay()).init_direct().unwrap();
    direct.print("Direct").unwrap();
    sim.assert_rows(["Direct"]);
    assert!(bridge.backlight);

    let builder = Lcd::builder(AnyModule::from(JHD1804), OwnBus::dual(bridge), sim.delay());
    assert_eq!(builder.init().err(), Some(Error::WrongBus));
}

/// A pin that has not been set yet, is high or is low, and that may be broken.
#[derive(Default)]
struct Lamp {
    level: Cell<Option<bool>>,
    is_broken: Cell<bool>,
}

impl ErrorType for &Lamp {
    type Error = hal::Error;
}

impl OutputPin for &Lamp {
    fn set_low(&mut self) -> Result<(), hal::Error> {
        self.level.set(Some(false));
        if self.is_broken.get() { Err(hal::Error::Pin) } else { Ok(()) }
    }

    fn set_high(&mut self) -> Result<(), hal::Error> {
        self.level.set(Some(true));
        Ok(())
    }
}

#[test]
fn a_backlight_on_a_pin_follows_each_executor() {
    macro_rules! check {
        ($module:expr, |$sim:ident| $bus:expr) => {{
            let ($sim, lamp) = (slowest($module.into()), Lamp::default());
            let bus = Backlit::new($bus, &lamp);
            let mut lcd = Lcd::builder($module, bus, $sim.delay()).init().unwrap();
            assert_eq!(lamp.level.get(), Some(true));
            lcd.set_backlight(false).print("a");
            assert_eq!(lamp.level.get(), Some(true));
            lcd.flush().unwrap();
            assert_eq!(lamp.level.get(), Some(false));
            block_on(lcd.set_backlight(true).print("b").flush_async()).unwrap();
            assert_eq!(lamp.level.get(), Some(true));
            lcd.set_backlight(false).print("c");
            while lcd.poll(($sim.now_ns() / 1000) as u32) != Ok(Progress::Done) {
                $sim.advance_ns(10_000);
            }
            assert_eq!(lamp.level.take(), Some(false));

            lamp.is_broken.set(true);
            assert_eq!(lcd.recover(), Err(Error::Bus(PinError::Pin(hal::Error::Pin))));
            lamp.is_broken.set(false);
            lamp.level.take();
            lcd.flush().unwrap();
            assert_eq!(lamp.level.get(), Some(false));
            $sim.assert_rows(["abc"]);
            $sim.assert_no_violations();
        }};
    }
    check!(AnyModule::from(JHB4004A), |sim| sim.parallel_bus(Width::Four));
    check!(AnyModule::from(JHD1804), |sim| sim.i2c_bus(400));
    check!(AnyModule::from(Generic16x2), |sim| sim.i2c_backpack_bus(PCF8574, 400));
}

#[test]
fn a_backlight_may_be_active_low_and_at_the_instruction_level() {
    let (sim, lamp) = (Sim::new(Generic16x2), Lamp::default());
    let bus = Backlit::new(sim.parallel_bus(Width::Four), &lamp).active_low();
    let mut lcd = Lcd::builder(Generic16x2, bus, sim.delay()).init_direct().unwrap();
    assert_eq!(lamp.level.get(), Some(false));
    lcd.set_backlight(false).unwrap();
    assert_eq!(lamp.level.get(), Some(true));
    lcd.print("ok").unwrap();
    sim.assert_rows(["ok"]);
    sim.assert_no_violations();
}
