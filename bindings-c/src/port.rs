//! The callbacks and settings that reach one display.

use core::ffi::c_void;
use core::mem::offset_of;

use lcdkit::spec::{AdapterSpec, Limits, Spec};
use lcdkit::{Builder, Glyph, Lcd, Timing};

use crate::bus::{BusKind, CBus};
use crate::module::{CModule, VERSION};
use crate::status::{Failure, Outcome, Status, require};
use crate::timer::{CTimer, Clock};

/// `lcdkit_port`. It does not change while a display uses it.
#[repr(C)]
pub struct Port {
    pub version: u8,
    pub timing: u8,
    pub enables: u8,
    pub address: u8,
    pub clock_khz: u16,
    pub call_ns: u16,
    pub bus: Option<&'static BusKind>,
    pub user: *mut c_void,
    pub delay_ns: Option<extern "C" fn(*mut c_void, u32)>,
    pub clock: *mut Clock,
    pub set_control: Option<extern "C" fn(*mut c_void, u8) -> Status>,
    pub set_data: Option<extern "C" fn(*mut c_void, u8) -> Status>,
    pub release_data: Option<extern "C" fn(*mut c_void) -> Status>,
    pub read_data: Option<extern "C" fn(*mut c_void, *mut u8) -> Status>,
    pub i2c_write: Option<extern "C" fn(*mut c_void, u8, *const u8, usize) -> Status>,
    pub spi_write: Option<extern "C" fn(*mut c_void, u8) -> Status>,
    pub adapter: Option<&'static AdapterSpec>,
}

// The header asserts the same figures.
const _: () = {
    assert!(offset_of!(Port, bus) == 8 && size_of::<Port>() == 8 + 11 * size_of::<usize>());
    assert!(offset_of!(Spec, runs) == 36 && offset_of!(Spec, waits) == 68);
    assert!(size_of::<Spec>() == 212);
    assert!(offset_of!(Limits, write) == 40 && size_of::<Limits>() == 64);
    assert!(offset_of!(AdapterSpec, setup) == 18 && size_of::<AdapterSpec>() == 26);
    assert!(size_of::<Glyph>() == 10);
};

/// Checks a port, and begins a display on it.
#[inline(always)]
pub fn builder(
    module: CModule,
    port: Option<&'static Port>,
) -> Outcome<Builder<CModule, CBus, CTimer>> {
    let port = port.ok_or(Failure::Null)?;
    require(port.version == VERSION, Failure::Version)?;
    let timing = match port.timing {
        0 => Timing::Safe,
        1 => Timing::Typical,
        2 => Timing::Wide,
        _ => return Err(Failure::OutOfRange),
    };
    let timer = CTimer::new(port)?;
    Ok(Lcd::builder(module, CBus::new(module, timer)?, timer).timing(timing))
}

/// What a callback returned.
#[inline(always)]
pub fn done(status: Status) -> Result<(), ()> {
    if status == 0 { Ok(()) } else { Err(()) }
}
