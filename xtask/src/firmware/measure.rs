//! What the C library costs on a microcontroller.

use std::fmt;
use std::process::Command;

use anyhow::{Context, Result};

use super::{ARCHIVE, Kit, emulate, source};
use crate::tool::{self, Run};

const AVR_ROWS: [&str; 4] = [
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/",
    "abcdefghijklmnopqrstuvwxyz!#$%&()<=>?@[]",
    "lcdkit-on-an-ATmega328P:-every-cell-of-a",
    "40x4,written-through-real-port-pins.....",
];

const AVR_KHZ: u32 = 16_000;
const TYPICAL_KHZ: u32 = 270;

/// Bytes of a program.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub flash: u32,
    /// Variables, and on AVR constants too.
    pub ram: u32,
    /// The deepest that it went.
    pub stack: u32,
}

/// The AVR example.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The whole program.
    pub size: Size,
    /// Of the flush that changes all 160 cells, at 16 MHz.
    pub cycles: u32,
}

/// What buffered ASCII on a 40x4 adds to a Cortex-M0 program, with its port and callbacks.
pub fn cortex_m0(kit: &Kit) -> Result<Size> {
    let measure = |program: &str, define| {
        kit.board_compiler(program, "tests/firmware/size.c").args([define, ARCHIVE]).run()?;
        let stack = emulate::qemu(kit.folder.join(program))?;
        size(kit, program, u32::from_str_radix(&stack, 8).context("it did not print its stack")?)
    };
    let (without, with) =
        (measure("without.elf", "-DNONE")?, measure("with.elf", "-DWITH_LCDKIT")?);
    let (flash, ram) = (with.flash - without.flash, with.ram - without.ram);
    Ok(Size { flash, ram, stack: with.stack - without.stack })
}

pub const AVR_EXAMPLE: &str = "examples/avr/main.c";

/// Runs that or a program like it under simavr, and fails unless the simulator accepts its pins.
pub fn atmega328p(kit: &Kit, program: &str) -> Result<Frame> {
    kit.compiler("example.elf", &[program]).arg(ARCHIVE).run()?;
    under_simavr(kit)
}

/// The same for a build of it that the kit's folder has as `example.elf`.
pub fn under_simavr(kit: &Kit) -> Result<Frame> {
    let harness = kit.folder.join("simavr");
    tool::program("CC", "cc")
        .args(["-std=gnu99", "-Wall", "-Wextra", "-Werror", "-O1"])
        .arg(source("tests/firmware/simavr.c"))
        .args(["-lsimavr", "-lelf", "-o"])
        .arg(&harness)
        .run()
        .context("this needs simavr; on Debian: apt-get install libsimavr-dev libelf-dev")?;
    let printed =
        Command::new(harness).current_dir(&kit.folder).args(["example.elf", "trace.vcd"]).read()?;
    let [cycles, stack] = last_numbers(&printed)?;
    emulate::judge(&kit.folder.join("trace.vcd"), TYPICAL_KHZ, AVR_ROWS)?;
    Ok(Frame { size: size(kit, "example.elf", stack)?, cycles })
}

fn size(kit: &Kit, program: &str, stack: u32) -> Result<Size> {
    let [text, data, bss] = last_numbers(&kit.tool("size").arg(program).read()?)?;
    Ok(Size { flash: text + data, ram: data + bss, stack })
}

/// The numbers that the last line starts with.
pub fn last_numbers<const N: usize>(printed: &str) -> Result<[u32; N]> {
    let words = printed.lines().last().unwrap_or_default().split_whitespace();
    let numbers: Vec<_> = words.take(N).filter_map(|word| word.parse().ok()).collect();
    numbers.try_into().ok().with_context(|| format!("expected {N} numbers in: {printed}"))
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} B of flash, {} B of RAM, {} B of stack", self.flash, self.ram, self.stack)
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ms = f64::from(self.cycles) / f64::from(AVR_KHZ);
        write!(f, "{ms:.2} ms ({} cycles), in a program of {}", self.cycles, self.size)
    }
}
