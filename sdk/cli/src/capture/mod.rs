//! Reading a logic analyser's file as a stream of samples.

mod csv;
mod lines;
mod period;
mod progress;
mod sigrok;
mod vcd;

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Result, bail};

use lines::Lines;
pub use period::{Period, infer as infer_period};
use progress::Progress;

/// Takes a time in ns and the levels from then on.
pub type Sink<'a> = &'a mut dyn FnMut(u64, u32) -> ControlFlow<()>;

/// What a capture says of itself.
#[derive(Debug, Default)]
pub struct Header {
    /// The names of its one-bit channels. A bit of a vector is `name[3]`.
    pub channels: Vec<String>,
    pub period: Period,
    /// The backpack that the simulator had, in a file that it wrote.
    pub adapter: Option<String>,
}

/// How a capture ended.
#[derive(Debug, Default)]
pub struct End {
    pub at_ns: u64,
    /// What was added to every time, because the first was negative.
    pub offset_ns: u64,
}

/// The samples of a capture whose header has been read.
pub trait Samples {
    /// Gives the samples to `sink` in order, until it breaks. Some may repeat the last levels.
    ///
    /// The levels are the union of `masks[channel]` over the channels that are high. A channel
    /// whose level is unknown is high if its mask is among `pulled_up`.
    fn stream(self: Box<Self>, masks: &[u32], pulled_up: u32, sink: Sink<'_>) -> Result<End>;
}

/// Opens a capture. Its contents tell the format, not its name.
pub fn open(path: &Path) -> Result<(Header, Box<dyn Samples>)> {
    let mut file = BufReader::with_capacity(1 << 16, Progress::new(File::open(path)?));
    let start = file.fill_buf()?;
    if start.starts_with(b"PK\x03\x04") {
        return sigrok::open(file);
    }
    if start.is_empty() {
        bail!("the file is empty");
    }
    let mut lines = Lines::new(file);
    let start = lines.peek()?;
    let keyword = |line: &[u8]| line.trim_ascii_start().starts_with(b"$");
    if start.contains(&0) {
        bail!("{FOREIGN}");
    } else if start.split(|byte| b"\r\n".contains(byte)).take(4).any(keyword) {
        vcd::open(lines)
    } else {
        csv::open(lines)
    }
}

const FOREIGN: &str = "this is not a sigrok session (.sr), a VCD file or a CSV file with a time \
                       column; export the capture as one of those";

/// A part of a file, fit to stand in a message.
fn quoted(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(text);
    let short: String = text.chars().take(40).flat_map(char::escape_debug).collect();
    format!("`{short}{}`", if text.chars().nth(40).is_some() { "..." } else { "" })
}
