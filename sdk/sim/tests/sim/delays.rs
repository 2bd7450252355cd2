//! Delays that err as real ones do, and timeouts.

use embedded_hal_async::i2c::I2c;
use lcdkit::modules::JHD1804;
use lcdkit_sim::{Sim, block_on, hal::Delay};

/// How long a wait takes that begins 0.9 ms after a tick of 1 kHz, blocking and async alike.
fn takes_ns(make: fn(Delay) -> Delay, asked_ns: u32) -> u64 {
    let [blocking, awaited] = [(); 2].map(|()| Sim::new(JHD1804));
    blocking.advance_ns(900_000);
    awaited.advance_ns(900_000);
    embedded_hal::delay::DelayNs::delay_ns(&mut make(blocking.delay()), asked_ns);
    block_on(embedded_hal_async::delay::DelayNs::delay_ns(&mut make(awaited.delay()), asked_ns));
    assert_eq!(blocking.now_ns(), awaited.now_ns());
    blocking.now_ns() - 900_000
}

#[test]
fn each_kind_errs_its_own_way() {
    assert_eq!(takes_ns(|it| it, 1_500_001), 1_500_001);
    assert_eq!(takes_ns(|it| it.rounding(1000), 1_500_000), 2_000_000);
    assert_eq!(takes_ns(|it| it.rounding(32_768), 1), 30_518);
    assert_eq!(takes_ns(|it| it.ticking(1000), 1_000_000), 100_000);
    assert_eq!(takes_ns(|it| it.ticking(1000), 1_000_001), 1_100_000);
    assert_eq!(takes_ns(|it| it.ticking(1000), 0), 0);
    assert_eq!(takes_ns(|it| it.oversleeping(60_000), 450), 60_450);
    assert_eq!(takes_ns(|it| it.ticking(1000).oversleeping(7), 1), 100_007);
}

#[test]
fn a_timeout_stops_a_delay() {
    use embedded_hal_async::delay::DelayNs;
    for (timeout_ns, ends, at_ns) in [(300, false, 300), (700, false, 700), (1001, true, 1000)] {
        let sim = Sim::new(JHD1804);
        assert_eq!(sim.timeout(timeout_ns, sim.delay().delay_ns(1000)).is_some(), ends);
        assert_eq!(sim.now_ns(), at_ns);
    }
}

#[test]
fn a_timeout_leaves_the_start_of_a_transfer() {
    let sim = Sim::new(JHD1804);
    let mut i2c = sim.i2c(100);
    sim.advance_ns(100_000_000);
    block_on(i2c.write(0x3E, &[0x00, 0x0C])).unwrap();
    // START, the address and the control byte take 190 us, and each character 90.
    assert_eq!(sim.timeout(400_000, i2c.write(0x3E, b"\x40abcdef")), None);
    sim.assert_rows(["abc"]);
    assert_eq!(sim.timeout(400_000, i2c.write(0x3E, b"\x40!")), Some(Ok(())));
    sim.assert_rows(["abc!"]);
    sim.assert_no_violations();
}
