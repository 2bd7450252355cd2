//! Flash, RAM and stack of the Cortex-M0 programs in `sdk/bench/size`.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::Report;
use super::page::{self, Table};
use crate::cross::{CORTEX_M0, Toolchain};
use crate::tool::Run;

/// No program runs for nearly this many instructions.
const LONGEST_RUN: u64 = 500_000;

struct Job {
    name: &'static str,
    program: &'static str,
    /// The most flash that lcdkit is meant to take for it.
    ceiling: Option<u64>,
    /// A program without its tables. The constants that it has beyond that one's are not counted.
    without_tables: Option<&'static str>,
    /// Each one's name and example.
    peers: &'static [(&'static str, &'static str)],
}

const JOBS: [Job; 5] = [
    Job {
        name: "Instruction level, 16x2, 4-bit",
        program: "direct_gpio",
        ceiling: Some(1280),
        without_tables: None,
        peers: &[
            ("hd44780-driver", "hd44780_gpio"),
            ("lcd", "lcd_gpio"),
            ("lcd1602-driver", "lcd1602_gpio"),
        ],
    },
    Job {
        name: "Instruction level, JHD1804",
        program: "direct_i2c",
        ceiling: Some(1280),
        without_tables: None,
        peers: &[
            ("grove-lcd-rgb", "grove_i2c"),
            ("i2c-character-display", "character_display_i2c"),
        ],
    },
    Job {
        name: "Instruction level, 40x4, PCF8574",
        program: "direct_backpack",
        ceiling: Some(1280),
        without_tables: None,
        peers: &[("i2c-character-display", "character_display_backpack")],
    },
    Job {
        name: "Buffered ASCII, 40x4, 4-bit",
        program: "buffered_ascii",
        ceiling: Some(3328),
        without_tables: None,
        peers: &[],
    },
    Job {
        name: "Buffered Unicode, 40x4, 4-bit, tables aside",
        program: "buffered_unicode",
        ceiling: Some(7168),
        without_tables: Some("buffered_ascii"),
        peers: &[],
    },
];

/// What a program takes.
struct Cost {
    flash: u64,
    variables: u64,
    stack: u64,
    instructions: u64,
}

pub fn measure() -> Result<Report> {
    let toolchain = Toolchain::find(CORTEX_M0.triple)?;
    let build = |features| {
        let mut cargo = toolchain.cargo("build");
        cargo.args(["--release", "--locked", "--bins", "--examples", "--features", features]);
        cargo.args(["--manifest-path", "sdk/bench/size/Cargo.toml"]).run()
    };
    let folder = toolchain.products("release");
    let mut programs = Vec::new();
    for job in &JOBS {
        programs.push((job, None, folder.join(job.program)));
        let example = |name| folder.join("examples").join(name);
        programs.extend(job.peers.iter().map(|&(peer, name)| (job, Some(peer), example(name))));
    }
    build("weigh")?;
    let weigh = |(_, _, path): &(_, _, std::path::PathBuf)| Ok(trace(path, "weighed")?.r0);
    let weights = programs.iter().map(weigh).collect::<Result<Vec<_>>>()?;
    build("")?;
    let empty = cost(&folder.join("empty"))?;

    let mut report = Report::default();
    let headings = ["Program", "Driver", "Flash", "Ceiling", "RAM", "Peak stack", "Instructions"];
    let mut table = Table::new(&headings);
    for ((job, peer, path), weight) in programs.into_iter().zip(weights) {
        let cost = cost(&path)?;
        ensure!(weight <= cost.stack, "{} gives {weight} as its driver's size", path.display());
        let tables = match job.without_tables {
            Some(other) => constants(&path)? - constants(&folder.join(other))?,
            None => 0,
        };
        let (flash, stack) = (cost.flash - empty.flash - tables, cost.stack - empty.stack);
        let ram = weight + cost.variables - empty.variables;
        let (title, ceiling) = if peer.is_none() { (job.name, job.ceiling) } else { ("", None) };
        if peer.is_none() {
            report.figure(format!("{title}: flash"), flash, ceiling);
            report.figure(format!("{title}: RAM"), ram, None);
            report.figure(format!("{title}: stack"), stack, None);
        }
        let show = |bytes| format!("{bytes} B");
        let bytes = [show(flash), page::ceiling(flash, ceiling, show), show(ram), show(stack)];
        let names = [title, peer.unwrap_or("lcdkit")].map(String::from);
        let instructions = (cost.instructions - empty.instructions).to_string();
        table.row(names.into_iter().chain(bytes).chain([instructions]));
    }
    let compiler = toolchain.version()?;
    let markdown = format!("{}\nBuilt by {compiler}.\n", table.markdown());
    (report.blocks, report.figures.compilers) = (vec![("size", markdown)], vec![compiler]);
    Ok(report)
}

fn binutil(name: &str) -> Command {
    Command::new(format!("{}{name}", CORTEX_M0.tools))
}

fn cost(program: &Path) -> Result<Cost> {
    let printed = binutil("size").arg(program).read()?;
    let numbers: Vec<u64> = printed.split_whitespace().flat_map(str::parse).collect();
    let [text, data, bss, ..] = numbers[..] else { bail!("no sizes in: {printed}") };
    ensure!(bss > 0, "the stub registers of {} were optimised away", program.display());
    let Trace { stack, instructions, .. } = trace(program, "halt")?;
    Ok(Cost { flash: text + data, variables: data + bss, stack, instructions })
}

/// The bytes of a program's constants.
fn constants(program: &Path) -> Result<u64> {
    let printed = binutil("size").arg("-A").arg(program).read()?;
    let size = printed.split_whitespace().skip_while(|&word| word != ".rodata").nth(1);
    size.and_then(|size| size.parse().ok()).with_context(|| format!("no constants in: {printed}"))
}

/// A run from reset until a function is entered.
#[derive(Debug, Default, PartialEq)]
struct Trace {
    /// How far the stack pointer ever fell.
    stack: u64,
    instructions: u64,
    /// The function's first argument.
    r0: u64,
}

/// Runs a program under QEMU, which prints the registers before each instruction.
fn trace(program: &Path, until: &str) -> Result<Trace> {
    let (symbols, name) = (binutil("nm").arg("-C").arg(program).read()?, program.display());
    let line = symbols.lines().find(|line| line.ends_with(&format!("lcdkit_size::{until}")));
    let address = line.and_then(|line| u64::from_str_radix(line.split(' ').next()?, 16).ok());
    let address = address.with_context(|| format!("{name} has no function `{until}`"))?;

    let qemu = || Command::new("qemu-system-arm");
    // QEMU 8.1 renamed the option.
    let step: &[_] = match qemu().arg("-help").read()?.contains("one-insn-per-tb") {
        true => &["-accel", "tcg,one-insn-per-tb=on"],
        false => &["-singlestep"],
    };
    let mut qemu = qemu();
    qemu.args(["-M", "microbit", "-display", "none", "-serial", "none", "-monitor", "none"]);
    qemu.args(step).args(["-d", "cpu,nochain", "-kernel"]).arg(program);
    let mut child = qemu.stdin(Stdio::null()).stderr(Stdio::piped()).spawn()?;
    let log = BufReader::new(child.stderr.take().context("QEMU has no log")?);
    let trace = follow(log.lines().map_while(Result::ok), address);
    child.kill()?;
    child.wait()?;
    trace.with_context(|| format!("{name} does not reach `{until}` under QEMU"))
}

fn follow(log: impl Iterator<Item = String>, until: u64) -> Option<Trace> {
    let (mut trace, mut top) = (Trace::default(), None);
    for line in log {
        for (register, value) in line.split(' ').filter_map(|word| word.split_once('=')) {
            match (register, u64::from_str_radix(value, 16)) {
                ("R00", Ok(value)) => trace.r0 = value,
                ("R13", Ok(value)) => {
                    trace.stack = trace.stack.max(top.get_or_insert(value).saturating_sub(value));
                }
                ("R15", Ok(value)) if value == until => return Some(trace),
                ("R15", _) if trace.instructions == LONGEST_RUN => return None,
                ("R15", _) => trace.instructions += 1,
                _ => {}
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trace_keeps_the_deepest_stack_and_is_bounded() {
        let log = [(0, 0x4000, 0xC0), (1, 0x3FE0, 0xC2), (7, 0x3FF8, 0x100), (9, 0x3000, 0x102)]
            .map(|(r0, sp, pc)| format!("R00={r0:08x} R13={sp:08x} R14=ffffffff R15={pc:08x}"));
        let expected = Trace { stack: 32, instructions: 2, r0: 7 };
        assert_eq!(follow(log.clone().into_iter(), 0x100), Some(expected));
        assert_eq!(follow(log.into_iter().cycle(), 0x200), None);
    }
}
