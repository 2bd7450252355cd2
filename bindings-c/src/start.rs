//! The calls that put a display in a caller's storage.
//!
//! On AVR the header keeps modules in flash, and turns each call into its `_flash_` twin. Where
//! the C compiler can see that a module has a tape, the header calls a `place_`, which links no
//! compiler of tapes.

use core::ptr::NonNull;

use lcdkit::__private::{Cell, Link};
use lcdkit::bus::Bus;
use lcdkit::spec::Spec;
use lcdkit::{Direct, Lcd, Timing};

use crate::bus::{CBus, CLink};
use crate::direct::{DirectState, lcdkit_direct_reset};
use crate::lcd::lcdkit_flush;
use crate::memory::Space;
use crate::module::{CModule, COMPILED, Reader};
use crate::pointer::Handle;
use crate::port::{Port, PortRef, member, require_known};
use crate::readers::{any, stored};
use crate::status::{Failure, Outcome, Status, status};
use crate::text::{CText, Display};
use crate::timer::CTimer;

/// Where a module is, and how it is read.
type Source = (Space, Reader);

/// A compiled module. On AVR the header keeps it in flash when it calls a `place_`.
const STORED: Source = (Space::FLASH, stored);

/// Gives `fill` a link and its bus.
///
/// # Safety
///
/// The module and the port are as the header's contract has them, and the source is the module's.
// Inlined, they go straight into the storage, and are not copied on the stack.
#[inline(always)]
unsafe fn open(
    module: *const Spec,
    port: *const Port,
    (space, read): Source,
    fill: impl FnOnce(CLink, CBus) -> Outcome,
) -> Outcome {
    let spec = NonNull::new(module.cast_mut()).ok_or(Failure::Null)?;
    // SAFETY: the caller's promise.
    let (module, port) = unsafe { (CModule::new(spec, space, read), PortRef::new(port)?) };
    let timing = match member!(port, timing) {
        0 => Timing::Safe,
        1 => Timing::Typical,
        2 => Timing::Wide,
        _ => return Err(Failure::OutOfRange),
    };
    let (bus, tempo) = CBus::new(port, &module)?;
    let mut link = Link::new(module, CTimer(port));
    (link.timing, link.tempo) = (timing, tempo);
    fill(link, bus)
}

/// # Safety
///
/// As for [`open`], and the storage has `size` bytes.
// Inlined, it has the source as a constant.
#[inline(always)]
unsafe fn place(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
    is_patient: bool,
    source: Source,
) -> Status {
    // SAFETY: the caller's promise. A display ends with its cells.
    status(unsafe {
        open(module, port, source, |link, bus| {
            let (cells, due) = ((link.module.cells(), Cell::BLANK), bus.wiring().start(is_patient));
            lcd.fill(size, cells, |cells| Lcd::new(link, bus, cells, CText::ASCII, due)).map(drop)
        })
    })
}

/// # Safety
///
/// As for [`place`].
unsafe fn place_direct(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
    source: Source,
) -> Status {
    // SAFETY: the caller's promise.
    status(unsafe {
        open(module, port, source, |link, bus| {
            lcd.fill(size, (0, ()), |_| DirectState::new(Direct::new(link, bus))).map(drop)
        })
    })
}

/// Does `place` for a module of any version that is known.
///
/// # Safety
///
/// `module` is null or a module in that space.
unsafe fn any_in(
    space: Space,
    module: *const Spec,
    place: impl FnOnce(Source) -> Status,
) -> Status {
    // SAFETY: the caller's promise. A module begins with its version.
    let version = if module.is_null() { COMPILED } else { unsafe { space.read(module.cast()) } };
    let known = if version == COMPILED { Ok(()) } else { require_known(version) };
    and(status(known), || place((space, any)))
}

/// # Safety
///
/// As for [`place`], and the module is in that space.
#[inline(never)]
unsafe fn place_any(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
    is_patient: bool,
    space: Space,
) -> Status {
    // SAFETY: the caller's promise.
    unsafe { any_in(space, module, |source| place(lcd, size, module, port, is_patient, source)) }
}

/// # Safety
///
/// As for [`place_any`].
#[inline(never)]
unsafe fn place_any_direct(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
    space: Space,
) -> Status {
    // SAFETY: the caller's promise.
    unsafe { any_in(space, module, |source| place_direct(lcd, size, module, port, source)) }
}

/// What `then` gives, unless `first` is a failure.
fn and(first: Status, then: impl FnOnce() -> Status) -> Status {
    if first == 0 { then() } else { first }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_place_(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
    is_patient: u8,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place(lcd, size, module, port, is_patient != 0, STORED) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_place_(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place_direct(lcd, size, module, port, STORED) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    and(unsafe { place_any(lcd, size, module, port, true, Space::RAM) }, || lcdkit_flush(lcd))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_later(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place_any(lcd, size, module, port, false, Space::RAM) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    and(unsafe { place_any_direct(lcd, size, module, port, Space::RAM) }, || {
        lcdkit_direct_reset(lcd)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init_later(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place_any_direct(lcd, size, module, port, Space::RAM) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_flash_(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    and(unsafe { place_any(lcd, size, module, port, true, Space::FLASH) }, || lcdkit_flush(lcd))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_later_flash_(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place_any(lcd, size, module, port, false, Space::FLASH) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init_flash_(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    and(unsafe { place_any_direct(lcd, size, module, port, Space::FLASH) }, || {
        lcdkit_direct_reset(lcd)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init_later_flash_(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place_any_direct(lcd, size, module, port, Space::FLASH) }
}
