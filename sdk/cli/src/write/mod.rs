//! `lcdkit write`: text on a real display.

mod feed;
mod record;
mod run;
mod shared;
mod stop;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use crate::bus::Bus;
use crate::descriptor::Module;
use crate::device::{Connection, Settings};
use crate::replay::time;
use crate::scene::Drawing;
use feed::Feed;
pub use record::Store;
use run::Run;
use shared::Shared;
use stop::Stop;

const TOO_MANY_LINES: &str =
    "For input that goes on, give `--follow`, or end each frame with a form feed";

#[derive(clap::Args)]
pub struct Args {
    /// A built-in module, or the path of a descriptor
    module: PathBuf,
    #[command(flatten)]
    connection: Connection,
    #[command(flatten)]
    drawing: Drawing,
    /// Scroll the lines of standard input up the display as they come
    #[arg(long, short, conflicts_with = "keep")]
    follow: bool,
    /// Switch the backlight [default: as it was, or on]
    #[arg(long, value_name = "on|off", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new())]
    backlight: Option<bool>,
    /// The backlight's colour, such as orange, FF8000 or 255,128,0 [default: as it was, or white]
    #[arg(long, alias = "colour", value_parser = color)]
    color: Option<[u8; 3]>,
    /// The contrast of a module that has it in software [default: as it was, or the descriptor's]
    #[arg(long, value_name = "N")]
    contrast: Option<u8>,
    /// The brightness of a module that gives its own light [default: as it was, or the descriptor's]
    #[arg(long, value_name = "N", conflicts_with = "contrast")]
    brightness: Option<u8>,
    /// How often a long run sends everything again, in case the display lost it; 0 for never
    #[arg(long, value_name = "TIME", default_value = "3s", value_parser = time)]
    refresh: u64,
    /// Switch the backlight off after this long with no change, and on at the next. The run waits
    /// for that
    #[arg(long, value_name = "TIME", value_parser = time)]
    backlight_timeout: Option<u64>,
    /// What to do when the input ends, or on SIGINT or SIGTERM
    #[arg(long, value_enum, value_name = "WHAT", value_delimiter = ',', ignore_case = true)]
    on_exit: Vec<OnExit>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum OnExit {
    /// Blank the rows that this run wrote last
    Clear,
    /// Switch the backlight off, until the next text
    Dark,
}

impl Args {
    fn settings(&self) -> Settings {
        let &Self { backlight, color, contrast, brightness, .. } = self;
        Settings { clear: false, backlight, color, contrast, brightness }
    }
}

fn color(text: &str) -> Result<[u8; 3], &'static str> {
    let text = text.trim().to_lowercase();
    let hex = match &*text {
        "red" => "ff0000",
        "orange" => "ff8000",
        "yellow" => "ffff00",
        "green" => "00ff00",
        "cyan" => "00ffff",
        "blue" => "0000ff",
        "magenta" => "ff00ff",
        "white" => "ffffff",
        other => other.trim_start_matches('#'),
    };
    let is_hex = hex.len() == 6 && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
    let parts: Option<Vec<u8>> = match is_hex {
        true => [0, 2, 4].iter().map(|&at| u8::from_str_radix(&hex[at..at + 2], 16).ok()).collect(),
        false => text.split(',').map(|part| part.trim().parse().ok()).collect(),
    };
    parts
        .and_then(|parts| parts.try_into().ok())
        .ok_or("give a name such as red, FF8000 or 255,128,0")
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let module = Module::load(&args.module)?;
    let bus = Bus::load(args.connection.bus_name(&module), &module)?;
    let darkens = args.backlight_timeout.is_some() || args.on_exit.contains(&OnExit::Dark);
    let dark = Settings { backlight: darkens.then_some(false), ..Settings::default() };
    args.connection.check(module.any(), &bus, args.settings().or(dark))?;
    let page = args.drawing.page(module.any(), args.follow, TOO_MANY_LINES)?;

    let stop = Stop::catch()?;
    let rows = (!args.drawing.keep).then_some(&args.drawing.rows[..]);
    let display = Shared::new(&args.connection, &module, &bus, &stop);
    Run::new(args, module.any(), Feed::new(page, rows, args.follow), display).until(&stop)?;
    stop.obey()?;
    Ok(ExitCode::SUCCESS)
}
