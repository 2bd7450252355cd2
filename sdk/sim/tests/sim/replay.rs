//! A replay claims only what its samples prove.

use embedded_hal::i2c::I2c as _;
use lcdkit::adapters::PCF8574;
use lcdkit::bus::Width::{self, Eight, Four};
use lcdkit::modules::{Generic16x2, JHB4004A};
use lcdkit_sim::ViolationKind::{Busy, PowerOn, UnknownLevel, WakeWait};
use lcdkit_sim::{Line, Replay, Waveform};

use crate::backpacks::{PCF, pcf};
use crate::host::{Host, MS, US, kinds, pcf_bytes};

/// Records what `traffic` does to an initialised 16x2.
fn record(width: Width, traffic: impl FnOnce(&mut Host)) -> Waveform {
    let mut host = Host::ready(Generic16x2, width);
    host.sim.record_waveform();
    host.wait(1);
    traffic(&mut host);
    host.sim.waveform()
}

fn play(mut replay: Replay, changes: &[(u64, u32)]) -> Replay {
    changes.iter().for_each(|&(at_ns, levels)| replay.sample(at_ns - changes[0].0, levels));
    replay.finish(0);
    replay
}

fn replay(waveform: &Waveform) -> Replay {
    play(Replay::new(Generic16x2, &waveform.lines()), waveform.changes())
}

#[test]
fn a_capture_may_start_at_any_edge() {
    for width in [Four, Eight] {
        let mut host = Host::cold(Generic16x2, width);
        host.sim.record_waveform();
        host.init();
        host.commands(&[0xC0]);
        host.data(b"xyz");
        let last_start = host.sim.waveform().changes().len();
        host.commands(&[0xC0]);
        host.data(b"two");
        host.commands(&[0x80]);
        host.data(b"first row");
        let waveform = host.sim.waveform();
        for start in 0..last_start {
            let new = Replay::new(Generic16x2, &waveform.lines());
            let replay = play(new, &waveform.changes()[start..]);
            assert_eq!(replay.sim().rows(), host.sim.rows(), "{width:?} from edge {start}");
            replay.sim().assert_no_violations();
        }
    }
}

#[test]
fn text_before_any_address_is_counted() {
    let replay = replay(&record(Four, |host| host.data(b"abc")));
    replay.sim().assert_rows(["abc"]);
    assert_eq!((replay.saw_init(), replay.unplaced_writes()), (false, 3));
}

#[test]
fn a_shortfall_within_the_resolution_is_no_violation() {
    let waveform = record(Eight, |host| {
        host.send(true, b'a');
        host.wait(33 * US);
        host.send(true, b'b');
    });
    for (resolution, shown, slowest) in [(2000, "ab", 303), (1999, "a", 303), (0, "a", 286)] {
        let mut replay = Replay::new(Generic16x2, &waveform.lines());
        replay.set_resolution_ns(resolution);
        let replay = play(replay, waveform.changes());
        replay.sim().assert_rows([shown]);
        assert_eq!(kinds(replay.sim()), Vec::from_iter((shown == "a").then_some(Busy)));
        assert_eq!(replay.sim().slowest_oscillator_khz(), Some(slowest));
        assert_eq!(replay.unjudged().contains(&(Busy, 1)), shown == "ab");
    }
    let mut replay = Replay::new(Generic16x2, &waveform.lines());
    replay.ignore_timing();
    let replay = play(replay, waveform.changes());
    replay.sim().assert_rows(["ab"]);
    assert_eq!((kinds(replay.sim()), replay.unjudged()), (vec![], vec![(Busy, 1)]));
}

#[test]
fn an_unknown_level_in_either_nibble_loses_the_byte() {
    let waveform = record(Four, |host| host.data(b"abc"));
    for spoiled in [3, 4] {
        let (mut replay, mut strobes, mut was_high) =
            (Replay::new(Generic16x2, &waveform.lines()), 0, false);
        for &(at_ns, levels) in waveform.changes() {
            let high = levels & Line::E1.mask() != 0;
            strobes += u32::from(high && !was_high);
            was_high = high;
            let unknown = if strobes == spoiled { Line::D5.mask() } else { 0 };
            replay.sample_with_unknown(at_ns, levels, unknown);
        }
        replay.finish(0);
        replay.sim().assert_rows(["ac"]);
        assert!(kinds(replay.sim()).contains(&UnknownLevel));
    }
}

#[test]
fn a_ready_flag_outranks_the_assumed_oscillator() {
    for width in [Four, Eight] {
        let replay = replay(&record(width, |host| {
            host.sim.set_oscillator_khz(500);
            for &byte in b"quick" {
                host.send(true, byte);
                while host.fetch(false) >= 0x80 {}
            }
        }));
        replay.sim().assert_rows(["quick"]);
        replay.sim().assert_no_violations();
        assert_eq!(replay.sim().slowest_oscillator_khz(), None);
    }
}

#[test]
fn time_zero_is_power_on_only_if_said() {
    let waveform = record(Eight, |host| host.commands(&[0x0C]));
    replay(&waveform).sim().assert_no_violations();
    let mut replay = Replay::new(Generic16x2, &waveform.lines());
    replay.set_from_power_on();
    assert_eq!(kinds(play(replay, waveform.changes()).sim()), [PowerOn]);
}

#[test]
fn a_hurried_initialisation_is_named_but_taken() {
    let replay = replay(&record(Eight, |host| {
        host.send(false, 0x38);
        host.wait(MS);
        host.send(false, 0x38);
        host.wait(MS);
        host.commands(&[0x38, 0x38, 0x0C]);
        host.data(b"ok");
    }));
    replay.sim().assert_rows(["ok"]);
    assert_eq!((replay.saw_init(), kinds(replay.sim())), (true, vec![WakeWait]));
}

#[test]
fn each_controller_has_its_own_nibble_phase() {
    let mut host = Host::ready(JHB4004A, Four);
    host.strobe(true, 0x40);
    host.sim.record_waveform();
    host.wait(1);
    host.strobe(true, 0x10);
    host.idle();
    host.enables = &[Line::E1, Line::E2];
    host.commands(&[0xC0]);
    host.data(b"both");
    let waveform = host.sim.waveform();
    let replay = play(Replay::new(JHB4004A, &waveform.lines()), waveform.changes());
    replay.sim().assert_rows(["", "both", "", "both"]);
}

#[test]
fn a_backpack_is_found_among_other_devices() {
    let (sim, mut i2c) = pcf();
    sim.record_waveform();
    sim.advance_ns(1);
    // The backpack stands in for a clock chip.
    sim.set_backpack_address(0x68);
    i2c.write(0x68, &[0x09, 0x09]).unwrap();
    assert!(i2c.write(PCF, &[0x00]).is_err());
    sim.set_backpack_address(0x3F);
    i2c.write(0x3F, &pcf_bytes(false, 0xC1)).unwrap();
    i2c.write(0x3F, &pcf_bytes(true, b'!')).unwrap();

    let waveform = sim.waveform();
    let mut replay = Replay::new(Generic16x2, &waveform.lines());
    replay.set_adapter(PCF8574);
    let replay = play(replay, waveform.changes());
    replay.sim().assert_rows(["", " !"]);
    replay.sim().assert_no_violations();
    assert_eq!((replay.address(), replay.sim().counts().transfers), (Some(0x3F), 2));
    assert_eq!(replay.displays(), [0x3F]);
    assert_eq!(replay.addresses(), [(0x27, false), (0x3F, true), (0x68, true)]);
}
