//! Value Change Dumps.
//!
//! Analysers write names with blanks and text before the header, which the standard, and so the
//! `vcd` crate, does not allow.

mod body;

use std::collections::HashMap;

use anyhow::{Context, Result, bail};

use super::{Header, Lines, Opened, Period, period, quoted};

/// Limits that keep the header's memory bounded.
const MAX_CHANNELS: usize = 1 << 16;
const MAX_WORDS: usize = 64;
const MAX_NAME_BYTES: usize = 1 << 24;
/// Wider vectors are no bus of a display, and are left out.
const MAX_WIDTH: usize = 64;

/// Words by which the programs that write dumps name themselves.
const ANALYSERS: [&str; 9] =
    ["sigrok", "pulseview", "saleae", "logic", "dsview", "kingst", "digilent", "analy", "glasgow"];
const SIMULATORS: [&str; 8] = ["sim", "verilog", "verilat", "vhdl", "ghdl", "vcs", "nvc", "myhdl"];

const FEMTOSECONDS_PER_NS: u128 = 1_000_000;

/// A signal: its identifier code, and its channels from the least significant bit.
type Signal = (Vec<u8>, std::ops::Range<usize>);

struct Dump {
    lines: Lines,
    signals: Vec<Signal>,
    tick_fs: u128,
    /// What followed the header on its last line.
    rest: Vec<u8>,
}

#[derive(Default)]
struct Declarations {
    channels: Vec<String>,
    name_bytes: usize,
    signals: Vec<Signal>,
    scopes: Vec<String>,
    tick_fs: Option<u128>,
    version: String,
    hertz: Option<u64>,
    adapter: Option<String>,
    /// simavr does not always name itself, but calls its scope `logic`.
    logic_scope: bool,
    /// It declares what only a design has: registers, vectors or scopes within scopes.
    structured: bool,
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

pub fn open(mut lines: Lines) -> Result<Opened> {
    let (mut declared, mut command) = (Declarations::default(), Vec::<String>::new());
    let rest = 'header: loop {
        if !lines.advance()? {
            bail!("the file is truncated: it ends before `$enddefinitions`");
        }
        let mut words = words(lines.line());
        while let Some(word) = words.next() {
            if word != b"$end" {
                if command.len() < MAX_WORDS && (!command.is_empty() || word.starts_with(b"$")) {
                    command.push(String::from_utf8_lossy(&word[..word.len().min(256)]).into());
                }
            } else if command.first().is_some_and(|keyword| keyword == "$enddefinitions") {
                break 'header words.collect::<Vec<_>>().join(&b' ');
            } else {
                declared.add(&std::mem::take(&mut command)).map_err(|cause| lines.error(cause))?;
            }
        }
    };
    let tick_fs = declared.tick_fs.context("the header has no `$timescale`")?;
    let period = declared.period(tick_fs.div_ceil(FEMTOSECONDS_PER_NS) as u64);
    let mut header = Header { adapter: declared.adapter, ..Header::new(declared.channels, period) };
    let mut firsts = HashMap::new();
    for (code, channels) in &declared.signals {
        for (bit, channel) in channels.clone().enumerate() {
            header.channels[channel].signal = *firsts.entry((code, bit)).or_insert(channel);
        }
    }
    Ok((header, Box::new(Dump { lines, signals: declared.signals, tick_fs, rest })))
}

impl Declarations {
    fn add(&mut self, command: &[String]) -> Result<()> {
        match *command.iter().map(String::as_str).collect::<Vec<_>>() {
            ["$timescale", ref scale @ ..] => {
                let scale = scale.concat();
                let bad = || format!("{} is no time scale", quoted(scale.as_bytes()));
                self.tick_fs = Some(femtoseconds(&scale).with_context(bad)?);
            }
            ["$version", ref version @ ..] => self.version = version.join(" ").to_lowercase(),
            ["$comment", "adapter", name] => self.adapter = Some(name.into()),
            ["$comment", "Acquisition", .., "at", number, unit] => {
                self.hertz = period::hertz(&format!("{number}{unit}"));
            }
            ["$scope", .., name] if self.scopes.len() < MAX_WORDS => {
                self.logic_scope |= name == "logic";
                self.scopes.push(name.into());
            }
            ["$upscope", ..] => drop(self.scopes.pop()),
            ["$var", "real" | "realtime" | "string" | "event", ..] => {}
            ["$var", kind, width, code, ref name @ ..] if !name.is_empty() => {
                self.structured |= kind != "wire" || width != "1" || self.scopes.len() > 1;
                let bad = || format!("{} is no width", quoted(width.as_bytes()));
                self.add_signal(code, &name.join(" "), width.parse().with_context(bad)?)?;
            }
            ["$var", ..] => bail!("`$var` needs a type, a width, a code and a name"),
            _ => {}
        }
        Ok(())
    }

    fn add_signal(&mut self, code: &str, name: &str, width: usize) -> Result<()> {
        let first = self.channels.len();
        if first >= MAX_CHANNELS {
            bail!("there are more than {MAX_CHANNELS} channels");
        }
        let (base, range) = name.strip_suffix(']').and_then(|n| n.rsplit_once('[')).unzip();
        let base = base.unwrap_or(name).trim_end();
        let bounds = range.and_then(|range| {
            let (high, low) = range.split_once(':').unwrap_or((range, range));
            Some((high.trim().parse::<i32>().ok()?, low.trim().parse::<i32>().ok()?))
        });
        let scopes: String = self.scopes.iter().map(|scope| format!("{scope}.")).collect();
        for bit in (0..width as i64).take_while(|_| width <= MAX_WIDTH) {
            let name: String = match bounds {
                None if width == 1 => name.into(),
                None => format!("{base}[{bit}]"),
                Some((high, low)) if high < low => format!("{base}[{}]", i64::from(low) - bit),
                Some((_, low)) => format!("{base}[{}]", i64::from(low) + bit),
            };
            self.name_bytes += scopes.len() + name.len();
            if self.name_bytes > MAX_NAME_BYTES {
                bail!("the channels' names take more than 16 MiB; dump fewer signals");
            }
            self.channels.push(scopes.clone() + &name);
        }
        self.signals.push((code.into(), first..self.channels.len()));
        Ok(())
    }

    /// A simulator's times are exact, but for simavr's, which are rounded to its tick.
    fn period(&self, tick_ns: u64) -> Period {
        let simavr = self.version.contains("simavr") || self.version.is_empty() && self.logic_scope;
        let named = |words: &[&str]| words.iter().any(|word| self.version.contains(word));
        match self.hertz {
            Some(hertz) => Period::of_rate(hertz, tick_ns),
            None if simavr => Period::Known(tick_ns),
            None if named(&SIMULATORS) => Period::Known(0),
            None if named(&ANALYSERS) => Period::Unknown,
            None if self.structured => Period::Known(0),
            None => Period::Doubtful,
        }
    }
}

fn femtoseconds(scale: &str) -> Option<u128> {
    let (number, unit) = scale.split_at(scale.find(|c: char| !c.is_ascii_digit())?);
    let power =
        ["fs", "ps", "ns", "us", "ms", "s"].iter().position(|u| unit.eq_ignore_ascii_case(u))?;
    let number = number.parse::<u32>().ok().filter(|&number| number > 0)?;
    Some(u128::from(number) * 1000_u128.pow(power as u32))
}
