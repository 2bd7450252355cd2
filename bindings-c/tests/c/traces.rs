//! The same random operations from C and from Rust give the same results and the same edges.
//!
//! `tests/host/script.c` is the C half.

use std::fmt::{Debug, Write};
use std::fs;

use lcdkit::bus::{Backpack, BlockingBus, Bus, Fits, I2cBus, Parallel, SpiBus, Width};
use lcdkit::spec::SpiFraming;
use lcdkit::{Align, AnyModule, Clocked, Direct, Direction, Error, Function, Lcd, Overflow};
use lcdkit::{Progress, Timer, Timing, Unicode, adapters, glyphs, modules};
use lcdkit_sim::{Line, Sim};

use crate::{Project, source, succeed};

const TEXTS: [&str; 6] = [
    "Hello",
    "5°C ~\\ Жук €\n",
    "\x08\x01\tガ u\u{308}",
    "A text that is longer than any row of any module, and that fills most of the largest, \
     so-that-long-stretches-of-cells-change-on-both-of-its-controllers-at-once.\r\n",
    "ąćęłńóśźż ↑↓",
    "",
];
const STEPS: usize = 60;

type Module = AnyModule<'static>;
type Buffered<B, D> = Lcd<Module, B, D, Unicode<Module>>;
type Outcome<B> = Result<u32, Error<<B as Bus>::Error>>;

/// It is given an operation's number and argument.
type Extra<L, B> = fn(&mut L, u8, u8) -> Outcome<B>;

/// What only some buses can do.
struct Extras<B: Bus, D> {
    buffered: Extra<Buffered<B, D>, B>,
    direct: Extra<Direct<Module, B, D>, B>,
}

macro_rules! extras {
    (none) => {
        Extras { buffered: |_, _, _| Err(Error::WrongBus), direct: |_, _, _| Err(Error::WrongBus) }
    };
    ($(backlight $backlight:literal)? $(color $color:literal)?) => {
        Extras {
            buffered: |lcd, op, a| match op {
                $($backlight => Ok(lcd.set_backlight(a & 1 != 0)).map(|_| 0),)?
                $($color => lcd.set_color(a, a & 0x80, !a).map(|()| 0),)?
                _ => Err(Error::WrongBus),
            },
            direct: |lcd, op, a| match op {
                $($backlight => lcd.set_backlight(a & 1 != 0).map(|()| 0),)?
                $($color => lcd.set_color(a, a & 0x80, !a).map(|()| 0),)?
                _ => Err(Error::WrongBus),
            },
        }
    };
    (reads) => {
        Extras {
            buffered: |lcd, op, _| match op {
                1 => lcd.check().map(|health| health as u32),
                _ => Err(Error::WrongBus),
            },
            direct: |lcd, op, _| match (op, &mut [0; 2]) {
                (1, _) => lcd.is_busy().map(u32::from),
                (2, _) => lcd.read_address().map(u32::from),
                (3, codes) => lcd.read_codes(codes).map(|()| u16::from_le_bytes(*codes).into()),
                _ => Err(Error::WrongBus),
            },
        }
    };
}

fn direction(a: u8) -> Direction {
    [Direction::Left, Direction::Right][usize::from(a & 1)]
}

fn buffered<B, D>(lcd: &mut Buffered<B, D>, sim: &Sim, [op, a, b]: [u8; 3]) -> Outcome<B>
where
    B: BlockingBus<Error: Debug>,
    D: Timer,
{
    let (text, on) = (TEXTS[usize::from(a) % 6], a & 1 != 0);
    let third = usize::from(b % 3);
    match op {
        2 => _ = lcd.clear(),
        3 => lcd.set_position(a % 5, b % 42)?,
        4 => return Ok(u16::from_le_bytes(lcd.position().into()).into()),
        5 => _ = lcd.print_utf8(&[a, b]),
        6 => _ = lcd.print_codes(&[a, b]),
        7 => _ = lcd.print_field(text, b % 20, [Align::Left, Align::Center, Align::Right][third]),
        8 => _ = lcd.print_bar(a.into(), 255, b % 12),
        9 => lcd.marquee(b % 3, text, b.into())?,
        10 => return Ok(lcd.substitutes().into()),
        11 => _ = lcd.set_overflow([Overflow::Wrap, Overflow::Clip, Overflow::Scroll][third]),
        12 => _ = lcd.shift_display(direction(a)),
        13 => _ = lcd.set_display(on),
        14 => _ = lcd.set_cursor(on),
        15 => _ = lcd.set_blink(on),
        16 if b & 1 != 0 => lcd.set_brightness(a % 5)?,
        16 => lcd.set_contrast(a % 80)?,
        17 => lcd.define_glyph(a % 9, [b, a, b, a, 1, 2, 3, 4])?,
        18 => lcd.release_glyph(a % 9)?,
        19 if on => lcd.recover()?,
        19 => lcd.recover_later(),
        20 | 21 => {
            sim.advance_ns(u64::from(a) * 1000);
            let now_us = (sim.now_ns() / 1000) as u32;
            let progress =
                if op == 20 { lcd.poll(now_us) } else { lcd.poll_for(now_us, u32::from(b) * 8) }?;
            return Ok(if let Progress::Again(us) = progress { us } else { u32::MAX });
        }
        22 => lcd.command([0x01, 0x02, 0x14, 0x48, 0x80][usize::from(a % 5)])?,
        23..=26 => lcd.flush()?,
        _ => _ = lcd.print(text),
    }
    Ok(0)
}

fn direct<B, D>(lcd: &mut Direct<Module, B, D>, [op, a, b]: [u8; 3]) -> Outcome<B>
where
    B: BlockingBus<Error: Debug>,
    D: Timer,
{
    let functions = [Function::OneLine, Function::OneTallLine, Function::TwoLines];
    let on = a & 1 != 0;
    let result = match op {
        4 => lcd.reset(),
        5 => lcd.clear(),
        6 => lcd.home(),
        7 => lcd.set_entry_mode(direction(a), b & 1 != 0),
        8 => lcd.set_display(on),
        9 => lcd.set_cursor(on),
        10 => lcd.set_blink(on),
        11 => lcd.move_cursor(direction(a)),
        12 => lcd.shift_display(direction(a)),
        13 => lcd.set_function(functions[usize::from(a % 3)]),
        14 => lcd.set_cgram_address(a % 70),
        15 => lcd.set_ddram_address(a % 3, b % 128),
        16 => lcd.print_codes(&[a, b]),
        17 => lcd.define_glyph(a % 9, [b, a, b, a, 1, 2, 3, 4]),
        18 if b & 1 != 0 => lcd.set_brightness(a % 5),
        18 => lcd.set_contrast(a % 80),
        19 => lcd.command(a % 16),
        20..=24 => lcd.set_position(a % 5, b % 42),
        _ => lcd.print(TEXTS[usize::from(a) % 6]),
    };
    result.map(|()| 0)
}

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Unicode,
    Direct,
    /// Buffered, with ASCII only, so that C does without Unicode.
    Ascii,
}

struct Case {
    module: Module,
    /// As `script.c` numbers them: the buses in the header's order, and then each backpack.
    bus: usize,
    timing: u8,
    khz: u16,
    clocked: bool,
    level: Level,
    script: Vec<[u8; 3]>,
}

impl Case {
    /// The status and the value of each operation.
    fn play<B, D>(&self, sim: &Sim, bus: B, timer: D, extras: Extras<B, D>) -> String
    where
        B: BlockingBus<Error: Debug> + Fits<Module>,
        D: Timer,
    {
        sim.record_waveform();
        let timing = [Timing::Safe, Timing::Typical, Timing::Wide][usize::from(self.timing)];
        let (builder, steps) =
            (Lcd::builder(self.module, bus, timer).timing(timing), self.script.iter());
        let played = if self.level == Level::Direct {
            builder.init_direct().map(|mut lcd| {
                let play = |&step: &[u8; 3]| match step {
                    [op @ 0..4, a, _] => (extras.direct)(&mut lcd, op, a),
                    _ => direct(&mut lcd, step),
                };
                steps.map(play).collect()
            })
        } else {
            builder.unicode(glyphs::ALL).init().map(|mut lcd| {
                let play = |&step: &[u8; 3]| match step {
                    [op @ 0..2, a, _] => (extras.buffered)(&mut lcd, op, a),
                    _ => buffered(&mut lcd, sim, step),
                };
                steps.map(play).collect()
            })
        };
        let word = |outcome: &Outcome<B>| match outcome {
            Ok(value) => format!("{value} "),
            Err(Error::WrongBus) => "LCDKIT_ERROR_WRONG_BUS ".into(),
            Err(Error::OffScreen) => "LCDKIT_ERROR_OFF_SCREEN ".into(),
            Err(Error::OutOfRange) => "LCDKIT_ERROR_OUT_OF_RANGE ".into(),
            Err(other) => panic!("{other}"),
        };
        played.unwrap_or_else(|error| vec![Err(error)]).iter().map(word).collect()
    }

    fn play_on<D: Timer>(&self, sim: &Sim, timer: D) -> String {
        let (khz, pin) = (self.khz, |line| sim.pin(line));
        macro_rules! parallel {
            ($new:ident $($enable:ident)*) => {{
                let port = sim.port([Width::Four, Width::Eight][self.bus % 2]);
                let bus = Parallel::$new(pin(Line::Rs), $(pin(Line::$enable),)* port);
                let bus = bus.with_rw(pin(Line::Rw));
                self.play(sim, if self.bus < 2 { bus } else { bus.with_busy_flag() }, timer, extras!(reads))
            }};
        }
        match self.bus.checked_sub(6).map(|index| adapters::ALL[index]) {
            Some(adapter) if adapter.spec().i2c_address == 0 => {
                let bus = Backpack::spi(adapter, sim.spi_backpack(adapter, 8000)).clock_khz(khz);
                self.play(sim, bus, timer, extras!(backlight 0))
            }
            Some(adapter) => {
                let bus = Backpack::i2c(adapter, sim.i2c_backpack(adapter, khz.into()));
                self.play(sim, bus.clock_khz(khz), timer, extras!(backlight 0 color 1))
            }
            None if self.bus == 4 => self.play(
                sim,
                I2cBus::new(sim.i2c(khz.into())).clock_khz(khz),
                timer,
                extras!(color 1),
            ),
            None if self.bus == 5 => {
                let spi = sim.spi(self.module.protocol().spi_max_khz.into());
                match self.module.dialect().spi == SpiFraming::RsPin as u8 {
                    true => self.play(
                        sim,
                        SpiBus::with_rs(spi, pin(Line::Rs)).clock_khz(khz),
                        timer,
                        extras!(none),
                    ),
                    false => self.play(sim, SpiBus::new(spi).clock_khz(khz), timer, extras!(none)),
                }
            }
            None if self.module.spec().controllers == 2 => parallel!(dual E1 E2),
            None => parallel!(new E1),
        }
    }

    /// What `script.c` should print, and its trace.
    fn in_rust(&self) -> (String, Vec<u8>) {
        let sim = Sim::new(self.module);
        let outcomes = match self.clocked {
            true => {
                self.play_on(&sim, Clocked::new(sim.delay(), || (sim.now_ns() / 1000) as u32, 1))
            }
            false => self.play_on(&sim, sim.delay()),
        };
        let rows = sim.rows();
        let rows = rows.iter().map(|row| row.trim_end_matches(' ').replace('\0', "\x08") + "|");
        let mut trace = Vec::new();
        sim.waveform().write_vcd(&mut trace).unwrap();
        ([outcomes].into_iter().chain(rows).collect(), trace)
    }
}

fn cases() -> Vec<Case> {
    let mut state = 0x2545_F491_u32;
    let mut random = move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    let mut cases = Vec::new();
    for &module in modules::ALL {
        let fits = |&bus: &usize| match bus {
            5 => module.dialect().spi != SpiFraming::None as u8,
            _ => (bus == 4) == (module.spec().i2c_address != 0),
        };
        for bus in (0..6 + adapters::ALL.len()).filter(fits) {
            // A module's own bus gets more runs, since it has few others.
            for run in 0..if matches!(bus, 4 | 5) { 9 } else { 3 } {
                let (timing, khz) = (random() % 3, [100, 400][usize::from(random() & 1)]);
                let level = [Level::Unicode, Level::Direct, Level::Ascii][run % 3];
                let step = |_| match (level, [random() % 32, random(), random()]) {
                    (Level::Ascii, [5 | 8 | 10, _, b]) => [27, 3, b],
                    (Level::Ascii, [op @ (7 | 9 | 27..), a, b]) => [op, a % 2 * 3, b],
                    (_, step) => step,
                };
                let script = (0..STEPS).map(step).collect();
                cases.push(Case {
                    module,
                    bus,
                    timing,
                    khz,
                    clocked: random() < 80,
                    level,
                    script,
                });
            }
        }
    }
    cases
}

/// The lists that `script.c` includes, so that it follows the built-in descriptors.
fn lists() -> String {
    let ident = |name: &str| name.replace('-', "_");
    let module = |it: &Module| format!(" X({})", ident(it.name()).to_uppercase());
    let modules: String = modules::ALL.iter().map(module).collect();
    let adapter =
        |it: &lcdkit::AnyAdapter| format!(" &lcdkit_adapter_{},", ident(it.name()).to_lowercase());
    let adapters: String = adapters::ALL.iter().map(adapter).collect();
    let literal = |text: &str| text.bytes().map(|byte| format!("\\{byte:03o}")).collect::<String>();
    let texts = TEXTS.map(literal).join("\", \"");
    format!("#define MODULES{modules}\n#define ADAPTERS{adapters}\n#define TEXTS \"{texts}\"\n")
}

#[test]
fn every_module_on_every_bus() {
    let (project, cases) = (Project::new(), cases());
    project.write("lists.h", lists());
    let mut input = String::new();
    for Case { module, bus, timing, khz, clocked, level, script } in &cases {
        let (clocked, level) = (u8::from(*clocked), *level as u8);
        write!(input, "{} {bus} {timing} {khz} {clocked} {level} {STEPS}", module.name()).unwrap();
        script.iter().flatten().for_each(|byte| write!(input, " {byte}").unwrap());
        input.push('\n');
    }
    let input = fs::File::open(project.write("input", input)).unwrap();
    // A trace is written through a link, whether or not its file is there yet.
    #[cfg(unix)]
    for (link, file) in [("0.vcd", project.write("old", "")), ("1.vcd", project.path("new"))] {
        std::os::unix::fs::symlink(file, project.path(link)).unwrap();
    }
    let printed = succeed(project.build(&source("tests/host/script.c")).program().stdin(input));
    assert_eq!(printed.lines().count(), cases.len());
    #[cfg(unix)]
    assert!(project.path("0.vcd").is_symlink() && project.path("1.vcd").is_symlink());

    for (index, (case, from_c)) in cases.iter().zip(printed.lines()).enumerate() {
        let label = format!("case {index}: {} on bus {}", case.module.name(), case.bus);
        let (from_rust, trace) = case.in_rust();
        assert_eq!(from_c, from_rust, "{label}");
        let traced_in_c = fs::read(project.path(&format!("{index}.vcd"))).unwrap();
        assert!(traced_in_c == trace, "{label}: the traces differ");
        assert!(trace.len() > 2000 || from_rust.starts_with("LCDKIT_ERROR_WRONG_BUS"), "{label}");
    }
}
