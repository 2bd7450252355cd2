//! Bus timing agrees with itself, and gives the shape of a strobe.

use crate::diagnostic::Report;
use crate::quantity::TIME;
use crate::spec::{BusLimits, Limits, Spec};
use crate::value::Value;

pub(super) fn lower(
    report: &mut Report,
    values: &Value,
    spec: &mut Spec,
    limits: &mut Limits,
) -> Option<()> {
    let write = strobe(report, values, "timing.write", "data_setup");
    let read = strobe(report, values, "timing.read", "data_delay");
    let kind = values.text("interface.kind")?;
    if kind == "i2c" {
        spec.i2c_address = values.number("interface.i2c_address")? as u8;
        spec.i2c_max_khz = values.number("interface.i2c_max")? as u16;
    }
    if kind != "parallel" {
        return Some(());
    }
    let (write, read) = (write?, read?);
    spec.setup_ns = write.address_setup_ns.max(read.address_setup_ns);
    spec.high_ns = write.pulse_ns.max(write.data_ns);
    spec.read_high_ns = spec.high_ns.max(read.pulse_ns).max(read.data_ns);
    // A write may be followed by a read, so the shorter pulse must fill the longer cycle.
    let rest = write.cycle_ns.max(read.cycle_ns).saturating_sub(spec.high_ns);
    let holds = [write, read].map(|bus| bus.address_hold_ns.max(bus.data_hold_ns));
    spec.low_ns = rest.max(holds[0]).max(holds[1]);
    (limits.write, limits.read) = (write, read);
    Some(())
}

fn strobe(report: &mut Report, values: &Value, path: &str, data: &str) -> Option<BusLimits> {
    let table = values.get(path)?;
    let cycle = table.number("cycle")?;
    let times = ["pulse", "address_setup", "address_hold", data, "data_hold"].map(|key| {
        let time = table.number(key)?;
        if time >= cycle {
            let cause = format!("`{path}.{key}` is {}, which fills the E cycle", TIME.show(time));
            let mend = "make it shorter than `cycle`, which runs from one rise of E to the next";
            let label = format!("the cycle is {}", TIME.show(cycle));
            report.error(table.at(key), cause, mend).also(table.at("cycle"), label);
        }
        Some(time as u16)
    });
    Some(BusLimits {
        cycle_ns: cycle as u16,
        pulse_ns: times[0]?,
        address_setup_ns: times[1]?,
        address_hold_ns: times[2]?,
        data_ns: times[3]?,
        data_hold_ns: times[4]?,
    })
}
