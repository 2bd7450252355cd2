//! `lcdkit show`: the real driver on the simulator.

use std::fmt::Debug;
use std::io::{self, BufRead};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use lcdkit::bus::{BlockingBus, Fits};
use lcdkit::spec::SpiFraming;
use lcdkit::{AnyModule, Lcd, glyphs};
use lcdkit_sim::{Nanos, Sim};
use serde_json::json;

use crate::bus::Bus;
use crate::descriptor::Module;
use crate::report::{Findings, Output, save};
use crate::scene::{Drawing, Scene};
use crate::text::{Decoder, FORM_FEED, Frame, warn};

const TOO_MANY_LINES: &str = "`--wrap scroll` shows the last lines, once the input has ended";
/// The only run that there is.
const RUN: u64 = 1;
/// The clock of an SPI backpack, unless its descriptor asks for less.
const SPI_KHZ: u16 = 4000;

#[derive(clap::Args)]
pub struct Args {
    /// A built-in module, or the path of a descriptor
    module: PathBuf,
    #[command(flatten)]
    drawing: Drawing,
    /// gpio4, gpio8, i2c, spi, or an adapter's name or path [default: gpio4, or else the module's own]
    #[arg(long)]
    bus: Option<String>,
    /// How slow a controller the driver allows for
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    timing: Timing,
    /// The I2C clock
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(1..))]
    i2c_khz: u16,
    /// The simulated controller's clock [default: the slowest that --timing allows for]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    oscillator_khz: Option<u32>,
    /// Write the bus's waveform as a VCD file
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

/// In the order of `Limits::profile_khz`.
#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Timing {
    #[default]
    Safe,
    Typical,
    Wide,
}

impl From<Timing> for lcdkit::Timing {
    fn from(timing: Timing) -> Self {
        match timing {
            Timing::Safe => Self::Safe,
            Timing::Typical => Self::Typical,
            Timing::Wide => Self::Wide,
        }
    }
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let module = Module::load(&args.module)?;
    let any = module.any();
    let bus = Bus::load(args.bus.as_deref().unwrap_or(Bus::usual(&module)), &module)?;

    let sim = Sim::new(any);
    let slowest = any.limits().profile_khz[args.timing as usize];
    sim.set_oscillator_khz(args.oscillator_khz.unwrap_or(slowest.into()));
    if args.vcd.is_some() {
        sim.record_waveform();
    }
    let findings = match &bus {
        Bus::Gpio(width) => drive(args, any, &sim, sim.parallel_bus(*width)),
        Bus::I2c => drive(args, any, &sim, sim.i2c_bus(args.i2c_khz)),
        Bus::Spi if any.dialect().spi == SpiFraming::RsPin as u8 => {
            drive(args, any, &sim, sim.spi_bus_with_rs(any.protocol().spi_max_khz))
        }
        Bus::Spi => drive(args, any, &sim, sim.spi_bus(any.protocol().spi_max_khz)),
        Bus::I2cBackpack(adapter) => {
            drive(args, any, &sim, sim.i2c_backpack_bus(adapter.any(), args.i2c_khz))
        }
        Bus::SpiBackpack(adapter) => {
            let khz = adapter.spi_max_khz.map_or(SPI_KHZ, |max| max.min(SPI_KHZ));
            drive(args, any, &sim, sim.spi_backpack_bus(adapter.any(), khz))
        }
    }?;
    if let Some(path) = &args.vcd {
        let mut vcd = Vec::new();
        sim.waveform().write_vcd(&mut vcd)?;
        save(path, &vcd)?;
    }
    args.output.report(&module, &sim, findings)
}

/// Gives `show` each frame of the arguments or of standard input. Returns the warnings that belong
/// in the JSON object; the others are said as they arise.
fn frames(
    args: &Args,
    module: AnyModule,
    mut show: impl FnMut(&Frame) -> Result<()>,
) -> Result<Vec<String>> {
    let Drawing { rows, keep, .. } = &args.drawing;
    let mut page = args.drawing.page(module, false, TOO_MANY_LINES)?;
    let (mut decoder, mut input, mut notes) = (Decoder::default(), io::stdin().lock(), Vec::new());
    loop {
        let (text, is_last) = if *keep || !rows.is_empty() {
            (decoder.rows(rows), true)
        } else {
            let piece = input.fill_buf().context("cannot read standard input")?;
            let (text, length) = (decoder.decode(piece), piece.len());
            input.consume(length);
            (text, length == 0)
        };
        for character in text.chars() {
            if character == FORM_FEED {
                show(&page.frame())?;
                page.clear();
            } else {
                page.push(character);
            }
        }
        for warning in [decoder.warning.take(), page.warning.take()].into_iter().flatten() {
            match args.output.json {
                true => notes.push(format!("Warning: {warning}.")),
                false => warn(warning),
            }
        }
        if is_last {
            return show(&page.frame()).map(|()| notes);
        }
    }
}

/// Initialises the display and draws every frame.
fn drive<'a, B>(args: &Args, module: AnyModule<'a>, sim: &Sim, bus: B) -> Result<Findings>
where
    B: BlockingBus<Error: Debug + Send + Sync + 'static> + Fits<AnyModule<'a>>,
{
    let timing = args.timing.into();
    let mut lcd =
        Lcd::builder(module, bus, sim.delay()).timing(timing).unicode(glyphs::ALL).init()?;
    let (mut scene, mut began_ns) = (Scene::unknown(module), 0);
    let warnings = frames(args, module, |frame| {
        args.drawing.place(frame, &mut scene, module, RUN);
        args.drawing.begin(&mut scene, module)?;
        scene.draw(&mut lcd);
        began_ns = sim.now_ns().max(sim.idle_at_ns());
        sim.take_counts();
        Ok(lcd.flush()?)
    })?;
    sim.advance_ns(sim.idle_at_ns().saturating_sub(sim.now_ns()));

    // Several characters may share their dots, and the user knows which was meant.
    let printed = scene.text();
    let all = scene.own_glyphs().chain(glyphs::ALL.iter().copied().flatten().copied());
    sim.name_glyphs(&all.filter(|glyph| printed.contains(glyph.character())).collect::<Vec<_>>());

    let (frame_ns, writes) = (sim.now_ns().saturating_sub(began_ns), sim.counts().writes);
    let substitutes = lcd.substitutes();
    let mut notes = vec![format!("The last frame took {} and {writes} writes.", Nanos(frame_ns))];
    if substitutes > 0 {
        notes.push(format!(
            "Cells that show a substitute, for want of a glyph or a slot: {substitutes}."
        ));
    }
    notes.extend(warnings);
    let keys = json!({ "frame_ns": frame_ns, "frame_writes": writes, "substitutes": substitutes });
    Ok(Findings { notes, keys, printed, instructions: None })
}
