//! `lcdkit write`: text on a real display.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::bus::Bus;
use crate::descriptor::Module;
use crate::device::{Connection, Display, Fault, Settings};
use crate::replay::time;
use crate::show::Wrap;

const FORM_FEED: u8 = 0x0C;
/// A frame that has not ended is shown once its input has paused for this long.
const PAUSE: Duration = Duration::from_millis(250);
/// How often a display that has failed is tried again.
const RETRY: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
pub struct Args {
    /// A built-in module, or the path of a descriptor
    module: PathBuf,
    /// The text of each row. With none, standard input is read, where a form feed starts the next
    /// frame
    #[arg(value_name = "ROW", allow_negative_numbers = true)]
    rows: Vec<OsString>,
    #[command(flatten)]
    connection: Connection,
    /// Scroll the lines of standard input up the display as they come
    #[arg(long, short)]
    follow: bool,
    /// What text does at the end of a row and of the screen
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    wrap: Wrap,
    /// Switch the backlight [default: on]
    #[arg(long, value_name = "on|off", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new())]
    backlight: Option<bool>,
    /// The backlight's colour, such as orange, FF8000 or 255,128,0 [default: white]
    #[arg(long, alias = "colour", value_parser = color)]
    color: Option<[u8; 3]>,
    /// The contrast of a module that has it in software [default: the descriptor's]
    #[arg(long, value_name = "N")]
    contrast: Option<u8>,
    /// The brightness of a module that gives its own light [default: the descriptor's]
    #[arg(long, value_name = "N", conflicts_with = "contrast")]
    brightness: Option<u8>,
    /// How often a long run sends everything again, in case the display lost it; 0 for never
    #[arg(long, value_name = "TIME", default_value = "3s", value_parser = time)]
    refresh: u64,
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
    let &Args { backlight, color, contrast, brightness, wrap, follow, .. } = args;
    let settings = Settings { clear: false, backlight, color, contrast, brightness, wrap, follow };
    let display = args.connection.open(&module, &bus, settings)?;
    let refresh = (args.refresh > 0).then(|| Duration::from_nanos(args.refresh));
    let mut run = Run {
        display,
        follow,
        refresh,
        due: None,
        frame: Frame::Unbegun,
        held_newline: false,
        health: Health::Untried,
    };

    let rows: Vec<_> = args.rows.iter().map(|row| row.as_encoded_bytes()).collect();
    if !rows.is_empty() {
        run.take(&rows.join(&b'\n'))?;
        run.held_newline |= follow;
    }
    if rows.is_empty() || follow {
        run.read(&input())?;
    }
    run.finish()?;
    Ok(ExitCode::SUCCESS)
}

/// Standard input, as it comes.
fn input() -> Receiver<io::Result<Vec<u8>>> {
    if io::stdin().is_terminal() {
        _ = writeln!(io::stderr(), "Type the text, and end with Ctrl-D.");
    }
    let (sender, receiver) = mpsc::sync_channel(1);
    std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        loop {
            let piece = match io::stdin().read(&mut buffer) {
                Ok(0) => return,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read.map(|count| buffer[..count].to_vec()),
            };
            if sender.send(piece).is_err() {
                return;
            }
        }
    });
    receiver
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    /// No text has come yet.
    Unbegun,
    /// It has text that is not shown yet.
    Changed,
    Shown,
    /// A form feed has ended it, and it stays until the next has any text.
    Ended,
}

enum Health {
    Untried,
    Good,
    Failed(Fault),
}

struct Run<'a> {
    display: Box<dyn Display + 'a>,
    follow: bool,
    refresh: Option<Duration>,
    /// When everything is next sent again.
    due: Option<Instant>,
    frame: Frame,
    /// A line has ended, which scrolls the display only once another begins.
    held_newline: bool,
    health: Health,
}

impl Run<'_> {
    fn read(&mut self, input: &Receiver<io::Result<Vec<u8>>>) -> Result<()> {
        loop {
            let until_due = self.due.map(|due| due.saturating_duration_since(Instant::now()));
            let patience = match self.frame {
                Frame::Changed => PAUSE,
                _ => until_due.unwrap_or(Duration::MAX),
            };
            match input.recv_timeout(patience) {
                Ok(piece) => self.take(&piece.context("cannot read standard input")?)?,
                Err(RecvTimeoutError::Timeout) => self.show()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    }

    fn take(&mut self, mut piece: &[u8]) -> Result<(), Fault> {
        if self.frame == Frame::Unbegun {
            piece = piece.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(piece);
            // A form feed before the first frame ends none.
            piece = piece.strip_prefix(&[FORM_FEED]).unwrap_or(piece);
        }
        for part in piece.split_inclusive(|&byte| byte == FORM_FEED) {
            let text = part.strip_suffix(&[FORM_FEED]).unwrap_or(part);
            if std::mem::replace(&mut self.frame, Frame::Changed) == Frame::Ended {
                self.display.clear();
                self.held_newline = false;
            }
            if std::mem::take(&mut self.held_newline) && !text.is_empty() {
                self.display.print(b"\n");
            }
            self.held_newline = text.ends_with(b"\n");
            self.display.print(&text[..text.len() - usize::from(self.held_newline)]);
            if text.len() < part.len() {
                self.end_frame()?;
            }
        }
        if self.follow && self.frame == Frame::Changed { self.show() } else { Ok(()) }
    }

    fn end_frame(&mut self) -> Result<(), Fault> {
        // Printing nothing more settles a character that the frame left unfinished.
        self.display.print(b"\r");
        self.frame = Frame::Ended;
        self.show()
    }

    /// Flushes. Only a display that has never worked ends the run.
    fn show(&mut self) -> Result<(), Fault> {
        if self.frame == Frame::Changed {
            self.frame = Frame::Shown;
        }
        let is_due = self.due.is_some_and(|due| due <= Instant::now());
        if is_due && matches!(self.health, Health::Good) {
            self.display.recover_later();
        }
        let (flushed, now) = (self.display.flush(), Instant::now());
        if is_due || !matches!(self.health, Health::Good) {
            self.due = self.refresh.and_then(|refresh| now.checked_add(refresh));
        }
        match (&self.health, &flushed) {
            (Health::Untried, Err(_)) => return flushed,
            (Health::Good, Err(fault)) => {
                _ = writeln!(io::stderr(), "warning: {fault}. Still trying.")
            }
            (Health::Failed(_), Ok(())) => _ = writeln!(io::stderr(), "The display is back."),
            _ => {}
        }
        if flushed.is_err() {
            self.due = Some(now + RETRY);
        }
        self.health = flushed.map_or_else(Health::Failed, |()| Health::Good);
        Ok(())
    }

    /// The run has failed unless the display shows the last frame.
    fn finish(mut self) -> Result<(), Fault> {
        self.end_frame()?;
        if let Health::Failed(fault) = self.health { Err(fault) } else { Ok(()) }
    }
}
