//! Which channels of a capture may be each line of the display, by their names and by `--map`.

use anyhow::Result;
use lcdkit_sim::Line::{self, *};

use super::names::{Names, Vector, plain};

pub const DATA: [Line; 8] = [D0, D1, D2, D3, D4, D5, D6, D7];

/// Each line with its channel, or with its bit in a set of levels.
pub type Wiring = Vec<(Line, usize)>;

pub fn wired(wiring: &[(Line, usize)], line: Line) -> Option<usize> {
    wiring.iter().find(|wire| wire.0 == line).map(|wire| wire.1)
}

/// The bits of a bus as data lines, the last being D7.
pub fn as_data(bits: &[usize]) -> Wiring {
    DATA[8 - bits.len()..].iter().copied().zip(bits.iter().copied()).collect()
}

/// One `LINE=CHANNEL` of `--map`. No line means `data`, a whole vector.
#[derive(Clone)]
pub struct Mapping(Option<Line>, String);

pub fn mapping(text: &str) -> Result<Mapping, String> {
    let (line, channel) = text.split_once('=').ok_or("write LINE=CHANNEL, such as rs=D0")?;
    match (usual(&stem(line).0), plain(line).as_str()) {
        (None, "data" | "d" | "db") => Ok(Mapping(None, channel.trim().into())),
        (None, _) => {
            Err("the lines are rs, rw, e1, e2, d0 to d7, data, scl, sda, sck, mosi and cs".into())
        }
        (line, _) => Ok(Mapping(line, channel.trim().into())),
    }
}

/// How sure a name makes it that its channel is a line of the display.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// A bit of a vector that is too wide for a display.
    Weak,
    Usual,
    /// It starts with `LCD`.
    Strong,
    Mapped,
}

/// A name without its scopes and a prefix such as `LCD_`.
fn stem(name: &str) -> (String, Claim) {
    let name = plain(name.rsplit('.').next().unwrap_or(name));
    match (name.strip_prefix("lcd"), name.strip_prefix("i2c")) {
        (Some(stem), _) => (stem.into(), Claim::Strong),
        (_, stem) => (stem.unwrap_or(&name).into(), Claim::Usual),
    }
}

/// The line that a stem usually stands for.
fn usual(name: &str) -> Option<Line> {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match (letters, &name[letters.len()..]) {
        ("rs", "") => Some(Rs),
        ("rw", "") => Some(Rw),
        ("e" | "en" | "enable", "" | "1") => Some(E1),
        ("e" | "en" | "enable", "2") => Some(E2),
        ("d" | "db" | "data", bit) => DATA.get(bit.parse::<usize>().ok()?).copied(),
        ("scl", "") => Some(Scl),
        ("sda", "") => Some(Sda),
        ("sck" | "sclk" | "clk", "") => Some(Sck),
        ("mosi" | "copi" | "sdi" | "sid" | "si", "") => Some(Mosi),
        ("cs" | "csb" | "ncs" | "ss" | "stb", "") => Some(Cs),
        _ => None,
    }
}

/// The candidates for each line: those whose claim is the best.
pub struct Channels<'a> {
    pub names: &'a Names<'a>,
    found: Vec<(Line, usize, Claim)>,
}

impl<'a> Channels<'a> {
    pub fn new(names: &'a Names<'a>, map: &[Mapping]) -> Result<Self> {
        let (mut mapped, mut unknown) = (Wiring::new(), Vec::new());
        for Mapping(line, name) in map {
            let found: Wiring = match line {
                Some(line) => names.channels_called(name).into_iter().map(|n| (*line, n)).collect(),
                None => {
                    names.buses_called(name).iter().flat_map(|bus| as_data(&bus.bits)).collect()
                }
            };
            unknown.extend(found.is_empty().then(|| match line {
                Some(_) => format!("there is no channel `{name}`"),
                None => format!("there is no vector `{name}` of 4 or 8 bits"),
            }));
            mapped.retain(|old| wired(&found, old.0).is_none());
            mapped.extend(found);
        }
        if !unknown.is_empty() {
            return Err(names.error(&unknown));
        }
        let mut channels = Self::by_name(names);
        let mut taken = vec![false; names.channels.len()];
        mapped.iter().for_each(|wire| taken[names.signal(wire.1)] = true);
        channels.found.retain(|found| !taken[names.signal(found.1)]);
        // A vector that is mapped is all of the data lines.
        if map.iter().any(|mapping| mapping.0.is_none()) {
            channels.found.retain(|found| !DATA.contains(&found.0));
        }
        channels.found.extend(mapped.into_iter().map(|(line, n)| (line, n, Claim::Mapped)));
        Ok(channels)
    }

    pub fn by_name(names: &'a Names<'a>) -> Self {
        let claim = |name: &str| {
            let (stem, claim) = stem(name);
            usual(&stem).map(|line| (line, claim))
        };
        let mut claims: Vec<_> =
            names.channels.iter().map(|channel| claim(&channel.name)).collect();
        for Vector { name, bits } in &names.vectors {
            let (stem, claim) = stem(name);
            match bits.len() {
                // A vector of four bits is D4 to D7, however its bits are numbered.
                4 | 8 if matches!(&*stem, "d" | "db" | "data") => {
                    as_data(bits).into_iter().for_each(|(line, n)| claims[n] = Some((line, claim)));
                }
                1 if usual(&stem).is_some() => claims[bits[0]] = usual(&stem).map(|l| (l, claim)),
                _ => {
                    for &bit in bits {
                        claims[bit] = claims[bit].map(|(line, _)| (line, Claim::Weak));
                    }
                }
            }
        }
        let claims = claims.into_iter().enumerate();
        let mut found: Vec<_> = claims.filter_map(|(n, c)| Some((c?.0, n, c?.1))).collect();
        // D0 to D3 belong to the same bus as D7.
        let top = found.iter().filter(|found| found.0 == D7).map(|found| found.2).max();
        found.retain(|found| !DATA[..4].contains(&found.0) || Some(found.2) >= top);
        Self { names, found }
    }

    fn claim(&self, line: Line) -> Option<Claim> {
        self.found.iter().filter(|found| found.0 == line).map(|found| found.2).max()
    }

    /// The channels that may be a line, one for each signal that the file declares.
    pub fn candidates(&self, line: Line) -> Vec<usize> {
        let claim = self.claim(line);
        let found = self.found.iter().filter(|found| found.0 == line && Some(found.2) == claim);
        let mut channels: Vec<_> = found.map(|found| found.1).collect();
        channels.sort_by_key(|&channel| (self.names.signal(channel), channel));
        channels.dedup_by_key(|channel| self.names.signal(*channel));
        channels
    }

    pub fn has(&self, line: Line) -> bool {
        self.claim(line).is_some()
    }

    pub fn is_mapped(&self, line: Line) -> bool {
        self.claim(line) == Some(Claim::Mapped)
    }

    /// Whether the capture seems to be of I2C. Of a capture of both buses the parallel one is
    /// taken, unless `--map` names the other.
    pub fn suggest_i2c(&self) -> bool {
        let named = self.is_mapped(Scl) || self.is_mapped(Sda);
        named || (self.has(Scl) || self.has(Sda)) && !(self.has(Rs) && self.has(E1))
    }

    /// Whether the capture seems to be of SPI, given that the module has it.
    pub fn suggest_spi(&self) -> bool {
        let is_other = self.has(E1) || self.has(Scl) && self.has(Sda);
        self.is_mapped(Sck) || self.is_mapped(Mosi) || self.has(Mosi) && !is_other
    }

    /// The lines of a parallel bus that the capture needs or has.
    pub fn parallel(&self, eight_bit: Option<bool>, dual: bool) -> Vec<Line> {
        let low = &DATA[..4];
        let eight_bit = eight_bit.unwrap_or_else(|| {
            low.iter().all(|&line| self.has(line)) || low.iter().any(|&line| self.is_mapped(line))
        });
        let mut lines = vec![Rs, E1];
        lines.extend(dual.then_some(E2));
        lines.extend(self.has(Rw).then_some(Rw));
        lines.extend(&DATA[if eight_bit { 0 } else { 4 }..]);
        lines
    }
}

/// A wiring as the `LINE=CHANNEL` of `--map`, for the lines that `wanted` is true of.
pub fn assignments(names: &Names, wiring: &Wiring, wanted: impl Fn(Line) -> bool) -> Vec<String> {
    let data: Vec<_> = DATA.iter().filter_map(|&line| wired(wiring, line)).collect();
    let bus = names.buses().find(|bus| bus.bits == data);
    let mut parts = Vec::new();
    for &line in Line::ALL.iter().filter(|&&line| wanted(line)) {
        let Some(channel) = wired(wiring, line) else { continue };
        let (line, name) = match bus {
            Some(bus) if DATA.contains(&line) => ("data", names.short_bus(bus)),
            _ if line == E1 && wired(wiring, E2).is_none() => ("e", names.short(channel)),
            _ => (line.name(), names.short(channel)),
        };
        parts.push(format!("{line}={}", name.replace(',', " ")));
    }
    parts.dedup();
    parts
}

/// The `--map` that gives a wiring, fit for a shell. It leaves out what the names say.
pub fn map_flag(names: &Names, wiring: &Wiring) -> String {
    let named = Channels::by_name(names);
    let unsaid = |line| {
        let signals = named.candidates(line).into_iter().map(|channel| names.signal(channel));
        !signals.eq(wired(wiring, line).map(|channel| names.signal(channel)))
    };
    let mut parts = assignments(names, wiring, unsaid);
    if parts.is_empty() {
        parts = assignments(names, wiring, |_| true);
    }
    let map = parts.join(",");
    match map.chars().all(|c| c.is_alphanumeric() || "=,._-/".contains(c)) {
        true => format!("--map {map}"),
        false => format!("--map '{}'", map.replace('\'', r"'\''")),
    }
}
