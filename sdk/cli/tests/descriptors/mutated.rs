//! No descriptor makes the generator panic, and whatever it accepts drives the simulator correctly.

use std::cell::Cell;

use lcdkit::bus::{Backpack, BlockingBus, Fits, I2cBus, Parallel, Width};
use lcdkit::{AnyAdapter, AnyModule, Direction, Lcd, Timing};
use lcdkit_codegen::emit::{markdown, rust};
use lcdkit_codegen::{Descriptor, Loader};
use lcdkit_sim::{Line, Sim};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::descriptor::{Adapter, Module};
use crate::{FIXTURES, Folder};

/// Checks each text, and asserts that at least `percent` of them were valid.
fn run(cases: u32, percent: u32, texts: impl Strategy<Value = String>) {
    let default = Config::default();
    // `PROPTEST_CASES` asks for a longer run.
    let cases = cases.max(default.cases);
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..default };
    let (folder, accepted) = (Folder::new(), Cell::new(0));
    let result = TestRunner::new(config).run(&(texts, any::<[u8; 16]>()), |(text, dice)| {
        accepted.set(accepted.get() + u32::from(check(&folder, &text, dice)));
        Ok(())
    });
    result.unwrap_or_else(|error| panic!("{error}"));
    assert!(accepted.get() * 100 >= cases * percent, "only {accepted:?} of {cases} were valid");
}

/// Whether `text` is valid.
fn check(folder: &Folder, text: &str, dice: [u8; 16]) -> bool {
    folder.write("mutant.toml", text);
    let mut path = folder.path().join("mutant.toml");
    let descriptor = match Loader::default().load(&[], &path) {
        Ok(descriptor) => descriptor,
        Err(diagnostics) => {
            assert!(
                diagnostics.to_string().contains("mutant.toml"),
                "no place is named: {diagnostics}"
            );
            return false;
        }
    };
    rust::file(rust::descriptor(&descriptor), "a test");
    markdown::page(&descriptor, false, "a test");
    let key = match descriptor {
        Descriptor::Adapter(_) => {
            let adapter = Adapter::load(path).unwrap();
            let fits = |module: &&AnyModule| {
                module.spec().i2c_address == 0 && has_enables(adapter.any(), **module)
            };
            let modules: Vec<_> = lcdkit::modules::ALL.iter().filter(fits).collect();
            over_backpack(*modules[usize::from(dice[0]) % modules.len()], adapter.any(), dice);
            return true;
        }
        Descriptor::Controller(_) => Some("controller"),
        Descriptor::Rom(_) => Some("rom"),
        _ => None,
    };
    if let Some(key) = key {
        let user = folder.read("meter0802.toml").replace("[interface]\nkind = \"parallel\"", "");
        let lines = user.lines().filter(|line| !line.starts_with(key)).collect::<Vec<_>>();
        folder.write("user.toml", &format!("{key} = 'mutant.toml'\n{}", lines.join("\n")));
        path.set_file_name("user.toml");
    }
    // A controller may leave a module to supply what this one does not.
    Module::load(path).map(|module| over_every_bus(module.any(), dice)).is_ok()
}

fn has_enables(adapter: AnyAdapter, module: AnyModule) -> bool {
    module.spec().controllers == 1 || adapter.spec().e2 != 0
}

fn over_every_bus(module: AnyModule, dice: [u8; 16]) {
    let khz = module.protocol().spi_max_khz;
    match module.dialect().spi {
        0 => {}
        1 => drive(module, dice, |sim| sim.spi_bus_with_rs(khz)),
        _ => drive(module, dice, |sim| sim.spi_bus(khz)),
    }
    if module.dialect().pins == 0 {
        return;
    }
    if module.spec().i2c_address != 0 {
        for khz in [100, module.spec().i2c_max_khz] {
            drive(module, dice, |sim| I2cBus::new(sim.i2c(khz.into())).clock_khz(khz));
        }
        return;
    }
    for width in [Width::Four, Width::Eight] {
        let pins = |sim: &Sim| {
            let [rs, e1, e2] = [Line::Rs, Line::E1, Line::E2].map(|line| sim.pin(line));
            Parallel::dual(rs, e1, e2, sim.port(width))
        };
        drive(module, dice, pins);
        drive(module, dice, |sim| pins(sim).with_rw(sim.pin(Line::Rw)).with_busy_flag());
    }
    for &adapter in lcdkit::adapters::ALL.iter().filter(|&&adapter| has_enables(adapter, module)) {
        over_backpack(module, adapter, dice);
    }
}

fn over_backpack(module: AnyModule, adapter: AnyAdapter, dice: [u8; 16]) {
    match adapter.spec().i2c_max_khz {
        0 => drive(module, dice, |sim| Backpack::spi(adapter, sim.spi_backpack(adapter, 8000))),
        khz => {
            drive(module, dice, |sim| Backpack::i2c(adapter, sim.i2c_backpack(adapter, khz.into())))
        }
    }
}

/// Draws, shifts and recovers at the slowest oscillator of a profile, beside a plain grid.
fn drive<'a, B: BlockingBus<Error: std::fmt::Debug> + Fits<AnyModule<'a>>>(
    module: AnyModule<'a>,
    dice: [u8; 16],
    bus: impl Fn(&Sim) -> B,
) {
    let profile = usize::from(dice[1] % 3);
    let sim = Sim::new(module);
    sim.set_oscillator_khz(module.limits().profile_khz[profile].into());
    let timing = [Timing::Safe, Timing::Typical, Timing::Wide][profile];
    let mut lcd = Lcd::builder(module, bus(&sim), sim.delay()).timing(timing).init().unwrap();
    let (rows, columns) = (module.spec().rows, module.spec().columns);
    let mut grid = vec![vec![b' '; columns.into()]; rows.into()];
    for (frame, die) in dice[2..7].iter().enumerate() {
        // Every cell at first, each with a code of its own; then fewer and fewer.
        for cell in (0..rows * columns).step_by(1 + frame * usize::from(die % 16)) {
            let (row, column, code) = (cell / columns, cell % columns, 0x21 + cell + frame as u8);
            lcd.set_position(row, column).unwrap();
            lcd.print_codes(&[code]);
            grid[usize::from(row)][usize::from(column)] = code;
        }
        match die >> 6 {
            0 => {
                lcd.shift_display(Direction::Left);
                grid.iter_mut().for_each(|row| row.rotate_left(1));
            }
            1 if die % 8 < module.dialect().slots => {
                lcd.define_glyph(die % 8, [die % 32; 8]).unwrap()
            }
            2 => lcd.recover().unwrap(),
            _ => _ = lcd.set_cursor(true),
        }
        lcd.flush().unwrap();
        sim.assert_no_violations();
        assert_eq!(sim.screen().codes(), grid, "over {}", std::any::type_name::<B>());
    }
}

/// Replaces, drops or repeats one word or line of `text`.
fn mutate(text: &str, (how, place, word): (u8, Index, &str)) -> String {
    let is_edge = |c: char| !(c.is_alphanumeric() || c == '.' || c == '_');
    let mut pieces: Vec<String> = match how {
        0 | 1 => text.split_inclusive('\n').map(String::from).collect(),
        _ => text.split_inclusive(is_edge).map(String::from).collect(),
    };
    let numbers =
        (0..pieces.len()).filter(|&at| pieces[at].starts_with(|c: char| c.is_ascii_digit()));
    let numbers: Vec<_> = numbers.collect();
    let at = if how > 2 && !numbers.is_empty() {
        *place.get(&numbers)
    } else {
        place.index(pieces.len())
    };
    pieces[at] = match how {
        0 => String::new(),
        1 => pieces[at].repeat(2),
        2 => word.into(),
        _ => format!("{word}{}", pieces[at].trim_start_matches(|c| !is_edge(c))),
    };
    pieces.concat()
}

#[test]
fn mutated_files() {
    let built_in = lcdkit_modules::FILES.iter().map(|file| str::from_utf8(file.1).unwrap());
    let texts = built_in.chain(FIXTURES.map(|fixture| fixture.1));
    let texts: Vec<_> =
        texts.map(|text| text.replace("\nname = \"", "\nname = \"Mutant")).collect();
    let words = "0 1 2 3 5 7 8 16 39 40 80 255 256 999 4000 -1 0.001 1,5 65536 99999999999999999999 \
                 0x14 0x27 0x28 0x3D 0x40 0x4F 0x7F ms ns E2 i2c \" [ } = µ \u{FEFF} \u{0}";
    let mutation = (0u8..8, any::<Index>(), select(words.split(' ').collect::<Vec<_>>()));
    let mutants = (select(texts), prop::collection::vec(mutation, 1..4));
    run(
        600,
        10,
        mutants.prop_map(|(text, all)| all.into_iter().fold(text, |text, one| mutate(&text, one))),
    );
}

/// Up to 8 runs, in any order along lines that they may share, with or without gaps.
fn geometry() -> impl Strategy<Value = String> {
    let run = (0u32..8, 1u32..80, 0usize..4, select(vec![0, 0, 0, 1, 5]));
    let size = (prop_oneof![1u32..=80, 1u32..=20, Just(40), Just(80)], 1u32..=4);
    (size, prop::collection::vec(run, 8), 1usize..=4, 0usize..=4).prop_map(
        |((columns, rows), runs, lanes, splits)| {
            let mut free = [0x00, 0x00, 0x40, 0x40];
            let whole = (0..rows).map(|row| (row, 0));
            let starts =
                whole.chain(runs[..splits].iter().map(|run| (run.0 % rows, run.1 % columns)));
            let mut starts: Vec<_> = starts.collect();
            starts.sort();
            starts.dedup();
            let mut entries: Vec<_> = starts.iter().zip(&runs).collect();
            entries.sort_by_key(|entry| entry.1.1);
            let entries = entries.into_iter().map(|(&(row, column), &(_, _, lane, gap))| {
                let next = starts.iter().find(|start| start.0 == row && start.1 > column);
                let lane = lane % lanes;
                let address = free[lane] + gap;
                free[lane] = address + next.map_or(columns, |next| next.1) - column;
                format!(
                    "{{ row = {row}, column = {column}, enable = 'E{}', address = {address} }}",
                    lane % 2 + 1
                )
            });
            let entries = entries.collect::<Vec<_>>().join(", ");
            format!("[geometry]\ncolumns = {columns}\nrows = {rows}\nddram = [{entries}]\n")
        },
    )
}

/// Times from the shortest that is allowed to far slower than any real part.
fn timing() -> impl Strategy<Value = String> {
    let us = || select(vec![1, 2, 9, 37, 43, 90, 400, 3000, 20_000]);
    let strobe = |data: &'static str| {
        (select(vec![2, 500, 1200, 5000]), [0u32..100, 0..100, 0..100, 0..100, 0..100]).prop_map(
            move |(cycle, parts)| {
                let keys = ["pulse", data, "address_setup", "address_hold", "data_hold"];
                let times = keys
                    .iter()
                    .zip(parts)
                    .map(|(key, part)| format!("{key} = '{} ns'", (cycle * part / 100).max(1)));
                format!("{{ cycle = '{cycle} ns', {} }}", times.collect::<Vec<_>>().join(", "))
            },
        )
    };
    let times = [us(), us(), us(), us(), us(), us()];
    let clocks = (select(vec![10, 190, 270]), select(vec![0, 80, 1000]));
    (times, clocks, strobe("data_setup"), strobe("data_delay")).prop_map(|(times, (slowest, flag), write, read)| {
        let [instruction, data, clear, power_on, first, second] = times;
        let clear = clear.max(instruction).max(data);
        format!(
            "[timing]\ninstruction = '{instruction} us'\ndata = '{data} us'\nclear = '{clear} us'\n\
             power_on = '{power_on} us'\nwake = {{ first = '{first} us', second = '{second} us' }}\n\
             oscillator.min = '{slowest} kHz'\nflag_delay = '{flag} us'\nwrite = {write}\nread = {read}\n"
        )
    })
}

#[test]
fn odd_maps_and_timings() {
    let controller = select(vec!["hd44780u", "splc780d", "aip31068", "st7032i"]);
    let kind = select(vec!["", "", "interface.kind = 'parallel'"]);
    let parts = (controller, kind, geometry(), prop::option::of(timing()));
    run(400, 20, parts.prop_map(|(controller, kind, geometry, timing)| {
        let timing = timing.unwrap_or_default();
        format!("schema = 1\nname = 'Odd'\nrom = 'a00'\ncontroller = '{controller}'\n{kind}\n{geometry}{timing}")
    }));
}
