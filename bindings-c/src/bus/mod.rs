//! One bus type that forwards to the kind which the port names.

mod parallel;
mod serial;

use lcdkit::__private::expander::{self, Outputs};
use lcdkit::__private::i2c::Transfer;
use lcdkit::__private::{Facts, Link, Op, Sealed, Wire, Wiring};
use lcdkit::bus::{BacklightBus, BlockingBus, Bus, Fits};
use lcdkit::spec::Spec;
use lcdkit::{Error, Timer};

use crate::module::CModule;
use crate::port::Port;
use crate::status::{Failure, Outcome, require};
use crate::timer::CTimer;

/// An I2C transfer that is being put together, and its address.
type Batch = Option<(Transfer, u8)>;

/// Sends a write or adds it to the batch. Given no write, it sends the batch.
type Push = fn(&mut Link<CModule, CBus, CTimer>, &mut Batch, Op) -> Result<(), Error<()>>;

type AwaitFlag = fn(&CBus, &Spec, u8, u32, u32) -> Result<(), Error<()>>;

/// `lcdkit_bus`: the code of one kind of bus.
pub struct BusKind {
    wiring: Wiring,
    /// Checks that the port has what this kind calls, and that it fits the module. On I2C it sets
    /// the pacing.
    attach: fn(&Port, &Spec, &mut u16) -> Outcome,
    write: fn(&mut CBus, Wire<'_>) -> Result<(), ()>,
    await_flag: Option<AwaitFlag>,
    i2c: Option<&'static I2cKind>,
}

/// The code of a kind that sends batches.
struct I2cKind {
    push: Push,
    lead_ns: fn(&CBus) -> u32,
    /// Opens the batch if it is not open.
    append: fn(&mut CBus, &mut Batch, Wire<'_>) -> bool,
    transmit: fn(&CBus, &mut Batch) -> Result<(), ()>,
}

/// A port that its kind of bus has accepted.
pub struct CBus {
    timer: CTimer,
    /// A quarter of the time of an I2C byte in ns. A display has no room for more.
    pacing: u16,
    outputs: Outputs,
}

impl CBus {
    #[inline(always)]
    pub fn new(module: CModule, timer: CTimer) -> Outcome<Self> {
        let (port, mut pacing) = (timer.port(), 0);
        (port.bus.ok_or(Failure::Null)?.attach)(port, module.spec(), &mut pacing)?;
        Ok(Self { timer, pacing, outputs: Outputs::NEW })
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

    /// How to send in batches, if this bus does.
    #[inline(always)]
    pub fn pusher(&self) -> Option<Push> {
        Some(self.kind().i2c?.push)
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
        let setups =
            if let Some(it) = self.port().adapter { expander::wiring(it).setups } else { 0 };
        Wiring { setups, ..self.kind().wiring }
    }

    #[inline(always)]
    fn lead_ns(&self) -> u32 {
        if let Some(i2c) = self.kind().i2c { (i2c.lead_ns)(self) } else { 0 }
    }

    #[inline(always)]
    fn is_open(batch: &Batch) -> bool {
        batch.is_some()
    }

    #[inline(always)]
    fn append(&mut self, batch: &mut Batch, wire: Wire<'_>) -> bool {
        if let Some(i2c) = self.kind().i2c { (i2c.append)(self, batch, wire) } else { false }
    }
}

impl BlockingBus for CBus {
    #[inline(always)]
    fn open(&mut self, batch: &mut Batch, wire: Wire<'_>, _: &mut impl Timer) -> Result<(), ()> {
        let Some(i2c) = self.kind().i2c else { return (self.kind().write)(self, wire) };
        (i2c.append)(self, batch, wire);
        Ok(())
    }

    #[inline(always)]
    fn write(&mut self, wire: Wire<'_>, _: &mut impl Timer) -> Result<(), ()> {
        (self.kind().write)(self, wire)
    }

    #[inline(always)]
    fn transmit(&mut self, batch: &mut Batch) -> Result<(), ()> {
        if let Some(i2c) = self.kind().i2c { (i2c.transmit)(self, batch) } else { Ok(()) }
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
        let Some(await_flag) = self.kind().await_flag else { return Ok(()) };
        await_flag(self, spec, to, first_ns, limit_ns)
    }
}

impl BacklightBus for CBus {
    #[inline(always)]
    fn set_backlight(&mut self, on: bool) -> bool {
        core::mem::replace(&mut self.outputs.backlight, on) != on
    }
}
