//! The simulator's handle: its settings, clock and faults.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lcdkit::{AnyModule, Glyph};

use crate::fault::Schedule;
use crate::model::Board;
use crate::{Fault, Interface, Scheduled};

/// A simulated module on a virtual clock. Clones are handles to the same one.
///
/// Controllers are numbered from 0: E1's, then E2's. A method that takes such a number panics if
/// the module has no such controller.
#[derive(Clone)]
pub struct Sim(Arc<Mutex<Board>>);

impl Sim {
    /// A module that is powered on at time 0, with its typical oscillator.
    pub fn new<'a>(module: impl Into<AnyModule<'a>>) -> Self {
        Self::of(Board::new(module.into()))
    }

    pub(crate) fn of(board: Board) -> Self {
        Self(Arc::new(Mutex::new(board)))
    }

    pub(crate) fn board(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The virtual time.
    pub fn now_ns(&self) -> u64 {
        self.board().now
    }

    /// Lets time pass.
    pub fn advance_ns(&self, ns: u64) {
        self.board().advance(ns);
    }

    /// Sets the oscillator of every controller. Execution times scale as 1/f, rounded up.
    pub fn set_oscillator_khz(&self, khz: u32) {
        self.board().chips.iter_mut().for_each(|chip| chip.khz = khz.max(1));
    }

    /// Sets the oscillator of one controller.
    #[track_caller]
    pub fn set_controller_oscillator_khz(&self, controller: usize, khz: u32) {
        self.board_with(controller).chips[controller].khz = khz.max(1);
    }

    /// Sets how long each operation on a pin or port takes. At first it is 0, so that a driver
    /// must make every wait explicit.
    pub fn set_gpio_ns(&self, ns: u64) {
        self.board().gpio_ns = ns;
    }

    /// Powers the module on anew, with a supply so slow that the internal reset fails, now and at
    /// each later power cycle.
    ///
    /// The controllers then hold garbage, and take nothing until they have had the initialisation
    /// by instruction with its waits.
    pub fn fail_reset(&self) {
        let mut board = self.board();
        board.reset_fails = true;
        board.power_cycle();
    }

    /// Leaves every controller as a host may find it after a reset of its own: powered long ago,
    /// in this interface state and, unless a nibble is pending, busy for as long as a Clear.
    pub fn warm_start(&self, interface: Interface) {
        let count = self.board().chips.len();
        (0..count).for_each(|controller| self.warm_start_controller(controller, interface));
    }

    /// [`Sim::warm_start`] for one controller.
    #[track_caller]
    pub fn warm_start_controller(&self, controller: usize, interface: Interface) {
        let board = &mut *self.board_with(controller);
        board.chips[controller].warm_start(board.now, interface, &board.facts);
    }

    #[track_caller]
    pub(crate) fn board_with(&self, controller: usize) -> MutexGuard<'_, Board> {
        let board = self.board();
        assert!(
            controller < board.chips.len(),
            "{} has no controller {controller}",
            board.facts.name
        );
        board
    }

    /// Names CGRAM cells that have the dots of one of these glyphs by its character, in
    /// preference to the built-in glyphs and to those of earlier calls.
    pub fn name_glyphs(&self, glyphs: &[Glyph]) {
        let mut board = self.board();
        board.glyphs = glyphs.iter().chain(&*board.glyphs).copied().collect();
    }

    /// Makes a fault happen now, or at the next chance if it needs a strobe, byte or operation.
    pub fn inject(&self, fault: Fault) {
        self.board().inject(fault);
    }

    /// Makes a fault happen at the `n`-th of its occurrences from now. The next is number 0.
    pub fn schedule(&self, fault: Fault, n: u64) -> Scheduled {
        self.board().faults.add(fault, n)
    }

    /// Cancels the faults that have not yet happened, releases a stuck busy flag, and lets the
    /// I2C device acknowledge again. Damage that is done stays.
    pub fn clear_faults(&self) {
        let mut board = self.board();
        (board.faults, board.absent) = (Schedule::default(), false);
        board.chips.iter_mut().for_each(|chip| chip.stuck = false);
    }
}

impl fmt::Debug for Sim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Sim").field(&self.screen()).finish()
    }
}
