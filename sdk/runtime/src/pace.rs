//! Keeping account of how long each controller may still be busy.

/// The mask of both controllers. Bit 0 is for the one on E1, and bit 1 for the one on E2.
pub const BOTH: u8 = 3;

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

/// A time in units of 256 ns, about a quarter of a microsecond. An 8-bit core adds these quickly,
/// and converts them from and to ns without dividing.
pub type Quarters = u16;

/// The longest time that is waited or counted at once: 8.39 ms.
pub const SPAN: Quarters = 0x8000;

/// The whole quarters in `ns`, up to a span.
pub fn quarters(ns: u32) -> Quarters {
    (ns >> 8).min(SPAN.into()) as Quarters
}

/// A time in ns.
pub fn nanos(time: Quarters) -> u32 {
    u32::from(time) << 8
}

/// How long a write keeps a controller busy, worked out once for the bus and for the account.
#[derive(Clone, Copy, Debug)]
pub struct Busy {
    /// Up to two seconds.
    pub ns: u32,
    /// The same as in a [`Pace`].
    time: Quarters,
    spans: u8,
}

impl Busy {
    /// No time at all.
    pub const NEVER: Self = Self { ns: 0, time: 0, spans: 0 };

    /// Becomes this long.
    pub fn set(&mut self, ns: u32) {
        let time = ns.wrapping_add(255) >> 8;
        (self.ns, self.time, self.spans) = (ns, time as Quarters, 0);
        if time > Quarters::MAX.into() {
            (self.time, self.spans) = (self.time | SPAN, (time / u32::from(SPAN) - 1) as u8);
        }
    }
}

/// For each controller, the longest that it may still be busy. Only time that is certain to have
/// passed is taken off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    busy: [Quarters; 2],
    /// The spans that both need beyond that. While there are any, `busy` is a span or more.
    spans: u8,
}

impl Pace {
    /// The wait before a write to the controllers in the mask `to`, or its first span or so.
    pub fn owed(&self, to: u8) -> Quarters {
        let [first, second] = self.busy;
        match to {
            1 => first,
            2 => second,
            _ => first.max(second),
        }
    }

    /// The controller that is free first, 0 or 1. It can take a write while the other executes.
    pub fn freest(&self) -> u8 {
        (self.busy[1] < self.busy[0]).into()
    }

    /// What a long wait has beyond [`Pace::owed`].
    pub fn beyond_ns(&self) -> u32 {
        u32::from(self.spans) * nanos(SPAN)
    }

    /// The whole wait before a write to the controllers in `to`.
    pub fn owed_ns(&self, to: u8) -> u32 {
        nanos(self.owed(to)) + self.beyond_ns()
    }

    /// Counts time that has passed, up to a span.
    pub fn pass(&mut self, time: Quarters) {
        for busy in &mut self.busy {
            *busy = busy.saturating_sub(time);
        }
        if self.spans > 0 && self.busy[0] < SPAN {
            self.spans -= 1;
            self.busy = [self.busy[0] | SPAN; 2];
        }
    }

    /// Counts any time that has passed.
    pub fn pass_ns(&mut self, mut ns: u32) {
        while let time @ 1.. = quarters(ns) {
            self.pass(time);
            ns -= nanos(time);
        }
    }

    /// Counts a write that took `time`, and has left the controllers in `to` busy.
    #[inline(always)]
    pub fn wrote(&mut self, to: u8, time: Quarters, busy: &Busy) {
        let [first, second] = &mut self.busy;
        let (own, other) = if to == 2 { (second, first) } else { (first, second) };
        *own = busy.time;
        // A long wait holds up both.
        *other = if to == BOTH || busy.spans > 0 { busy.time } else { other.saturating_sub(time) };
        self.spans = busy.spans;
    }

    /// Notes that the controllers in `to` have just become busy.
    pub fn start(&mut self, to: u8, ns: u32) {
        let mut busy = Busy::NEVER;
        busy.set(ns);
        self.wrote(to, 0, &busy);
    }

    /// Notes that each controller is free within its time, unless a long wait is under way.
    pub fn limit(&mut self, times: [Quarters; 2]) {
        if self.spans == 0 {
            self.busy = [self.busy[0].min(times[0]), self.busy[1].min(times[1])];
        }
    }
}
