//! Virtual time beside the other drivers, which `sdk/bench/speed` measures.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::Report;
use super::page::{Table, ratio};
use crate::tool::{self, Run};

const STEPS: [&str; 4] = ["Init", "Frame", "Cell", "Dashboard"];
/// The ways to use lcdkit that the peers are held against: the default, and what they assume.
const COMPARED: [&str; 2] = ["lcdkit safe", "lcdkit typical"];

#[derive(Deserialize)]
struct Bus {
    name: String,
    limits_ns: [u64; 4],
    drivers: Vec<Driver>,
}

#[derive(Deserialize)]
struct Driver {
    name: String,
    ours: bool,
    /// `None` if it hangs or panics.
    steps: Option<[Step; 4]>,
}

#[derive(Deserialize)]
struct Step {
    ns: u64,
    right: bool,
    violations: Vec<(String, u64)>,
}

impl Step {
    fn is_correct(&self) -> bool {
        self.right && self.violations.is_empty()
    }
}

pub fn measure() -> Result<Report> {
    let printed = tool::cargo()
        .args(["run", "--quiet", "--locked", "--manifest-path", "sdk/bench/speed/Cargo.toml"])
        .arg("--target-dir")
        .arg(tool::target_folder().join("bench"))
        .read()?;
    let buses: Vec<Bus> = serde_json::from_str(&printed)?;
    let mut report = Report::default();
    for bus in &buses {
        for driver in bus.drivers.iter().filter(|driver| driver.ours) {
            let name = format!("{}: {}", bus.name, driver.name);
            let steps = driver.steps.as_ref().with_context(|| format!("{name} panics"))?;
            for (step, title) in steps.iter().zip(STEPS) {
                if !step.is_correct() {
                    let Step { right, violations, .. } = step;
                    let wrong = format!("right screen: {right}, violations: {violations:?}");
                    report.failures.push(format!("{name}: {title}: {wrong}"));
                }
                report.figure(format!("{name}: {title} in ns"), step.ns, None);
            }
        }
    }
    let details = buses.iter().map(details).collect::<Vec<_>>().join("\n");
    report.blocks = vec![("buses", details), ("comparison", comparison(&buses)?)];
    Ok(report)
}

/// The fastest correct peer's time as a multiple of lcdkit's, and each loss by name.
fn comparison(buses: &[Bus]) -> Result<String> {
    let (mut table, mut losses) = (Table::new(&[&["Bus"], &STEPS[..]].concat()), String::new());
    for bus in buses {
        let ours = |name| {
            let driver = bus.drivers.iter().find(|driver| driver.name == name);
            driver.and_then(|driver| driver.steps.as_ref()).context(name)
        };
        let (safe, typical) = (ours(COMPARED[0])?, ours(COMPARED[1])?);
        let cell = |index: usize| {
            let peers = bus.drivers.iter().filter(|driver| !driver.ours);
            let steps = peers.filter_map(|peer| Some((&peer.steps.as_ref()?[index], &peer.name)));
            let correct = steps.filter(|(step, _)| step.is_correct());
            let Some((best, name)) = correct.min_by_key(|(step, _)| step.ns) else {
                return "no correct peer".into();
            };
            if best.ns < typical[index].ns {
                losses += &format!("- {}: {}, to {name}\n", bus.name, STEPS[index]);
            }
            [safe, typical].map(|ours| ratio(best.ns, ours[index].ns)).join(" / ")
        };
        table.row([bus.name.clone()].into_iter().chain((0..STEPS.len()).map(cell)));
    }
    let verdict = match losses.as_str() {
        "" => "At `typical`, no correct peer is faster in any step on any bus.\n".into(),
        _ => format!("At `typical`, lcdkit loses here:\n\n{losses}"),
    };
    Ok(format!("{}\n{verdict}", table.markdown()))
}

fn details(bus: &Bus) -> String {
    let mut table = Table::new(&[&["Driver"], &STEPS[..], &["Screen", "Violations"]].concat());
    let row = |name: &str, times: [String; 4], verdicts: [String; 2]| {
        [name.to_owned()].into_iter().chain(times).chain(verdicts)
    };
    table.row(row("Limit", bus.limits_ns.map(time), Default::default()));
    for Driver { name, steps, .. } in &bus.drivers {
        let Some(steps) = steps else {
            table.row(row(name, Default::default(), ["never finishes".into(), String::new()]));
            continue;
        };
        let times = std::array::from_fn(|index| {
            let (step, limit) = (&steps[index], bus.limits_ns[index]);
            let mark = if step.is_correct() { "" } else { " ✗" };
            format!("{} ({}){mark}", time(step.ns), ratio(step.ns, limit))
        });
        let screen = if steps.iter().all(|step| step.right) { "right" } else { "wrong" };
        let violations = || steps.iter().flat_map(|step| &step.violations);
        let kinds: BTreeSet<_> = violations().map(|(kind, _)| format!("`{kind}`")).collect();
        let violations = match violations().map(|(_, count)| count).sum::<u64>() {
            0 => "0".into(),
            count => format!("{count}: {}", Vec::from_iter(kinds).join(" ")),
        };
        table.row(row(name, times, [screen.into(), violations]));
    }
    format!("### {}\n\n{}", bus.name, table.markdown())
}

fn time(ns: u64) -> String {
    match ns {
        ..1_000_000 => format!("{:.1} us", ns as f64 / 1e3),
        _ => format!("{:.2} ms", ns as f64 / 1e6),
    }
}
