//! Scales execution times to the waits of each profile, none of which passes a second.

use crate::diagnostic::Report;
use crate::quantity::TIME;
use crate::spec::{Limits, Spec};
use crate::value::Value;

const MAX_WAIT_NS: u64 = 1_000_000_000;
/// `wide` is this many times `safe` where no datasheet gives a figure.
const WIDE_MARGIN: u64 = 2;
/// The address counter settles 1.5 clocks after busy falls: this many ns at 1 kHz.
const SETTLE: u64 = 1_500_000;
const TIMES: [&str; 3] = ["instruction", "data", "clear"];

pub(super) fn lower(
    report: &mut Report,
    values: &Value,
    spec: &mut Spec,
    limits: &mut Limits,
) -> Option<()> {
    let timing = values.get("timing")?;
    clear_is_slowest(report, timing);
    let number = |key: &str| timing.number(key).map(|number| number as u64);
    let optional = |key: &str| timing.number_or(key, 0).map(|number| number as u64);
    let reference = number("reference")?;
    let (slowest, typical) = (number("oscillator.min")?, number("oscillator.typical")?);
    let [instruction, data, clear] = TIMES.map(number);
    let times = [instruction?, data?, clear?];
    let scaled = |khz| times.map(|ns| (ns * reference).div_ceil(khz));

    let safe = scaled(slowest);
    let mut wide = safe;
    let mut too_long = false;
    for (wait, key) in wide.iter_mut().zip(TIMES) {
        let figure = format!("wide.{key}");
        *wait = number(&figure).map_or(*wait * WIDE_MARGIN, |figure| figure.max(*wait));
        if *wait > MAX_WAIT_NS {
            let wait = TIME.show(*wait as i64);
            let cause =
                format!("`timing.{key}` is too large: the `wide` profile would wait {wait}");
            report.error(timing.at(key), cause, "check its unit; no wait may pass 1 s once scaled");
            too_long = true;
        }
    }
    if too_long {
        return None;
    }
    wide[2] = wide.into_iter().max()?;
    let wide_khz = (0..3).map(|i| (times[i] * reference).div_ceil(wide[i])).max()?;

    let power_on = number("power_on")?;
    let slow_power_on = optional("power_on_slow")?.max(power_on);
    let wake = [optional("wake.first")?, optional("wake.second")?];
    let flag_delay = optional("flag_delay")?;
    let profiles = [
        (safe, slow_power_on, slowest),
        (scaled(typical), power_on, typical),
        (wide, slow_power_on, wide_khz),
    ];
    spec.waits = profiles.map(|([instruction, data, clear], power_on, khz)| {
        let start = [power_on.max(clear), wake[0].max(clear), wake[1].max(instruction)];
        let settle = SETTLE.div_ceil(khz);
        [instruction, data, clear, start[0], start[1], start[2], settle, flag_delay]
            .map(|ns| ns as u32)
    });
    limits.reference_khz = reference as u16;
    limits.profile_khz = profiles.map(|profile| profile.2 as u16);
    limits.fastest_khz = number("oscillator.max")? as u16;
    [limits.instruction_ns, limits.data_ns, limits.clear_ns] = times.map(|ns| ns as u32);
    limits.power_on_ns = power_on as u32;
    limits.wake_ns = wake.map(|ns| ns as u32);
    limits.flag_delay_ns = flag_delay as u32;
    Some(())
}

/// The driver outwaits a Clear wherever it cannot know what the controller is doing.
fn clear_is_slowest(report: &mut Report, timing: &Value) {
    let times = ["instruction", "data"].map(|key| (timing.number(key), key));
    if let (Some(clear), Some((Some(time), key))) =
        (timing.number("clear"), times.into_iter().max())
        && time > clear
    {
        let cause = format!("`timing.{key}` is {}, longer than `timing.clear`", TIME.show(time));
        let mend = "check both units: Clear is the slowest instruction";
        let label = format!("Clear takes {}", TIME.show(clear));
        report.error(timing.at(key), cause, mend).also(timing.at("clear"), label);
    }
}
