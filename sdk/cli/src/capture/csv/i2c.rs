//! The tables of decoded I2C that Saleae Logic exports, played back as SCL and SDA.
//!
//! A table has no edges, so each byte is clocked at one instant. That leaves the I2C clock
//! unjudged, and the time from one byte to the next as it was.

use std::ops::ControlFlow;

use anyhow::{Context, Result, bail, ensure};

use super::PREVIEW;
use super::cells::{Clock, fields, letters, nanoseconds};
use crate::capture::{End, Header, Levels, Lines, Opened, Period, Samples, Sink, quoted};

/// Which of the tables it is, and where its columns are.
#[derive(Clone, Copy)]
pub enum Layout {
    /// An analyser's export, in Logic 1 and 2: a row for each data byte, with its address.
    Packets([usize; 6]),
    /// Logic 1's decoded protocols: a sentence for each byte.
    Sentences([usize; 3]),
    /// Logic 2's data table: a row for each start, address, data byte and stop.
    Frames([usize; 8]),
}

fn find<const N: usize>(headings: &[String], names: [&str; N]) -> Option<[usize; N]> {
    let columns = names.map(|name| headings.iter().position(|heading| letters(heading) == name));
    columns.into_iter().collect::<Option<Vec<_>>>()?.try_into().ok()
}

impl Layout {
    pub fn of(headings: &[String]) -> Option<Self> {
        let packets = ["times", "packetid", "address", "data", "readwrite", "acknak"];
        let sentences = ["times", "analyzername", "decodedprotocolresult"];
        let frames = ["starttime", "name", "type", "duration", "ack", "address", "read", "data"];
        find(headings, packets)
            .map(Self::Packets)
            .or_else(|| find(headings, sentences).map(Self::Sentences))
            .or_else(|| find(headings, frames).map(Self::Frames))
    }

    fn row(self, line: &[u8], delimiter: u8) -> Result<Row<'_>> {
        let mut cells: Vec<_> = fields(line, delimiter).collect();
        // In ASCII, the byte 0x22 is a lone quote.
        if line.iter().filter(|&&byte| byte == b'"').count() == 1 {
            cells = line.split(|&byte| byte == delimiter).map(<[u8]>::trim_ascii).collect();
        }
        let is = |cell: &[u8], word: &str| cell.eq_ignore_ascii_case(word.as_bytes());
        Ok(match self {
            Self::Packets(columns) => {
                let [time, group, address, data, direction, ack] = pick(&cells, columns)?;
                ensure!(!ack.is_empty(), "the row says neither ACK nor NAK");
                let (read, ack) = (is(direction, "read"), is(ack, "ack"));
                Row { time, group, address, data, read, ack, duration: b"" }
            }
            Self::Sentences(columns) => {
                let [time, group, sentence] = pick(&cells, columns)?;
                let plus = sentence.windows(3).rposition(|three| three == b" + ");
                let Some(plus) = plus else { return Ok(Row::default()) };
                let (what, ack) = (&sentence[..plus], is(&sentence[plus + 3..], "ack"));
                let to = |start: &str| what.strip_prefix(start.as_bytes())?.strip_suffix(b"]");
                let row = Row { time, group, ack, ..Row::default() };
                match (to("Setup Write to ["), to("Setup Read to [")) {
                    (Some(address), _) => Row { address, ..row },
                    (_, Some(address)) => Row { address, read: true, ..row },
                    _ => Row { data: what, ..row },
                }
            }
            Self::Frames(columns) => {
                let [time, group, kind, duration, ack, address, read, data] =
                    pick(&cells, columns)?;
                let (read, ack) = (is(read, "true"), is(ack, "true"));
                let row = Row { time, group, duration, read, ack, ..Row::default() };
                // In ASCII, the byte 0x20 is a blank, and so is trimmed.
                let or_blank = |cell| if cell == b"" { &b"' '"[..] } else { cell };
                match kind {
                    b"address" => Row { address: or_blank(address), ..row },
                    b"data" => Row { data: or_blank(data), ..row },
                    _ => Row::default(),
                }
            }
        })
    }
}

fn pick<'a, const N: usize>(cells: &[&'a [u8]], columns: [usize; N]) -> Result<[&'a [u8]; N]> {
    ensure!(columns.iter().all(|&n| n < cells.len()), "the row has only {} columns", cells.len());
    Ok(columns.map(|column| cells[column]))
}

/// The cells of a row. One with neither an address nor data is of no interest.
#[derive(Default)]
struct Row<'a> {
    time: &'a [u8],
    duration: &'a [u8],
    /// The packet, or the analyser that made the row.
    group: &'a [u8],
    address: &'a [u8],
    data: &'a [u8],
    read: bool,
    ack: bool,
}

/// A byte in hexadecimal, binary or decimal, alone or in brackets after its character.
fn number(text: &str) -> Option<u8> {
    let bracketed = text.strip_suffix(')').and_then(|text| text.rsplit_once(" ("));
    let text = bracketed.map_or(text, |(_, number)| number).replace(' ', "");
    match text.split_at_checked(2) {
        Some(("0x" | "\\x", digits)) => u8::from_str_radix(digits, 16).ok(),
        Some(("0b", digits)) => u8::from_str_radix(digits, 2).ok(),
        _ => text.parse().ok(),
    }
}

/// A byte of a table in ASCII, where a quoted number stands for what cannot be printed.
fn character(text: &str) -> Option<u8> {
    match text.as_bytes() {
        &[byte] => Some(byte),
        b"' '" => Some(b' '),
        b"COMMA" => Some(b','),
        b"\"\"" => Some(b'"'),
        b"\\0" => Some(0),
        b"\\\\" => Some(b'\\'),
        // C's escapes for the codes from 7.
        [b'\\', letter] => b"abtnvfr".iter().zip(7..).find(|it| it.0 == letter).map(|it| it.1),
        _ => number(text.trim_matches('\'')),
    }
}

struct Table {
    lines: Lines,
    layout: Layout,
    delimiter: u8,
    ascii: bool,
    /// The addresses include the direction bit.
    eight_bit: bool,
}

pub fn open(mut lines: Lines, layout: Layout, delimiter: u8) -> Result<Opened> {
    let preview = lines.preview(PREVIEW)?;
    let rows: Vec<_> = preview.iter().filter_map(|line| layout.row(line, delimiter).ok()).collect();
    let mut table = Table { lines, layout, delimiter, ascii: false, eight_bit: false };
    let cells = rows.iter().flat_map(|row| [row.address, row.data]).filter(|cell| !cell.is_empty());
    let cells: Vec<_> = cells.collect();
    let hexadecimal = rows.iter().any(|row| row.address.starts_with(b"0x"));
    table.ascii = !hexadecimal && cells.iter().any(|cell| table.byte(cell).is_err());

    let addresses = rows.iter().filter_map(|row| Some((table.byte(row.address).ok()?, row.read)));
    table.eight_bit = !matches!(layout, Layout::Frames(_)) && are_eight_bit(addresses.collect());
    let mut header = Header::new(["SCL".into(), "SDA".into()], Period::Unknown);
    header.notes.push("The capture is a table of decoded I2C bytes, which has no edges.".into());
    if table.eight_bit {
        header.notes.push("Its addresses are taken to have 8 bits, and are halved.".into());
    }
    Ok((header, Box::new(table)))
}

/// Logic 1 writes an address with its direction bit or without, and does not say which.
fn are_eight_bit(addresses: Vec<(u8, bool)>) -> bool {
    if addresses.iter().any(|&(address, read)| address & 1 != 0 && !read) {
        return false;
    }
    // Displays have the 7-bit addresses 0x20 to 0x3F.
    let count = |block| addresses.iter().filter(|(address, _)| address >> 5 == block).count();
    addresses.iter().any(|&(address, _)| address > 0x7F) || count(2) + count(3) > count(1)
}

/// Clocks bytes out to the sink.
struct Wires<'a> {
    sink: Sink<'a>,
    scl: u64,
    sda: u64,
    at_ns: u64,
}

impl Wires<'_> {
    fn set(&mut self, levels: &[u64]) -> ControlFlow<()> {
        levels.iter().try_for_each(|&high| (self.sink)(self.at_ns, Levels { high, unknown: 0 }))
    }

    fn start(&mut self) -> ControlFlow<()> {
        self.set(&[self.sda, self.sda | self.scl, self.scl, 0])
    }

    fn byte(&mut self, byte: u8, ack: bool) -> ControlFlow<()> {
        let bits = u16::from(byte) << 1 | u16::from(!ack);
        (0..9).rev().try_for_each(|bit| {
            let sda = if bits >> bit & 1 != 0 { self.sda } else { 0 };
            self.set(&[sda | self.scl, sda])
        })
    }
}

/// What has been read so far.
#[derive(Default)]
struct Reading {
    clock: Clock,
    /// The group, address and direction of the present transfer.
    transfer: Option<(Vec<u8>, u8)>,
}

impl Table {
    fn byte(&self, cell: &[u8]) -> Result<u8> {
        let byte = str::from_utf8(cell).ok().and_then(if self.ascii { character } else { number });
        byte.with_context(|| format!("{} is no byte; export in hexadecimal", quoted(cell)))
    }

    fn play(&self, reading: &mut Reading, wires: &mut Wires<'_>) -> Result<ControlFlow<()>> {
        let row = self.layout.row(self.lines.line(), self.delimiter)?;
        let packets = matches!(self.layout, Layout::Packets(_));
        // The table may hold the rows of other analysers too.
        let ours = match &reading.transfer {
            Some((group, _)) => packets || group == row.group,
            None => !row.address.is_empty(),
        };
        if !ours || row.address.is_empty() && row.data.is_empty() {
            return Ok(ControlFlow::Continue(()));
        }
        // A byte takes effect as it ends, and no two bytes do so together.
        let duration = nanoseconds(row.duration, 1e9).and_then(|ns| u64::try_from(ns).ok());
        let at_ns = reading.clock.read(row.time, 1e9)?.saturating_add(duration.unwrap_or(0));
        wires.at_ns = at_ns.max(wires.at_ns.saturating_add(1));

        if !row.address.is_empty() {
            let address = match (self.byte(row.address)?, self.eight_bit) {
                (address, true) => address & 0xFE,
                (address @ ..0x80, false) => address << 1,
                (address, false) => bail!("{address:#04X} is no 7-bit address"),
            } | u8::from(row.read);
            let transfer = Some((row.group.to_vec(), address));
            if !packets || row.data.is_empty() || reading.transfer != transfer {
                reading.transfer = transfer;
                let ack = row.ack || !row.data.is_empty();
                if wires.start().is_break() || wires.byte(address, ack).is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
        }
        Ok(match row.data {
            [] => ControlFlow::Continue(()),
            data => wires.byte(self.byte(data)?, row.ack),
        })
    }
}

impl Samples for Table {
    fn stream(mut self: Box<Self>, masks: &[u64], _: u64, sink: Sink<'_>) -> Result<End> {
        let mut wires = Wires { sink, scl: masks[0], sda: masks[1], at_ns: 0 };
        let mut reading = Reading::default();
        while self.lines.advance()? {
            if fields(self.lines.line(), self.delimiter).all(<[u8]>::is_empty) {
                continue;
            }
            let played = self.play(&mut reading, &mut wires);
            if played.map_err(|cause| self.lines.error(cause))?.is_break() {
                break;
            }
        }
        Ok(End { at_ns: wires.at_ns, ..reading.clock.end })
    }
}
