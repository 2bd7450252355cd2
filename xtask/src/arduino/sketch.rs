//! Builds sketches with arduino-builder, runs them under simavr, and has the simulator judge them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::source;
use crate::firmware::emulate::{self, SLOWEST_KHZ};
use crate::firmware::measure::last_numbers;
use crate::tool::{self, Run};

/// An AVR board that Debian's Arduino core has.
pub struct Board {
    pub fqbn: &'static str,
    pub mcu: &'static str,
    /// The port's pin for each of the pins 0 to 12.
    pins: [&'static str; 13],
}

pub const UNO: Board = Board {
    fqbn: "arduino:avr:uno",
    mcu: "atmega328p",
    pins: ["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "B0", "B1", "B2", "B3", "B4"],
};

pub const MEGA: Board = Board {
    fqbn: "arduino:avr:mega:cpu=atmega2560",
    mcu: "atmega2560",
    pins: ["E0", "E1", "E4", "E5", "G5", "E3", "H3", "H4", "H5", "H6", "B4", "B5", "B6"],
};

pub const LEONARDO: Board = Board {
    fqbn: "arduino:avr:leonardo",
    mcu: "atmega32u4",
    pins: ["D2", "D3", "D1", "D0", "D4", "C6", "D7", "E6", "B4", "B5", "B6", "B7", "D6"],
};

/// How a display is connected.
#[derive(Clone, Copy)]
pub enum Wiring {
    /// Its lines, and the board's pin for each.
    Pins(&'static [(&'static str, usize)]),
    /// A backpack, or the module itself, at this address.
    I2c(u8),
    /// The wires as `tests/board/board.c` takes them.
    Raw(&'static [&'static str]),
}

pub const PINS: Wiring =
    Wiring::Pins(&[("rs", 12), ("e1", 11), ("e2", 10), ("d4", 5), ("d5", 4), ("d6", 3), ("d7", 2)]);

/// A folder in which sketches for one board are built, so that its core is built once.
pub struct Workshop {
    board: &'static Board,
    libraries: PathBuf,
    folder: PathBuf,
}

/// What the last sketch that was run did.
pub struct Trace {
    file: PathBuf,
    /// Each value that it wrote to GPIOR0, and when, in nanoseconds.
    marks: Vec<(u8, u64)>,
    /// The deepest that its stack went, in bytes.
    pub stack: u64,
    /// The controller's clock, by which it is judged.
    pub oscillator_khz: u32,
    /// The rules that the sketch itself breaks.
    pub breaks: &'static [&'static str],
}

impl Workshop {
    /// `libraries` holds the folder `lcdkit`.
    pub fn new(board: &'static Board, libraries: &Path) -> Result<Self> {
        let folder = tool::scratch(&format!("sketches-{}", board.mcu))?;
        for name in ["sketch", "build"] {
            fs::create_dir(folder.join(name))?;
        }
        tool::program("CC", "cc")
            .args(["-std=gnu99", "-Wall", "-Wextra", "-Werror", "-O2"])
            .arg(source("tests/board/board.c"))
            .args(["-lsimavr", "-lelf", "-o"])
            .arg(folder.join("board"))
            .run()
            .context("this needs simavr; on Debian: apt-get install libsimavr-dev libelf-dev")?;
        Ok(Self { board, libraries: libraries.into(), folder })
    }

    /// Builds a sketch, and gives its bytes of flash and of RAM.
    pub fn build(&self, sketch: &str) -> Result<(u32, u32)> {
        fs::write(self.folder.join("sketch/sketch.ino"), sketch)?;
        let archives = self.libraries.join("lcdkit/src").join(self.board.mcu);
        let mut builder = Command::new("arduino-builder");
        builder
            .args(["-compile", "-tools", "/usr/bin", "-fqbn", self.board.fqbn])
            .args(["-hardware", "/usr/share/arduino/hardware"])
            .args(["-hardware", "/usr/share/arduino-builder"])
            // Debian's core needs the first. Its builder is older than `precompiled`.
            .args(["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__", "-prefs"])
            .arg(format!("compiler.libraries.ldflags=\"-L{}\" -llcdkit", archives.display()))
            .arg("-libraries")
            .arg(&self.libraries)
            .arg("-build-path")
            .args([self.folder.join("build"), self.folder.join("sketch/sketch.ino")])
            .read()?;
        let [text, data, bss] = last_numbers(&Command::new("avr-size").arg(self.elf()).read()?)?;
        Ok((text + data, data + bss))
    }

    /// Runs the last sketch that was built, until its last mark or for this long.
    pub fn run(&self, wiring: Wiring, milliseconds: u32) -> Result<Trace> {
        let file = self.folder.join("trace.vcd");
        let mut board = Command::new(self.folder.join("board"));
        board.arg(self.board.mcu).arg(self.elf()).arg(&file).arg(milliseconds.to_string());
        match wiring {
            Wiring::Pins(pins) => board
                .args(pins.iter().map(|&(line, pin)| format!("{line}={}", self.board.pins[pin]))),
            Wiring::I2c(address) => board.arg(format!("i2c={address}")),
            Wiring::Raw(wires) => board.args(wires),
        };
        let mark = |line: &str| {
            let (value, ns) = line.strip_prefix("mark ")?.split_once(' ')?;
            Some((value.parse().ok()?, ns.parse().ok()?))
        };
        let printed = board.read()?;
        let marks = printed.lines().filter_map(mark).collect();
        let stack = printed.lines().find_map(|line| line.strip_prefix("stack ")?.parse().ok());
        Ok(Trace {
            file,
            marks,
            stack: stack.context("the board printed no stack")?,
            oscillator_khz: SLOWEST_KHZ,
            breaks: &[],
        })
    }

    /// The symbols of the last sketch that was built.
    pub fn symbols(&self) -> Result<String> {
        Command::new("avr-nm").arg(self.elf()).read()
    }

    fn elf(&self) -> PathBuf {
        self.folder.join("build/sketch.ino.elf")
    }
}

impl Trace {
    /// The time of a mark, in nanoseconds.
    pub fn time_of(&self, mark: u8) -> Result<u64> {
        let found = self.marks.iter().find(|found| found.0 == mark);
        found.map(|found| found.1).with_context(|| format!("the sketch never reached mark {mark}"))
    }

    /// Fails unless the module shows these rows at a mark, or else at the end, and no
    /// other rule was broken until then.
    pub fn judge(&self, module: &str, mark: Option<u8>, rows: &[impl AsRef<str>]) -> Result<()> {
        let mut replay = emulate::replay(&self.file, module, self.oscillator_khz);
        if let Some(mark) = mark {
            replay.args(["--until", &format!("{}ns", self.time_of(mark)?)]);
        }
        emulate::expect_broken(&mut replay, rows, self.breaks)
            .with_context(|| self.file.display().to_string())
    }
}
