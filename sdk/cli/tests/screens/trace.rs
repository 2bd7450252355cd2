//! Traffic, written as the files of other tools.

use std::fmt::Write as _;
use std::io::{Cursor, Write};

use lcdkit::Lcd;
use lcdkit::bus::Width;
use lcdkit::modules::Generic16x2;
use lcdkit_sim::{Line, Sim};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub const ROWS: [&str; 2] = ["Tank 1: 99 l", "Pump on"];

#[derive(Clone)]
pub struct Trace {
    /// Each channel's name and mask.
    pub channels: Vec<(String, u32)>,
    pub changes: Vec<(u64, u32)>,
}

impl Trace {
    /// A slow host that initialises a 16x2 and draws `ROWS`: its edges are at least 3 us apart.
    pub fn of(width: Width) -> Self {
        let sim = Sim::new(Generic16x2);
        sim.set_gpio_ns(3000);
        sim.record_waveform();
        let mut lcd =
            Lcd::builder(Generic16x2, sim.parallel_bus(width), sim.delay()).init().unwrap();
        lcd.print(&ROWS.join("\n")).flush().unwrap();
        Self::recorded(&sim)
    }

    pub fn recorded(sim: &Sim) -> Self {
        let waveform = sim.waveform();
        let channel = |line: Line| (line.name().to_owned(), line.mask());
        let channels = waveform.lines().into_iter().map(channel).collect();
        Self { channels, changes: waveform.changes().to_vec() }
    }

    /// A bus at 100 kHz, on which each of these transfers is acknowledged and takes 6 ms more.
    pub fn i2c(transfers: &[(u8, Vec<u8>)]) -> Self {
        let (mut changes, mut now) = (vec![(0, 3)], 0);
        for (address, bytes) in transfers {
            let bytes = [address << 1].into_iter().chain(bytes.iter().copied());
            let bits =
                bytes.flat_map(|byte| (0..9).rev().map(move |n| u32::from(byte) << 1 >> n & 1));
            let clocked = bits.flat_map(|bit| [bit << 1, bit << 1 | 1]);
            for levels in [1].into_iter().chain(clocked).chain([0, 1, 3]) {
                now += 5000;
                changes.push((now, levels));
            }
            now += 6_000_000;
        }
        Self { channels: vec![("SCL".into(), 1), ("SDA".into(), 2)], changes }
    }

    pub fn named(mut self, names: &str) -> Self {
        self.channels.iter_mut().zip(names.split(',')).for_each(|(old, new)| old.0 = new.into());
        self
    }

    /// As an analyser at this rate sees it.
    pub fn sampled(mut self, hertz: u64) -> Self {
        for (at_ns, _) in &mut self.changes {
            *at_ns = (*at_ns * hertz).div_ceil(1_000_000_000) * 1_000_000_000 / hertz;
        }
        self.changes.reverse();
        self.changes.dedup_by_key(|change| change.0);
        self.changes.reverse();
        self
    }

    fn bits(&self, levels: u32) -> impl Iterator<Item = u8> {
        self.channels.iter().map(move |channel| u8::from(levels & channel.1 != 0))
    }

    pub fn csv(&self) -> String {
        let names: Vec<_> = self.channels.iter().map(|channel| channel.0.as_str()).collect();
        let mut text = format!("Time [s],{}\n", names.join(","));
        for &(at_ns, levels) in &self.changes {
            let bits: String = self.bits(levels).map(|bit| format!(",{bit}")).collect();
            writeln!(text, "{}.{:09}{bits}", at_ns / 1_000_000_000, at_ns % 1_000_000_000).unwrap();
        }
        text
    }

    /// With each time's changes on its line, as sigrok has them.
    pub fn vcd(&self) -> String {
        let mut text = "$timescale 1ns $end\n$scope module top $end\n".to_owned();
        for ((name, _), code) in self.channels.iter().zip('!'..) {
            writeln!(text, "$var wire 1 {code} {name} $end").unwrap();
        }
        text += "$upscope $end\n$enddefinitions $end\n";
        for &(at_ns, levels) in &self.changes {
            let bits = self.bits(levels).zip('!'..).map(|(bit, code)| format!(" {bit}{code}"));
            writeln!(text, "#{at_ns}{}", bits.collect::<String>()).unwrap();
        }
        text
    }

    /// The entries of a session at 1 MHz, with two bytes a sample and parts that split samples.
    pub fn session(&self) -> Vec<(String, Vec<u8>)> {
        let mut metadata =
            "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=2\n".to_owned();
        for ((name, _), probe) in self.channels.iter().zip(4..) {
            writeln!(metadata, "probe{probe}={name}").unwrap();
        }
        let mut samples = Vec::new();
        for (index, &(at_ns, levels)) in self.changes.iter().enumerate() {
            let until_ns = self.changes.get(index + 1).map_or(at_ns + 1000, |next| next.0);
            let sample: u16 = self.bits(levels).zip(3..).map(|(bit, n)| u16::from(bit) << n).sum();
            samples.resize((until_ns / 1000) as usize, sample.to_le_bytes());
        }
        let parts = samples.as_flattened().chunks(7001).zip(1..);
        let mut entries: Vec<_> =
            parts.map(|(part, n)| (format!("logic-1-{n}"), part.into())).collect();
        entries.sort();
        entries.push(("metadata".into(), metadata.into()));
        entries
    }
}

pub fn zipped(entries: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in entries {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The outputs of RS, E and D4 to D7 on the common backpack, and on the one marked mjkdz.
pub const COMMON: [u8; 6] = [0, 2, 4, 5, 6, 7];
pub const MJKDZ: [u8; 6] = [6, 4, 0, 1, 2, 3];

/// A transfer for each nibble that wakes a display on a PCF8574 and writes `text`.
pub fn backpack(address: u8, pins: [u8; 6], text: &str) -> Vec<(u8, Vec<u8>)> {
    let start = [3, 3, 3, 2, 0x2, 0x8, 0x0, 0xC, 0x0, 0x1, 0x0, 0x6].map(|nibble| (0, nibble));
    let text = text.bytes().flat_map(|byte| [(1, byte >> 4), (1, byte & 15)]);
    let transfer = |(rs, nibble): (u8, u8)| {
        let levels = (0..4).fold(rs << pins[0], |all, n| all | (nibble >> n & 1) << pins[2 + n]);
        (address, vec![levels, levels | 1 << pins[1], levels])
    };
    start.into_iter().chain(text).map(transfer).collect()
}
