//! Keeping account of how long each controller may still be busy.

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

/// The whole quarters in `ns`, up to a [`SPAN`].
pub fn quarters(ns: u32) -> Quarters {
    (ns >> 8).min(SPAN.into()) as Quarters
}

/// A time in ns.
pub fn nanos(time: Quarters) -> u32 {
    u32::from(time) << 8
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

    /// Notes that the controllers in `to` have just become busy, for up to two seconds.
    pub fn start(&mut self, to: u8, ns: u32) {
        let time = ns.wrapping_add(255) >> 8;
        let Ok(time) = Quarters::try_from(time) else {
            self.spans = (time / u32::from(SPAN) - 1) as u8;
            self.busy = [time as Quarters | SPAN; 2];
            return;
        };
        if to & 1 != 0 {
            self.busy[0] = time;
        }
        if to & 2 != 0 {
            self.busy[1] = time;
        }
    }

    /// Notes that each controller is free within its time, unless a long wait is under way.
    pub fn limit(&mut self, times: [Quarters; 2]) {
        if self.spans == 0 {
            self.busy = [self.busy[0].min(times[0]), self.busy[1].min(times[1])];
        }
    }
}
