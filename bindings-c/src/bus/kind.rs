//! What a port names as its bus.

use lcdkit::__private::{Link, Tempo, Transfer};
use lcdkit_tape::{Interface, Wiring, Write};

use crate::module::CModule;
use crate::port::{PortRef, member};
use crate::status::{Failure, Outcome, Sent};
use crate::timer::CTimer;

/// A module and its port.
pub type CLink = Link<CModule, CTimer>;

/// `lcdkit_bus`: the code of one kind of bus. Firmware links only the kinds that it names.
pub struct BusKind {
    pub(super) family: Family,
    pub(super) interface: Interface,
    /// Checks that the port has what this kind calls, and that it fits the module. Replaces what
    /// pins with no certain times would have.
    pub(super) attach: fn(PortRef, &CModule, &mut Attached) -> Outcome,
    /// See [`Channel::send`](lcdkit::__private::Channel::send).
    pub(super) send: fn(&mut CLink, &mut Option<Transfer>, Option<Write>) -> Sent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Gpio { has_busy_flag: bool },
    Own,
    Timed,
    Spi,
    ShiftRegister,
    I2c,
    Expander,
}

/// The kind of a port that has been attached.
pub(super) fn kind(port: PortRef) -> &'static BusKind {
    let kind = member!(port, bus).cast::<BusKind>();
    // SAFETY: `CBus::new` saw that it is not null, and a port does not change.
    unsafe { &*kind }
}

/// What a kind has worked out for a port and a module.
pub(super) type Attached = (CBus, Tempo);

/// The bus of a link's port.
#[derive(Clone, Copy)]
pub struct CBus(pub(super) Wiring);

impl CBus {
    /// Has the port's kind accept the port and the module.
    #[inline(always)]
    pub fn new(port: PortRef, module: &CModule) -> Outcome<(Self, Tempo)> {
        if member!(port, bus).is_null() {
            return Err(Failure::Null);
        }
        let mut attached = (Self(Wiring::new(kind(port).interface)), Tempo::default());
        (kind(port).attach)(port, module, &mut attached).map(|()| attached)
    }
}
