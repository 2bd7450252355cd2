//! The library's examples, the manual's sketches and the test sketches, on AVR boards.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::sketch::{LEONARDO, MEGA, PINS, UNO, Wiring, Workshop};
use super::{manual, source};
use crate::firmware::emulate::SLOWEST_KHZ;
use crate::tool::say;

struct Case {
    /// An example, or a file of `tests/sketches`.
    sketch: &'static str,
    /// What goes before it.
    prelude: &'static str,
    module: &'static str,
    /// The slowest that its datasheet allows.
    oscillator_khz: u32,
    wiring: Wiring,
    /// What shows after `MILLISECONDS`.
    rows: &'static [&'static str],
    /// The rules that the sketch itself breaks.
    breaks: &'static [&'static str],
    /// Whether it runs on the Mega too.
    on_mega: bool,
}

const MILLISECONDS: u32 = 950;

const BACKPACK: Wiring = Wiring::I2c(0x27);
const WIDE: Wiring = Wiring::Raw(&[
    "rs=B4", "e1=B3", "d0=B1", "d1=B0", "d2=D7", "d3=D6", "d4=D5", "d5=D4", "d6=D3", "d7=D2",
]);
const SHIFT_REGISTER: Wiring =
    Wiring::Raw(&["latch=B2", "rs=Q1", "e1=Q2", "d4=Q6", "d5=Q5", "d6=Q4", "d7=Q3"]);

const HELLO: Case = Case {
    sketch: "HelloPins",
    prelude: "",
    module: "Generic-16x2",
    oscillator_khz: SLOWEST_KHZ,
    wiring: PINS,
    rows: &["Tank 1", "    99.50"],
    breaks: &[],
    on_mega: true,
};
const ON_UNO: Case = Case { on_mega: false, ..HELLO };
/// The ROM's chart calls its degree sign `ﾟ`.
const OLD: Case =
    Case { sketch: "old.ino", rows: &["hello, world, ag", "21.5ﾟC \u{1}"], ..HELLO };

/// A sketch for an old library as it stands, and what that library shows.
const fn old(sketch: &'static str, wiring: Wiring, rows: &'static [&'static str]) -> Case {
    Case { sketch, wiring, rows, ..ON_UNO }
}

const CASES: &[Case] = &[
    HELLO,
    Case {
        sketch: "HelloBackpack",
        module: "Generic-20x4",
        wiring: Wiring::I2c(0x3F),
        rows: &["Hello", "I am at 0x3F", "", ""],
        ..HELLO
    },
    Case {
        sketch: "HelloI2c",
        module: "JHD1804",
        wiring: Wiring::I2c(0x3E),
        rows: &["Hello, I2C", ""],
        ..ON_UNO
    },
    Case {
        sketch: "HelloSpi",
        module: "DOGM163",
        oscillator_khz: 350,
        wiring: Wiring::Raw(&["cs=B2", "rs=B1"]),
        rows: &["Hello, SPI", "", ""],
        ..ON_UNO
    },
    Case {
        sketch: "HelloSpiBackpack",
        wiring: SHIFT_REGISTER,
        rows: &["Hello, 74HC595", ""],
        ..ON_UNO
    },
    Case {
        sketch: "FortyByFour",
        module: "JHB4004A",
        rows: &[
            "Tank 1                             250 l",
            "Tank 2                             500 l",
            "Tank 3                             750 l",
            "Tank 4                            1000 l",
        ],
        ..ON_UNO
    },
    Case { sketch: "Unicode", rows: &["Жизнь", "21ﾟC"], ..HELLO },
    Case { sketch: "NeverBlocks", rows: &["Tenths:        9", ""], ..ON_UNO },
    Case { sketch: "Menu", rows: &[">Pump         on", " Heater      off"], ..ON_UNO },
    Case {
        sketch: "fast_wire.ino",
        module: "JHD1804",
        wiring: Wiring::I2c(0x3E),
        // The divider for 800 kHz.
        rows: &["Every character", "2"],
        ..ON_UNO
    },
    Case { sketch: "polled.ino", rows: &["polled", "within 1 ms"], ..ON_UNO },
    Case { sketch: "wide.ino", rows: &["", "  eight lines"], wiring: WIDE, ..ON_UNO },
    Case {
        sketch: "../../../sdk/cli/tests/compatibility/v2/sketch.ino",
        rows: &["Tank 1         !", "    99.50"],
        ..ON_UNO
    },
    OLD,
    Case { prelude: "#define BACKPACK\n", wiring: BACKPACK, ..OLD },
    old("old/by-value.ino", PINS, &["Title ok", "second"]),
    old("old/factory.ino", BACKPACK, &["hello 2.50", ""]),
    old("old/fork-dark.ino", BACKPACK, &["lit?", ""]),
    old("old/macro-version.ino", BACKPACK, &["1.10", ""]),
    Case { breaks: &["no_such_address"], ..old("old/off-screen.ino", PINS, &["Score 7", ""]) },
    old("old/progmem-glyph.ino", BACKPACK, &["\u{1}", ""]),
    old("old/slow-clock.ino", BACKPACK, &["192", ""]),
    Case {
        module: "Generic-20x4",
        ..old("old/third-row.ino", BACKPACK, &["one", "two", "three", ""])
    },
    old("old/tight-ram.ino", PINS, &["12040", ""]),
    old("old/wrapper.ino", BACKPACK, &["21ﾟC", ""]),
    old("old/write-long.ino", PINS, &["M", ""]),
    Case {
        sketch: "interrupts.ino",
        module: "JHB4004A",
        rows: &["lost 0", "", "PSTR, in C too", "from flash"],
        ..HELLO
    },
];

pub fn check(libraries: &Path) -> Result<()> {
    let examples = libraries.join("lcdkit/examples");
    let example = |name: &str| fs::read_to_string(examples.join(format!("{name}/{name}.ino")));
    let run = |workshop: &Workshop, case: &Case| {
        let sketch = match case.sketch.ends_with(".ino") {
            true => fs::read_to_string(source("tests/sketches").join(case.sketch))?,
            false => example(case.sketch)?,
        };
        workshop.build(&(case.prelude.to_owned() + &sketch))?;
        let mut trace = workshop.run(case.wiring, MILLISECONDS)?;
        (trace.oscillator_khz, trace.breaks) = (case.oscillator_khz, case.breaks);
        trace.judge(case.module, None, case.rows)
    };

    let uno = Workshop::new(&UNO, libraries)?;
    for case in CASES {
        run(&uno, case).with_context(|| format!("{} on the Uno", case.sketch))?;
    }
    for entry in fs::read_dir(&examples)? {
        let name = entry?.file_name().display().to_string();
        if CASES.iter().all(|case| case.sketch != name) {
            uno.build(&example(&name)?).context(name)?;
        }
    }
    for block in manual()?.iter().filter(|block| block.contains("void setup()")) {
        uno.build(block).context("the manual")?;
    }
    uno.build(&example(HELLO.sketch)?)?;
    ensure!(!uno.symbols()?.contains("Wire"), "a sketch on pins links Wire");
    say(format!(
        "every example builds for the Uno, and {} sketches show the right screens",
        CASES.len()
    ));

    let mega = Workshop::new(&MEGA, libraries)?;
    for case in CASES.iter().filter(|case| case.on_mega) {
        run(&mega, case).with_context(|| format!("{} on the Mega", case.sketch))?;
    }
    run(&Workshop::new(&LEONARDO, libraries)?, &HELLO).context("the Leonardo")?;
    say("so do those on the Mega and the Leonardo");
    Ok(())
}
