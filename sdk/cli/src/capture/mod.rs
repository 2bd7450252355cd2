//! Reading a logic analyser's file as a stream of samples.

mod csv;
mod foreign;
mod lines;
mod period;
mod progress;
mod sigrok;
mod vcd;

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use lines::Lines;
pub use period::{Period, infer as infer_period};
use progress::Progress;

/// The state of the channels: each is the union of the masks of those that are so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Levels {
    pub high: u64,
    /// Unknown or floating.
    pub unknown: u64,
}

/// Takes a time in ns and the levels from then on.
pub type Sink<'a> = &'a mut dyn FnMut(u64, Levels) -> ControlFlow<()>;

/// A one-bit channel.
#[derive(Debug)]
pub struct Channel {
    /// Its scopes and name, joined by dots, and unlike any other's. A vector's bit is `name[3]`.
    pub name: String,
    /// The first channel that the file declares to be the same signal.
    pub signal: usize,
    /// It holds other values than levels, such as volts.
    pub analogue: bool,
}

/// What a capture says of itself.
#[derive(Debug, Default)]
pub struct Header {
    pub channels: Vec<Channel>,
    pub period: Period,
    /// The backpack that the simulator had, in a file that it wrote.
    pub adapter: Option<String>,
    /// What had to be assumed in order to read the file.
    pub notes: Vec<String>,
}

impl Header {
    /// With a signal for each name. A name that recurs becomes `name#2`.
    fn new(names: impl IntoIterator<Item = String>, period: Period) -> Self {
        let mut counts = HashMap::<String, usize>::new();
        let channel = |(signal, mut name): (usize, String)| {
            let count = counts.entry(name.clone()).or_default();
            *count += 1;
            if *count > 1 {
                let end = name.rfind('[').filter(|_| name.ends_with(']')).unwrap_or(name.len());
                name.insert_str(end, &format!("#{count}"));
            }
            Channel { name, signal, analogue: false }
        };
        let channels = names.into_iter().enumerate().map(channel).collect();
        Self { channels, period, ..Self::default() }
    }
}

/// How a capture ended.
#[derive(Debug, Default)]
pub struct End {
    pub at_ns: u64,
    /// What was added to every time, because the first was negative.
    pub offset_ns: u64,
    /// How often the recording paused and went on.
    pub gaps: u64,
}

/// The samples of a capture whose header has been read.
pub trait Samples {
    /// Gives the samples to `sink` in order, until it breaks. Some may repeat the last levels.
    ///
    /// `masks` has the bits of [`Levels`] for each channel. A channel that floats is high if its
    /// mask is among `pulled_up`.
    fn stream(self: Box<Self>, masks: &[u64], pulled_up: u64, sink: Sink<'_>) -> Result<End>;
}

type Opened = (Header, Box<dyn Samples>);

/// A capture's file.
pub struct Source {
    pub path: PathBuf,
    /// The sample period in ns that the user gave, for a file that has no times without it.
    pub period_ns: Option<u64>,
}

impl Source {
    /// Reads the header. The contents tell the format, not the name.
    pub fn open(&self) -> Result<Opened> {
        open(&self.path, self.period_ns.filter(|&ns| ns > 0))
    }

    /// Whether the capture can be read more than once, as a pipe cannot.
    pub fn is_file(&self) -> bool {
        self.path.is_file()
    }

    /// Reads the capture once more, apart from the replay.
    pub fn survey(&self, masks: &[u64], pulled_up: u64, sink: Sink<'_>) -> Result<()> {
        ensure!(self.is_file(), "a pipe can be read only once; save the capture to a file");
        let (header, samples) = self.open()?;
        ensure!(header.channels.len() == masks.len(), "the file changed while it was read");
        samples.stream(masks, pulled_up, sink).map(drop)
    }
}

fn open(path: &Path, period_ns: Option<u64>) -> Result<Opened> {
    let mut file = BufReader::with_capacity(1 << 16, Progress::new(File::open(path)?));
    let start = file.fill_buf()?;
    if start.starts_with(b"PK\x03\x04") {
        return sigrok::open(file, period_ns);
    }
    if start.is_empty() {
        bail!("the file is empty");
    }
    let foreign = foreign::advice(start, path);
    let mut lines = Lines::new(file);
    let start = lines.peek(4096)?;
    let keyword = |line: &[u8]| line.trim_ascii_start().starts_with(b"$");
    if start.contains(&0) {
        bail!("{foreign}");
    } else if start.split(|byte| b"\r\n".contains(byte)).take(4).any(keyword) {
        vcd::open(lines)
    } else {
        csv::open(lines, period_ns)?.ok_or_else(|| anyhow::anyhow!("{foreign}"))
    }
}

/// A part of a file, fit to stand in a message.
fn quoted(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(text);
    let short: String = text.chars().take(40).flat_map(char::escape_debug).collect();
    format!("`{short}{}`", if text.chars().nth(40).is_some() { "..." } else { "" })
}
