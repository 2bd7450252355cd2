//! The test screens that settle the shape, the DDRAM map and the ROM.

use std::cmp::Reverse;

use anyhow::{Result, bail};
use lcdkit::{AnyModule, modules};
use lcdkit_codegen::{Kind, built_in_names};
use unicode_width::UnicodeWidthChar;

use super::Bench;
use super::draft::{Draft, Run};
use super::talk::{ask, confirm, draw, say};
use crate::bus::Bus;
use crate::descriptor::Module;

/// A character for each address of the two lines, of those that every ROM has.
const RULER: [&str; 2] =
    ["ABCDEFGHIJKLMNOPQRSTUVWXYZ!#$%&*+-/:<=>?", "abcdefghijklmnopqrstuvwxyz0123456789(),."];
const SECOND_LINE: u8 = 0x40;
/// How many codes tell the ROMs apart.
const CODES: usize = 8;
/// Around this code, one ROM has katakana where others have Cyrillic, Greek or signs.
const ALPHABETS: usize = 0xB5;

/// Whether two modules are started alike.
pub fn same_controller(one: &AnyModule, other: &AnyModule) -> bool {
    (one.spec().steps, one.script()) == (other.spec().steps, other.script())
}

/// Whether a module needs nothing but the usual instructions.
pub fn is_usual(module: &AnyModule) -> bool {
    module.script().is_empty() && module.spec().step_count == 0
}

/// Each row with its number at both ends, and letters between.
fn pattern(module: &Module) -> Vec<String> {
    let (columns, rows) = (usize::from(module.any().spec().columns), module.any().spec().rows);
    let row = |number: u8| {
        let letters = ('a'..='z').cycle().take(columns.saturating_sub(2));
        format!("{number}{}{number}", String::from_iter(letters))[..columns].to_owned()
    };
    (1..=rows).map(row).collect()
}

fn fits(bench: &Bench, draft: &Draft) -> Result<bool> {
    let module = draft.load()?;
    let rows = pattern(&module);
    let _display = bench.show(&module, |display| display.print(rows.join("\n").as_bytes()))?;
    draw(&rows)?;
    confirm("Does the display show exactly this, up to its edges?")
}

/// The module that has the display's shape and map. `base` has its controller, and is tried first
/// if the user named it.
pub fn geometry(bench: &Bench, base: &Draft, named: bool) -> Result<Draft> {
    if named && fits(bench, base)? {
        return Ok(base.clone());
    }
    let (columns, rows) =
        ask("How many cells has the display, across and down, such as 20x4?", |size| {
            let (columns, rows) = size.split_once(['x', 'X', '×', '*'])?;
            let size = (columns.trim().parse::<u8>().ok()?, rows.trim().parse::<u8>().ok()?);
            matches!(size, (1..=80, 1..=4)).then_some((size.0, size.1))
        })?;
    let loaded = base.load()?;
    let like = loaded.any();
    let mut built_in: Vec<_> = modules::ALL
        .iter()
        .filter(|module| {
            let spec = module.spec();
            // A word at the top left shows on many controllers that differ in their lines.
            let akin = same_controller(module, &like) || is_usual(&like) || spec.i2c_address != 0;
            let addresses = |it: &AnyModule| (it.spec().i2c_address, it.dialect().color_address);
            (spec.columns, spec.rows) == (columns, rows)
                && addresses(module) == addresses(&like)
                && akin
        })
        .collect();
    built_in.sort_by_key(|it| {
        (
            it.name() != like.name(),
            !same_controller(it, &like),
            !is_usual(it),
            !it.name().starts_with("generic"),
        )
    });
    for (index, module) in built_in.iter().enumerate() {
        let repeats =
            |it: &&AnyModule| it.spec().runs == module.spec().runs && same_controller(it, module);
        let draft = Draft::of(module.name());
        let on_this_bus =
            Bus::load(bench.connection.bus_name(&draft.load()?), &draft.load()?).is_ok();
        if on_this_bus && !built_in[..index].iter().any(repeats) && fits(bench, &draft)? {
            return Ok(draft);
        }
    }
    if usize::from(columns) * usize::from(rows) > RULER.concat().len() {
        bail!("a {columns}x{rows} has two controllers; check that E2 is wired, to P1 on a PCF8574");
    }
    let draft =
        Draft { geometry: Some((columns, rows, read_ruler(bench, base, rows)?)), ..base.clone() };
    if !fits(bench, &draft)? {
        bail!(
            "the DDRAM map is not settled; take it from the datasheet, and start with `lcdkit new`"
        );
    }
    Ok(draft)
}

/// Fills the controller's memory, and has the user read off the part that shows.
fn read_ruler(bench: &Bench, base: &Draft, rows: u8) -> Result<Vec<Run>> {
    let whole = (RULER[0].len() as u8, 2, vec![(0, 0, 0), (1, 0, SECOND_LINE)]);
    let module = Draft { geometry: Some(whole), ..base.clone() }.load()?;
    let _display = bench.show(&module, |display| display.print(RULER.join("\n").as_bytes()))?;
    say("The controller's memory holds this, and the display shows parts of it:")?;
    draw(&RULER.map(String::from))?;
    let address = |character: char| {
        let mut lines = RULER.iter().zip([0, SECOND_LINE]);
        lines.find_map(|(line, start)| Some(start + line.find(character)? as u8))
    };
    let mut runs = Vec::new();
    for row in 0..rows {
        let question = format!("Type row {} as you see it, up to its last jump:", row + 1);
        let addresses: Vec<_> = ask(&question, |typed| {
            typed.chars().take(80).map(address).collect::<Option<_>>().filter(|_| !typed.is_empty())
        })?;
        for (column, &address) in addresses.iter().enumerate() {
            if column == 0 || address != addresses[column - 1] + 1 {
                runs.push((row, column as u8, address));
            }
        }
    }
    Ok(runs)
}

/// The character of each code, where a ROM has one that fills a cell of the terminal.
type Chart = Vec<Option<char>>;

fn chart(module: &Module) -> Chart {
    let text = |code| module.model.rom.chart.get(code).map_or("", String::as_str);
    let character =
        |code| text(code).parse().ok().filter(|&c: &char| c.width() == Some(1) && c != ' ');
    (0..256).map(character).collect()
}

fn differ(one: &Chart, other: &Chart, code: usize) -> bool {
    one[code].zip(other[code]).is_some_and(|(one, other)| one != other)
}

/// The ROM that the display has, unless that is the draft's.
pub fn rom(bench: &Bench, draft: &Draft) -> Result<Option<&'static str>> {
    let module = draft.load()?;
    let mut roms = vec![(None, chart(&module))];
    for name in built_in_names(Kind::Rom) {
        // Not every controller can have every ROM.
        let Ok(other) = (Draft { rom: Some(name), ..draft.clone() }).load() else { continue };
        let other = chart(&other);
        if roms.iter().all(|(_, known)| (0x10..256).any(|code| differ(known, &other, code))) {
            roms.push((Some(name), other));
        }
    }
    if roms.len() == 1 {
        return Ok(None);
    }
    // Each pair is told apart twice. Further codes are from where the alphabets differ most.
    let mut codes = Vec::new();
    for _ in 0..CODES.min(module.any().spec().columns.into()) {
        let pairs = roms.iter().flat_map(|one| roms.iter().map(move |other| (&one.1, &other.1)));
        let gain = |code: usize| -> usize {
            let told = pairs.clone().filter(|(one, other)| differ(one, other, code));
            let times =
                told.map(|(one, other)| codes.iter().filter(|&&c| differ(one, other, c)).count());
            times.map(|times| 2_usize.saturating_sub(times).pow(3)).sum()
        };
        let unused = (0x10..256).filter(|code| !codes.contains(code));
        codes.extend(unused.max_by_key(|&code| (gain(code), Reverse(code.abs_diff(ALPHABETS)))));
    }
    let bytes: Vec<_> = codes.iter().map(|&code| code as u8).collect();
    let _display = bench.show(&module, |display| display.print_codes(&bytes))?;
    say("The top row shows codes in which ROMs differ. A ? may be anything.")?;
    for ((_, chart), number) in roms.iter().zip(1..) {
        let row: String = codes.iter().map(|&code| chart[code].unwrap_or('?')).collect();
        say(format!("  {number}  │{row}│"))?;
    }
    let question = format!("Which is it? [1-{}, or 0 for none]", roms.len());
    match ask(&question, |number| number.parse().ok().filter(|&number| number <= roms.len()))? {
        0 => say("Then only ASCII is sure to be right, until you describe the ROM.")
            .map(|()| None)
            .map_err(Into::into),
        number => Ok(roms[number - 1].0),
    }
}
