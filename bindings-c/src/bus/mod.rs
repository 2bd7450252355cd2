//! One bus type that forwards to the kind which the port names.

mod i2c;
mod parallel;
mod spi;

use lcdkit::__private::protocol::expander::{self, Selected};
use lcdkit::__private::protocol::transfer::{self, Transfer};
use lcdkit::__private::{
    Facts, Interface, Kind, Op, Pace, Quarters, Sealed, Settings, Wiring, protocol,
};
use lcdkit::bus::{BacklightBus, BlockingBus, Bus, ColorBus, Fits};
use lcdkit::{Error, Timer, Timing};

use crate::module::CModule;
use crate::port::{PortRef, call, member};
use crate::status::{Failure, Outcome, require};
use crate::timer::CTimer;

/// What a callback, or a run of them, comes to.
type Done = Result<(), ()>;

/// How a kind waits for a controller.
#[derive(Clone, Copy)]
enum Waits {
    ByTime,
    InTheCallback,
    ByFlag(fn(&CBus, Timing, u8) -> Result<(), Error<()>>),
}

/// `lcdkit_bus`: the code of one kind of bus. Firmware links only the kinds that it names.
pub struct BusKind {
    family: Family,
    interface: Interface,
    /// Checks that the port has what this kind calls and that it fits the module, and works out the
    /// bus's times.
    attach: fn(&CBus) -> Outcome<Times>,
    put: fn(&mut CBus, &mut Transfer, &Op, &Settings) -> Done,
    waits: Waits,
    /// On I2C.
    batching: Option<&'static Batching>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Gpio,
    Own,
    I2c,
    Spi,
    ShiftRegister,
}

/// The code of a kind that sends I2C transfers.
struct Batching {
    wiring: fn(&CBus) -> Wiring,
    lead: fn(&CBus) -> Quarters,
    fit: fn(&CBus, &Transfer, &mut Op, &Pace) -> bool,
}

/// The least time of a write and [`Bus::lead`]. On I2C, the least time of a byte and 0.
type Times = (Quarters, u8);

/// A port that its kind of bus has accepted.
pub struct CBus {
    port: PortRef,
    module: CModule,
    time: Quarters,
    lead: u8,
    selected: Selected,
}

impl CBus {
    #[inline(always)]
    pub fn new(port: PortRef, module: CModule) -> Outcome<Self> {
        let bus = Self { port, module, time: 0, lead: 0, selected: Selected::Nothing };
        let (time, lead) = (member!(port, bus).ok_or(Failure::Null)?.attach)(&bus)?;
        Ok(Self { port, module, time, lead, selected: Selected::Nothing })
    }

    #[inline(always)]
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
        let carries = self.port.expander().is_some() || self.kind().family == Family::Own;
        require(carries || self.has_backlight_pin(), Failure::WrongBus)
    }
}

impl Sealed for CBus {}
impl Fits<CModule> for CBus {}
impl BacklightBus for CBus {}
impl ColorBus<CModule> for CBus {}

// The module that these methods are given is the bus's own.
impl Bus for CBus {
    type Error = ();
    type Batch = Transfer;

    /// `new` has done this, since it has more to report than a misfit.
    fn attach(&mut self, _: &impl Facts) -> bool {
        true
    }

    fn wiring(&self) -> Wiring {
        let wiring = match self.kind().batching {
            Some(batching) => (batching.wiring)(self),
            None => Wiring::new(self.kind().interface, false),
        };
        Wiring { lights: wiring.lights || self.has_backlight_pin(), ..wiring }
    }

    fn has_color(&self) -> bool {
        self.port.expander().is_some_and(|expander| expander.has_color())
    }

    #[inline(always)]
    fn lead(&self) -> Quarters {
        self.kind().batching.map_or(self.lead.into(), |batching| (batching.lead)(self))
    }

    #[inline(always)]
    fn is_open(batch: &Transfer) -> bool {
        batch.is_open()
    }

    #[inline(always)]
    fn fit(&self, batch: &Transfer, op: &mut Op, pace: &Pace) -> bool {
        op.time = self.time;
        self.kind().batching.is_none_or(|batching| (batching.fit)(self, batch, op, pace))
    }

    fn longest_ns(&self, time: Quarters, opens: bool) -> u32 {
        let khz = member!(self.port, clock_khz);
        match self.kind().family {
            Family::Gpio => protocol::strobe::longest_ns(time, member!(self.port, call_ns)),
            Family::Own => protocol::strobe::longest_ns(time, 0),
            Family::I2c => transfer::longest_ns(time, opens, self.time, khz != 0),
            Family::Spi => {
                protocol::spi::longest_ns(time, protocol::spi::bytes(&self.module.dialect()), khz)
            }
            Family::ShiftRegister => expander::longest_shift_ns(time, khz),
        }
    }
}

impl BlockingBus for CBus {
    #[inline(always)]
    fn put(
        &mut self,
        batch: &mut Transfer,
        _: &impl Facts,
        op: &Op,
        settings: &Settings,
        _: &mut impl Timer,
    ) -> Done {
        if op.kind == Kind::Light {
            if self.has_backlight_pin() {
                call!(self.port, set_backlight(settings.backlight.into()))?;
            }
            if member!(self.port, adapter).is_null() {
                return Ok(());
            }
        }
        (self.kind().put)(self, batch, op, settings)
    }

    fn transmit(&mut self, batch: &mut Transfer) -> Done {
        let (address, bytes) = batch.take();
        call!(self.port, i2c_write(address, bytes.as_ptr(), bytes.len()))
    }

    #[inline(always)]
    fn await_free(
        &mut self,
        _: &impl Facts,
        timing: Timing,
        to: u8,
        _: &mut impl Timer,
    ) -> Result<bool, Error<()>> {
        match self.kind().waits {
            Waits::ByTime => Ok(false),
            Waits::InTheCallback => Ok(true),
            Waits::ByFlag(wait) => wait(self, timing, to).map(|()| true),
        }
    }
}
