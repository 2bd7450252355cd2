//! When a run takes a turn, and what it changes then.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use anyhow::{Error, Result};
use lcdkit::AnyModule;

use super::feed::Feed;
use super::shared::Shared;
use super::stop::Stop;
use super::{Args, OnExit};
use crate::text::{Frame, warn};

/// How often a run that has nothing to send looks for signals and for other runs.
const TICK: Duration = Duration::from_millis(50);
/// How often a display that has failed is tried again.
const RETRY: Duration = Duration::from_millis(500);

enum Health {
    Untried,
    Good,
    Failed(Error),
}

pub struct Run<'a> {
    args: &'a Args,
    module: AnyModule<'a>,
    feed: Feed<'a>,
    display: Shared<'a>,
    health: Health,
    /// The frame that the display has yet to take.
    frame: Option<Frame>,
    /// When everything is next sent again, when marquees next move, and when the backlight goes off.
    refresh: Option<Instant>,
    step: Option<Instant>,
    dusk: Option<Instant>,
    /// The scene's count of changes and whether the display was dark, when last seen.
    seen: Option<(u64, bool)>,
}

fn after(ns: u64) -> Option<Instant> {
    Instant::now().checked_add(Duration::from_nanos(ns)).filter(|_| ns > 0)
}

fn is_due(time: Option<Instant>) -> bool {
    time.is_some_and(|time| time <= Instant::now())
}

impl<'a> Run<'a> {
    pub fn new(args: &'a Args, module: AnyModule<'a>, feed: Feed<'a>, display: Shared<'a>) -> Self {
        let (health, frame, seen) = (Health::Untried, None, None);
        Self {
            args,
            module,
            feed,
            display,
            health,
            frame,
            refresh: None,
            step: None,
            dusk: None,
            seen,
        }
    }

    /// Goes on while there is anything to do. It has failed unless the display shows the last frame.
    pub fn until(mut self, stop: &Stop) -> Result<()> {
        loop {
            self.frame = self.feed.frame.take().or(self.frame.take());
            let has_news = self.frame.is_some() || is_due(self.step) || is_due(self.dusk);
            let has_failed = matches!(self.health, Health::Failed(_));
            if is_due(self.refresh) || has_news && (!has_failed || !self.feed.is_open()) {
                self.turn(false)?;
            }
            if stop.is_asked() || !self.feed.is_open() && !self.lingers() {
                break;
            }
            let until_step = self.step.map(|step| step.saturating_duration_since(Instant::now()));
            self.feed.read(until_step.filter(|_| !has_failed).unwrap_or(TICK).min(TICK))?;
            self.display.give_way();
            if !matches!(self.health, Health::Untried) {
                self.display.look();
                self.set_timers();
            }
        }
        self.feed.read(Duration::ZERO)?;
        self.feed.close();
        self.frame = self.feed.frame.take().or(self.frame.take());
        let has_begun = !matches!(self.health, Health::Untried);
        if self.frame.is_some()
            || has_begun && (self.step.is_some() || !self.args.on_exit.is_empty())
        {
            self.turn(true)?;
        }
        if let Health::Failed(error) = self.health { Err(error) } else { Ok(()) }
    }

    /// Whether a row of this run's still moves, or the backlight is this run's to switch off.
    fn lingers(&self) -> bool {
        let keeps_time = self.dusk.is_some() && self.display.record.timer == self.display.run;
        matches!(self.health, Health::Good) && (self.step.is_some() || keeps_time)
    }

    fn set_timers(&mut self) {
        let record = &mut self.display.record;
        let moves = record.scene.steps(self.display.run).next().is_some();
        self.step = self.step.or_else(|| after(self.args.drawing.step)).filter(|_| moves);
        let seen = Some((record.scene.changes, record.is_dark));
        if std::mem::replace(&mut self.seen, seen) != seen {
            self.dusk = self.args.backlight_timeout.and_then(after).filter(|_| !record.is_dark);
        }
    }

    /// Sends what is due. Only a display that has never worked ends the run.
    fn turn(&mut self, is_last: bool) -> Result<()> {
        let (args, module, run, seen) = (self.args, self.module, self.display.run, self.seen);
        let [refreshes, steps, darkens] = [self.refresh, self.step, self.dusk].map(is_due);
        let (frame, is_first) = (self.frame.as_ref(), matches!(self.health, Health::Untried));
        let sent = self.display.update(refreshes, |record| {
            let (scene, before) = (&mut record.scene, record.settings);
            let changes = scene.changes;
            if let Some(frame) = frame {
                args.drawing.place(frame, scene, module, run);
            }
            if is_first {
                args.drawing.begin(scene, module)?;
                record.settings = args.settings().or(before);
                record.timer = args.backlight_timeout.map_or(record.timer, |_| run);
            }
            // The same text again is no change to a run that counts the time without one.
            let has_text = !args.drawing.keep && args.backlight_timeout.is_none();
            let lights =
                is_first && (has_text || args.backlight.or(args.color.map(|_| true)) == Some(true));
            record.is_dark &= scene.changes == changes && !lights;
            record.is_dark |= darkens && seen.is_some_and(|seen| seen.0 == scene.changes);
            for step in scene.steps(run) {
                *step = if is_last { 0 } else { step.wrapping_add(steps.into()) };
            }
            if is_last && args.on_exit.contains(&OnExit::Clear) {
                scene.clear(run);
            }
            record.is_dark |= is_last && args.on_exit.contains(&OnExit::Dark);
            Ok(())
        });
        let was_good = matches!(self.health, Health::Good);
        match (&self.health, sent) {
            (Health::Untried, Err(error)) => return Err(error),
            (_, Err(error)) => {
                if was_good && self.feed.is_open() {
                    warn(format!("{error}. Still trying."));
                }
                (self.health, self.refresh) = (Health::Failed(error), Some(Instant::now() + RETRY));
                return Ok(());
            }
            (Health::Failed(_), Ok(())) => _ = writeln!(io::stderr(), "The display is back."),
            _ => {}
        }
        if refreshes || !was_good {
            self.refresh = after(args.refresh);
        }
        (self.health, self.frame) = (Health::Good, None);
        self.step.take_if(|_| steps);
        self.set_timers();
        Ok(())
    }
}
