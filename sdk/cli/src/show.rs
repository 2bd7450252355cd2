//! `lcdkit show`: the real driver on the simulator.

use std::ffi::OsString;
use std::fmt::Debug;
use std::io::{self, BufRead, BufReader, Read};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use encoding_rs_io::DecodeReaderBytesBuilder;
use lcdkit::bus::{BlockingBus, Fits};
use lcdkit::spec::SpiFraming;
use lcdkit::{AnyModule, Lcd, Overflow, glyphs};
use lcdkit_sim::{Nanos, Sim};
use serde_json::json;

use crate::bus::Bus;
use crate::descriptor::Module;
use crate::report::{Findings, Output, save};

const FORM_FEED: u8 = 0x0C;
/// How many bytes of a frame are kept, to name its cells by.
const REMEMBERED: usize = 1 << 13;
/// The clock of an SPI backpack, unless its descriptor asks for less.
const SPI_KHZ: u16 = 4000;

#[derive(clap::Args)]
pub struct Args {
    /// A built-in module, or the path of a descriptor
    module: PathBuf,
    /// The text of each row. With none, standard input is read, where a form feed starts the next
    /// frame
    #[arg(value_name = "ROW", allow_negative_numbers = true)]
    rows: Vec<OsString>,
    /// gpio4, gpio8, i2c, spi, or an adapter's name or path [default: gpio4, or else the module's own]
    #[arg(long)]
    bus: Option<String>,
    /// What text does at the end of a row and of the screen
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    wrap: Wrap,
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

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Wrap {
    /// Go on in the next row
    #[default]
    Char,
    /// Start the next row with the word that does not fit
    Word,
    /// Drop the rest of the line
    Clip,
    /// Go on in the next row, moving all rows up when there is none
    Scroll,
    /// Wrap words, and scroll
    WordScroll,
}

impl Wrap {
    pub fn overflow(self) -> Overflow {
        match self {
            Self::Char | Self::Word => Overflow::Wrap,
            Self::Clip => Overflow::Clip,
            Self::Scroll | Self::WordScroll => Overflow::Scroll,
        }
    }

    pub fn keeps_words(self) -> bool {
        matches!(self, Self::Word | Self::WordScroll)
    }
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

fn input(args: &Args) -> Box<dyn Read> {
    if args.rows.is_empty() {
        let mut decoder = DecodeReaderBytesBuilder::new();
        return Box::new(decoder.utf8_passthru(true).strip_bom(true).build(io::stdin()));
    }
    let rows: Vec<_> = args.rows.iter().map(|row| row.as_encoded_bytes()).collect();
    Box::new(io::Cursor::new(rows.join(&b'\n')))
}

/// Initialises the display and draws every frame.
fn drive<'a, B>(args: &Args, module: AnyModule<'a>, sim: &Sim, bus: B) -> Result<Findings>
where
    B: BlockingBus<Error: Debug + Send + Sync + 'static> + Fits<AnyModule<'a>>,
{
    let timing = args.timing.into();
    let mut lcd =
        Lcd::builder(module, bus, sim.delay()).timing(timing).unicode(glyphs::ALL).init()?;
    let overflow = args.wrap.overflow();
    lcd.set_overflow(overflow);
    let (mut input, mut piece) = (BufReader::new(input(args)), Vec::new());
    let (began_ns, printed) = loop {
        lcd.clear();
        let mut printed = Vec::new();
        let is_last = loop {
            piece.clear();
            let read = input.by_ref().take(1 << 16).read_until(FORM_FEED, &mut piece);
            let read = read.context("cannot read standard input")?;
            let ends_frame = piece.pop_if(|byte| *byte == FORM_FEED).is_some();
            match args.wrap.keeps_words() {
                true => lcd.print_wrapped(&piece),
                false => lcd.print_utf8(&piece),
            };
            printed.extend(&piece);
            match overflow {
                Overflow::Scroll => _ = printed.drain(..printed.len().saturating_sub(REMEMBERED)),
                _ => printed.truncate(REMEMBERED),
            }
            if ends_frame || read == 0 {
                break read == 0;
            }
        };
        // Printing nothing more settles a character that the frame left unfinished.
        lcd.print("\r");
        let began_ns = sim.now_ns().max(sim.idle_at_ns());
        sim.take_counts();
        lcd.flush()?;
        if is_last {
            break (began_ns, String::from_utf8_lossy(&printed).into_owned());
        }
    };
    sim.advance_ns(sim.idle_at_ns().saturating_sub(sim.now_ns()));

    // Several characters may share their dots, and the user knows which was meant.
    let all = glyphs::ALL.iter().copied().flatten().copied();
    sim.name_glyphs(&all.filter(|glyph| printed.contains(glyph.character())).collect::<Vec<_>>());

    let (frame_ns, writes) = (sim.now_ns().saturating_sub(began_ns), sim.counts().writes);
    let substitutes = lcd.substitutes();
    let mut notes = vec![format!("The last frame took {} and {writes} writes.", Nanos(frame_ns))];
    if substitutes > 0 {
        notes.push(format!(
            "Cells that show a substitute, for want of a glyph or a slot: {substitutes}."
        ));
    }
    let keys = json!({ "frame_ns": frame_ns, "frame_writes": writes, "substitutes": substitutes });
    Ok(Findings { notes, keys, printed, instructions: None })
}
