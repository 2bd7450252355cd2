//! `lcdkit replay`: a logic analyser's capture on the simulator.

mod channels;
mod doubts;
mod feed;
mod findings;
mod guess;
mod names;
mod survey;
mod wiring;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use lcdkit::spec::{AdapterExtras, AdapterSpec};
use lcdkit::{AnyAdapter, AnyModule};
use lcdkit_codegen::text::one_line;
use lcdkit_sim::{Line, Replay};

use crate::bus::{Bus, address};
use crate::capture::{Header, Period, Source};
use crate::descriptor::Module;
use crate::report::{Findings, Output};
use channels::{Channels, Mapping, Wiring, wired};
use doubts::Taps;
use feed::{Feed, Listing};
use guess::Strobes;
use guess::backpack::{self, Backpack};
use names::Names;
use wiring::Finder;

/// The lines that are high when nothing drives them.
const PULLED_UP: u64 = (Line::Scl.mask() | Line::Sda.mask()) as u64;

#[derive(clap::Args)]
pub struct Args {
    /// A sigrok session (.sr, at most 8 GiB unpacked), a VCD file, CSV from Saleae or sigrok, or
    /// Saleae's table of decoded I2C
    capture: PathBuf,
    /// A built-in module, or the path of a descriptor
    #[arg(long)]
    module: PathBuf,
    /// gpio4, gpio8, i2c, spi, or an adapter's name or path [default: what the channels suggest]
    #[arg(long)]
    bus: Option<String>,
    /// The channels of lines that lack their usual names, such as rs=D0,e=D1,data=PORTD
    #[arg(long, value_name = "LINE=CHANNEL", value_delimiter = ',', value_parser = channels::mapping)]
    map: Vec<Mapping>,
    /// Work out the channels and a backpack's pin map from the traffic
    #[arg(long)]
    guess: bool,
    /// The 7-bit I2C address, such as 0x27 [default: the first with a display's traffic]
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
    /// Judge no timing, and so show the screen that was meant
    #[arg(long)]
    ignore_timing: bool,
    /// Time zero is power-on, as in an emulator's trace
    #[arg(long)]
    from_power_on: bool,
    /// List the decoded instructions
    #[arg(long)]
    instructions: bool,
    #[command(flatten)]
    output: Output,
}

pub fn time(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_lowercase().replace(['µ', 'μ'], "u");
    let units = [("ns", 1.0), ("us", 1e3), ("ms", 1e6), ("s", 1e9), ("m", 6e10), ("h", 36e11)];
    let in_unit = |(unit, ns)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * ns);
    let ns = units.into_iter().find_map(in_unit).or((text == "0").then_some(0.0));
    let ns = ns.filter(|ns| (0.0..1e19).contains(ns));
    ns.map(|ns| ns.round() as u64)
        .ok_or("give a number and one of s, ms, us and ns, or m or h, such as 1.5s")
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let module = Module::load(&args.module)?;
    let bus = args.bus.as_deref().map(|name| Bus::load(name, &module)).transpose()?;
    let name = || one_line(&args.capture.to_string_lossy());
    let (mut feed, mut findings) = read(args, &module, bus.as_ref()).with_context(name)?;
    findings.instructions = feed.listing.take().map(Listing::finish).transpose()?.flatten();
    let status = args.output.report(&module, feed.replay.sim(), findings)?;
    // A capture with nothing for the display proves nothing of it.
    let is_empty = feed.replay.sim().counts().writes == 0 && args.until.is_none();
    Ok(if is_empty { ExitCode::FAILURE } else { status })
}

/// How the module is connected to the capture's channels.
struct Setup<'a> {
    module: AnyModule<'a>,
    wiring: Wiring,
    adapter: Option<AdapterSpec>,
    extras: AdapterExtras,
    address: Option<u8>,
}

impl Setup<'_> {
    fn dual(&self) -> bool {
        self.module.spec().controllers == 2
    }

    fn replay(&self) -> Replay {
        let lines: Vec<_> = self.wiring.iter().map(|wire| wire.0).collect();
        let mut replay = Replay::new(self.module, &lines);
        if let Some(spec) = &self.adapter {
            replay.set_adapter(AnyAdapter::new("backpack", spec).with_extras(&self.extras));
        }
        self.address.into_iter().for_each(|address| replay.set_address(address));
        replay
    }

    /// A device and a pin map that make more sense than the adapter's.
    fn guess_backpack(&self, source: &Source, masks: &[u64]) -> Result<Option<(u8, Backpack)>> {
        let mut replay = self.replay();
        source.survey(masks, PULLED_UP, &mut |at_ns, levels| {
            replay.sample(at_ns, levels.high as u32);
            ControlFlow::Continue(())
        })?;
        replay.finish(0);
        let assumed = self.adapter.as_ref().filter(|_| replay.address().is_some());
        let devices = replay.devices();
        let mut devices = devices.filter(|d| replay.address().is_none_or(|own| own == d.address));
        Ok(devices.find_map(|device| {
            Some((device.address, backpack::find(device, assumed, self.dual())?))
        }))
    }
}

/// The backpack between I2C and a parallel module.
fn adapter(
    module: &Module,
    bus: Option<&Bus>,
    header: &Header,
) -> Result<Option<(AdapterSpec, AdapterExtras)>> {
    let facts = |adapter: AnyAdapter| Ok(Some((*adapter.spec(), *adapter.extras())));
    let name = header.adapter.as_deref().unwrap_or("pcf8574");
    match bus {
        Some(Bus::I2cBackpack(adapter)) => facts(adapter.any()),
        None if module.any().spec().i2c_address == 0 => match Bus::load(name, module) {
            Ok(Bus::I2cBackpack(adapter)) => facts(adapter.any()),
            _ => bail!(
                "it was made with the adapter `{}`; give its descriptor as `--bus`",
                one_line(name)
            ),
        },
        _ => Ok(None),
    }
}

fn read(args: &Args, module: &Module, bus: Option<&Bus>) -> Result<(Feed, Findings)> {
    let source = Source { path: args.capture.clone(), period_ns: args.sample_period };
    let (header, samples) = source.open()?;
    let (names, any) = (Names::new(&header.channels), module.any());
    let channels = Channels::new(&names, &args.map)?;
    let (wiring, mut wiring_notes) =
        Finder { source: &source, channels, module: any, bus }.find(args.guess)?;
    let on_i2c = wired(&wiring, Line::Scl).is_some();
    let (adapter, extras) = if on_i2c { adapter(module, bus, &header)? } else { None }.unzip();
    let extras = extras.unwrap_or(AdapterExtras::EMPTY);
    let taps = Taps::new(&names, &wiring);
    let masks = taps.masks(header.channels.len());

    let mut setup = Setup { module: any, wiring, adapter, extras, address: args.address };
    if args.guess
        && adapter.is_some()
        && let Some((address, found)) = setup.guess_backpack(&source, &masks)?
    {
        let name = found.like.name();
        wiring_notes.push(match found.built_in {
            true => format!(
                "The backpack is guessed from the traffic: `--bus {}`.",
                name.to_lowercase()
            ),
            false => format!(
                "The backpack is guessed from the traffic: like the {name}, with the outputs {}.",
                found.outputs()
            ),
        });
        (setup.adapter, setup.address) = (Some(found.spec), Some(address));
        setup.extras = *found.like.extras();
    }

    let mut feed = feed(args, &setup, header.period, Strobes::new(taps.parallel()))?;
    let end = samples.stream(&masks, PULLED_UP, &mut |at_ns, levels| feed.sample(at_ns, levels))?;
    ensure!(feed.samples > 0, "it holds no samples, so it may be truncated");
    feed.finish(end.at_ns)?;

    let doubts = match on_i2c {
        true => doubts::devices(&feed.replay, setup.adapter.as_ref(), setup.dual()),
        false if wired(&setup.wiring, Line::Sck).is_some() => Vec::new(),
        false => taps.notes(&names, &feed.strobes),
    };
    let (timing, coverage) = (findings::timing(args, any, &feed), findings::coverage(&feed, &end));
    let notes = [timing, header.notes.clone(), wiring_notes, coverage, doubts].concat();
    let mut keys = findings::keys(args, any, &feed);
    keys["channels"] =
        setup.wiring.iter().map(|&(line, n)| (line.name(), names.short(n))).collect();
    let notes = notes.iter().map(|note| one_line(note)).collect();
    Ok((feed, Findings { notes, keys, ..Findings::default() }))
}

fn feed(args: &Args, setup: &Setup, period: Period, strobes: Strobes) -> Result<Feed> {
    let mut replay = setup.replay();
    args.oscillator_khz.into_iter().for_each(|khz| replay.sim().set_oscillator_khz(khz));
    if args.from_power_on {
        replay.set_from_power_on();
    }
    if args.ignore_timing {
        replay.ignore_timing();
    }
    let listing = args.instructions.then(|| Listing::new(args.output.json, setup.dual()));
    let period = args.sample_period.map_or(period, Period::Known);
    Ok(Feed::new(replay, period, args.until.unwrap_or(u64::MAX), listing.transpose()?, strobes))
}
