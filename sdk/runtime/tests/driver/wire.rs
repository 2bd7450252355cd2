//! The bytes on the wire, against the sequences of each controller's datasheet.
//!
//! The simulator believes the descriptor, so here it only lends pins and a clock. A byte is an
//! instruction, `d` marks data, and `+` a pause of at least so many ms.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::digital::InputPin;
use embedded_hal::{i2c, spi};
use lcdkit::adapters::AdafruitRGBShield;
use lcdkit::bus::{Backpack, I2cBus, SpiBus, Width};
use lcdkit::modules::*;
use lcdkit::{AnyModule, Function, Lcd, glyphs};
use lcdkit_sim::{Line, Sim};

/// A byte on I2C at 400 kHz.
const BYTE_NS: u64 = 22_500;

/// An I2C bus or an SPI device that notes each transfer: its time, its address or RS, and its bytes.
#[derive(Clone)]
struct Tap(Sim, Rc<RefCell<Vec<Transfer>>>);
type Transfer = (u64, u8, Vec<u8>);

impl i2c::ErrorType for Tap {
    type Error = Infallible;
}

impl i2c::I2c for Tap {
    fn transaction(&mut self, address: u8, all: &mut [i2c::Operation]) -> Result<(), Infallible> {
        let [i2c::Operation::Write(bytes)] = all else { panic!("not one write") };
        self.1.borrow_mut().push((self.0.now_ns(), address, bytes.to_vec()));
        self.0.advance_ns(BYTE_NS * (bytes.len() as u64 + 1));
        Ok(())
    }
}

impl spi::ErrorType for Tap {
    type Error = Infallible;
}

impl spi::SpiDevice for Tap {
    fn transaction(&mut self, all: &mut [spi::Operation<u8>]) -> Result<(), Infallible> {
        let [spi::Operation::Write(bytes)] = all else { panic!("not one write") };
        let rs = self.0.pin(Line::Rs).is_high().unwrap();
        self.1.borrow_mut().push((self.0.now_ns(), rs.into(), bytes.to_vec()));
        Ok(())
    }
}

/// A word for each write, with its time.
type Words = Vec<(u64, String)>;

fn word(data: bool, byte: u8) -> String {
    format!("{}{byte:02X}", if data { "d" } else { "" })
}

impl Tap {
    fn new<'a>(module: impl Into<AnyModule<'a>>) -> (Sim, Self) {
        let sim = Sim::new(module);
        (sim.clone(), Self(sim, Rc::default()))
    }

    /// What the control bytes announce to `text`. Another device's is `address:register=value`.
    fn i2c(&self, text: u8) -> Words {
        let mut words = Vec::new();
        for (at, address, bytes) in self.1.take() {
            if address != text {
                let [register, value] = bytes[..] else { panic!("not a register and a value") };
                words.push((at + 3 * BYTE_NS, format!("{address:02X}:{register:02X}={value:02X}")));
                continue;
            }
            let mut bytes = (2..).map(|count| at + count * BYTE_NS).zip(bytes);
            while let Some((_, control)) = bytes.next() {
                assert_eq!(control & 0x3F, 0);
                let count = if control & 0x80 == 0 { usize::MAX } else { 1 };
                words.extend(
                    bytes.by_ref().take(count).map(|(at, it)| (at, word(control & 0x40 != 0, it))),
                );
            }
        }
        words
    }

    /// Each transfer as one word, marked as data if RS was high.
    fn spi(&self) -> Words {
        let hex = |bytes: Vec<u8>| bytes.iter().map(|byte| word(false, *byte)).collect::<String>();
        let words = self.1.take().into_iter();
        words.map(|(at, rs, bytes)| (at, "d".repeat(rs.into()) + &hex(bytes))).collect()
    }
}

/// What each strobe since the last call latched: a byte, or on four lines a nibble.
fn strobes(sim: &Sim, width: Width) -> Words {
    let (waveform, enable) = (sim.waveform(), Line::E1.mask());
    sim.record_waveform();
    let falls = waveform.changes().windows(2).filter(|pair| pair[0].1 & !pair[1].1 & enable != 0);
    let latched = |pair: &[(u64, u32)]| {
        let mut word = word(pair[0].1 & Line::Rs.mask() != 0, pair[0].1 as u8);
        word.truncate(word.len() - usize::from(width == Width::Four));
        (pair[1].0, word)
    };
    falls.map(latched).collect()
}

#[track_caller]
fn assert_words(words: &[(u64, String)], expected: &str) {
    let (pauses, bytes): (Vec<_>, Vec<_>) = expected.split(' ').partition(|it| it.starts_with('+'));
    assert_eq!(words.iter().map(|word| &*word.1).collect::<Vec<_>>().join(" "), bytes.join(" "));
    let places = expected.split(' ').enumerate().filter(|it| it.1.starts_with('+'));
    for (earlier, ((place, _), pause)) in places.zip(pauses).enumerate() {
        let next = place - earlier;
        let since = next.checked_sub(1).map_or(0, |last| words[last].0);
        assert!(
            (words[next].0 - since) as f64 >= pause.parse::<f64>().unwrap() * 1e6,
            "{pause} ms"
        );
    }
}

#[test]
fn st7032i() {
    let supplies = [
        (AnyModule::from(ST7032i16x2), "+40 38 39 14 70 56 6C +200 38 08 01 06 0C", "7F 57"),
        (ST7032i5V16x2.into(), "+40 38 39 14 79 50 6C +200 38 08 01 06 0C", "7F 53"),
    ];
    for (module, start, darkest) in supplies {
        let (sim, tap) = Tap::new(module);
        let builder = Lcd::builder(module, I2cBus::new(tap.clone()), sim.delay());
        let mut lcd = builder.unicode(glyphs::ALL).init().unwrap();
        assert_words(&tap.i2c(0x3E), start);
        lcd.set_contrast(63).unwrap();
        lcd.flush().unwrap();
        assert_words(&tap.i2c(0x3E), &format!("38 39 14 {darkest} 38"));

        // Some modules have symbols from code 6 up, so the seventh letter is a stand-in.
        lcd.print("éąćęłńśź").flush().unwrap();
        let mut codes =
            tap.i2c(0x3E).into_iter().map(|word| word.1).rev().take(8).collect::<Vec<_>>();
        codes.sort();
        assert_eq!(codes[..6].join(" "), "d00 d01 d02 d03 d04 d05");
        assert!(&*codes[6] >= "d41" && codes[7] == "d82", "{codes:?}");
    }
}

#[test]
fn dog_m_on_spi_and_pins() {
    let modules = [
        (AnyModule::from(DOGM081), "31 14 55 6D +200 7C 30"),
        (DOGM162.into(), "39 14 55 6D +200 78 38"),
        (DOGM163.into(), "39 15 55 6E +200 72 38"),
        (DOGM081_5V.into(), "31 1C 51 6A +200 74 30"),
        (DOGM162_5V.into(), "39 1C 52 69 +200 74 38"),
        (DOGM163_5V.into(), "39 1D 50 6C +200 7C 38"),
    ];
    for (module, start) in modules {
        let (sim, tap) = Tap::new(module);
        Lcd::builder(module, SpiBus::with_rs(tap.clone(), sim.pin(Line::Rs)), sim.delay())
            .init()
            .unwrap();
        assert_words(&tap.spi(), &format!("+40 {start} 08 01 06 0C"));

        let sim = Sim::new(module);
        sim.record_waveform();
        Lcd::builder(module, sim.parallel_bus(Width::Eight), sim.delay()).init().unwrap();
        assert_words(&strobes(&sim, Width::Eight)[3..], &format!("{start} 08 01 06 0C"));
    }
    let (sim, tap) = Tap::new(DOGM163);
    let bus = SpiBus::with_rs(tap.clone(), sim.pin(Line::Rs));
    let mut lcd = Lcd::builder(DOGM163, bus, sim.delay()).init().unwrap();
    tap.spi();
    lcd.print("\n a\n b").flush().unwrap();
    assert_words(&tap.spi(), "91 d61 A1 d62");
    lcd.set_contrast(0x2B).unwrap();
    lcd.flush().unwrap();
    assert_words(&tap.spi(), "39 56 7B 38");
}

#[test]
fn a_new_contrast_keeps_the_function() {
    let (sim, tap) = Tap::new(DOGM162);
    let bus = SpiBus::with_rs(tap.clone(), sim.pin(Line::Rs));
    let mut lcd = Lcd::builder(DOGM162, bus, sim.delay()).init_direct().unwrap();
    tap.spi();
    lcd.set_function(Function::OneTallLine).unwrap();
    lcd.set_contrast(0).unwrap();
    assert_words(&tap.spi()[..5], "34 35 54 70 34");
}

const NEWHAVEN: &str =
    "2A 71 d00 28 08 2A 79 D5 70 78 09 06 72 d00 2A 79 DA 10 DC 00 81 7F D9 F1 DB 40 78 28 01 80";

#[test]
fn us2066_on_i2c() {
    let (sim, tap) = Tap::new(NHD0420CW);
    let mut lcd = Lcd::builder(NHD0420CW, I2cBus::new(tap.clone()), sim.delay()).init().unwrap();
    assert_words(&tap.i2c(0x3C), &format!("+1 {NEWHAVEN} 06 0C"));
    lcd.print("\n a\n b\n c").flush().unwrap();
    assert_words(&tap.i2c(0x3C), "A1 d61 C1 d62 E1 d63");
    lcd.set_brightness(0x33).unwrap();
    lcd.flush().unwrap();
    assert_words(&tap.i2c(0x3C), "2A 79 81 33 78 28");

    Lcd::builder(NHD0216CW, I2cBus::new(tap.clone()), sim.delay()).init().unwrap();
    assert_words(&tap.i2c(0x3C), &format!("{} 06 0C", NEWHAVEN.replace("09", "08")));
}

/// As the datasheets give it: shifted lowest bit first, 1F or 5F, the low nibble and the high one.
fn in_nibbles(writes: &str) -> String {
    let frame = |write: &str| {
        let byte = u8::from_str_radix(write.trim_start_matches('d'), 16).unwrap();
        let start: u8 = if write.starts_with('d') { 0x5F } else { 0x1F };
        [start, byte & 0x0F, byte >> 4].map(|it| word(false, it.reverse_bits())).concat()
    };
    writes.split(' ').map(frame).collect::<Vec<_>>().join(" ")
}

#[test]
fn us2066_and_ks0073_on_spi() {
    let modules =
        [(AnyModule::from(NHD0420CW), NEWHAVEN), (KS0073_20x4.into(), "38 3C 09 38 08 01")];
    for (module, start) in modules {
        let (sim, tap) = Tap::new(module);
        let mut lcd = Lcd::builder(module, SpiBus::new(tap.clone()), sim.delay()).init().unwrap();
        lcd.print("\n a\n b\n c").flush().unwrap();
        assert_words(&tap.spi(), &in_nibbles(&format!("{start} 06 0C A1 d61 C1 d62 E1 d63")));
    }
}

#[test]
fn ks0073_on_four_lines() {
    let sim = Sim::new(KS0073_20x4);
    sim.record_waveform();
    Lcd::builder(KS0073_20x4, sim.parallel_bus(Width::Four), sim.delay()).init().unwrap();
    assert_words(&strobes(&sim, Width::Four), "+20 3 3 3 2 2 8 2 C 0 9 2 8 0 8 0 1 +1.53 0 6 0 C");
}

#[test]
fn rw1063() {
    let start = "+40 38 +0.1 08 +0.1 01 +10 06 +0.1 80 0C C1 d61 95 d62 D5 d63";
    let sorted = |mut words: Words| {
        // Rows may go in any order.
        let rows = words.split_off(6);
        for address in ["C1", "95", "D5"] {
            words.extend_from_slice(rows.chunks(2).find(|row| row[0].1 == address).unwrap());
        }
        words
    };
    let (sim, tap) = Tap::new(RW1063_20x4);
    let mut lcd = Lcd::builder(RW1063_20x4, I2cBus::new(tap.clone()), sim.delay()).init().unwrap();
    lcd.print("\n a\n b\n c").flush().unwrap();
    assert_words(&sorted(tap.i2c(0x3C)), start);

    let (sim, tap) = Tap::new(RW1063_20x4);
    let bus = SpiBus::with_rs(tap.clone(), sim.pin(Line::Rs));
    let mut lcd = Lcd::builder(RW1063_20x4, bus, sim.delay()).init().unwrap();
    lcd.print("\n a\n b\n c").flush().unwrap();
    assert_words(&sorted(tap.spi()), start);
}

#[test]
fn ws0010() {
    let sim = Sim::new(WS0010_16x2);
    sim.record_waveform();
    Lcd::builder(WS0010_16x2, sim.parallel_bus(Width::Four), sim.delay()).init().unwrap();
    assert_words(&strobes(&sim, Width::Four), "+500 0 0 0 0 0 2 2 8 0 8 0 1 +6.2 0 6 1 7 0 C");

    // Its counter goes from 0x27 to 0x28, so the second row of a 40x2 needs its address.
    let mut wide = *AnyModule::from(Generic40x2).spec();
    let narrow = AnyModule::from(WS0010_16x2);
    wide.waits = narrow.spec().waits;
    let module = AnyModule::new("wide", &wide, narrow.limits(), narrow.rom());
    let module = module.with_dialect(narrow.dialect(), narrow.script());
    let mut lcd = Lcd::builder(module, sim.parallel_bus(Width::Eight), sim.delay()).init().unwrap();
    strobes(&sim, Width::Eight);
    lcd.set_position(0, 39).unwrap();
    lcd.print("ab").flush().unwrap();
    assert_words(&strobes(&sim, Width::Eight), "A7 d61 C0 d62");
}

#[test]
fn pt6314() {
    let (sim, tap) = Tap::new(PT6314_20x2);
    let mut lcd = Lcd::builder(PT6314_20x2, SpiBus::new(tap.clone()), sim.delay()).init().unwrap();
    lcd.print(" a").flush().unwrap();
    assert_words(&tap.spi(), "F838 F808 F801 F806 F80C F881 FA61");
    for (level, function) in [(0, "F83B"), (1, "F83A"), (3, "F838"), (2, "F839")] {
        lcd.set_brightness(level).unwrap();
        lcd.flush().unwrap();
        assert_words(&tap.spi(), function);
    }
    assert!(lcd.set_brightness(4).is_err());
    lcd.recover().unwrap();
    assert_words(&tap.spi()[..1], "F839");
}

#[test]
fn grove_rgb() {
    let boards = [
        (AnyModule::from(JHD1313), "62:00=00 +0.5 62:08=FF 62:01=20", ["62:04", "62:03", "62:02"]),
        (JHD1313V5.into(), "30:00=07 +0.2 30:04=15", ["30:06", "30:07", "30:08"]),
    ];
    for (module, setup, [red, green, blue]) in boards {
        let (sim, tap) = Tap::new(module);
        let mut lcd = Lcd::builder(module, I2cBus::new(tap.clone()), sim.delay()).init().unwrap();
        let start = format!("+15 38 08 01 06 {setup} {red}=FF {green}=FF {blue}=FF 0C");
        assert_words(&tap.i2c(0x3E), &start);
        lcd.set_color(1, 2, 0xB3).unwrap();
        lcd.flush().unwrap();
        assert_words(&tap.i2c(0x3E), &format!("{red}=01 {green}=02 {blue}=B3"));
    }
}

#[test]
fn rgb_shield() {
    let (sim, tap) = Tap::new(Generic16x2);
    let bus = Backpack::i2c(AdafruitRGBShield, tap.clone());
    let mut lcd = Lcd::builder(Generic16x2, bus, sim.delay()).init().unwrap();
    let sent = || tap.1.take().into_iter().map(|it| (it.1, it.2)).collect::<Vec<_>>();
    let setup = [[0x05, 0x00], [0x0A, 0xA0], [0x00, 0x3F], [0x10, 0x00], [0x06, 0x1F]];
    let start = sent();
    assert_eq!(start[..5], setup.map(|write| (0x20, write.to_vec())));
    assert!(start[5..].iter().all(|(_, bytes)| [0x09, 0x19].contains(&bytes[0])));

    // The LEDs are active low: red is A6, green A7 and blue B0.
    lcd.set_color(255, 0, 0).unwrap();
    lcd.flush().unwrap();
    let light = sent();
    let last = |register| light.iter().rfind(|it| it.1[0] == register).unwrap().1.last().unwrap();
    assert_eq!((last(0x09) & 0xC0, last(0x19) & 0x21), (0x80, 0x01));

    // RS is B7, E is B5, and DB4 to DB7 are B4 to B1. The bytes are 0x81 and 0x61.
    lcd.print(" a").flush().unwrap();
    let outputs: Vec<_> = sent().into_iter().flat_map(|it| it.1.into_iter().skip(1)).collect();
    let strobed: Vec<_> = outputs.into_iter().filter(|outputs| outputs & 0x20 != 0).collect();
    assert_eq!(strobed, [0b0010_0011, 0b0011_0001, 0b1010_1101, 0b1011_0001]);
}
