//! The state that a display and its bus share.

use lcdkit_tape::{E1, E2, Settings, Wait, Write};

use super::pace::{Pace, Quarters, nanos, quarters};
use super::timer::Timer;
use crate::module::{Facts, Timing};

/// The times of a bus that are certain.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Tempo {
    /// The least time of a write, or on I2C of a byte.
    pub unit: Quarters,
    /// The least time from handing the bus a write until a controller sees it.
    pub lead: Quarters,
}

/// A module, a way to wait, and all that changes as a bus drives it.
#[derive(Debug)]
#[repr(C)]
// A Cortex-M0 then moves it without `memcpy`.
#[cfg_attr(not(target_pointer_width = "16"), repr(align(4)))]
#[allow(missing_docs)]
pub struct Link<M, D> {
    pub module: M,
    pub timer: D,
    pub tempo: Tempo,
    pub pace: Pace,
    pub timing: Timing,
    pub backlight: bool,
    pub settings: Settings,
    /// The time of an instruction that a cut transfer may have left halfway, which the next strobe
    /// then completes.
    #[cfg(feature = "async")]
    pub(crate) unfinished_ns: u32,
}

impl<M: Facts, D> Link<M, D> {
    /// With the backlight on and white, and the module's own level.
    // Inlined, it is made in its place.
    #[inline(always)]
    pub fn new(module: M, timer: D) -> Self {
        Self {
            pace: Pace::default(),
            module,
            timer,
            tempo: Tempo::default(),
            timing: Timing::default(),
            backlight: true,
            settings: [module.level(), u8::MAX, u8::MAX, u8::MAX],
            #[cfg(feature = "async")]
            unfinished_ns: 0,
        }
    }

    /// What it is after some writes. What they cannot change stays a constant, so that moving it into
    /// a display needs no `memcpy`, which is 324 B on a Cortex-M0.
    pub(crate) fn after<E>(
        mut self,
        writes: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<Self, E> {
        let Self { tempo, timing, backlight, settings, .. } = self;
        writes(&mut self)?;
        Ok(Self { tempo, timing, backlight, settings, ..self })
    }

    /// One of the module's waits.
    pub fn wait_ns(&self, wait: Wait) -> u32 {
        self.module.wait_ns(self.timing, wait)
    }

    /// A write with the enables that it is for. With none or both, those are all that the module has.
    // On an AVR, a call takes four times as long as the usual case.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn aim(&self, write: Write) -> Write {
        if matches!(write.enables(), E1 | E2) { write } else { write.to(self.module.all()) }
    }

    fn is_pause(&self, write: Write) -> bool {
        self.module.has_own_writes() && write.is_pause()
    }

    /// The wait before an aimed write may be handed to the bus.
    pub fn owed_ns(&self, write: Write) -> u32 {
        let owed_ns = if self.is_pause(write) { 0 } else { self.pace.owed_ns(write.enables()) };
        if self.pace.is_long() { owed_ns } else { owed_ns.saturating_sub(nanos(self.tempo.lead)) }
    }

    /// How long a write keeps its controllers busy.
    pub fn busy_ns(&self, write: Write) -> u32 {
        if self.is_pause(write) {
            // A little over a millisecond each, without a multiplication.
            return u32::from(write.byte) << 20;
        }
        #[cfg(feature = "async")]
        if write.is_rest() || write.is_strobe() {
            return self.wait_ns(write.wait()).max(self.unfinished_ns);
        }
        self.wait_ns(write.wait())
    }

    /// Enters an aimed write that is with the bus in the account.
    pub fn wrote(&mut self, write: Write) {
        self.wrote_for(write, self.busy_ns(write));
    }

    /// The same, given its [`Link::busy_ns`].
    pub fn wrote_for(&mut self, write: Write, busy_ns: u32) {
        self.pace.start(write.enables(), busy_ns);
        #[cfg(feature = "async")]
        if write.is_strobe() {
            self.unfinished_ns = 0;
        }
    }
}

impl<M: Facts, D: Timer> Link<M, D> {
    /// Waits until an aimed write may be handed to the bus.
    pub fn await_due(&mut self, write: Write) {
        self.timer.credit(&mut self.pace);
        while !self.is_pause(write) {
            let (time, is_all) = self.pace.take(write.enables(), self.tempo.lead);
            if time != 0 {
                self.timer.wait_ns(nanos(time));
            }
            if is_all {
                break;
            }
        }
    }

    /// Waits within a write, and counts that.
    pub fn hold(&mut self, ns: u16) {
        self.timer.wait_ns(ns.into());
        self.pace.pass(ns >> 8);
    }

    /// Waits for any time, a span at a time, and counts that.
    pub fn sleep_ns(&mut self, mut ns: u32) {
        while let part_ns @ 1.. = ns.min(nanos(quarters(u32::MAX))) {
            self.timer.wait_ns(part_ns);
            self.pace.pass_ns(part_ns);
            ns -= part_ns;
        }
    }
}
