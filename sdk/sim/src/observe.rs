//! What a test can ask of the simulator.

use crate::{Controller, Counts, Event, Screen, Sim, Violation, ViolationKind, Waveform};

impl Sim {
    /// What a viewer sees now.
    pub fn screen(&self) -> Screen {
        self.board().screen()
    }

    /// The screen as one string a row: see [`Screen::rows`].
    pub fn rows(&self) -> Vec<String> {
        self.screen().rows()
    }

    /// Whether the backlight is lit, if a backpack switches it.
    pub fn backlight(&self) -> Option<bool> {
        self.screen().backlight()
    }

    /// The backlight's red, green and blue, if it has them.
    pub fn color(&self) -> Option<[u8; 3]> {
        self.screen().color()
    }

    /// The registers and memories of one controller.
    #[track_caller]
    pub fn controller(&self, controller: usize) -> Controller {
        self.board_with(controller).chips[controller].registers.clone()
    }

    /// The last 64 instructions of its own tables, and their operands, that a controller has
    /// executed since power-on, oldest first.
    #[track_caller]
    pub fn extended_instructions(&self, controller: usize) -> Vec<u8> {
        self.board_with(controller).chips[controller].extended.iter().copied().collect()
    }

    /// When the last controller stops, or stopped, being busy.
    pub fn idle_at_ns(&self) -> u64 {
        self.board().idle_at()
    }

    /// The violations so far, in order of time. Only the first 100 of each kind are kept.
    pub fn violations(&self) -> Vec<Violation> {
        self.board().journal.violations()
    }

    /// How often each kind has occurred, kept or not, in the order in which they first did.
    pub fn violation_counts(&self) -> Vec<(ViolationKind, u64)> {
        self.board().journal.violation_counts()
    }

    /// Gives the violations so far, and forgets them.
    pub fn take_violations(&self) -> Vec<Violation> {
        let journal = &mut self.board().journal;
        let violations = journal.violations();
        journal.clear_violations();
        violations
    }

    /// The slowest oscillator at which no write so far would have met a busy controller, or
    /// `None` if none depended on it: a write that follows a ready flag does not.
    pub fn slowest_oscillator_khz(&self) -> Option<u64> {
        self.board().journal.slowest_khz
    }

    /// How much traffic there has been.
    pub fn counts(&self) -> Counts {
        self.board().journal.counts
    }

    /// Gives the counts, and starts them again from zero.
    pub fn take_counts(&self) -> Counts {
        std::mem::take(&mut self.board().journal.counts)
    }

    /// Keeps each instruction from now on, for [`Sim::take_instructions`].
    pub fn record_instructions(&self) {
        self.board().journal.events.get_or_insert_default();
    }

    /// The instructions that were recorded since the last call.
    pub fn take_instructions(&self) -> Vec<Event> {
        self.board().journal.events.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Keeps the screen after each executed instruction from now on, for [`Sim::take_screens`].
    pub fn record_screens(&self) {
        self.board().journal.screens.get_or_insert_default();
    }

    /// The screens that were recorded since the last call.
    pub fn take_screens(&self) -> Vec<Screen> {
        self.board().journal.screens.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Starts a new recording of every edge, for [`Sim::waveform`].
    pub fn record_waveform(&self) {
        let mut board = self.board();
        board.journal.waveform = Some(Waveform::default());
        board.trace();
    }

    /// The edges since [`Sim::record_waveform`].
    ///
    /// # Panics
    ///
    /// If that was never called, so that two runs cannot be equal by having recorded nothing.
    #[track_caller]
    pub fn waveform(&self) -> Waveform {
        let board = self.board();
        let waveform = board.journal.waveform.as_ref().expect("call `record_waveform` first");
        let adapter = board.backpack.as_ref().map(|backpack| backpack.name.as_str());
        waveform.finished(board.wires.wired, board.now, adapter)
    }
}
