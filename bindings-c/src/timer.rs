//! A port's delay and clock.

use core::ffi::c_void;
use core::mem::offset_of;

use lcdkit::__private::{Deadlines, Pace};
use lcdkit::Timer;

use crate::module::VERSION;
use crate::port::Port;
use crate::status::{Failure, Outcome, require};

/// `lcdkit_clock`.
#[repr(C)]
pub struct Clock {
    version: u16,
    tick_us: u16,
    deadlines: Deadlines,
    reserved: u32,
    now_us: Option<extern "C" fn(*mut c_void) -> u32>,
    code: Option<&'static ClockCode>,
    /// The account of time that `deadlines` belong to, in case displays share the clock.
    owner: *const Pace,
}

const _: () =
    assert!(offset_of!(Clock, now_us) == 16 && size_of::<Clock>() == 16 + 3 * size_of::<usize>());

/// `lcdkit_clock_code`, which only a clock's initialiser names.
pub struct ClockCode {
    note: fn(&Port, u8, &Pace),
    credit: fn(&Port, &mut Pace),
}

#[unsafe(no_mangle)]
static lcdkit_clock_code_: ClockCode = ClockCode { note, credit };

/// Reads the clock of a port that has one.
fn read(port: &Port, then: impl FnOnce(&mut Clock, u32)) {
    // SAFETY: the clock outlives the display. No reference to it is held across the callback,
    // which may use another display with the same clock.
    unsafe {
        if let Some(now_us) = (*port.clock).now_us {
            let now_us = now_us(port.user);
            then(&mut *port.clock, now_us);
        }
    }
}

fn note(port: &Port, to: u8, pace: &Pace) {
    read(port, |clock, now_us| {
        let is_own = core::ptr::eq(core::mem::replace(&mut clock.owner, pace), pace);
        clock.deadlines.note(now_us, clock.tick_us.max(1), if is_own { to } else { 3 }, pace);
    });
}

fn credit(port: &Port, pace: &mut Pace) {
    read(port, |clock, now_us| {
        if core::ptr::eq(clock.owner, pace) {
            clock.deadlines.credit(now_us, pace);
        }
    });
}

/// A port that has a delay.
#[derive(Clone, Copy)]
pub struct CTimer(&'static Port);

impl CTimer {
    #[inline(always)]
    pub fn new(port: &'static Port) -> Outcome<Self> {
        require(port.delay_ns.is_some(), Failure::Null)?;
        // SAFETY: a clock pointer is null or valid.
        if let Some(clock) = unsafe { port.clock.as_ref() } {
            require(clock.version == VERSION.into(), Failure::Version)?;
            require(clock.now_us.is_some(), Failure::Null)?;
        }
        Ok(Self(port))
    }

    #[inline(always)]
    pub fn port(self) -> &'static Port {
        self.0
    }

    #[inline(always)]
    fn clock(self) -> Option<&'static ClockCode> {
        // SAFETY: a clock pointer is null or valid.
        unsafe { self.0.clock.as_ref() }?.code
    }
}

impl Timer for CTimer {
    #[inline]
    fn wait_ns(&mut self, ns: u32) {
        if ns > 0 {
            // SAFETY: `new` saw it, and a port does not change.
            (unsafe { self.0.delay_ns.unwrap_unchecked() })(self.0.user, ns);
        }
    }

    #[inline]
    fn note(&mut self, to: u8, pace: &Pace) {
        if let Some(clock) = self.clock() {
            (clock.note)(self.0, to, pace);
        }
    }

    #[inline]
    fn credit(&mut self, pace: &mut Pace) {
        if let Some(clock) = self.clock() {
            (clock.credit)(self.0, pace);
        }
    }
}
