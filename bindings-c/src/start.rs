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
use crate::module::{CModule, COMPILED, Reader};
use crate::pointer::Handle;
use crate::port::{Port, PortRef, member, require_known};
use crate::readers::{any, stored};
use crate::status::{Failure, Outcome, Status, status};
use crate::text::{CText, Display};
use crate::timer::CTimer;

/// Whether the header keeps modules in flash when it calls a `place_`.
const IS_AVR: bool = cfg!(target_arch = "avr");

/// # Safety
///
/// The module and the port are as the header's contract has them, and `read` is for the module.
// Inlined, its result goes straight into the storage, and is not copied on the stack.
#[inline(always)]
unsafe fn open(module: *const Spec, port: *const Port, read: Reader) -> Outcome<(CLink, CBus)> {
    let spec = NonNull::new(module.cast_mut()).ok_or(Failure::Null)?;
    // SAFETY: the caller's promise.
    let (module, port) = unsafe { (CModule::new(spec, read), PortRef::new(port)?) };
    if module.version() != COMPILED {
        require_known(module.version())?;
    }
    let timing = match member!(port, timing) {
        0 => Timing::Safe,
        1 => Timing::Typical,
        2 => Timing::Wide,
        _ => return Err(Failure::OutOfRange),
    };
    let (bus, tempo) = CBus::new(port, &module)?;
    let mut link = Link::new(module, CTimer(port));
    (link.timing, link.tempo) = (timing, tempo);
    Ok((link, bus))
}

/// # Safety
///
/// As for [`open`], and the storage has `size` bytes.
unsafe fn place(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
    is_patient: bool,
    read: Reader,
) -> Status {
    // SAFETY: the caller's promise. A display ends with its cells.
    status(|| unsafe {
        let (link, bus) = open(module, port, read)?;
        let (cells, due) = ((link.module.cells(), Cell::BLANK), bus.wiring().start(is_patient));
        lcd.fill(size, cells, |cells| Lcd::new(link, bus, cells, CText::ASCII, due)).map(drop)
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
    read: Reader,
) -> Status {
    // SAFETY: the caller's promise.
    status(|| unsafe {
        let (link, bus) = open(module, port, read)?;
        lcd.fill(size, (0, ()), |_| DirectState::new(Direct::new(link, bus))).map(drop)
    })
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
    unsafe { place(lcd, size, module, port, is_patient != 0, stored::<IS_AVR>) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_place_(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place_direct(lcd, size, module, port, stored::<IS_AVR>) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    and(unsafe { place(lcd, size, module, port, true, any::<false>) }, || lcdkit_flush(lcd))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_later(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place(lcd, size, module, port, false, any::<false>) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    and(unsafe { place_direct(lcd, size, module, port, any::<false>) }, || lcdkit_direct_reset(lcd))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init_later(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place_direct(lcd, size, module, port, any::<false>) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_flash_(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    and(unsafe { place(lcd, size, module, port, true, any::<IS_AVR>) }, || lcdkit_flush(lcd))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_later_flash_(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { place(lcd, size, module, port, false, any::<IS_AVR>) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init_flash_(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    // SAFETY: the header's contract.
    and(unsafe { place_direct(lcd, size, module, port, any::<IS_AVR>) }, || {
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
    unsafe { place_direct(lcd, size, module, port, any::<IS_AVR>) }
}
