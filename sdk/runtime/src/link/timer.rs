//! The ways to wait: a plain delay, a coarse one, and one with a clock.

use embedded_hal::delay::DelayNs;
use lcdkit_tape::{E1, E2};

use super::pace::{Pace, quarters};

/// A way to wait: any [`DelayNs`], or a [`Coarse`] or [`Clocked`] one. This trait is sealed.
pub trait Timer {
    /// Waits at least this long.
    #[doc(hidden)]
    fn wait_ns(&mut self, ns: u32);

    /// How much longer than asked such a wait is known to take.
    #[doc(hidden)]
    fn overrun_ns(&self, _ns: u32) -> u32 {
        0
    }

    /// `pace` is true of the controllers in `to` as of now.
    #[doc(hidden)]
    fn note(&mut self, _to: u8, _pace: &Pace) {}

    /// Takes the time since `note` off `pace`.
    #[doc(hidden)]
    fn credit(&mut self, _pace: &mut Pace) {}
}

impl<D: DelayNs> Timer for D {
    fn wait_ns(&mut self, ns: u32) {
        self.delay_ns(ns);
    }
}

/// A delay that counts in ticks, and so may return up to a tick early: that of Embassy, of an RTOS
/// and of many HALs' timers. This asks it for a tick more. It serves blocking and async calls.
///
/// A strobe's phases are far shorter than most ticks. Either state the pins' speed with
/// [`Parallel::pin_ns`](crate::bus::Parallel::pin_ns), or add a finer delay with [`Coarse::fine`].
#[derive(Clone, Debug)]
pub struct Coarse<D, F = D> {
    delay: D,
    tick_ns: u32,
    fine: Option<F>,
}

impl<D> Coarse<D> {
    /// `delay` ticks this many times a second.
    pub const fn new(delay: D, tick_hz: u32) -> Self {
        let tick_ns = 1_000_000_000_u32.div_ceil(if tick_hz == 0 { 1 } else { tick_hz });
        Self { delay, tick_ns, fine: None }
    }

    /// Gives each wait of less than a tick to `fine`, such as a loop that counts cycles. It must
    /// never return early.
    pub fn fine<F: DelayNs>(self, fine: F) -> Coarse<D, F> {
        Coarse { delay: self.delay, tick_ns: self.tick_ns, fine: Some(fine) }
    }
}

impl<D, F> Coarse<D, F> {
    /// Gives back the delay, and the finer one if there is one.
    pub fn release(self) -> (D, Option<F>) {
        (self.delay, self.fine)
    }
}

impl<D: DelayNs, F: DelayNs> Timer for Coarse<D, F> {
    fn wait_ns(&mut self, ns: u32) {
        match &mut self.fine {
            Some(fine) if ns < self.tick_ns => fine.delay_ns(ns),
            _ => self.delay.delay_ns(ns.saturating_add(self.tick_ns)),
        }
    }

    fn overrun_ns(&self, ns: u32) -> u32 {
        if self.fine.is_some() && ns < self.tick_ns { 0 } else { self.tick_ns.saturating_mul(2) }
    }
}

/// Every awaited wait goes to the coarse delay, which lets other tasks run.
#[cfg(feature = "async")]
impl<D: embedded_hal_async::delay::DelayNs, F> embedded_hal_async::delay::DelayNs for Coarse<D, F> {
    async fn delay_ns(&mut self, ns: u32) {
        self.delay.delay_ns(ns.saturating_add(self.tick_ns)).await;
    }
}

/// When each controller will be free, by a clock in microseconds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deadlines {
    /// In ns that wrap. One that is long past may look later, which is safe.
    free_at: [u32; 2],
    read_us: u32,
}

impl Deadlines {
    /// See [`Timer::note`]. The true time may be up to a tick past the reading.
    pub fn note(&mut self, now_us: u32, tick_us: u16, to: u8, pace: &Pace) {
        // Once the clock has wrapped, at whatever count, both deadlines mean nothing.
        let to = if now_us < self.read_us { E1 | E2 } else { to };
        self.read_us = now_us;
        let latest = now_us.wrapping_add(tick_us.into()).wrapping_mul(1000);
        for (free_at, side) in self.free_at.iter_mut().zip([E1, E2]) {
            if to & side != 0 {
                *free_at = latest.wrapping_add(pace.owed_ns(side));
            }
        }
    }

    /// See [`Timer::credit`].
    pub fn credit(&mut self, now_us: u32, tick_us: u16, pace: &mut Pace) {
        self.note(now_us, tick_us, 0, pace);
        let now_ns = now_us.wrapping_mul(1000);
        pace.limit(
            self.free_at.map(|at| quarters((at.wrapping_sub(now_ns) as i32).max(0) as u32 + 255)),
        );
    }
}

/// A delay with a clock, so that blocking calls count the time that your code and slow pins take
/// towards each wait.
#[derive(Debug)]
pub struct Clocked<D, C> {
    delay: D,
    now_us: C,
    tick_us: u16,
    deadlines: Deadlines,
}

impl<D: Timer, C: FnMut() -> u32> Clocked<D, C> {
    /// `now_us` reads a clock in microseconds that may wrap at any count, and whose readings lag
    /// the true time by less than `tick_us`.
    pub fn new(delay: D, now_us: C, tick_us: u16) -> Self {
        Self { delay, now_us, tick_us: tick_us.max(1), deadlines: Deadlines::default() }
    }

    /// Gives back the delay and the clock.
    pub fn release(self) -> (D, C) {
        (self.delay, self.now_us)
    }
}

impl<D: Timer, C: FnMut() -> u32> Timer for Clocked<D, C> {
    fn wait_ns(&mut self, ns: u32) {
        self.delay.wait_ns(ns);
    }

    fn overrun_ns(&self, ns: u32) -> u32 {
        self.delay.overrun_ns(ns)
    }

    fn note(&mut self, to: u8, pace: &Pace) {
        self.deadlines.note((self.now_us)(), self.tick_us, to, pace);
    }

    fn credit(&mut self, pace: &mut Pace) {
        self.deadlines.credit((self.now_us)(), self.tick_us, pace);
    }
}
