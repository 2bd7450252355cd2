//! A Rust program written against the first release.

use core::fmt::Write;

use lcdkit::adapters::{HC595, PCF8574};
use lcdkit::bus::{Backpack, BlockingBus, DataPort, I2cBus, OnI2c, Parallel, Width};
use lcdkit::modules::{Generic20x4, JHB4004A, JHD1804};
use lcdkit::{
    Align, AnyModule, Clocked, Described, Direction, Error, Function, Glyph, Health, Lcd,
};
use lcdkit::{Overflow, Progress, Text, Timer, Timing, Unicode, glyphs, text};
use lcdkit_sim::{Fault, Line, Sim, block_on, hal};

#[rustfmt::skip]
#[path = "kept_1202.rs"]
mod kept_1202;
#[rustfmt::skip]
#[path = "kept_backpack.rs"]
mod kept_backpack;

use kept_1202::Kept1202;
use kept_backpack::KeptBackpack;

lcdkit::module!("tests/compatibility/v1/split1601.toml");
lcdkit::module!("tests/compatibility/v1/slow4004.toml");

type Outcome = Result<(), Error<hal::Error>>;

const BELL: [u8; 8] = [4, 14, 14, 14, 31, 0, 4, 0];
const SETS: &[&[Glyph]] =
    &[&[Glyph::new('🔔', BELL).with_base('!')], glyphs!("é"), glyphs::CYRILLIC];

fn greet<M: Described, B: BlockingBus, D: Timer, T: Text>(
    lcd: &mut Lcd<M, B, D, T>,
) -> Result<(), Error<B::Error>> {
    lcd.clear().set_position(0, 0)?;
    write!(lcd, "Tank {}: 99 l", 1)?;
    lcd.flush()
}

#[test]
fn buffered_on_pins() -> Outcome {
    let sim = Sim::new(JHB4004A);
    let [rs, rw, e1, e2] = [Line::Rs, Line::Rw, Line::E1, Line::E2].map(|line| sim.pin(line));
    let [d4, d5, d6, d7] =
        [Line::D4, Line::D5, Line::D6, Line::D7].map(|line| sim.open_drain_pin(line));
    let bus = Parallel::dual(rs, e1, e2, (d4, d5, d6, d7)).with_rw(rw).with_busy_flag();
    let delay = Clocked::new(sim.delay(), || (sim.now_ns() / 1000) as u32, 1);
    let mut lcd = Lcd::builder(JHB4004A, bus, delay).timing(Timing::Wide).init()?;
    greet(&mut lcd)?;
    lcd.glyph::<0>(BELL).at::<3, 0>().print("\0").print_codes(b"\xF4");
    lcd.print_literal(text!(JHB4004A, 2, 0, "5°C")).shift_display(Direction::Right);
    lcd.set_cursor(true).set_blink(false).set_display(true).flush()?;
    assert_eq!((lcd.position(), lcd.rows(), JHB4004A::COLUMNS), ((2, 3), 4, 40));
    assert_eq!((lcd.check()?, JHB4004A::TIMING_CLEAR_NS), (Health::Good, 1_520_000));
    assert_eq!(lcd.set_position(4, 0), Err(Error::OffScreen));
    sim.assert_no_violations();
    sim.inject(Fault::PowerCycle);
    lcd.recover()?;
    sim.assert_rows([" Tank 1: 99 l", "", " 5°C", " \0Ω"]);
    Ok(())
}

#[test]
fn unicode_polled_on_a_backpack() -> Outcome {
    type Display =
        Lcd<Generic20x4, Backpack<PCF8574, OnI2c<hal::I2c>>, hal::Delay, Unicode<Generic20x4>>;
    let sim = Sim::new(Generic20x4);
    sim.name_glyphs(SETS[0]);
    let bus = Backpack::i2c(PCF8574, sim.i2c_backpack(PCF8574, 100)).address(0x27).clock_khz(100);
    let mut lcd: Display =
        Lcd::builder(Generic20x4, bus, sim.delay()).unicode(SETS).init_later()?;
    lcd.set_overflow(Overflow::Scroll).set_backlight(false).print("🔔 Café Жук ő\n");
    lcd.print_field("left", 10, Align::Left).write_field(42, 10, Align::Right).print_bar(1, 10, 20);
    lcd.marquee(3, "a marquee that is too long", 2)?;
    lcd.define_glyph(7, BELL)?;
    lcd.release_glyph(7)?;
    lcd.recover_later();
    while let Progress::Again(us) = lcd.poll((sim.now_ns() / 1000) as u32)? {
        sim.advance_ns(u64::from(us) * 1000);
    }
    sim.assert_rows(["🔔 Café Жук o", "left              42", "██", "marquee that is too"]);
    assert_eq!((lcd.substitutes(), sim.backlight()), (1, Some(false)));
    sim.assert_no_violations();
    Ok(())
}

#[test]
fn async_on_i2c() -> Outcome {
    let (sim, module) = (Sim::new(JHD1804), AnyModule::from(JHD1804));
    block_on(async {
        let mut lcd =
            Lcd::builder(module, I2cBus::new(sim.i2c(400)), sim.delay()).init_async().await?;
        lcd.print_utf8(b"async").flush_async().await?;
        lcd.recover_async().await
    })?;
    sim.assert_rows(["async"]);
    Ok(())
}

struct OwnPort(hal::Port);

impl DataPort for OwnPort {
    type Error = hal::Error;

    fn width(&self) -> Width {
        Width::Eight
    }

    fn write(&mut self, value: u8) -> Result<(), hal::Error> {
        self.0.write(value)
    }
}

#[test]
fn the_instruction_level() -> Outcome {
    let sim = Sim::new(KEPT1601);
    let bus = Parallel::new(sim.pin(Line::Rs), sim.pin(Line::E1), OwnPort(sim.port(Width::Eight)));
    let mut lcd = Lcd::builder(KEPT1601, bus, sim.delay()).init_direct()?;
    lcd.reset()?;
    lcd.set_function(Function::TwoLines)?;
    lcd.set_entry_mode(Direction::Right, false)?;
    lcd.set_cgram_address(0)?;
    lcd.print_codes(&BELL)?;
    lcd.clear()?;
    lcd.home()?;
    lcd.set_ddram_address(0, 3)?;
    lcd.move_cursor(Direction::Right)?;
    lcd.print("across\0")?;
    lcd.command(0x0C)?;
    sim.assert_rows(["    across\0"]);
    sim.assert_no_violations();
    Ok(())
}

#[test]
fn generated_types() -> Outcome {
    let sim = Sim::new(Kept1202);
    let mut lcd = Lcd::builder(Kept1202, sim.i2c_bus(400), sim.delay()).contrast(5).init()?;
    lcd.set_contrast(0x2A)?;
    greet(&mut lcd)?;
    lcd.print_literal(text!(Kept1202, 1, 0, "Ҫé")).flush()?;
    sim.assert_rows(["Tank 1: 99 l", "Çé"]);
    assert_eq!(sim.extended_instructions(0), [0x75, 0x54, 0x6C, 0x7A, 0x56]);

    let sim = Sim::new(KEPT4004);
    let bus = Backpack::i2c(KeptBackpack, sim.i2c_backpack(KeptBackpack, 400));
    greet(&mut Lcd::builder(KEPT4004, bus, sim.delay()).init()?)?;
    sim.assert_rows(["Tank 1: 99 l"]);
    sim.assert_no_violations();

    let sim = Sim::new(KEPT1601);
    let bus = Backpack::spi(HC595, sim.spi_backpack(HC595, 4000));
    greet(&mut Lcd::builder(KEPT1601, bus, sim.delay()).init()?)?;
    sim.assert_rows(["Tank 1: 99 l"]);
    Ok(())
}
