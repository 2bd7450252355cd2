//! Which channel of a capture is which line of the display.

use anyhow::{Error, Result, anyhow};
use lcdkit_codegen::text::one_line;
use lcdkit_sim::Line::{self, *};

const DATA: [Line; 8] = [D0, D1, D2, D3, D4, D5, D6, D7];
/// How many channels an error lists.
const LISTED: usize = 64;

/// One `LINE=CHANNEL` of `--map`. No line means `data`, a whole vector.
#[derive(Clone)]
pub struct Mapping(Option<Line>, String);

pub fn mapping(text: &str) -> Result<Mapping, String> {
    let (line, channel) = text.split_once('=').ok_or("write LINE=CHANNEL, such as rs=D0")?;
    match (usual(line), plain(line).as_str()) {
        (None, "data" | "d" | "db") => Ok(Mapping(None, channel.trim().into())),
        (None, _) => Err("the lines are rs, rw, e1, e2, d0 to d7, data, scl and sda".into()),
        (line, _) => Ok(Mapping(line, channel.trim().into())),
    }
}

/// A name's letters and digits, in lower case.
fn plain(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The line that a name usually stands for. A scope or a prefix such as `LCD_` does not count.
fn usual(name: &str) -> Option<Line> {
    let name = plain(name.rsplit('.').next().unwrap_or(name));
    let name = ["lcd", "i2c"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match (stem, &name[stem.len()..]) {
        ("rs", "") => Some(Rs),
        ("rw", "") => Some(Rw),
        ("e" | "en" | "enable", "" | "1") => Some(E1),
        ("e" | "en" | "enable", "2") => Some(E2),
        ("d" | "db" | "data", bit) => DATA.get(bit.parse::<usize>().ok()?).copied(),
        ("scl", "") => Some(Scl),
        ("sda", "") => Some(Sda),
        _ => None,
    }
}

/// A capture's channels, and the lines that each may be.
pub struct Channels<'a> {
    names: &'a [String],
    /// The line and channel of each candidate.
    found: Vec<(Line, usize)>,
    /// The lines that `--map` named.
    mapped: Vec<Line>,
}

impl<'a> Channels<'a> {
    pub fn new(names: &'a [String], map: &[Mapping]) -> Result<Self> {
        let mut channels = Self { names, found: Vec::new(), mapped: Vec::new() };
        for Mapping(line, name) in map {
            let found = match line {
                Some(line) => vec![(*line, channels.named(name)?)],
                None => channels.vector(name).ok_or_else(|| {
                    channels.error(&format!("there is no vector `{name}` of 4 or 8 bits"))
                })?,
            };
            channels.found.retain(|old| found.iter().all(|new| new.0 != old.0));
            channels.found.extend(found);
        }
        channels.mapped = channels.found.iter().map(|found| found.0).collect();

        // A vector of four bits is D4 to D7, however its bits are numbered.
        let vectors = ["d", "db", "data", "lcd_d", "lcd_db", "lcd_data"];
        let bits: Vec<_> =
            vectors.iter().filter_map(|name| channels.vector(name)).flatten().collect();
        for (channel, name) in names.iter().enumerate() {
            let bit = bits.iter().find(|bit| bit.1 == channel).map(|bit| bit.0);
            let line = bit.or_else(|| usual(name)).filter(|line| !channels.mapped.contains(line));
            if channels.found.iter().all(|found| found.1 != channel) {
                channels.found.extend(line.map(|line| (line, channel)));
            }
        }
        Ok(channels)
    }

    fn named(&self, name: &str) -> Result<usize> {
        let exact = self.names.iter().position(|other| other == name);
        let mut alike = (0..self.names.len()).filter(|&n| plain(&self.names[n]) == plain(name));
        match (exact, alike.next(), alike.next()) {
            (Some(channel), ..) | (_, Some(channel), None) => Ok(channel),
            (_, None, _) => Err(self.error(&format!("there is no channel `{name}`"))),
            _ => Err(self.error(&format!("several channels are called `{name}`"))),
        }
    }

    /// The bits of a vector as data lines, the last being D7.
    fn vector(&self, name: &str) -> Option<Vec<(Line, usize)>> {
        let bit = |(channel, full): (usize, &String)| {
            let (base, index) = full.strip_suffix(']')?.rsplit_once('[')?;
            (plain(base) == plain(name)).then_some((index.parse::<i64>().ok()?, channel))
        };
        let mut bits: Vec<_> = self.names.iter().enumerate().filter_map(bit).collect();
        bits.sort_unstable();
        let lines = matches!(bits.len(), 4 | 8).then(|| &DATA[8 - bits.len()..])?;
        Some(lines.iter().zip(bits).map(|(&line, (_, channel))| (line, channel)).collect())
    }

    pub fn has(&self, line: Line) -> bool {
        self.found.iter().any(|found| found.0 == line)
    }

    /// Whether the capture seems to be of I2C. Of a capture of both buses the parallel one is
    /// taken, unless `--map` names the other.
    pub fn suggest_i2c(&self) -> bool {
        let named = self.mapped.contains(&Scl) || self.mapped.contains(&Sda);
        named || (self.has(Scl) || self.has(Sda)) && !(self.has(Rs) && self.has(E1))
    }

    /// The lines of a parallel bus that the capture needs or has.
    pub fn parallel(&self, eight_bit: Option<bool>, dual: bool) -> Vec<Line> {
        let low = &DATA[..4];
        let eight_bit = eight_bit.unwrap_or_else(|| {
            low.iter().all(|&line| self.has(line)) || low.iter().any(|l| self.mapped.contains(l))
        });
        let mut lines = vec![Rs, E1];
        lines.extend(dual.then_some(E2));
        lines.extend(self.has(Rw).then_some(Rw));
        lines.extend(&DATA[if eight_bit { 0 } else { 4 }..]);
        lines
    }

    /// For each channel, the [`Line::mask`] of those of `lines` that it is.
    pub fn masks(&self, lines: &[Line]) -> Result<Vec<u32>> {
        let missing: Vec<_> = lines.iter().filter(|&&l| !self.has(l)).map(|l| l.name()).collect();
        if let [first, ..] = missing[..] {
            let all = missing.join(", ").to_uppercase();
            return Err(self
                .error(&format!("no channel is {all}; name each as in `--map {first}=CHANNEL`")));
        }
        let mut masks = vec![0; self.names.len()];
        for &line in lines {
            let mut found = self.found.iter().filter(|found| found.0 == line).map(|found| found.1);
            match (found.next(), found.next()) {
                (Some(one), Some(other)) => {
                    let (one, other, line) = (&self.names[one], &self.names[other], line.name());
                    return Err(self.error(&format!(
                        "`{one}` and `{other}` may both be {}; choose with `--map {line}=CHANNEL`",
                        line.to_uppercase()
                    )));
                }
                (channel, _) => {
                    channel.into_iter().for_each(|channel| masks[channel] |= line.mask())
                }
            }
        }
        Ok(masks)
    }

    fn error(&self, cause: &str) -> Error {
        let named = self.names.iter().filter(|name| !name.is_empty());
        let mut names: Vec<_> = named.take(LISTED + 1).map(|name| one_line(name)).collect();
        if let Some(last) = names.get_mut(LISTED) {
            *last = "...".into();
        }
        match names[..] {
            [] => anyhow!("{}\nthe capture has no channels", one_line(cause)),
            _ => anyhow!("{}\nthe capture's channels are: {}", one_line(cause), names.join(", ")),
        }
    }
}
