//! Each rule of the parallel bus, at its limit and 1 ns short of it.

use embedded_hal::digital::{InputPin, OutputPin};
use lcdkit::bus::Width::{Eight, Four};
use lcdkit::bus::{DataPort, ReadPort};
use lcdkit::modules::{Generic16x2, JHB4004A, JHD404A, USMPC4004A};
use lcdkit::{AnyModule, Module};
use lcdkit_sim::Line::{D7, E1, E2, Rs, Rw};
use lcdkit_sim::ViolationKind::*;
use lcdkit_sim::{Interface, Sim};

use crate::host::{Host, MS, POWER_ON, US, assert_limit, kinds};

/// The times of the two strobes that write `A`, in ns.
#[derive(Clone, Copy)]
struct Strobes {
    address_setup: u64,
    pulse: u64,
    data_setup: u64,
    data_hold: u64,
    cycle: u64,
    address_hold: u64,
}

const JHB: Strobes = Strobes {
    address_setup: 40,
    pulse: 230,
    data_setup: 80,
    data_hold: 10,
    cycle: 500,
    address_hold: 10,
};

const JHD: Strobes = Strobes {
    address_setup: 60,
    pulse: 450,
    data_setup: 195,
    data_hold: 10,
    cycle: 1000,
    address_hold: 20,
};

fn write_a(module: AnyModule<'_>, times: Strobes) -> Sim {
    let mut host = Host::ready(module, Four);
    host.set(Rs, true);
    host.wait(times.address_setup);
    host.enable(true);
    host.wait(times.pulse - times.data_setup);
    host.port.write(0x4).unwrap();
    host.wait(times.data_setup);
    host.enable(false);
    host.wait(times.data_hold);
    host.port.write(0x1).unwrap();
    host.wait(times.cycle - times.pulse - times.data_hold);
    host.enable(true);
    host.wait(US);
    host.enable(false);
    host.wait(times.address_hold);
    host.set(Rs, false);
    host.sim.assert_rows(["A"]);
    host.sim
}

#[test]
fn write_strobes() {
    for (module, ok) in [(JHB4004A.into(), JHB), (JHD404A.into(), JHD)] {
        let run = |times| write_a(module, times);
        assert_limit(AddressSetup, ok.address_setup, |ns| run(Strobes { address_setup: ns, ..ok }));
        assert_limit(EnablePulse, ok.pulse, |pulse| run(Strobes { pulse, ..ok }));
        assert_limit(DataSetup, ok.data_setup, |data_setup| run(Strobes { data_setup, ..ok }));
        assert_limit(DataHold, ok.data_hold, |data_hold| run(Strobes { data_hold, ..ok }));
        assert_limit(EnableCycle, ok.cycle, |cycle| run(Strobes { cycle, ..ok }));
        assert_limit(AddressHold, ok.address_hold, |ns| run(Strobes { address_hold: ns, ..ok }));
    }
}

#[test]
fn power_on() {
    assert_limit(PowerOn, POWER_ON, |ns| {
        let mut host = Host::cold(JHB4004A, Eight);
        host.wait(ns - US);
        host.send(false, 0x0C);
        assert_eq!(host.sim.controller(0).display_on(), ns == POWER_ON);
        host.sim
    });
}

/// Writes a byte and then `B`, whose first rise comes `ns` after the byte's last fall.
fn write_after(module: AnyModule<'_>, khz: u32, (data, byte): (bool, u8), ns: u64) -> Sim {
    let mut host = Host::ready(module, Four);
    host.sim.set_oscillator_khz(khz);
    host.send(data, byte);
    host.wait(ns - 2 * US);
    host.send(true, b'B');
    host.sim
}

#[test]
fn execution_times_scale_with_the_oscillator() {
    let (instruction, data, clear, home) =
        ((false, 0x06), (true, b'A'), (false, 0x01), (false, 0x02));
    let cases: [(AnyModule<'_>, _, _, _); 9] = [
        (JHB4004A.into(), 270, instruction, 38_000),
        (JHB4004A.into(), 190, data, 54_000),
        (JHB4004A.into(), 350, data, 29_315),
        (JHB4004A.into(), 270, clear, 1_520_000),
        (JHB4004A.into(), 190, home, 2_160_000),
        (USMPC4004A.into(), 270, instruction, 39_000),
        (USMPC4004A.into(), 270, data, 43_000),
        (JHD404A.into(), 250, clear, 1_640_000),
        (JHD404A.into(), 270, data, 37_038),
    ];
    for (module, khz, byte, required) in cases {
        assert_limit(Busy, required, |ns| write_after(module, khz, byte, ns));
    }
}

#[test]
fn a_write_while_busy_is_lost_whole() {
    let mut host = Host::ready(JHB4004A, Four);
    host.send(true, b'A');
    host.wait(36 * US - 1);
    let rises_at = host.sim.now_ns() + US;
    host.data(b"BC");
    host.sim.assert_rows(["AC"]);
    let [violation] = host.sim.violations()[..] else { panic!() };
    assert_eq!((violation.at_ns, violation.controller), (rises_at, Some(0)));
    assert_eq!(
        violation.message(),
        "E1: `write 0x42 'B'` came 37.999 us after `write 0x41 'A'`, which keeps the controller \
         busy for 38 us; it is lost"
    );
    // `C` came 12 us after `B`.
    assert_eq!(host.sim.slowest_oscillator_khz(), Some(38 * 270 / 12));
}

#[test]
fn each_controller_has_its_own_oscillator() {
    let mut host = Host::ready(JHB4004A, Eight);
    host.sim.set_controller_oscillator_khz(1, 190);
    host.enables = &[E1, E2];
    host.send(true, b'A');
    host.wait(36 * US);
    host.send(true, b'B');
    host.sim.assert_rows(["AB", "", "A"]);
    assert_eq!(host.sim.violations()[0].controller, Some(1));
}

#[test]
fn read_delay() {
    assert_limit(ReadDelay, 120, |ns| {
        let mut host = Host::ready(JHB4004A, Eight);
        host.port.release().unwrap();
        host.set(Rw, true);
        host.wait(40);
        host.enable(true);
        host.wait(ns);
        assert_eq!(host.port.read(), Ok(if ns == 120 { 0x00 } else { 0xFF }));
        host.sim
    });
}

#[test]
fn flag_delay() {
    let mut limits = Generic16x2::LIMITS;
    limits.flag_delay_ns = 80_000;
    let module = AnyModule::new("ST7066U", &Generic16x2::SPEC, &limits, Generic16x2::ROM);
    assert_limit(FlagDelay, 80 * US, |ns| {
        let mut host = Host::ready(module, Four);
        host.send(true, b'A');
        host.wait(ns - 2 * US);
        host.fetch(false);
        host.sim
    });
}

#[test]
fn the_address_settles_after_busy_falls() {
    // 38 us, and then 1.5 clocks of 270 kHz.
    for (ns, status) in [(37_999, 0x80), (38_000, 0x00), (43_555, 0x00), (43_556, 0x01)] {
        let mut host = Host::ready(JHB4004A, Eight);
        host.send(true, b'A');
        host.wait(ns - 2 * US);
        assert_eq!(host.fetch(false), status, "after {ns} ns");
        host.sim.assert_no_violations();
    }
}

#[test]
fn a_data_read_waits_and_is_waited_for() {
    for read_first in [true, false] {
        assert_limit(Busy, 38 * US, |ns| {
            let mut host = Host::ready(JHB4004A, Four);
            if read_first {
                _ = host.fetch(true)
            } else {
                host.send(false, 0x80)
            }
            host.wait(ns - 2 * US);
            host.fetch(true);
            host.sim
        });
    }
}

#[test]
fn rs_moving_while_e_is_high() {
    let mut host = Host::ready(JHB4004A, Eight);
    host.port.write(b'A').unwrap();
    host.enable(true);
    host.wait(US);
    host.set(Rs, true);
    host.wait(US);
    host.enable(false);
    assert_eq!(kinds(&host.sim), [AddressChange]);
    host.sim.assert_rows(["A"]);
}

#[test]
fn reading_both_controllers() {
    let mut host = Host::ready(JHB4004A, Eight);
    host.enables = &[E1, E2];
    host.fetch(false);
    assert_eq!(kinds(&host.sim), [DoubleRead]);
}

#[test]
fn contention() {
    for (open_drain, high, clash) in [(false, true, true), (true, false, true), (true, true, false)]
    {
        let mut host = Host::ready(JHB4004A, Four);
        host.port.release().unwrap();
        let mut d7 = if open_drain { host.sim.open_drain_pin(D7) } else { host.sim.pin(D7) };
        d7.set_state(high.into()).unwrap();
        host.set(Rw, true);
        host.wait(US);
        host.enable(true);
        host.wait(US);
        assert_eq!(d7.is_high(), Ok(false));
        assert_eq!(kinds(&host.sim), Vec::from_iter(clash.then_some(Contention)));
    }
}

#[test]
fn the_module_drives_until_its_hold_time_is_over() {
    for (ns, expected) in [(4, &[Contention][..]), (5, &[])] {
        let mut host = Host::ready(JHB4004A, Eight);
        host.port.release().unwrap();
        host.set(Rw, true);
        host.wait(US);
        host.enable(true);
        host.wait(US);
        host.enable(false);
        host.wait(ns);
        host.port.write(0).unwrap();
        assert_eq!(kinds(&host.sim), expected);
    }
}

#[test]
fn a_failed_reset_needs_the_wake_up_waits() {
    let wake = |first, second| {
        let mut host = Host::cold(JHB4004A, Eight);
        host.sim.fail_reset();
        host.wait(POWER_ON);
        for ns in [first, second] {
            host.send(false, 0x30);
            host.wait(ns - 2 * US);
        }
        host.send(false, 0x30);
        host.sim
    };
    assert_limit(WakeWait, 4100 * US, |ns| wake(ns, 100 * US));
    assert_limit(WakeWait, 100 * US, |ns| wake(4100 * US, ns));
}

#[test]
fn a_failed_reset_takes_nothing_before_the_initialisation() {
    let mut host = Host::cold(Generic16x2, Eight);
    host.sim.fail_reset();
    host.wait(POWER_ON);
    let garbage = host.sim.rows();
    assert_ne!(garbage[0].trim(), "");
    host.commands(&[0x01]);
    assert!(host.fetch(false) >= 0x80);
    assert_eq!(kinds(&host.sim), [NotInitialised, NotInitialised]);
    assert_eq!(host.sim.rows(), garbage);

    host.init();
    host.data(b"ok");
    assert_eq!(host.fetch(false), 0x02);
    host.sim.assert_rows(["ok"]);
    host.sim.assert_no_violations();
}

#[test]
fn the_initialisation_works_from_all_18_states() {
    assert_eq!(Interface::all().count(), 18);
    for (interface, width) in Interface::all().flat_map(|state| [(state, Four), (state, Eight)]) {
        let mut host = Host::cold(JHB4004A, width);
        host.sim.warm_start(interface);
        assert_eq!(host.sim.controller(1).interface(), interface);
        host.init();
        host.data(b"ok");
        host.sim.assert_rows(["ok"]);
        host.sim.assert_no_violations();
    }
}

#[test]
fn a_warm_start_must_outwait_a_clear() {
    assert_limit(Busy, 1520 * US, |ns| {
        let mut host = Host::cold(JHB4004A, Eight);
        host.sim.warm_start(Interface::EightBit);
        host.wait(ns - US);
        host.send(false, 0x30);
        host.sim
    });
}

#[test]
fn the_busy_flag_shows_the_internal_reset() {
    let mut host = Host::cold(Generic16x2, Eight);
    assert_eq!(host.fetch(false), 0x80);
    host.wait(15 * MS);
    assert_eq!(host.fetch(false), 0x00);
    host.sim.assert_no_violations();
}

#[test]
fn gpio_takes_no_time_unless_told() {
    let host = Host::cold(Generic16x2, Four);
    host.set(Rs, true);
    assert_eq!(host.sim.now_ns(), 0);
    host.sim.set_gpio_ns(125);
    host.set(Rs, false);
    host.set(Rs, true);
    assert_eq!(host.sim.now_ns(), 250);
}
