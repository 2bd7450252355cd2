//! The parallel protocol, on any set of lines.

use super::Wire;
use crate::error::Error;
use crate::op::{BUSY, Op};
use crate::screen::Cell;
use crate::spec::Spec;
use crate::time::Timer;

/// The bit of RS in a control byte.
pub const RS: u8 = 1;
/// The bit of R/W.
pub const RW: u8 = 2;
/// The bit of E1.
pub const E1: u8 = 4;
/// The bit of E2.
pub const E2: u8 = 8;

/// The mask of both controllers.
const BOTH: u8 = 3;

/// The lines of a parallel bus. Each call is given all four control bits, and no call changes
/// both an enable and RS or R/W.
pub trait Lines {
    /// What a failed call gives.
    type Error;

    /// Whether only D4 to D7 are wired.
    fn four_bits(&self) -> bool;

    /// Sets RS and R/W.
    fn select(&mut self, control: u8) -> Result<(), Self::Error>;

    /// Sets the enables. Only those of the controllers in the mask `to` can have changed.
    fn enable(&mut self, control: u8, to: u8) -> Result<(), Self::Error>;

    /// Drives the data lines.
    fn put(&mut self, value: u8) -> Result<(), Self::Error>;

    /// The least time from one call's effect on the lines to the next one's.
    #[inline(always)]
    fn call_ns(&self) -> u16 {
        0
    }
}

/// Lines with R/W.
pub trait ReadLines: Lines {
    /// Stops driving the data lines.
    fn release(&mut self) -> Result<(), Self::Error>;

    /// Reads the data lines.
    fn get(&mut self) -> Result<u8, Self::Error>;
}

#[inline(always)]
fn pause(lines: &impl Lines, ns: u16, timer: &mut impl Timer) {
    if ns > lines.call_ns() {
        timer.wait_ns((ns - lines.call_ns()).into());
    }
}

/// Sends one write, and leaves the lines ready for the next.
#[inline]
pub fn write<L: Lines>(
    lines: &mut L,
    Wire { spec, op, mut busy_ns, pace }: Wire<'_>,
    timer: &mut impl Timer,
) -> Result<(), L::Error> {
    let control = op.flags & Op::DATA;
    if op.is(Op::PARK) {
        lines.enable(control, BOTH)?;
    }
    lines.select(control)?;
    if !op.is(Op::PARK) {
        pause(lines, spec.setup_ns, timer);
        let strobe_ns = u32::from(spec.high_ns) + u32::from(spec.low_ns);
        let strobe_ns = strobe_ns.max(3 * u32::from(lines.call_ns()));
        let mut shift = if lines.four_bits() { 4 } else { 0 };
        loop {
            lines.put(if lines.four_bits() { op.byte >> shift & 0x0F } else { op.byte })?;
            lines.enable(control | op.to << 2, op.to)?;
            pause(lines, spec.high_ns, timer);
            lines.enable(control, op.to)?;
            pause(lines, spec.low_ns, timer);
            pace.pass(strobe_ns);
            if shift == 0 || op.is(Op::HALF) {
                break;
            }
            shift = 0;
        }
        // The controller has been at work since E fell.
        busy_ns = busy_ns.saturating_sub(spec.low_ns.into());
    }
    pace.start(op.to, busy_ns);
    Ok(())
}

/// Data writes to one controller, or to two in turn. Its times are short, so that an 8-bit core can
/// keep up.
#[derive(Debug)]
pub struct Stream<'a> {
    pub(crate) spec: &'a Spec,
    /// For the controller `to`, and if it `alternates`, as many for the other.
    pub(crate) cells: [&'a [Cell]; 2],
    pub(crate) to: u8,
    pub(crate) alternates: bool,
    /// How long a write leaves its controller busy.
    pub(crate) busy_ns: u16,
    /// The wait for `to`, and for the other.
    pub(crate) owed_ns: [u16; 2],
}

/// Does what waiting and [`write()`] would do for each cell of a stream.
#[inline]
pub fn stream<L: Lines>(
    lines: &mut L,
    stream: &mut Stream<'_>,
    timer: &mut impl Timer,
) -> Result<(), L::Error> {
    let Stream { spec, cells, to, alternates, busy_ns, owed_ns: [mut owed, mut other] } = *stream;
    let call_ns = lines.call_ns();
    let strobe_ns = spec.high_ns.saturating_add(spec.low_ns);
    let strobe_ns = strobe_ns.max(call_ns.saturating_add(call_ns).saturating_add(call_ns));
    let write_ns = if lines.four_bits() { strobe_ns.saturating_add(strobe_ns) } else { strobe_ns };
    let pauses = spec.setup_ns.max(spec.high_ns).max(spec.low_ns) > call_ns;
    let mut enabled = RS | to << 2;
    let (mut next, mut later) = (cells[0].iter(), cells[1].iter());
    let mut selected = false;
    while let Some(cell) = next.next() {
        timer.wait_ns(owed.into());
        other = other.saturating_sub(owed).saturating_sub(write_ns);
        owed = busy_ns;
        if !selected {
            lines.select(RS)?;
            selected = true;
        }
        if pauses {
            pause(lines, spec.setup_ns, timer);
        }
        macro_rules! strobe {
            ($value:expr) => {
                lines.put($value)?;
                lines.enable(enabled, BOTH)?;
                if pauses {
                    pause(lines, spec.high_ns, timer);
                }
                lines.enable(RS, BOTH)?;
                if pauses {
                    pause(lines, spec.low_ns, timer);
                }
            };
        }
        let mut byte = cell.shown;
        if lines.four_bits() {
            strobe!(byte >> 4);
            byte &= 0x0F;
        }
        strobe!(byte);
        if alternates {
            (next, later, owed, other) = (later, next, other, owed);
            enabled ^= E1 | E2;
        }
    }
    stream.owed_ns = [owed, other];
    Ok(())
}

/// Reads RAM if `data`, otherwise the status, from the one controller in the mask `from`.
pub fn read<L: ReadLines>(
    lines: &mut L,
    spec: &Spec,
    data: bool,
    from: u8,
    timer: &mut impl Timer,
) -> Result<u8, L::Error> {
    let control = if data { RW | RS } else { RW };
    lines.release()?;
    lines.select(control)?;
    pause(lines, spec.setup_ns, timer);
    let (strobes, mask) = if lines.four_bits() { (2, 0x0F) } else { (1, 0xFF) };
    let mut byte = 0;
    for _ in 0..strobes {
        lines.enable(control | from << 2, BOTH)?;
        pause(lines, spec.read_high_ns, timer);
        byte = byte << 4 | lines.get()? & mask;
        lines.enable(control, BOTH)?;
        pause(lines, spec.low_ns, timer);
    }
    Ok(byte)
}

/// See [`BlockingBus::await_flag`](super::BlockingBus::await_flag).
pub fn await_flag<L: ReadLines>(
    lines: &mut L,
    spec: &Spec,
    to: u8,
    first_ns: u32,
    limit_ns: u32,
    timer: &mut impl Timer,
) -> Result<(), Error<L::Error>> {
    timer.wait_ns(first_ns);
    // One at a time: two controllers that are read together short their outputs.
    for from in [1, 2].into_iter().filter(|from| to & from != 0) {
        let mut waited: u32 = 0;
        while read(lines, spec, false, from, timer).map_err(Error::Bus)? & BUSY != 0 {
            if waited >= limit_ns {
                return Err(Error::Timeout);
            }
            // Growing pauses keep a timeout to about two hundred reads, however slow the pins.
            let pause = 250 + waited / 32;
            timer.wait_ns(pause);
            waited = waited.saturating_add(pause);
        }
    }
    Ok(())
}
