//! The simulator as a C library. `include/lcdkit_sim.h` documents each function, and what a caller
//! promises of each pointer.

mod observe;
mod tails;
mod wires;

use std::ffi::{CStr, CString, c_char};

use lcdkit::AnyModule;
use lcdkit::spec::{Dialect, Limits, Rom, Spec};
use lcdkit_sim::{Fault, Sim};

use wires::Wires;

/// `lcdkit_status`.
type Status = u8;

const OK: Status = 0;
const ERROR_BUS: Status = 1;
const ERROR_WRONG_BUS: Status = 3;
const ERROR_OFF_SCREEN: Status = 4;
const ERROR_OUT_OF_RANGE: Status = 5;
const ERROR_NULL: Status = 6;
const ERROR_VERSION: Status = 8;

/// `lcdkit_sim`.
struct Bench {
    sim: Sim,
    spec: Spec,
    dialect: Dialect,
    spi_max_khz: u16,
    wires: Wires,
    recording: bool,
    /// The strings that have been handed out: one for each row, and then a violation.
    texts: Vec<CString>,
}

/// The status of `call`, unless the simulator is NULL.
fn with(bench: Option<&mut Bench>, call: impl FnOnce(&mut Bench) -> Result<(), Status>) -> Status {
    bench.ok_or(ERROR_NULL).and_then(call).err().unwrap_or(OK)
}

/// A C string, unless it is NULL.
///
/// # Safety
///
/// Any other pointer is to text that ends at NUL.
unsafe fn string(text: *const c_char) -> Option<String> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_new_(
    name: *const c_char,
    module: *const Spec,
    limits: *const Limits,
    chart: *const c_char,
    ranges: *const u32,
    range_count: usize,
) -> Option<Box<Bench>> {
    // SAFETY: both come from the generated header's literals.
    let (name, chart) = unsafe { (string(name)?, string(chart)?) };
    // SAFETY: both are NULL, or the generated header's constants.
    let ((spec, dialect, script), (limits, protocol, kept_script)) =
        unsafe { (tails::module(module)?, tails::limits(limits)?) };
    let script = if script.is_empty() { kept_script } else { script };
    let chart: Vec<_> = chart.split_terminator('\n').collect();
    let mut rom = Rom::EMPTY;
    rom.chart = &chart;
    // SAFETY: the generated header's table has this many ranges.
    rom.ranges = unsafe { std::slice::from_raw_parts(ranges, range_count) };
    let module = AnyModule::new(&name, spec, limits, rom).with_dialect(dialect, script);
    let sim = Sim::new(module.with_protocol(&protocol));
    let texts = vec![CString::default(); usize::from(spec.rows) + 1];
    Some(Box::new(Bench {
        sim,
        spec: *spec,
        dialect: *dialect,
        spi_max_khz: protocol.spi_max_khz,
        wires: Wires::None,
        recording: false,
        texts,
    }))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_free(sim: Option<Box<Bench>>) {
    drop(sim);
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_set_oscillator_khz(sim: Option<&mut Bench>, khz: u32) -> Status {
    with(sim, |bench| {
        (khz > 0).then(|| bench.sim.set_oscillator_khz(khz)).ok_or(ERROR_OUT_OF_RANGE)
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_schedule(
    sim: Option<&mut Bench>,
    fault: u8,
    which: u8,
    after: u32,
) -> Status {
    with(sim, |bench| {
        let (is_controller, is_bit) = (which < bench.spec.controllers, which < 8);
        let fault = match fault {
            0 if is_controller => Fault::StrayPulse(which.into()),
            1 if is_controller => Fault::LostPulse(which.into()),
            2 if is_bit => Fault::FlippedLine(which),
            3 if is_bit => Fault::FlippedBit(which),
            4 => Fault::PowerCycle,
            5 if is_controller => Fault::StuckBusy(which.into()),
            6 => Fault::BusError,
            7 => Fault::PinError,
            8 => Fault::NoAcknowledge,
            _ => return Err(ERROR_OUT_OF_RANGE),
        };
        match after {
            0 => bench.sim.inject(fault),
            _ => _ = bench.sim.schedule(fault, after.into()),
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_clear_faults(sim: Option<&mut Bench>) -> Status {
    with(sim, |bench| {
        bench.sim.clear_faults();
        Ok(())
    })
}
