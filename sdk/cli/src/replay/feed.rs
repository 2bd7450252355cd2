//! Passes samples to the replay, and its instructions to the output.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, StdoutLock, Write};
use std::ops::ControlFlow;

use lcdkit_sim::{Event, Line, Nanos, Replay};
use serde_json::json;

use super::guess::Strobes;
use crate::capture::{Levels, Period, infer_period};

/// How many samples an unknown sample period is inferred from.
const INFERRED_FROM: usize = 8192;

/// Where decoded instructions go.
pub enum Listing {
    Text {
        out: BufWriter<StdoutLock<'static>>,
        dual: bool,
    },
    /// JSON waits in a file, so that a bad capture leaves no half object on the output.
    Json {
        spool: BufWriter<File>,
        separator: &'static str,
    },
}

impl Listing {
    pub fn new(json: bool, dual: bool) -> io::Result<Self> {
        Ok(match json {
            true => Self::Json { spool: BufWriter::new(tempfile::tempfile()?), separator: "" },
            false => Self::Text { out: BufWriter::new(io::stdout().lock()), dual },
        })
    }

    fn add(&mut self, event: &Event) -> io::Result<()> {
        let Event { at_ns, controller, byte, instruction, lost, .. } = *event;
        match self {
            Self::Text { out, dual } => {
                let enable = if *dual { ["E1  ", "E2  "][controller] } else { "" };
                let lost = if lost { " (lost)" } else { "" };
                writeln!(out, "{:>16}  {enable}{byte:02X}  {instruction}{lost}", Nanos(at_ns))
            }
            Self::Json { spool, separator } => {
                let element = json!({
                    "at_ns": at_ns,
                    "controller": controller,
                    "byte": byte,
                    "text": instruction.to_string(),
                    "lost": lost,
                });
                write!(spool, "{}{element}", std::mem::replace(separator, ","))
            }
        }
    }

    /// Gives back what was spooled.
    pub fn finish(self) -> io::Result<Option<Box<dyn Read>>> {
        match self {
            Self::Text { mut out, .. } => out.flush().map(|()| None),
            Self::Json { spool, .. } => {
                let mut file = spool.into_inner()?;
                file.rewind()?;
                Ok(Some(Box::new(file)))
            }
        }
    }
}

pub struct Feed {
    pub replay: Replay,
    pub listing: Option<Listing>,
    pub resolution_ns: u64,
    pub samples: u64,
    /// The first strobes, by which other wirings are judged.
    pub strobes: Strobes,
    period: Period,
    until_ns: u64,
    /// The samples so far, while the sample period is unknown.
    held: Option<Vec<(u64, Levels)>>,
    failure: io::Result<()>,
}

impl Feed {
    pub fn new(
        mut replay: Replay,
        period: Period,
        until_ns: u64,
        listing: Option<Listing>,
        strobes: Strobes,
    ) -> Self {
        let (resolution_ns, held) = match period {
            Period::Known(ns) => (ns, None),
            Period::Unknown | Period::Doubtful => (0, Some(Vec::new())),
        };
        replay.set_resolution_ns(resolution_ns);
        if listing.is_some() {
            replay.sim().record_instructions();
        }
        let failure = Ok(());
        Self {
            replay,
            listing,
            resolution_ns,
            samples: 0,
            strobes,
            period,
            until_ns,
            held,
            failure,
        }
    }

    pub fn sample(&mut self, at_ns: u64, levels: Levels) -> ControlFlow<()> {
        self.samples += 1;
        let Some(held) = &mut self.held else { return self.pass(at_ns, levels) };
        held.push((at_ns, levels));
        if held.len() < INFERRED_FROM { ControlFlow::Continue(()) } else { self.release() }
    }

    fn release(&mut self) -> ControlFlow<()> {
        let Some(held) = self.held.take() else { return ControlFlow::Continue(()) };
        // The first time is where the export starts, which need not be a sample's.
        self.resolution_ns = infer_period(self.period, held.iter().skip(1).map(|sample| sample.0));
        self.replay.set_resolution_ns(self.resolution_ns);
        held.into_iter().try_for_each(|(at_ns, levels)| self.pass(at_ns, levels))
    }

    fn pass(&mut self, at_ns: u64, levels: Levels) -> ControlFlow<()> {
        if at_ns > self.until_ns {
            return ControlFlow::Break(());
        }
        if self.strobes.has_room(Line::E1 as usize) {
            self.strobes.sample(levels.high);
        }
        self.replay.sample_with_unknown(at_ns, levels.high as u32, levels.unknown as u32);
        if self.listing.is_some() { self.list() } else { ControlFlow::Continue(()) }
    }

    fn list(&mut self) -> ControlFlow<()> {
        if let Some(listing) = self.listing.as_mut().filter(|_| self.failure.is_ok()) {
            let events = self.replay.sim().take_instructions();
            self.failure = events.iter().try_for_each(|event| listing.add(event));
        }
        if self.failure.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    pub fn finish(&mut self, at_ns: u64) -> io::Result<()> {
        _ = self.release();
        self.replay.finish(at_ns.min(self.until_ns));
        _ = self.list();
        std::mem::replace(&mut self.failure, Ok(()))
    }
}
