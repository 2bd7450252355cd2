//! Keeping account of how long each controller may still be busy.

use embedded_hal::delay::DelayNs;

/// How slow a controller to allow for. Execution times grow as its oscillator slows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Timing {
    /// The slowest oscillator in the controller's datasheet, and a slowly rising supply.
    #[default]
    Safe = 0,
    /// The typical oscillator, which is what other drivers assume.
    Typical = 1,
    /// The whole temperature range.
    Wide = 2,
}

/// For each controller, the longest that it may still be busy, in ns. Only time that is certain to
/// have passed is taken off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace(pub [u32; 2]);

impl Pace {
    /// The wait before a write to the controllers in the mask `to`.
    #[inline]
    pub fn owed(&self, to: u8) -> u32 {
        let [first, second] = self.0;
        match to {
            1 => first,
            2 => second,
            _ => first.max(second),
        }
    }

    /// Counts time that has passed.
    #[inline]
    pub fn pass(&mut self, ns: u32) {
        for busy in &mut self.0 {
            *busy = busy.saturating_sub(ns);
        }
    }

    /// Notes that the controllers in `to` have just become busy.
    #[inline]
    pub fn start(&mut self, to: u8, ns: u32) {
        if to & 1 != 0 {
            self.0[0] = ns;
        }
        if to & 2 != 0 {
            self.0[1] = ns;
        }
    }
}

/// A way to wait: any [`DelayNs`], or a [`Clocked`] one. This trait is sealed.
pub trait Timer {
    #[doc(hidden)]
    fn wait_ns(&mut self, ns: u32);

    /// `pace` is true of the controllers in `to` as of now.
    #[doc(hidden)]
    fn note(&mut self, to: u8, pace: &Pace);

    /// Takes the time since `note` off `pace`.
    #[doc(hidden)]
    #[inline(always)]
    fn credit(&mut self, _pace: &mut Pace) {}
}

impl<D: DelayNs> Timer for D {
    #[inline(always)]
    fn wait_ns(&mut self, ns: u32) {
        if ns > 0 {
            self.delay_ns(ns);
        }
    }

    #[inline(always)]
    fn note(&mut self, _: u8, _: &Pace) {}
}

/// When each controller will be free by a clock, in ns that wrap. A reading that has wrapped only
/// makes a deadline look later, which is safe.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deadlines([u32; 2]);

impl Deadlines {
    /// See [`Timer::note`]. The true time may be up to a tick past the reading.
    #[inline]
    pub fn note(&mut self, now_us: u32, tick_us: u16, to: u8, pace: &Pace) {
        let latest = now_us.wrapping_add(tick_us.into()).wrapping_mul(1000);
        for (index, (deadline, busy)) in self.0.iter_mut().zip(pace.0).enumerate() {
            if to >> index & 1 != 0 {
                *deadline = latest.wrapping_add(busy);
            }
        }
    }

    /// See [`Timer::credit`].
    #[inline]
    pub fn credit(&self, now_us: u32, pace: &mut Pace) {
        let now = now_us.wrapping_mul(1000);
        for (deadline, busy) in self.0.iter().zip(&mut pace.0) {
            let left = (deadline.wrapping_sub(now) as i32).max(0);
            *busy = (*busy).min(left as u32);
        }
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

impl<D: DelayNs, C: FnMut() -> u32> Clocked<D, C> {
    /// `now_us` reads a clock in microseconds that may wrap, and whose readings lag the true time
    /// by less than `tick_us`.
    pub fn new(delay: D, now_us: C, tick_us: u16) -> Self {
        Self { delay, now_us, tick_us: tick_us.max(1), deadlines: Deadlines::default() }
    }

    /// Gives back the delay and the clock.
    pub fn release(self) -> (D, C) {
        (self.delay, self.now_us)
    }
}

impl<D: DelayNs, C: FnMut() -> u32> Timer for Clocked<D, C> {
    fn wait_ns(&mut self, ns: u32) {
        self.delay.wait_ns(ns);
    }

    fn note(&mut self, to: u8, pace: &Pace) {
        self.deadlines.note((self.now_us)(), self.tick_us, to, pace);
    }

    fn credit(&mut self, pace: &mut Pace) {
        self.deadlines.credit((self.now_us)(), pace);
    }
}
