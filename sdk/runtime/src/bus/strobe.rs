//! The parallel protocol, which makes a bus of any set of lines.

use lcdkit_tape::instruction::BUSY;
use lcdkit_tape::{E1, E2, Wait, Wiring, Write};

use super::port::Width;
use super::traits::{BlockingBus, Bus, ReadBus};
use crate::error::Error;
use crate::link::{Link, Tempo, Timer};
use crate::module::{Facts, Sealed, Strobe};

/// The bit of R/W in a control byte. The others are as in a [`Write`].
pub const RW: u8 = 2;

/// The lines of a parallel bus: those of a [`Parallel`](super::Parallel). This trait is sealed.
pub trait Pins: Sealed {
    /// What a failed call gives.
    type Error;

    /// How many data lines are wired.
    fn width(&self) -> Width;

    /// How many enables are.
    fn enables(&self) -> u8;

    /// The least time from one call's effect on the lines to the next one's, or 0.
    fn call_ns(&self) -> u16;

    /// Gives the levels of `control` to the enables in `to`, or if there are none, to RS and R/W.
    fn set(&mut self, control: u8, to: u8) -> Result<(), Self::Error>;

    /// Drives the data lines.
    fn drive(&mut self, value: u8) -> Result<(), Self::Error>;

    /// Whether blocking calls wait by the busy flag. This and the two below need R/W.
    fn has_busy_flag(&self) -> bool;

    /// Stops driving the data lines.
    fn let_go(&mut self) -> Result<(), Self::Error>;

    /// Reads the data lines.
    fn get(&mut self) -> Result<u8, Self::Error>;
}

/// Lines with R/W.
pub trait ReadPins: Pins {}

/// [`Pins::set`], and then lets `ns` pass before the next call has its effect. Where the speed of
/// a call is known, repeating it is a finer delay than most.
fn hold<P: Pins>(
    pins: &mut P,
    timer: &mut impl Timer,
    (control, to): (u8, u8),
    mut ns: u16,
) -> Result<(), P::Error> {
    loop {
        pins.set(control, to)?;
        if ns <= pins.call_ns() {
            return Ok(());
        }
        if pins.call_ns() == 0 {
            timer.wait_ns(ns.into());
            return Ok(());
        }
        ns -= pins.call_ns();
    }
}

/// The same for a phase of a write. On an AVR, looking it up would take longer than the call, so the
/// link's memo says if one call fills every phase.
#[inline(always)]
fn phase<P: Pins, M: Facts, D: Timer>(
    pins: &mut P,
    link: &mut Link<M, D>,
    (control, to): (u8, u8),
    ns: impl Fn(Strobe) -> u16,
) -> Result<(), P::Error> {
    if cfg!(target_arch = "avr") && link.pace.memo != 0 {
        return pins.set(control, to);
    }
    hold(pins, &mut link.timer, (control, to), ns(link.module.strobe()))
}

/// Sends a strobe or a rest, and leaves the lines ready for the next write.
fn write<P: Pins, M: Facts, D: Timer>(
    pins: &mut P,
    link: &mut Link<M, D>,
    write: Write,
) -> Result<(), P::Error> {
    if !write.is_strobe() {
        if write.is_rest() {
            let strobe = link.module.strobe();
            if cfg!(target_arch = "avr") {
                link.pace.memo = (strobe.longest_ns() <= pins.call_ns()).into();
            }
            pins.set(0, E1 | E2)?;
            hold(pins, &mut link.timer, (0, 0), strobe.low_ns)?;
        }
        return Ok(());
    }
    let (rs, to) = (write.rs(), write.enables());
    phase(pins, link, (rs, 0), |it| it.setup_ns)?;
    let mut is_high_nibble = pins.width() == Width::Four;
    let mut value = if is_high_nibble { write.byte >> 4 } else { write.byte };
    loop {
        pins.drive(value)?;
        phase(pins, link, (rs | to, to), |it| it.high_ns)?;
        phase(pins, link, (rs, to), |it| it.low_ns)?;
        if !is_high_nibble || write.is_nibble() {
            link.pace.pass(link.tempo.unit);
            return Ok(());
        }
        (is_high_nibble, value) = (false, write.byte & 0x0F);
    }
}

/// See [`ReadBus::read`].
fn read<P: Pins, M: Facts, D: Timer>(
    pins: &mut P,
    link: &mut Link<M, D>,
    control: u8,
) -> Result<u8, P::Error> {
    let (strobe, high_ns) = (link.module.strobe(), link.module.read_high_ns());
    let (timer, idle) = (&mut link.timer, RW | control & !(E1 | E2));
    pins.let_go()?;
    hold(pins, timer, (idle, 0), strobe.setup_ns)?;
    let (strobes, mask) = if pins.width() == Width::Four { (2, 0x0F) } else { (1, 0xFF) };
    let mut byte = 0;
    for _ in 0..strobes {
        hold(pins, timer, (idle | control, E1 | E2), high_ns)?;
        byte = byte << 4 | pins.get()? & mask;
        hold(pins, timer, (idle, E1 | E2), strobe.low_ns)?;
    }
    Ok(byte)
}

#[diagnostic::do_not_recommend]
impl<P: Pins> Bus for P {
    type Error = P::Error;
    type Batch = ();

    fn attach(&self, module: &impl Facts) -> Option<Tempo> {
        let (Strobe { setup_ns, high_ns, low_ns }, call_ns) = (module.strobe(), self.call_ns());
        // A sum that wraps only counts less time. Each low phase has two calls.
        let one_ns = high_ns.max(call_ns).wrapping_add(low_ns.max(call_ns << 1));
        let strobes_ns = if self.width() == Width::Four { one_ns << 1 } else { one_ns };
        let unit_ns = strobes_ns.wrapping_add(setup_ns.max(call_ns));
        let fits = module.has_pins() && module.controllers() <= self.enables();
        fits.then(|| Tempo { unit: unit_ns >> 8, lead: low_ns.wrapping_add(setup_ns) >> 8 })
    }

    fn wiring(&self) -> Wiring {
        Wiring::new(self.width().interface())
    }

    /// Each of five phases may run over by a call or by the delay, and each data line takes a call.
    fn longest_ns<M: Facts, D>(
        &self,
        link: &Link<M, D>,
        _: &(),
        _: Write,
        overrun_ns: impl Fn(u32) -> u32,
    ) -> u32 {
        let strobe @ Strobe { setup_ns, high_ns, low_ns } = link.module.strobe();
        let over_ns = match u32::from(self.call_ns()) {
            0 => overrun_ns(strobe.longest_ns().into()).saturating_mul(5),
            call_ns => 21 * call_ns,
        };
        let strobes_ns =
            (u32::from(high_ns) + u32::from(low_ns)) << u8::from(self.width() == Width::Four);
        (u32::from(setup_ns) + strobes_ns).saturating_add(over_ns)
    }
}

#[diagnostic::do_not_recommend]
impl<P: Pins> BlockingBus for P {
    fn put<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        _: &mut (),
        it: Write,
    ) -> Result<(), P::Error> {
        write(self, link, it)
    }

    fn await_free<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        to: u8,
    ) -> Result<bool, Error<P::Error>> {
        if !self.has_busy_flag() || link.owed_ns(Write::command(to, 0)) == 0 {
            return Ok(self.has_busy_flag());
        }
        if let first_ns @ 1.. = link.wait_ns(Wait::FLAG) {
            link.timer.wait_ns(first_ns);
        }
        // One at a time: two controllers that are read together short their outputs.
        for from in [E1, E2].into_iter().filter(|from| to & from != 0) {
            let mut waited_ns: u32 = 0;
            while read(self, link, from).map_err(Error::Bus)? >= BUSY {
                if waited_ns / 4 >= link.wait_ns(Wait::CLEAR) {
                    return Err(Error::Timeout);
                }
                // Growing pauses keep a timeout to about two hundred reads, however slow the pins.
                let pause_ns = (250 + waited_ns / 32).min(1_000_000);
                link.timer.wait_ns(pause_ns);
                waited_ns = waited_ns.saturating_add(pause_ns);
            }
        }
        Ok(true)
    }
}

#[diagnostic::do_not_recommend]
impl<P: ReadPins> ReadBus for P {
    fn read<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        control: u8,
    ) -> Result<u8, P::Error> {
        read(self, link, control)
    }
}

#[cfg(feature = "async")]
#[diagnostic::do_not_recommend]
impl<P: Pins, D: Timer> super::traits::AsyncBus<D> for P {
    fn put_async<M: Facts>(
        &mut self,
        link: &mut Link<M, D>,
        _: &mut (),
        it: Write,
    ) -> Result<(), P::Error> {
        write(self, link, it)
    }
}
