//! Waiting on the virtual clock.

use super::between_pauses;
use crate::Sim;

const SECOND_NS: u128 = 1_000_000_000;

/// A delay that advances the virtual clock by exactly what it is asked, unless it is made to err as
/// real ones do.
///
/// In its async form, half of the time passes between the two pauses and the rest after them.
#[derive(Clone, Debug)]
pub struct Delay {
    sim: Sim,
    ticks: Ticks,
    oversleep_ns: u32,
}

#[derive(Clone, Copy, Debug)]
enum Ticks {
    None,
    FromTheCall { hz: u128 },
    FromTheLast { hz: u128 },
}

impl Sim {
    /// A delay on this simulator's clock.
    pub fn delay(&self) -> Delay {
        Delay { sim: self.clone(), ticks: Ticks::None, oversleep_ns: 0 }
    }
}

impl Delay {
    /// Rounds each wait up to whole ticks, so it is never early.
    #[must_use]
    pub fn rounding(self, tick_hz: u32) -> Self {
        Self { ticks: Ticks::FromTheCall { hz: tick_hz.max(1).into() }, ..self }
    }

    /// Rounds each wait up to whole ticks and counts them from the last one, so it returns up to a
    /// tick early, as the delays of Embassy and of an RTOS do.
    #[must_use]
    pub fn ticking(self, tick_hz: u32) -> Self {
        Self { ticks: Ticks::FromTheLast { hz: tick_hz.max(1).into() }, ..self }
    }

    /// Adds this to each wait, as a sleep on Linux does.
    #[must_use]
    pub fn oversleeping(self, ns: u32) -> Self {
        Self { oversleep_ns: ns, ..self }
    }

    /// How long a wait that begins now takes.
    fn length_ns(&self, asked_ns: u32) -> u64 {
        let (now, asked) = (u128::from(self.sim.now_ns()), u128::from(asked_ns));
        let ticks = |hz: u128| (asked * hz).div_ceil(SECOND_NS);
        let length = match self.ticks {
            Ticks::None => asked,
            Ticks::FromTheCall { hz } => (ticks(hz) * SECOND_NS).div_ceil(hz),
            Ticks::FromTheLast { hz } => {
                ((now * hz / SECOND_NS + ticks(hz)) * SECOND_NS).div_ceil(hz).saturating_sub(now)
            }
        };
        length as u64 + u64::from(self.oversleep_ns)
    }

    /// Lets time pass as far as a timeout allows, and says whether that was all of it.
    fn pass(&self, ns: u64) -> bool {
        let mut board = self.sim.board();
        let left_ns = board.timeout_at.map_or(ns, |at| at.saturating_sub(board.now));
        board.advance(ns.min(left_ns));
        ns <= left_ns
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.sim.advance_ns(self.length_ns(ns));
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        let ns = self.length_ns(ns);
        if !between_pauses(|| self.pass(ns / 2)).await || !self.pass(ns - ns / 2) {
            std::future::pending().await
        }
    }
}
