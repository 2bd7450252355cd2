//! The calls that put a display in a caller's storage.
//!
//! On AVR the header keeps modules in flash, and turns each call into its `_flash_` twin.

use lcdkit::__private::Cell;
use lcdkit::spec::Spec;
use lcdkit::{Builder, Lcd, Timing};

use crate::bus::CBus;
use crate::direct::{DirectState, lcdkit_direct_reset};
use crate::lcd::{Display, lcdkit_flush};
use crate::memory::Space;
use crate::module::CModule;
use crate::pointer::Handle;
use crate::port::{Port, PortRef, member};
use crate::status::{Failure, Outcome, Status, status};
use crate::text::CText;
use crate::timer::CTimer;

/// The arguments that every one of these calls has, which the header's contract covers.
#[derive(Clone, Copy)]
struct Arguments {
    size: usize,
    module: *const Spec,
    space: Space,
    port: *const Port,
}

impl Arguments {
    /// Inlined, its result goes straight into the storage, and is not copied on the stack.
    #[inline(always)]
    fn builder(self) -> Outcome<(CModule, Builder<CModule, CBus, CTimer>)> {
        // SAFETY: the header's contract.
        let (module, port) =
            unsafe { (CModule::new(self.module, self.space)?, PortRef::new(self.port)?) };
        let timing = match member!(port, timing) {
            0 => Timing::Safe,
            1 => Timing::Typical,
            2 => Timing::Wide,
            _ => return Err(Failure::OutOfRange),
        };
        let timer = CTimer::new(port)?;
        Ok((module, Lcd::builder(module, CBus::new(port, module)?, timer).timing(timing)))
    }

    fn place(self, lcd: Handle<Display>, is_patient: bool) -> Status {
        status(|| {
            let (module, mut builder) = self.builder()?;
            builder.attach()?;
            let make = |cells| builder.with_text(CText(None)).init_in(cells, is_patient);
            // SAFETY: the storage has `size` bytes.
            unsafe { lcd.fill(self.size, (module.cells(), Cell::BLANK), make) }.map(drop)
        })
    }

    #[inline(always)]
    fn init(self, lcd: Handle<Display>) -> Status {
        match self.place(lcd, true) {
            0 => lcdkit_flush(lcd),
            failure => failure,
        }
    }

    fn init_later(self, lcd: Handle<Display>) -> Status {
        self.place(lcd, false)
    }

    fn direct_init_later(self, lcd: Handle<DirectState>) -> Status {
        status(|| {
            let driver = self.builder()?.1.init_direct_later()?;
            // SAFETY: the storage has `size` bytes.
            unsafe { lcd.fill(self.size, (0, ()), |_| DirectState::new(driver)) }.map(drop)
        })
    }

    #[inline(always)]
    fn direct_init(self, lcd: Handle<DirectState>) -> Status {
        match self.direct_init_later(lcd) {
            0 => lcdkit_direct_reset(lcd),
            failure => failure,
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    Arguments { size, module, space: Space::RAM, port }.init(lcd)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_flash_(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    Arguments { size, module, space: Space::FLASH, port }.init(lcd)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_later(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    Arguments { size, module, space: Space::RAM, port }.init_later(lcd)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_later_flash_(
    lcd: Handle<Display>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    Arguments { size, module, space: Space::FLASH, port }.init_later(lcd)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    Arguments { size, module, space: Space::RAM, port }.direct_init(lcd)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init_flash_(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    Arguments { size, module, space: Space::FLASH, port }.direct_init(lcd)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init_later(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    Arguments { size, module, space: Space::RAM, port }.direct_init_later(lcd)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_init_later_flash_(
    lcd: Handle<DirectState>,
    size: usize,
    module: *const Spec,
    port: *const Port,
) -> Status {
    Arguments { size, module, space: Space::FLASH, port }.direct_init_later(lcd)
}
