//! One bus type that forwards to the kind which the port names.

mod i2c;
mod parallel;
mod spi;

use lcdkit::__private::protocol::expander::{self, Selected};
use lcdkit::__private::protocol::strobe::{E1, FlagWait, RS};
use lcdkit::__private::protocol::transfer::{self, Transfer};
use lcdkit::__private::protocol::{self, i2c::address_of};
use lcdkit::__private::{Facts, Fit, Interface, Kind, Op, Quarters, Sealed, Settings, Strobe};
use lcdkit::__private::{Wire, Wiring};
use lcdkit::bus::{BacklightBus, BlockingBus, Bus, ColorBus, Fits, Write};
use lcdkit::spec::Dialect;
use lcdkit::{Error, Timer, Timing};

use crate::module::CModule;
use crate::port::{PortRef, call, member};
use crate::status::{Failure, Outcome, require};
use crate::timer::CTimer;

/// `LCDKIT_NIBBLE` and `LCDKIT_BACKLIGHT`.
const NIBBLE: u8 = 0x10;
const BACKLIGHT: u8 = 0x20;

/// What a callback, or a run of them, comes to.
type Done = Result<(), ()>;

/// `lcdkit_bus`: the code of one kind of bus. Firmware links only the kinds that it names.
pub struct BusKind {
    interface: Interface,
    /// Checks that the port has what this kind calls and that it fits the module, and works out the
    /// bus's times.
    attach: fn(&mut CBus, &CModule) -> Outcome,
    put: Put,
    waits: Waits,
}

/// How a kind sends a write.
#[derive(Clone, Copy)]
enum Put {
    /// As strobes, on pins or through a shift register.
    Strobed(fn(&mut CBus, Strobe, &Op, &Settings) -> Done),
    /// By the port's `write`.
    Whole,
    /// On the module's own SPI.
    Framed(fn(&CBus, &Dialect, &Op) -> Done),
    /// In an I2C transfer.
    Batched(&'static Batching),
}

/// The code of a kind that sends I2C transfers.
struct Batching {
    wiring: fn(&CBus) -> Wiring,
    fit: fn(&CBus, &Transfer, &Op, Quarters) -> Option<Fit>,
    frame: fn(&mut CBus, &mut Transfer, &Op, u8, &Settings),
}

/// How a kind waits for a controller.
#[derive(Clone, Copy)]
enum Waits {
    ByTime,
    InTheCallback,
    ByFlag(fn(&CBus, FlagWait, u8) -> Result<(), Error<()>>),
}

/// A port that its kind of bus has accepted.
pub struct CBus {
    port: PortRef,
    /// The least time of a byte on I2C, and otherwise of a write.
    time: Quarters,
    /// See [`Bus::lead`]. On I2C it is in bytes.
    lead: u8,
    selected: Selected,
}

impl CBus {
    pub fn new(port: PortRef, module: &CModule) -> Outcome<Self> {
        let mut bus = Self { port, time: 0, lead: 0, selected: Selected::Nothing };
        (member!(port, bus).ok_or(Failure::Null)?.attach)(&mut bus, module).map(|()| bus)
    }

    fn kind(&self) -> &'static BusKind {
        let kind = member!(self.port, bus);
        // SAFETY: `new` saw it, and a port does not change.
        unsafe { kind.unwrap_unchecked() }
    }

    fn timer(&self) -> CTimer {
        CTimer(self.port)
    }

    fn has_backlight_pin(&self) -> bool {
        member!(self.port, longer set_backlight).is_some()
    }

    /// Fails unless this switches a backlight.
    pub fn require_backlight(&self) -> Outcome {
        let carries = self.port.expander().is_some() || matches!(self.kind().put, Put::Whole);
        require(carries || self.has_backlight_pin(), Failure::WrongBus)
    }
}

impl Sealed for CBus {}
impl Fits<CModule> for CBus {}
impl BacklightBus for CBus {}
impl ColorBus<CModule> for CBus {}

impl Bus for CBus {
    type Error = ();
    type Batch = Transfer;

    /// `new` has done this, since it has more to report than a misfit.
    fn attach(&mut self, _: &impl Facts) -> bool {
        true
    }

    fn wiring(&self) -> Wiring {
        let wiring = match self.kind().put {
            Put::Batched(batching) => (batching.wiring)(self),
            _ => Wiring::new(self.kind().interface, false),
        };
        Wiring { lights: wiring.lights || self.has_backlight_pin(), ..wiring }
    }

    fn is_on_i2c(&self) -> bool {
        matches!(self.kind().put, Put::Batched(_))
    }

    fn has_color(&self) -> bool {
        self.port.expander().is_some_and(|expander| expander.has_color())
    }

    fn lead(&self) -> Quarters {
        if self.is_on_i2c() { Quarters::from(self.lead) * self.time } else { self.lead.into() }
    }

    fn is_open(batch: &Transfer) -> bool {
        batch.is_open()
    }

    fn fit(&self, batch: &Transfer, op: &Op, owed: Quarters) -> Option<Fit> {
        match self.kind().put {
            Put::Batched(batching) => (batching.fit)(self, batch, op, owed),
            _ => Fit::taking(self.time),
        }
    }

    fn longest_ns(&self, time: Quarters, opens: bool) -> u32 {
        let khz = member!(self.port, clock_khz);
        match self.kind().put {
            Put::Batched(_) => transfer::longest_ns(time, opens, self.time, khz != 0),
            Put::Framed(_) => protocol::spi::longest_ns(time, protocol::spi::MOST_BYTES, khz),
            Put::Strobed(_) if self.port.expander().is_some() => {
                expander::longest_shift_ns(time, khz)
            }
            Put::Strobed(_) => protocol::strobe::longest_ns(time, member!(self.port, call_ns)),
            Put::Whole => protocol::strobe::longest_ns(time, 0),
        }
    }
}

impl BlockingBus for CBus {
    fn put(
        &mut self,
        batch: &mut Transfer,
        wire: &Wire<'_, impl Facts>,
        _: &mut impl Timer,
    ) -> Done {
        let Wire { module, settings, op, padding, .. } = *wire;
        if op.kind == Kind::Light {
            if self.has_backlight_pin() {
                call!(self.port, set_backlight(settings.backlight.into()))?;
            }
            if self.port.expander().is_none() {
                return Ok(());
            }
        }
        match self.kind().put {
            Put::Strobed(put) => put(self, module.strobe(), op, settings),
            Put::Whole => {
                let Write { byte, rs, enables, nibble, backlight, busy_ns, .. } = Write::of(wire);
                let control = (u8::from(rs) * RS)
                    | (enables * E1)
                    | (u8::from(nibble) * NIBBLE)
                    | (u8::from(backlight) * BACKLIGHT);
                call!(self.port, write(control, byte, busy_ns))
            }
            Put::Framed(put) => put(self, &module.dialect(), op),
            Put::Batched(batching) => {
                if !batch.is_open() {
                    batch.address = address_of(op, module, self.i2c_address(module));
                }
                (batching.frame)(self, batch, op, padding, settings);
                Ok(())
            }
        }
    }

    fn transmit(&mut self, batch: &mut Transfer) -> Done {
        let (address, bytes) = batch.take();
        call!(self.port, i2c_write(address, bytes.as_ptr(), bytes.len()))
    }

    fn await_free(
        &mut self,
        module: &impl Facts,
        timing: Timing,
        to: u8,
        _: &mut impl Timer,
    ) -> Result<bool, Error<()>> {
        match self.kind().waits {
            Waits::ByTime => Ok(false),
            Waits::InTheCallback => Ok(true),
            Waits::ByFlag(wait) => wait(self, FlagWait::new(module, timing), to).map(|()| true),
        }
    }
}
