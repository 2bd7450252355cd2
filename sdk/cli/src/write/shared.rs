//! A display that other runs use too.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::record::{NOBODY, Record, Store};
use super::stop::Stop;
use crate::bus::Bus;
use crate::descriptor::Module;
use crate::device::{Connection, Display, Settings, Turn};
use crate::text::warn;

/// How long a run that has been told to stop still waits for its turn.
const LAST_WAIT: Duration = Duration::from_secs(2);

/// What a driver was opened for: the rows that it may write, and the settings.
type Terms = (Vec<bool>, Settings);

pub struct Shared<'a> {
    connection: &'a Connection,
    module: &'a Module,
    bus: &'a Bus,
    stop: &'a Stop,
    store: Store,
    /// Tells this run from every other, and from `NOBODY`.
    pub run: u64,
    /// What the display showed when this run last looked.
    pub record: Record,
    /// A driver that is in step with the display, unless another run has come since.
    driver: Option<(Box<dyn Display + 'a>, Terms)>,
    /// The module with only some of its rows. A driver borrows one, and there are few.
    parts: BTreeMap<Vec<bool>, &'static Module>,
    last_turn: Option<Instant>,
    has_warned: bool,
}

impl<'a> Shared<'a> {
    pub fn new(
        connection: &'a Connection,
        module: &'a Module,
        bus: &'a Bus,
        stop: &'a Stop,
    ) -> Self {
        Self {
            connection,
            module,
            bus,
            stop,
            store: Store::new(connection.display_name(module, bus)),
            run: RandomState::new().hash_one(std::process::id()) | 1,
            record: Record::unknown(module.any()),
            driver: None,
            parts: BTreeMap::new(),
            last_turn: None,
            has_warned: false,
        }
    }

    /// Learns what other runs have done. If any may have come, the next turn starts afresh.
    pub fn look(&mut self) {
        match self.store.load() {
            Some(found) if found.writer == self.run => return,
            Some(found) if found.fits(&self.record) => self.record = found,
            _ => {}
        }
        self.record.writer = NOBODY;
    }

    /// Lets go of the GPIO lines if another run has taken its turn, and so is waiting for them.
    pub fn give_way(&mut self) {
        if self.driver.is_some() && self.connection.has_pins() && self.connection.is_taken(self.bus)
        {
            self.driver = None;
        }
    }

    /// Takes a turn, in which it changes the record and brings the display to it. With `refresh`
    /// everything is sent. The change is kept only if the display took it.
    pub fn update(
        &mut self,
        refresh: bool,
        change: impl FnOnce(&mut Record) -> Result<()>,
    ) -> Result<()> {
        let _turn = self.wait()?;
        self.look();
        let mut next = Record { writer: self.run, ..self.record.clone() };
        change(&mut next)?;
        if std::mem::replace(&mut self.record.writer, self.run) != self.run {
            self.driver = None;
            // If this run is killed within a byte, the others know that it was here.
            self.save();
        }
        let sent = self.send(&next, refresh);
        self.last_turn = Some(Instant::now());
        sent?;
        self.record = next;
        self.save();
        Ok(())
    }

    fn wait(&mut self) -> Result<Turn> {
        if let Some(ended) = self.last_turn {
            std::thread::sleep(Turn::GAP.saturating_sub(ended.elapsed()));
        }
        let (connection, began) = (self.connection, Instant::now());
        let turn = connection.turn(self.bus, || {
            self.driver.take_if(|_| connection.has_pins());
            !self.stop.is_asked() || began.elapsed() < LAST_WAIT
        });
        Ok(turn.inspect_err(|_| self.driver = None)?)
    }

    fn send(&mut self, record: &Record, refresh: bool) -> Result<()> {
        let backlight = if record.is_dark { Some(false) } else { record.settings.backlight };
        let terms = (record.scene.known(), Settings { backlight, ..record.settings });
        let mut display = match self.driver.take().filter(|driver| driver.1 == terms) {
            Some((mut display, _)) => {
                // Another user's run leaves no trace in this one's record.
                display.forget_address()?;
                if refresh {
                    display.recover_later();
                }
                display
            }
            None => {
                let part = self.parts.entry(terms.0.clone());
                let part = *part.or_insert_with(|| Box::leak(Box::new(self.module.only(&terms.0))));
                self.connection.open(part, self.bus, terms.1)?
            }
        };
        display.draw(&record.scene);
        display.flush()?;
        self.driver = Some((display, terms));
        Ok(())
    }

    fn save(&mut self) {
        if let Err(error) = self.store.save(&self.record)
            && !std::mem::replace(&mut self.has_warned, true)
        {
            warn(format!("the next run will not know what the display shows: {error:#}"));
        }
    }
}
