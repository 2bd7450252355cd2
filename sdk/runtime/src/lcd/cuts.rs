//! What an async flush allows for after its transfers have been cut short.

use core::future::poll_fn;
use core::mem;
use core::task::Poll;

use embedded_hal_async::delay::DelayNs;

use crate::op::{Kind, Op};

/// What a transfer holds.
#[derive(Clone, Copy, Default)]
pub struct Held {
    has_cell: bool,
    has_nibble: bool,
    /// The time of its slowest instruction.
    slowest_ns: u32,
}

impl Held {
    pub fn add(&mut self, op: &Op) {
        self.has_cell |= op.cell.is_some();
        self.has_nibble |= op.kind == Kind::Nibble;
        if op.kind == Kind::Command {
            self.slowest_ns = self.slowest_ns.max(op.busy.ns);
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Cuts {
    /// The transfers that have been cut short since one with a cell ended.
    count: u8,
    random: u16,
    /// The time of an instruction that may have stopped halfway.
    unfinished_ns: u32,
}

impl Cuts {
    /// What holds if a transfer is cut short.
    pub fn after_cut(self, held: Held) -> Self {
        let unfinished_ns = self.unfinished_ns.max(held.slowest_ns);
        Self { count: self.count.saturating_add(1), unfinished_ns, ..self }
    }

    /// What holds once it has ended. Only a cell is headway: each cut may undo any other write.
    pub fn after_end(self, held: Held) -> Self {
        let count = if held.has_cell { 0 } else { self.count };
        let is_in_step = held.has_nibble || held.has_cell;
        Self { count, unfinished_ns: if is_in_step { 0 } else { self.unfinished_ns }, ..self }
    }

    /// A transfer that has failed was not cut, and an absent display must fail without a pause.
    pub fn after_error(self) -> Self {
        Self { count: 0, ..self }
    }

    /// Lengthens the wait after a strobe that may complete an instruction.
    pub fn allow_for(&self, op: &mut Op) {
        if matches!(op.kind, Kind::Rest | Kind::Nibble) {
            op.busy.set(op.busy.ns.max(self.unfinished_ns));
        }
    }

    /// Comes before a transfer, so that a steady timeout cannot cut every try at the same one.
    pub async fn dodge(&mut self, delay: &mut impl DelayNs) {
        if self.count < 2 {
            return;
        }
        // Half of the transfers begin up to 4 ms late.
        self.random = self.random.wrapping_mul(25173).wrapping_add(13849);
        if let late @ 1.. = (self.random >> 11).saturating_sub(16) {
            delay.delay_ns(u32::from(late) << 18).await;
        }
        // A timeout that ended on the same tick as the wait gets its turn before the transfer.
        let mut has_yielded = false;
        poll_fn(|context| {
            if mem::replace(&mut has_yielded, true) {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
        .await;
    }
}
