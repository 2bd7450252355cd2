//! The account of how long each controller may still be busy.

use lcdkit_tape::{E1, E2};

/// A time in units of 256 ns, about a quarter of a microsecond. An 8-bit core adds these quickly,
/// and converts them from and to ns without dividing.
pub type Quarters = u16;

/// The longest time that is waited or counted at once: 8.39 ms.
const SPAN: Quarters = 0x8000;

/// The whole quarters in `ns`, up to a span.
pub fn quarters(ns: u32) -> Quarters {
    (ns >> 8).min(SPAN.into()) as Quarters
}

/// As much of `ns` as the account can count.
pub fn whole_quarters(ns: u32) -> u32 {
    ns & !0xFF
}

/// A time in ns.
pub fn nanos(time: Quarters) -> u32 {
    u32::from(time) << 8
}

/// For each controller, the longest that it may still be busy. Only time that is certain to have
/// passed is taken off.
// On an AVR, a copy of `owed` or `pass` is ten times the size of a call.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Pace {
    first: Quarters,
    second: Quarters,
    /// The whole spans that both need beyond that.
    spans: u8,
    /// Whatever else the bus has to remember of its last write, or 0.
    pub memo: u8,
}

impl Pace {
    /// The wait before a write with these enables, or a span if it is longer.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn owed(&self, to: u8) -> Quarters {
        if self.spans != 0 {
            return SPAN;
        }
        let first = if to & E1 == 0 { 0 } else { self.first };
        if to & E2 == 0 { first } else { first.max(self.second) }
    }

    /// Whether it is.
    pub fn is_long(&self) -> bool {
        self.spans != 0
    }

    /// All of that wait.
    pub fn owed_ns(&self, to: u8) -> u32 {
        nanos(Self { spans: 0, ..*self }.owed(to)) + u32::from(self.spans) * nanos(SPAN)
    }

    /// Counts time that has passed, but not towards whole spans.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn pass(&mut self, time: Quarters) {
        (self.first, self.second) =
            (self.first.saturating_sub(time), self.second.saturating_sub(time));
    }

    /// Counts the wait before a write that takes `lead` to arrive, or a span of that wait. Gives
    /// what it has counted, and says whether that is all.
    pub fn take(&mut self, to: u8, lead: Quarters) -> (Quarters, bool) {
        if let Some(spans) = self.spans.checked_sub(1) {
            self.spans = spans;
            return (SPAN, false);
        }
        let time = self.owed(to).saturating_sub(lead);
        self.pass(time);
        (time, true)
    }

    /// Counts any time that has passed.
    pub fn pass_ns(&mut self, mut ns: u32) {
        while let time @ 1.. = quarters(ns) {
            if self.spans > 0 && self.first.max(self.second) < time {
                (self.first, self.second) = (self.first + SPAN, self.second + SPAN);
                self.spans -= 1;
            }
            self.pass(time);
            ns -= nanos(time);
        }
    }

    /// Notes that the controllers with these enables have just become busy, for up to two seconds.
    pub fn start(&mut self, to: u8, ns: u32) {
        let [_, low, high, top] = ns.wrapping_add(255).to_le_bytes();
        let time = Quarters::from_le_bytes([low, high & 0x7F]);
        self.spans = top << 1 | high >> 7;
        if to & E1 != 0 {
            self.first = time;
        }
        if to & E2 != 0 {
            self.second = time;
        }
    }

    /// Notes that each controller is free within its time, unless a long wait is under way.
    pub fn limit(&mut self, [first, second]: [Quarters; 2]) {
        if self.spans == 0 {
            (self.first, self.second) = (self.first.min(first), self.second.min(second));
        }
    }
}
