//! Runs lcdkit and the other drivers on the simulator, and prints the results as JSON for
//! `cargo xtask bench`. docs/benchmarks.md describes the method.

mod ours;
mod peers;
mod setup;
mod work;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use lcdkit_sim::Sim;
use serde_json::{Value, json};

use setup::Setup;
use work::{Rows, Span, Step};

/// How many updates in a row are timed.
const ROUNDS: u64 = 4;
/// A peer is tried with up to this many unchanged cells rewritten to save an address.
const LONGEST_BRIDGE: usize = 4;

/// Shows a screen, given both whole and as the spans that changed.
type Show = Box<dyn FnMut(&Rows, &[Span])>;

/// One way to use one driver.
struct Driver {
    name: String,
    /// Initialises the display.
    start: Box<dyn Fn(&Sim) -> Show>,
}

/// The time of a step, and what went wrong in it.
struct Outcome {
    ns: u64,
    right: bool,
    violations: Vec<(&'static str, u64)>,
}

impl Outcome {
    fn new(sim: &Sim, ns: u64, right: bool) -> Self {
        let counts = sim.violation_counts().into_iter();
        Self { ns, right, violations: counts.map(|(kind, count)| (kind.name(), count)).collect() }
    }
}

fn run(setup: &Setup, driver: &Driver, step: Step, bridge: usize) -> Outcome {
    let sim = setup.sim();
    let mut show = (driver.start)(&sim);
    let mut shown = work::blank(setup);
    let mut update = |rows: &Rows| {
        show(rows, &work::spans(&shown, rows, bridge));
        shown.clone_from(rows);
        sim.rows() == *rows
    };
    let [first, second] = step.screens(setup);
    if step == Step::Init {
        let right = update(&second);
        return Outcome::new(&sim, sim.now_ns().max(sim.idle_at_ns()), right);
    }
    // In a steady stream of updates each wait counts once, whichever side of a write it is on.
    update(&first);
    update(&second);
    sim.take_violations();
    let start = sim.now_ns();
    let wrong = [&first, &second].repeat(ROUNDS as usize / 2).into_iter().filter(|to| !update(to));
    let right = wrong.count() == 0;
    Outcome::new(&sim, (sim.now_ns() - start) / ROUNDS, right)
}

/// A driver's best result for each step. There are none if it hangs or panics.
fn measure(setup: &Setup, driver: &Driver, ours: bool) -> Value {
    let best = |step| {
        let longest = if step == Step::Dashboard && !ours { LONGEST_BRIDGE } else { 0 };
        let runs = (0..=longest).map(|bridge| run(setup, driver, step, bridge));
        let best = runs.min_by_key(|it| (!it.right, !it.violations.is_empty(), it.ns)).unwrap();
        json!({ "ns": best.ns, "right": best.right, "violations": best.violations })
    };
    let steps = catch_unwind(AssertUnwindSafe(|| Step::ALL.map(best))).ok();
    json!({ "name": driver.name, "ours": ours, "steps": steps })
}

fn main() -> io::Result<()> {
    let report = |setup: &Setup| {
        let ours = ours::all(*setup).into_iter().map(|driver| measure(setup, &driver, true));
        let peers = peers::all(*setup).into_iter().map(|driver| measure(setup, &driver, false));
        json!({
            "name": setup.name(),
            "limits_ns": Step::ALL.map(|step| step.limit_ns(setup)),
            "drivers": ours.chain(peers).collect::<Vec<_>>(),
        })
    };
    writeln!(io::stdout(), "{}", Setup::all().iter().map(report).collect::<Value>())
}
