//! One bus type that forwards to the kind which the port names.

mod parallel;
mod serial;

use lcdkit::__private::expander::{self, Outputs};
use lcdkit::__private::i2c::Transfer;
use lcdkit::__private::{Facts, Sealed, Wire, Wiring};
use lcdkit::bus::{BacklightBus, BlockingBus, Bus, Fits};
use lcdkit::spec::Spec;
use lcdkit::{Error, Timer};

use crate::module::CModule;
use crate::port::Port;
use crate::status::{Failure, Outcome, require};
use crate::timer::CTimer;

/// An I2C transfer that is being put together, and its address.
type Batch = Option<(Transfer, u8)>;

/// Each write gets a transfer of its own.
const ALONE: u16 = 0x8000;

type AwaitFlag = fn(&CBus, &Spec, u8, u32, u32) -> Result<(), Error<()>>;

/// `lcdkit_bus`: the code of one kind of bus.
pub struct BusKind {
    wiring: Wiring,
    /// Checks that the port has what this kind calls, and that it fits the module.
    attach: fn(&mut CBus, &Spec) -> Outcome,
    write: fn(&mut CBus, Wire<'_>) -> Result<(), ()>,
    await_flag: Option<AwaitFlag>,
    i2c: Option<&'static I2cKind>,
}

/// The code of a kind that sends batches.
struct I2cKind {
    lead_ns: fn(&CBus) -> u32,
    /// Opens the batch if it is not open.
    append: fn(&mut CBus, &mut Batch, Wire<'_>) -> bool,
    transmit: fn(&CBus, &mut Batch) -> Result<(), ()>,
}

/// A port that its kind of bus has accepted.
pub struct CBus {
    timer: CTimer,
    /// A quarter of the time of an I2C byte in ns, and [`ALONE`]. A display has no room for more.
    pacing: u16,
    outputs: Outputs,
}

impl CBus {
    #[inline(always)]
    pub fn new(port: &'static Port, module: CModule, timer: CTimer) -> Outcome<Self> {
        let mut bus = Self { timer, pacing: 0, outputs: Outputs::NEW };
        (port.bus.ok_or(Failure::Null)?.attach)(&mut bus, module.spec())?;
        Ok(bus)
    }

    #[inline(always)]
    fn port(&self) -> &'static Port {
        self.timer.port()
    }

    #[inline(always)]
    fn kind(&self) -> &'static BusKind {
        // SAFETY: `new` saw it, and a port does not change.
        unsafe { self.port().bus.unwrap_unchecked() }
    }

    /// Stops or resumes batching. Rust's `init` does not batch, so `lcdkit_init` must not.
    #[inline(always)]
    pub fn set_alone(&mut self, alone: bool) {
        self.pacing = self.pacing & !ALONE | if alone { ALONE } else { 0 };
    }

    /// Fails unless this is a backpack.
    pub fn require_backlight(&self) -> Outcome {
        require(self.port().adapter.is_some(), Failure::WrongBus)
    }
}

impl Sealed for CBus {}
impl Fits<CModule> for CBus {}

impl Bus for CBus {
    type Error = ();
    type Batch = Batch;

    /// `new` has done this, since it has more to report than a misfit.
    #[inline(always)]
    fn attach(&mut self, _: &Spec) -> bool {
        true
    }

    #[inline(always)]
    fn wiring(&self) -> Wiring {
        self.port().adapter.map_or(self.kind().wiring, expander::wiring)
    }

    #[inline(always)]
    fn lead_ns(&self) -> u32 {
        self.kind().i2c.map_or(0, |i2c| (i2c.lead_ns)(self))
    }

    #[inline(always)]
    fn is_open(batch: &Batch) -> bool {
        batch.is_some()
    }

    #[inline(always)]
    fn append(&mut self, batch: &mut Batch, wire: Wire<'_>) -> bool {
        self.kind().i2c.is_some_and(|i2c| (i2c.append)(self, batch, wire))
    }
}

impl BlockingBus for CBus {
    #[inline(always)]
    fn open(&mut self, batch: &mut Batch, wire: Wire<'_>, _: &mut impl Timer) -> Result<(), ()> {
        let Some(i2c) = self.kind().i2c.filter(|_| self.pacing & ALONE == 0) else {
            return (self.kind().write)(self, wire);
        };
        (i2c.append)(self, batch, wire);
        Ok(())
    }

    #[inline(always)]
    fn write(&mut self, wire: Wire<'_>, _: &mut impl Timer) -> Result<(), ()> {
        (self.kind().write)(self, wire)
    }

    #[inline(always)]
    fn transmit(&mut self, batch: &mut Batch) -> Result<(), ()> {
        self.kind().i2c.map_or(Ok(()), |i2c| (i2c.transmit)(self, batch))
    }

    #[inline(always)]
    fn uses_flag(&self) -> bool {
        self.kind().await_flag.is_some()
    }

    #[inline(always)]
    fn await_flag(
        &mut self,
        spec: &Spec,
        to: u8,
        first_ns: u32,
        limit_ns: u32,
        _: &mut impl Timer,
    ) -> Result<(), Error<()>> {
        self.kind().await_flag.map_or(Ok(()), |wait| wait(self, spec, to, first_ns, limit_ns))
    }
}

impl BacklightBus for CBus {
    #[inline(always)]
    fn set_backlight(&mut self, on: bool) {
        self.outputs.backlight = on;
    }
}
