//! The callbacks and settings that reach one display.

use core::ffi::c_void;
use core::mem::offset_of;
use core::ptr::NonNull;

use lcdkit::__private::Expander;
use lcdkit::Glyph;
use lcdkit::spec::{AdapterSpec, Limits, Spec};

use crate::status::{Failed, Failure, Outcome, Status, require};

/// The first version of every struct of the header.
pub const VERSION: u8 = 1;
/// The version of a module, an adapter or a port that has more after the first version's end.
pub const LONGER: u8 = 2;

/// Fails unless a struct that has those two versions has one of them.
pub fn require_known(version: u8) -> Outcome {
    require(matches!(version, VERSION | LONGER), Failure::Version)
}

/// `lcdkit_bus`, which `bus` defines.
pub enum AnyKind {}

/// `lcdkit_clock`, which `timer` defines.
pub enum AnyClock {}

/// `lcdkit_port`. One of version 1 ends after `adapter`, so no reference to a whole one is made.
#[repr(C)]
pub struct Port {
    pub version: u8,
    pub timing: u8,
    pub enables: u8,
    pub address: u8,
    pub clock_khz: u16,
    pub call_ns: u16,
    pub bus: *const AnyKind,
    pub user: *mut c_void,
    pub delay_ns: Option<extern "C" fn(*mut c_void, u32)>,
    pub clock: *mut AnyClock,
    pub set_control: Option<extern "C" fn(*mut c_void, u8) -> Status>,
    pub set_data: Option<extern "C" fn(*mut c_void, u8) -> Status>,
    pub release_data: Option<extern "C" fn(*mut c_void) -> Status>,
    pub read_data: Option<extern "C" fn(*mut c_void, *mut u8) -> Status>,
    pub i2c_write: Option<extern "C" fn(*mut c_void, u8, *const u8, usize) -> Status>,
    pub spi_write: Option<extern "C" fn(*mut c_void, u8) -> Status>,
    pub adapter: *const AdapterSpec,
    pub write: Option<extern "C" fn(*mut c_void, u8, u8, u32) -> Status>,
    pub spi_transfer: Option<extern "C" fn(*mut c_void, *const u8, usize) -> Status>,
    pub set_backlight: Option<extern "C" fn(*mut c_void, u8) -> Status>,
}

// The header asserts the same figures.
const _: () = {
    assert!(offset_of!(Port, bus) == 8 && size_of::<Port>() == 8 + 14 * size_of::<usize>());
    assert!(offset_of!(Spec, runs) == 36 && offset_of!(Spec, waits) == 68);
    assert!(size_of::<Spec>() == 212);
    assert!(offset_of!(Limits, write) == 40 && size_of::<Limits>() == 64);
    assert!(offset_of!(AdapterSpec, setup) == 18 && size_of::<AdapterSpec>() == 26);
    assert!(size_of::<Glyph>() == 10);
};

/// A caller's port, of a known version. It does not change while a display uses it.
#[derive(Clone, Copy)]
pub struct PortRef(NonNull<Port>);

/// A member of a port. One that only version 2 has is marked `longer`, and is NULL in version 1.
macro_rules! member {
    ($port:expr, longer $name:ident) => {
        if $port.is_longer() { $crate::port::member!($port, $name) } else { None }
    };
    ($port:expr, $name:ident) => {{
        let port = $port.as_ptr();
        // SAFETY: a port outlives its display, and this member is within its version.
        unsafe { (*port).$name }
    }};
}

/// Calls back with a port's `user` and these arguments. A missing callback fails.
macro_rules! call {
    ($port:expr, $($name:ident)+ ($($argument:expr),*)) => {
        match $crate::port::member!($port, $($name)+) {
            Some(callback) => {
                $crate::port::done(callback($crate::port::member!($port, user), $($argument),*))
            }
            None => Err($crate::status::Failed),
        }
    };
}

pub(crate) use {call, member};

/// What a callback has returned.
pub fn done(status: Status) -> Result<(), Failed> {
    if status == 0 { Ok(()) } else { Err(Failed) }
}

impl PortRef {
    /// # Safety
    ///
    /// `port` is null or a port, as the header's contract has it.
    pub unsafe fn new(port: *const Port) -> Outcome<Self> {
        let port = Self(NonNull::new(port.cast_mut()).ok_or(Failure::Null)?);
        require_known(member!(port, version)).map(|()| port)
    }

    pub fn as_ptr(self) -> *const Port {
        self.0.as_ptr()
    }

    pub fn is_longer(self) -> bool {
        member!(self, version) == LONGER
    }

    /// Whether it has the callbacks that need R/W.
    pub fn can_read(self) -> bool {
        member!(self, release_data).is_some() && member!(self, read_data).is_some()
    }

    /// Its backpack, if it has one.
    pub fn expander(self) -> Option<Expander<'static>> {
        let adapter = member!(self, adapter);
        // SAFETY: an adapter outlives the display, and one of version 2 has its extras after it.
        unsafe {
            let spec = adapter.as_ref()?;
            Some(Expander {
                spec,
                extras: (spec.version == LONGER).then(|| &*adapter.add(1).cast()),
            })
        }
    }
}
