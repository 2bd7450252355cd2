//! A port's delay and clock.

use core::ffi::c_void;
use core::mem::offset_of;

use lcdkit::__private::{Deadlines, Pace};
use lcdkit::Timer;
use lcdkit_tape::{E1, E2};

use crate::port::{PortRef, VERSION, member};
use crate::status::{Failure, Outcome, require};

/// `lcdkit_clock`.
#[repr(C)]
pub struct Clock {
    version: u16,
    tick_us: u16,
    deadlines: Deadlines,
    now_us: Option<extern "C" fn(*mut c_void) -> u32>,
    code: Option<&'static ClockCode>,
    /// The account of time that `deadlines` belong to, in case displays share the clock.
    owner: *const Pace,
}

const _: () =
    assert!(offset_of!(Clock, now_us) == 16 && size_of::<Clock>() == 16 + 3 * size_of::<usize>());

/// `lcdkit_clock_code`, which only a clock's initialiser names.
pub struct ClockCode {
    note: fn(PortRef, u8, &Pace),
    credit: fn(PortRef, &mut Pace),
}

#[unsafe(no_mangle)]
static lcdkit_clock_code_: ClockCode = ClockCode { note, credit };

/// Reads the clock of a port that has one.
fn read(port: PortRef, then: impl FnOnce(&mut Clock, u32)) {
    let (clock, user) = (member!(port, clock).cast::<Clock>(), member!(port, user));
    // SAFETY: the clock outlives the display. No reference to it is held across the callback,
    // which may use another display with the same clock.
    unsafe {
        if let Some(now_us) = (*clock).now_us {
            let now_us = now_us(user);
            then(&mut *clock, now_us);
        }
    }
}

fn note(port: PortRef, to: u8, pace: &Pace) {
    read(port, |clock, now_us| {
        let is_own = core::ptr::eq(core::mem::replace(&mut clock.owner, pace), pace);
        clock.deadlines.note(now_us, clock.tick_us.max(1), if is_own { to } else { E1 | E2 }, pace);
    });
}

fn credit(port: PortRef, pace: &mut Pace) {
    read(port, |clock, now_us| {
        if core::ptr::eq(clock.owner, pace) {
            clock.deadlines.credit(now_us, clock.tick_us.max(1), pace);
        }
    });
}

/// A port's delay, and its clock if it has one.
#[derive(Clone, Copy)]
pub struct CTimer(pub PortRef);

impl CTimer {
    /// Fails unless the port has a delay, and any clock of its is whole.
    pub fn check(self) -> Outcome {
        require(member!(self.0, delay_ns).is_some(), Failure::Null)?;
        let Some(clock) = self.clock() else { return Ok(()) };
        require(clock.version == VERSION.into(), Failure::Version)?;
        require(clock.now_us.is_some(), Failure::Null)
    }

    fn clock(&self) -> Option<&Clock> {
        let clock = member!(self.0, clock).cast::<Clock>();
        // SAFETY: a clock pointer is null or valid, and no caller keeps this across a callback.
        unsafe { clock.as_ref() }
    }
}

impl Timer for CTimer {
    fn wait_ns(&mut self, ns: u32) {
        if let Some(delay_ns) = member!(self.0, delay_ns) {
            delay_ns(member!(self.0, user), ns);
        }
    }

    fn note(&mut self, to: u8, pace: &Pace) {
        if let Some(code) = self.clock().and_then(|clock| clock.code) {
            (code.note)(self.0, to, pace);
        }
    }

    fn credit(&mut self, pace: &mut Pace) {
        if let Some(code) = self.clock().and_then(|clock| clock.code) {
            (code.credit)(self.0, pace);
        }
    }
}
