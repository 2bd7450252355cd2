//! Writes C headers. Each function takes the command that its first line names.

use std::collections::BTreeMap;

use askama::Template;

use super::c_dialect::{dialect, extras, protocol, script, tape};
use super::initialiser::{braces, table};
use crate::glyphs::{Glyph, GlyphSet};
use crate::load::BuiltIns;
use crate::lower::name;
use crate::model::{About, AdapterModel, Descriptor, Model};
use crate::spec::{AdapterExtras, BusLimits, Protocol, Spec, Step};
use crate::text::one_line;

const STATUSES: [&str; 13] = [
    "OK",
    "ERROR_BUS",
    "ERROR_TIMEOUT",
    "ERROR_WRONG_BUS",
    "ERROR_OFF_SCREEN",
    "ERROR_OUT_OF_RANGE",
    "ERROR_NULL",
    "ERROR_STORAGE",
    "ERROR_VERSION",
    "ERROR_NOT_INITIALISED",
    "ERROR_REENTERED",
    "ERROR_NO_UNICODE",
    "ERROR_TRUNCATED",
];

#[derive(Template)]
#[template(path = "c/lcdkit.h", escape = "none")]
struct Library<'a> {
    command: &'a str,
}

#[derive(Template)]
#[template(path = "c/lcdkit_modules.h", escape = "none")]
struct Modules<'a> {
    command: &'a str,
    modules: Vec<ModulePart<'a>>,
    adapters: Vec<AdapterPart<'a>>,
}

#[derive(Template)]
#[template(path = "c/lcdkit_roms.h", escape = "none")]
struct Roms<'a> {
    command: &'a str,
    roms: Vec<RomPart<'a>>,
}

#[derive(Template)]
#[template(path = "c/lcdkit_glyphs.h", escape = "none")]
struct Glyphs<'a> {
    command: &'a str,
    sets: &'a [GlyphSet],
}

#[derive(Template)]
#[template(path = "c/descriptor.h", escape = "none")]
struct Header<'a> {
    command: &'a str,
    about: &'a About,
    /// The kinds of constant that it defines.
    constants: Vec<&'a str>,
    parts: Vec<String>,
}

#[derive(Template)]
#[template(path = "c/module.h", escape = "none")]
struct ModulePart<'a> {
    model: &'a Model,
    /// What keeps the names in a user's header apart from the built-in ones.
    own: &'a str,
}

impl ModulePart<'_> {
    fn has_protocol(&self) -> bool {
        self.model.protocol != Protocol::default() || !self.model.script.is_empty()
    }

    /// Whether `lcdkit_module_NAME` may be a macro. A user's header from an earlier release defines
    /// that macro for its own module, whose name a later built-in may have.
    fn may_alias(&self) -> bool {
        let folded = name::folded(&self.model.about.name);
        !self.own.is_empty() || name::FIRST_BUILT_INS.contains(&folded.as_str())
    }
}

#[derive(Template)]
#[template(path = "c/adapter.h", escape = "none")]
struct AdapterPart<'a> {
    model: &'a AdapterModel,
    own: &'a str,
}

impl AdapterPart<'_> {
    fn has_extras(&self) -> bool {
        self.model.extras != AdapterExtras::default()
    }
}

/// The ROM of a module.
#[derive(Template)]
#[template(path = "c/rom.h", escape = "none")]
struct RomPart<'a> {
    model: &'a Model,
}

/// The names and contents of `lcdkit.h`, which has the API, and of the headers that it includes
/// for what is built in.
pub fn library(all: &BuiltIns, sets: &[GlyphSet], command: &str) -> [(&'static str, String); 4] {
    let roms: BTreeMap<_, _> =
        all.modules.iter().map(|model| (rom_id(model), RomPart { model })).collect();
    let modules = all.modules.iter().map(|model| ModulePart { model, own: "" }).collect();
    let adapters = all.adapters.iter().map(|model| AdapterPart { model, own: "" }).collect();
    [
        ("lcdkit.h", Library { command }.to_string()),
        ("lcdkit_modules.h", Modules { command, modules, adapters }.to_string()),
        ("lcdkit_roms.h", Roms { command, roms: roms.into_values().collect() }.to_string()),
        ("lcdkit_glyphs.h", Glyphs { command, sets }.to_string()),
    ]
}

/// The header that adds a module or an adapter to `lcdkit.h`.
pub fn descriptor(descriptor: &Descriptor, command: &str) -> String {
    let about = descriptor.about();
    let (constants, mut parts) = match descriptor {
        Descriptor::Module(model) => {
            // `lcdkit.h` has only the ROMs that its own modules use.
            let mut own = model.clone();
            own.rom.built_in = false;
            let module = ModulePart { model: &own, own: "own_" }.to_string();
            (
                vec!["module", "limits"],
                vec![redefining(&module), RomPart { model: &own }.to_string()],
            )
        }
        Descriptor::Adapter(model) => {
            (vec!["adapter"], vec![AdapterPart { model, own: "own_" }.to_string()])
        }
        Descriptor::Controller(_) | Descriptor::Rom(_) => (vec![], vec![]),
    };
    parts.extend(super::cpp::descriptor(descriptor));
    Header { command, about, constants, parts }.to_string()
}

/// `part` with an `#undef` before each `#define`.
fn redefining(part: &str) -> String {
    let line = |line: &str| match line.strip_prefix("#define ") {
        Some(rest) => format!("#undef {}\n{line}", rest.split([' ', '(']).next().unwrap_or(rest)),
        None => line.into(),
    };
    part.lines().map(line).collect::<Vec<_>>().join("\n")
}

pub(super) fn prefix(about: &About) -> String {
    format!("LCDKIT_{}", about.c_name().to_uppercase())
}

/// Users' ROMs go by their module, since nothing keeps their names apart.
fn rom_id(model: &Model) -> String {
    match model.rom.built_in {
        true => model.rom.name.to_ascii_lowercase().replace('-', "_"),
        false => format!("of_{}", model.about.c_name()),
    }
}

/// `text` for the inside of a comment, with nothing that ends one, nests one or is a trigraph.
pub(super) fn comment(text: &str) -> String {
    let mut safe = String::new();
    for c in one_line(text).chars() {
        if matches!(
            (safe.chars().last(), c),
            (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?')
        ) {
            safe.push(' ');
        }
        safe.push(c);
    }
    safe
}

pub(super) fn summary(about: &About) -> String {
    match comment(&about.description).trim_end_matches('.') {
        "" => format!("{}.", about.name),
        description => format!("{}: {description}.", about.name),
    }
}

fn runs(spec: &Spec) -> String {
    table(spec.runs.iter().map(|run| [run.cell, run.length, run.controller, run.address]).collect())
}

/// The steps. Unless they fill the array, its last has the sum of the ROM's ranges, by which the
/// library knows the module's own ROM.
fn steps(Model { spec, rom, .. }: &Model) -> String {
    let mut steps: Vec<_> = spec.steps.iter().map(Step::fields).collect();
    if steps.len() < Spec::MAX_STEPS {
        steps.resize(Spec::MAX_STEPS - 1, [0; 4]);
        steps.push(rom.ranges.iter().fold(0, |sum, range| range.wrapping_add(sum)).to_le_bytes());
    }
    table(steps)
}

fn bus_limits(bus: &BusLimits) -> String {
    let BusLimits { cycle_ns, pulse_ns, address_setup_ns, address_hold_ns, data_ns, data_hold_ns } =
        bus;
    braces([cycle_ns, pulse_ns, address_setup_ns, address_hold_ns, data_ns, data_hold_ns])
}

fn glyph(glyph: &Glyph) -> String {
    let low_bits = |c: Option<char>| format!("{:#06X}", c.map_or(0, u32::from) as u16);
    let [character, base] = [Some(glyph.character), glyph.base].map(low_bits);
    let (mark, dots) = glyph.packed();
    braces([character, base, mark.to_string(), braces(dots)])
}

fn code_point(character: char) -> String {
    format!("U{:04X}", u32::from(character))
}

/// A string literal with every byte escaped.
fn octal(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.iter().map(|byte| format!("\\{byte:03o}")).collect::<String>())
}

/// A string literal in ASCII.
fn literal(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'\n' => "\\n".into(),
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", bytes.iter().map(escape).collect::<String>())
}

/// Whether the ROM has an ASCII character at its own code.
fn has(spec: &Spec, code: u8) -> bool {
    spec.ascii[usize::from(code / 8)] >> (code % 8) & 1 != 0
}

/// The ASCII that the ROM lacks, but for what is also in the spelling of any literal.
fn lacks(spec: &Spec) -> String {
    let is_spelling = |code: u8| code.is_ascii_digit() || b"\"\\".contains(&code);
    let lacking = (b'!'..=b'~').filter(|&code| !has(spec, code) && !is_spelling(code));
    literal(&lacking.collect::<Vec<_>>())
}

/// Each character that is not at its ASCII code, or that one ROM has there and another elsewhere,
/// with the codes of its cells.
fn characters(model: &Model) -> Vec<(char, Vec<u8>)> {
    let mut found = BTreeMap::new();
    for code in b"\\~".iter().copied().filter(|&code| has(&model.spec, code)) {
        found.insert(u32::from(code), (code, 0));
    }
    // A range at U+0000 gives the baseline, and is no character.
    for range in model.rom.ranges.iter().filter(|&range| range >> 15 != 0) {
        for offset in 0..=range >> 8 & 31 {
            found.insert((range >> 15) + offset, ((range + offset) as u8, range >> 13 & 3));
        }
    }
    let cells = |(&character, &(code, mark)): (&u32, &(u8, u32))| {
        let second = if mark == 0 { None } else { Some(found.get(&(0x3098 + mark))?.0) };
        Some((char::from_u32(character)?, [code].into_iter().chain(second).collect()))
    };
    found.iter().filter_map(cells).collect()
}
