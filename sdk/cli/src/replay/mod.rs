//! `lcdkit replay`: a logic analyser's capture on the simulator.

mod channels;
mod feed;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use lcdkit::bus::Width;
use lcdkit_codegen::text::one_line;
use lcdkit_sim::{Line, Nanos, Replay};
use serde_json::json;

use crate::bus::Bus;
use crate::capture::{self, End, Header, Period};
use crate::descriptor::Module;
use crate::report::{Findings, Output};
use channels::{Channels, Mapping};
use feed::{Feed, Listing};

#[derive(clap::Args)]
pub struct Args {
    /// A sigrok session (.sr, at most 8 GiB unpacked), a VCD file, or CSV from Saleae or sigrok
    capture: PathBuf,
    /// A built-in module, or the path of a descriptor
    #[arg(long)]
    module: PathBuf,
    /// gpio4, gpio8, i2c, or an adapter's name or path [default: what the channels suggest]
    #[arg(long)]
    bus: Option<String>,
    /// The channels of lines that lack their usual names, such as rs=D0,e=D1,data=PORTD
    #[arg(long, value_name = "LINE=CHANNEL", value_delimiter = ',', value_parser = channels::mapping)]
    map: Vec<Mapping>,
    /// The 7-bit I2C address, such as 0x27 [default: the first that fits and acknowledges]
    #[arg(long, value_parser = address)]
    address: Option<u8>,
    /// The controller's clock [default: the typical one]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    oscillator_khz: Option<u32>,
    /// Stop at this time, such as 1.5s or 20ms
    #[arg(long, value_name = "TIME", value_parser = time)]
    until: Option<u64>,
    /// How exact the times are, such as 42ns [default: stated in the file, or inferred]
    #[arg(long, value_name = "TIME", value_parser = time)]
    sample_period: Option<u64>,
    /// Time zero is power-on, as in an emulator's trace
    #[arg(long)]
    from_power_on: bool,
    /// List the decoded instructions
    #[arg(long)]
    instructions: bool,
    #[command(flatten)]
    output: Output,
}

fn address(text: &str) -> Result<u8, &'static str> {
    let text = text.to_ascii_lowercase();
    let number = text.strip_prefix("0x").map_or(text.parse(), |hex| u8::from_str_radix(hex, 16));
    number.ok().filter(|&address| address < 0x80).ok_or("give a 7-bit address, such as 0x27")
}

fn time(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_lowercase().replace(['µ', 'μ'], "u");
    let units = [("ns", 1.0), ("us", 1e3), ("ms", 1e6), ("s", 1e9)];
    let in_unit = |(unit, ns)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * ns);
    let ns = units.into_iter().find_map(in_unit).or((text == "0").then_some(0.0));
    let ns = ns.filter(|ns| (0.0..1e19).contains(ns));
    ns.map(|ns| ns.round() as u64).ok_or("give a number and one of s, ms, us and ns, such as 1.5s")
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let module = Module::load(&args.module)?;
    let bus = args.bus.as_deref().map(|name| Bus::load(name, &module)).transpose()?;
    let name = || one_line(&args.capture.to_string_lossy());
    let (mut feed, end) = read(args, &module, bus).with_context(name)?;
    let instructions = feed.listing.take().map(Listing::finish).transpose()?.flatten();
    let findings = Findings { instructions, ..findings(args, &module, &feed, &end) };
    let status = args.output.report(&module, feed.replay.sim(), findings)?;
    // A capture with nothing for the display proves nothing of it.
    let is_empty = feed.replay.sim().counts().writes == 0 && args.until.is_none();
    Ok(if is_empty { ExitCode::FAILURE } else { status })
}

/// The replay that fits the bus and the channels, and the mask of each channel.
fn wire(
    args: &Args,
    module: &Module,
    bus: Option<Bus>,
    header: &Header,
) -> Result<(Replay, Vec<u32>)> {
    let (channels, spec) = (Channels::new(&header.channels, &args.map)?, module.any().spec());
    let bus = match bus {
        None if spec.i2c_address != 0 => Some(Bus::I2c),
        None if channels.suggest_i2c() => {
            let name = header.adapter.as_deref().unwrap_or("pcf8574");
            let Ok(bus @ Bus::I2cBackpack(_)) = Bus::load(name, module) else {
                bail!(
                    "it was made with the adapter `{}`; give its descriptor as `--bus`",
                    one_line(name)
                );
            };
            Some(bus)
        }
        bus => bus,
    };
    let dual = spec.controllers == 2;
    let lines = match &bus {
        Some(Bus::I2c | Bus::I2cBackpack(_)) => vec![Line::Scl, Line::Sda],
        Some(Bus::Gpio(width)) => channels.parallel(Some(*width == Width::Eight), dual),
        // A shift register is replayed from its outputs.
        Some(Bus::SpiBackpack(_)) => channels.parallel(Some(false), dual),
        None => channels.parallel(None, dual),
    };
    let mut replay = Replay::new(module.any(), &lines);
    if let Some(Bus::I2cBackpack(adapter)) = &bus {
        replay.set_adapter(adapter.any());
    }
    Ok((replay, channels.masks(&lines)?))
}

fn read(args: &Args, module: &Module, bus: Option<Bus>) -> Result<(Feed, End)> {
    let (header, samples) = capture::open(&args.capture)?;
    let (mut replay, masks) = wire(args, module, bus, &header)?;
    args.address.into_iter().for_each(|address| replay.set_address(address));
    args.oscillator_khz.into_iter().for_each(|khz| replay.sim().set_oscillator_khz(khz));
    if args.from_power_on {
        replay.set_from_power_on();
    }
    let dual = module.any().spec().controllers == 2;
    let listing = args.instructions.then(|| Listing::new(args.output.json, dual)).transpose()?;
    let period = args.sample_period.map_or(header.period, Period::Known);
    let mut feed = Feed::new(replay, period, args.until.unwrap_or(u64::MAX), listing);

    let control = [Line::Rs, Line::Rw, Line::E1, Line::E2];
    let pulled_up = control.iter().fold(u32::MAX, |lines, line| lines & !line.mask());
    let end = samples.stream(&masks, pulled_up, &mut |at_ns, levels| feed.sample(at_ns, levels))?;
    ensure!(feed.samples > 0, "it holds no samples, so it may be truncated");
    feed.finish(end.at_ns)?;
    Ok((feed, end))
}

/// What the verdict rests on, and what else may explain the screen.
fn findings(args: &Args, module: &Module, feed: &Feed, end: &End) -> Findings {
    let (replay, limits) = (&feed.replay, module.any().limits());
    let sim = replay.sim();
    let khz = args.oscillator_khz.unwrap_or(limits.profile_khz[1].into());
    let slowest = sim.slowest_oscillator_khz();
    let (safe, fastest) = (limits.profile_khz[0], limits.fastest_khz);
    let mut notes = vec![match slowest {
        Some(slowest) if slowest > fastest.into() => format!(
            "Judged at {khz} kHz. The traffic needs a controller of {slowest} kHz, and none is faster than {fastest} kHz. If the driver is known to work, check the order of the data lines."
        ),
        Some(slowest) => format!(
            "Judged at {khz} kHz. The traffic would survive a controller as slow as {slowest} kHz; the datasheet allows {safe} kHz."
        ),
        None => format!("Judged at {khz} kHz. No write depends on the controller's speed."),
    }];
    let (period, counts) = (Nanos(feed.resolution_ns), sim.counts());
    if feed.resolution_ns > 0 {
        notes.push(format!(
            "Times are known to within {period}, and a smaller shortfall is not reported."
        ));
    }
    if end.offset_ns > 0 {
        let offset = Nanos(end.offset_ns);
        notes.push(format!(
            "Times count from the first sample, which the capture has at -{offset}."
        ));
    }
    let addresses = replay.addresses();
    if counts.writes == 0 {
        notes.push(
            "Nothing was written to the display. Check the channels, `--bus` and `--address`."
                .into(),
        );
        notes.extend(addresses.iter().map(|&(address, answered)| {
            let verdict = if answered { "was" } else { "was never" };
            format!("The I2C address {address:#04X} {verdict} acknowledged.")
        }));
    } else if !replay.saw_init() {
        notes.push("The capture does not begin with an initialisation, so the display is taken to have been blank and on.".into());
    }
    if let Some(address) = replay.address().filter(|_| counts.writes > 0 && addresses.len() > 1) {
        notes.push(format!("The display is taken to be at the I2C address {address:#04X}."));
    }
    if let unplaced @ 1.. = replay.unplaced_writes() {
        notes.push(format!(
            "Characters that came before any address, shown from the top left: {unplaced}."
        ));
    }
    if counts.writes > 0 && sim.screen().controllers().iter().any(|chip| !chip.display_on()) {
        notes.push("The display is off.".into());
    }
    let keys = json!({
        "oscillator_khz": khz,
        "slowest_oscillator_khz": slowest,
        "sample_period_ns": feed.resolution_ns,
        "writes": counts.writes,
    });
    Findings { notes, keys, ..Findings::default() }
}
