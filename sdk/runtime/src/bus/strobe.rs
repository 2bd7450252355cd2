//! The parallel protocol, on any set of lines.

use crate::error::Error;
use crate::facts::{Facts, Strobe};
use crate::op::{BOTH, BUSY, Kind, Op, wait};
use crate::pace::{Quarters, Timing, nanos, quarters};
use crate::timer::Timer;

/// The bit of RS in a control byte.
pub const RS: u8 = 1;
/// The bit of R/W.
pub const RW: u8 = 2;
/// The bit of E1.
pub const E1: u8 = 4;
/// The bit of E2.
pub const E2: u8 = 8;

/// The lines of a parallel bus. Each call is given all four control bits, and no call changes
/// both an enable and RS or R/W.
pub trait Pins {
    /// What a failed call gives.
    type Error;

    /// Whether only D4 to D7 are wired.
    fn four_bits(&self) -> bool;

    /// The least time from one call's effect on the lines to the next one's, or 0.
    fn call_ns(&self) -> u16;

    /// Sets the enables of the controllers in the mask `to`, or if there are none, RS and R/W.
    fn set(&mut self, control: u8, to: u8) -> Result<(), Self::Error>;

    /// Drives the data lines.
    fn put(&mut self, value: u8) -> Result<(), Self::Error>;
}

/// Lines with R/W.
pub trait ReadPins: Pins {
    /// Stops driving the data lines.
    fn release(&mut self) -> Result<(), Self::Error>;

    /// Reads the data lines.
    fn get(&mut self) -> Result<u8, Self::Error>;
}

/// [`Pins::set`], and then lets `ns` pass before the next call has its effect. Where the speed of
/// a call is known, repeating it is a finer delay than most.
#[inline(always)]
fn hold<P: Pins>(
    pins: &mut P,
    control: u8,
    to: u8,
    ns: u16,
    timer: &mut impl Timer,
) -> Result<(), P::Error> {
    pins.set(control, to)?;
    if ns > pins.call_ns() { linger(pins, control, to, ns, timer) } else { Ok(()) }
}

fn linger<P: Pins>(
    pins: &mut P,
    control: u8,
    to: u8,
    mut ns: u16,
    timer: &mut impl Timer,
) -> Result<(), P::Error> {
    if pins.call_ns() == 0 {
        timer.wait_ns(ns.into());
        return Ok(());
    }
    while ns > pins.call_ns() {
        pins.set(control, to)?;
        ns -= pins.call_ns();
    }
    Ok(())
}

/// The least time of a write.
pub fn time(strobe: Strobe, call_ns: u16, four_bits: bool) -> Quarters {
    let one_ns = strobe.high_ns.max(call_ns);
    let one_ns = one_ns.saturating_add(strobe.low_ns.max(call_ns.saturating_add(call_ns)));
    let strobes_ns = if four_bits { one_ns.saturating_add(one_ns) } else { one_ns };
    quarters(strobes_ns.saturating_add(strobe.setup_ns.max(call_ns)).into())
}

/// The longest time of a write whose least is `time`. Each phase may run over by a call, and the
/// data lines may take a call each.
pub fn longest_ns(time: Quarters, call_ns: u16) -> u32 {
    nanos(time + 1) + 14 * u32::from(call_ns)
}

/// The least time from the last fall of E in one write to the first rise in the next.
pub fn lead(strobe: Strobe) -> u8 {
    quarters(strobe.low_ns.saturating_add(strobe.setup_ns).into()) as u8
}

/// Sends one write, and leaves the lines ready for the next.
pub fn write<P: Pins>(
    pins: &mut P,
    strobe: Strobe,
    op: &Op,
    timer: &mut impl Timer,
) -> Result<(), P::Error> {
    if op.kind == Kind::Rest {
        pins.set(0, BOTH)?;
        return hold(pins, 0, 0, strobe.low_ns, timer);
    }
    let control = if op.kind == Kind::Data { RS } else { 0 };
    hold(pins, control, 0, strobe.setup_ns, timer)?;
    let mut is_high_nibble = pins.four_bits();
    let mut value = if is_high_nibble { op.byte >> 4 } else { op.byte };
    loop {
        pins.put(value)?;
        hold(pins, control | op.to << 2, op.to, strobe.high_ns, timer)?;
        hold(pins, control, op.to, strobe.low_ns, timer)?;
        if !is_high_nibble || op.kind == Kind::Nibble {
            return Ok(());
        }
        (is_high_nibble, value) = (false, op.byte & 0x0F);
    }
}

/// The phases of a strobe that reads.
pub fn reading(module: &impl Facts) -> Strobe {
    Strobe { high_ns: module.read_high_ns(), ..module.strobe() }
}

/// Reads RAM for [`Kind::Data`], otherwise the status, from the one controller in the mask `from`.
pub fn read<P: ReadPins>(
    pins: &mut P,
    strobe: Strobe,
    kind: Kind,
    from: u8,
    timer: &mut impl Timer,
) -> Result<u8, P::Error> {
    let control = if kind == Kind::Data { RW | RS } else { RW };
    pins.release()?;
    hold(pins, control, 0, strobe.setup_ns, timer)?;
    let (strobes, mask) = if pins.four_bits() { (2, 0x0F) } else { (1, 0xFF) };
    let mut byte = 0;
    for _ in 0..strobes {
        hold(pins, control | from << 2, BOTH, strobe.high_ns, timer)?;
        byte = byte << 4 | pins.get()? & mask;
        hold(pins, control, BOTH, strobe.low_ns, timer)?;
    }
    Ok(byte)
}

/// How to wait by a module's busy flag.
#[derive(Clone, Copy, Debug)]
pub struct FlagWait {
    strobe: Strobe,
    /// From a write until the flag may be read.
    first_ns: u32,
    clear_ns: u32,
}

impl FlagWait {
    /// For this module.
    pub fn new(module: &impl Facts, timing: Timing) -> Self {
        let [first_ns, clear_ns] = [wait::FLAG, wait::CLEAR].map(|it| module.wait_ns(timing, it));
        Self { strobe: reading(module), first_ns, clear_ns }
    }
}

/// Waits for the busy flags of the controllers in `to` to fall.
pub fn await_flag<P: ReadPins>(
    pins: &mut P,
    FlagWait { strobe, first_ns, clear_ns }: FlagWait,
    to: u8,
    timer: &mut impl Timer,
) -> Result<(), Error<P::Error>> {
    if first_ns > 0 {
        timer.wait_ns(first_ns);
    }
    // One at a time: two controllers that are read together short their outputs.
    for from in [1, 2].into_iter().filter(|from| to & from != 0) {
        let mut waited_ns: u32 = 0;
        while read(pins, strobe, Kind::Command, from, timer).map_err(Error::Bus)? >= BUSY {
            if waited_ns / 4 >= clear_ns {
                return Err(Error::Timeout);
            }
            // Growing pauses keep a timeout to about two hundred reads, however slow the pins.
            let pause_ns = (250 + waited_ns / 32).min(1_000_000);
            timer.wait_ns(pause_ns);
            waited_ns = waited_ns.saturating_add(pause_ns);
        }
    }
    Ok(())
}
