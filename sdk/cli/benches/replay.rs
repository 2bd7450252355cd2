//! Time and peak memory of `lcdkit replay` on one and on ten million edges, in each format.
//!
//! Run it with `cargo bench -p lcdkit-cli --bench replay`. Memory is measured on Linux only.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use lcdkit::bus::{BlockingBus, Fits, Width};
use lcdkit::modules::JHB4004A;
use lcdkit::{Lcd, adapters};
use lcdkit_sim::{Line, Sim, Waveform, hal};
use zip::write::SimpleFileOptions;

const RUNS: usize = 3;
/// The period of the sigrok session's samples: 8 MHz.
const SAMPLE_NS: u64 = 125;
const LAST_ROW: &str = "Pack my box with five dozen liquor jugs.";

type Changes<'a> = &'a mut dyn Iterator<Item = (u64, u32)>;
type Writer = fn(&mut BufWriter<File>, &[Line], Changes<'_>) -> Result<()>;

/// Two frames that each rewrite a 40x4, as the driver sends them.
fn frames<B>(bus: impl FnOnce(&Sim) -> B) -> Result<Waveform>
where
    B: BlockingBus<Error = hal::Error> + Fits<JHB4004A>,
{
    let sim = Sim::new(JHB4004A);
    let mut lcd = Lcd::builder(JHB4004A, bus(&sim), sim.delay()).init()?;
    let mut draw = |row: &str| lcd.clear().print(&row.repeat(4)).flush();
    draw(LAST_ROW)?;
    sim.record_waveform();
    sim.advance_ns(100_000);
    draw("0123456789#+-*/=<>()[]{}!?0123456789#+-*")?;
    draw(LAST_ROW)?;
    Ok(sim.waveform())
}

/// The waveform, repeated until it has at least this many edges.
fn repeated(waveform: &Waveform, edges: u64) -> impl Iterator<Item = (u64, u32)> {
    let changes = waveform.changes();
    let each: u32 = changes.windows(2).map(|pair| (pair[0].1 ^ pair[1].1).count_ones()).sum();
    let (start, length) = (changes[0].0, changes[changes.len() - 1].0 - changes[0].0);
    let round = move |n: u64| changes[1..].iter().map(move |c| (c.0 - start + n * length, c.1));
    std::iter::once((0, changes[0].1)).chain((0..edges.div_ceil(each.into())).flat_map(round))
}

fn vcd(out: &mut BufWriter<File>, lines: &[Line], changes: Changes<'_>) -> Result<()> {
    writeln!(out, "$timescale 1 ns $end")?;
    for (line, code) in lines.iter().zip('!'..) {
        writeln!(out, "$var wire 1 {code} {} $end", line.name())?;
    }
    writeln!(out, "$enddefinitions $end")?;
    let mut last = None;
    for (at_ns, levels) in changes {
        let changed = last.replace(levels).map_or(u32::MAX, |last| last ^ levels);
        writeln!(out, "#{at_ns}")?;
        for (line, code) in lines.iter().zip('!'..).filter(|wire| changed & wire.0.mask() != 0) {
            writeln!(out, "{}{code}", u8::from(levels & line.mask() != 0))?;
        }
    }
    Ok(())
}

fn csv(out: &mut BufWriter<File>, lines: &[Line], changes: Changes<'_>) -> Result<()> {
    write!(out, "Time [s]")?;
    lines.iter().try_for_each(|line| write!(out, ",{}", line.name()))?;
    for (at_ns, levels) in changes {
        write!(out, "\n{}.{:09}", at_ns / 1_000_000_000, at_ns % 1_000_000_000)?;
        for line in lines {
            out.write_all(if levels & line.mask() == 0 { b",0" } else { b",1" })?;
        }
    }
    Ok(())
}

fn session(out: &mut BufWriter<File>, lines: &[Line], changes: Changes<'_>) -> Result<()> {
    let mut archive = zip::ZipWriter::new(out);
    let options = SimpleFileOptions::default().compression_level(Some(1));
    archive.start_file("metadata", options)?;
    writeln!(archive, "[device 1]\ncapturefile=logic-1\nsamplerate=8 MHz\nunitsize=1")?;
    for (line, probe) in lines.iter().zip(1..) {
        writeln!(archive, "probe{probe}={}", line.name())?;
    }
    archive.start_file("logic-1-1", options)?;
    let (mut samples, mut sample, mut count) = (BufWriter::new(&mut archive), 0, 0);
    for (at_ns, levels) in changes {
        (count..at_ns / SAMPLE_NS).try_for_each(|_| samples.write_all(&[sample]))?;
        count = at_ns / SAMPLE_NS;
        sample =
            lines.iter().rfold(0, |bits, line| bits << 1 | u8::from(levels & line.mask() != 0));
    }
    samples.write_all(&[sample])?;
    samples.into_inner().map_err(|error| error.into_error())?;
    archive.finish()?;
    Ok(())
}

/// The seconds and the peak resident kB of one replay, which must end on the right screen.
fn measure(path: &Path) -> Result<(f64, Option<u64>)> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcdkit"));
    command.args(["replay", "--module", "JHB4004A"]).arg(path).stdout(Stdio::piped());
    let (began, mut child, mut peak) = (Instant::now(), command.spawn()?, None);
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let words = status.split_whitespace();
        peak = peak.max(words.skip_while(|&w| w != "VmHWM:").nth(1).and_then(|kb| kb.parse().ok()));
        std::thread::sleep(Duration::from_millis(2));
    }
    let (seconds, output) = (began.elapsed().as_secs_f64(), child.wait_with_output()?);
    let text = String::from_utf8(output.stdout)?;
    ensure!(output.status.success() && text.matches(LAST_ROW).count() == 4, "it showed\n{text}");
    Ok((seconds, peak))
}

fn main() -> Result<()> {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let parallel = frames(|sim| sim.parallel_bus(Width::Four))?;
    let i2c = frames(|sim| sim.i2c_backpack_bus(adapters::PCF8574, 400))?;
    let cases: [(_, _, Writer); 4] = [
        ("VCD, 4-bit", &parallel, vcd),
        ("VCD, PCF8574", &i2c, vcd),
        ("CSV, 4-bit", &parallel, csv),
        (".sr at 8 MHz, 4-bit", &parallel, session),
    ];
    println!("| Capture | Edges | File | Time, best of {RUNS} | Per edge | Peak memory |");
    println!("|---|---|---|---|---|---|");
    for (name, waveform, write) in cases {
        for millions in [1, 10] {
            let file = tempfile::NamedTempFile::new()?;
            let mut out = BufWriter::new(file.reopen()?);
            write(&mut out, &waveform.lines(), &mut repeated(waveform, millions * 1_000_000))?;
            let megabytes = out.into_inner()?.metadata()?.len() as f64 / 1e6;
            let runs = (0..RUNS).map(|_| measure(file.path())).collect::<Result<Vec<_>>>()?;
            let seconds = runs.iter().map(|run| run.0).fold(f64::MAX, f64::min);
            let peak = runs.iter().filter_map(|run| run.1).max();
            let peak =
                peak.map_or("unknown".into(), |kb| format!("{:.1} MB", kb as f64 * 1.024e-3));
            let per_edge = seconds * 1e3 / millions as f64;
            println!(
                "| {name} | {millions} million | {megabytes:.1} MB | {seconds:.2} s | {per_edge:.0} ns | {peak} |"
            );
        }
    }
    Ok(())
}
