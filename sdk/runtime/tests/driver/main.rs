//! The driver on the simulator.

mod budget;
mod cuts;
mod delays;
mod dialects;
mod direct;
mod executors;
mod faults;
mod grid;
mod imports;
mod layout;
mod own_bus;
mod pitfalls;
mod progress;
mod recovery;
mod rig;
mod sharing;
mod slots;
mod speed;
mod stand_ins;
mod starts;
mod text;
mod viewer;
mod wire;

/// Every mistake is caught by `cargo check`: with no passing case, that is what trybuild runs.
#[test]
fn mistakes_fail_to_compile() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
