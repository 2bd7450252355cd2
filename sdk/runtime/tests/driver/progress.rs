//! It always gets there: whatever is drawn, polled, cancelled or broken meanwhile.

use lcdkit::adapters::{MCP23008, PCF8574};
use lcdkit::bus::Width;
use lcdkit::modules::*;
use lcdkit::{AnyModule, Overflow, Progress, Timing, modules};
use lcdkit_sim::{Fault, ViolationKind};
use proptest::prelude::*;

use crate::grid::{Grid, draws};
use crate::rig::{Draw, HEART, Rig, Wiring, row_text, runner};

const TIMINGS: [Timing; 3] = [Timing::Safe, Timing::Typical, Timing::Wide];

fn backpack() -> Wiring {
    Wiring::Backpack(PCF8574.into(), 100)
}

/// Polls a 20x4 at 1 kHz while `animate` draws in its first row at `hz`. The other rows must show
/// within a second and a half, which is half of the manual's bound.
fn arrives_under_animation(hz: u32, animate: fn(u32) -> Draw, trouble: fn(&mut Rig)) {
    for wiring in [Wiring::Pins(Width::Four), backpack()] {
        let mut rig = Rig::new(Generic20x4, wiring, Timing::Safe);
        rig.draw([Draw::Glyph(0, HEART), Draw::Print("\0".into()), Draw::Position(1, 0)]);
        rig.draw([Draw::Print(rig.frame(0)[1..].concat())]);
        trouble(&mut rig);
        let start_ns = rig.sim.now_ns();
        for ms in 0..1500 {
            if ms % (1000 / hz) == 0 {
                rig.draw([Draw::Position(0, 2), animate(ms / (1000 / hz))]);
            }
            rig.lcd.poll(rig.now_us()).unwrap();
            let next_ns = start_ns + u64::from(ms + 1) * 1_000_000;
            rig.sim.advance_ns(next_ns.saturating_sub(rig.sim.now_ns()));
        }
        assert_eq!(rig.sim.rows()[1..], rig.frame(0)[1..], "{}", rig.label);
        rig.assert_clean();
    }
}

fn spinner(step: u32) -> Draw {
    Draw::Glyph(0, [step as u8 & 0x1F; 8])
}

fn bar(step: u32) -> Draw {
    Draw::Bar((step * 7 % 50) as i32)
}

fn dip(rig: &mut Rig) {
    rig.lcd.flush().unwrap();
    rig.sim.inject(Fault::PowerCycle);
    rig.lcd.recover_later();
}

#[test]
fn a_redefined_glyph_does_not_starve_a_recovery() {
    arrives_under_animation(5, spinner, |rig| rig.lcd.recover_later());
    arrives_under_animation(5, spinner, dip);
}

#[test]
fn a_live_bar_does_not_starve_a_recovery() {
    arrives_under_animation(5, bar, |rig| rig.lcd.recover_later());
    arrives_under_animation(5, bar, dip);
}

#[test]
fn glyphs_that_change_faster_than_they_are_sent_do_not_starve_the_cells() {
    for hz in [100, 1000] {
        arrives_under_animation(hz, bar, |_| {});
        arrives_under_animation(hz, spinner, |_| {});
    }
}

/// Flushes under a timeout until one ends, and gives the number of calls.
#[track_caller]
fn calls_under_timeout(rig: &mut Rig, timeout_us: u64, most: usize) -> usize {
    let calls = (1..=most).find(|_| rig.flush_within(timeout_us).unwrap());
    calls.unwrap_or_else(|| panic!("{}: {most} calls of {timeout_us} us are too few", rig.label))
}

/// A transfer that is cut may leave a backpack's E high, beside outputs that nobody knows. The byte
/// that lowers E then changes them too, so one strobe for each cut may lack its hold times.
#[track_caller]
pub fn forgive_cut_strobes(rig: &Rig, cuts: usize) {
    let mut violations = rig.sim.take_violations();
    if rig.sim.backlight().is_some() {
        let is_hold = |kind| matches!(kind, ViolationKind::AddressHold | ViolationKind::DataHold);
        let mut strobes: Vec<_> = violations.extract_if(.., |it| is_hold(it.kind)).collect();
        strobes.dedup_by_key(|it| it.at_ns);
        assert!(strobes.len() <= cuts, "{}: {strobes:?}", rig.label);
    }
    assert_eq!(violations.first().map(ToString::to_string), None, "{}", rig.label);
}

/// A start, a frame and a recovery, each under timeouts, against a twin that has none.
fn gets_there_under_timeouts(new: impl Fn() -> Rig, timeout_us: u64, most: usize) {
    let (mut rig, mut twin) = (new(), new());
    rig.label += &format!(", {timeout_us} us");
    for frame in 0..3 {
        for rig in [&mut rig, &mut twin] {
            rig.redraw(&rig.frame(frame).concat());
            rig.draw([Draw::Glyph(1, [frame as u8 + 1; 8]), Draw::Position(0, 1)]);
            rig.draw([Draw::Print("\x01".into()), Draw::Cursor(frame > 0)]);
            if frame == 2 {
                rig.sim.inject(Fault::PowerCycle);
                rig.lcd.recover_later();
            }
        }
        twin.lcd.flush().unwrap();
        let calls = calls_under_timeout(&mut rig, timeout_us, most);
        assert_eq!(rig.picture(), twin.picture(), "{}, frame {frame}", rig.label);
        forgive_cut_strobes(&rig, calls - 1);
    }
}

#[test]
fn a_backpack_gets_there_under_a_timeout_of_20_ms() {
    for timing in TIMINGS {
        // Together these cut a transfer after each of its bytes.
        for timeout_us in (20_000..23_000).step_by(45) {
            gets_there_under_timeouts(
                || Rig::later(Generic20x4, backpack(), timing),
                timeout_us,
                20,
            );
        }
    }
}

#[test]
fn the_timeout_lands_inside_a_transfer() {
    let mut rig = Rig::new(Generic20x4, backpack(), Timing::Safe);
    rig.redraw(&rig.frame(0).concat());
    let is_between_nibbles = (0..8).any(|byte| {
        rig.lcd.flush().unwrap();
        rig.redraw(&rig.frame(byte + 1).concat());
        assert!(!rig.flush_within(20_000 + byte as u64 * 90).unwrap());
        rig.sim.controller(0).interface() != lcdkit_sim::Interface::FourBit
    });
    assert!(is_between_nibbles);
}

#[test]
fn every_module_on_i2c_gets_there_under_a_timeout_of_20_ms() {
    for &module in modules::ALL {
        let own = module.spec().i2c_address != 0;
        if !own && module.spec().controllers == 2 {
            continue;
        }
        let wiring = if own { Wiring::I2c(100, true) } else { backpack() };
        for timing in TIMINGS {
            // A script's own waits come on top, and a cut may have it played again.
            let mut blocking = Rig::later(module, wiring, timing);
            blocking.lcd.flush().unwrap();
            let most = 20 + (blocking.sim.now_ns() / 1_000_000) as usize;
            for timeout_us in [20_000, 20_130, 20_700] {
                gets_there_under_timeouts(|| Rig::later(module, wiring, timing), timeout_us, most);
            }
        }
    }
}

#[test]
fn a_cut_in_a_slow_step_is_waited_out() {
    // Together these cut each write of the start after each of its bytes.
    for first_us in (40_000..65_000).step_by(85) {
        let mut rig = Rig::later(DOGM163, backpack(), Timing::Safe);
        rig.redraw(&rig.frame(0).concat());
        assert!(!rig.flush_within(first_us).unwrap());
        assert!(rig.flush_within(2_000_000).unwrap());
        assert_eq!(rig.sim.rows(), rig.frame(0), "{first_us} us");
        forgive_cut_strobes(&rig, 1);
    }
}

#[test]
fn pins_get_there_though_cancelled_every_millisecond() {
    for module in [AnyModule::from(JHB4004A), Generic20x4.into(), DOGM163.into()] {
        for timing in TIMINGS {
            let new = || Rig::later(module, Wiring::Pins(Width::Four), timing);
            let mut blocking = new();
            blocking.lcd.flush().unwrap();
            let most = 2 * (blocking.sim.now_ns() / 1_000_000) as usize + 40;
            gets_there_under_timeouts(new, 1000, most);
        }
    }
}

/// Something that happens to a display.
#[derive(Clone, Debug)]
enum Step {
    Draw(Draw),
    Pause { us: u64 },
    Poll,
    PollFor { us: u32 },
    Cancel { after_us: u64 },
    Recover,
    Fault(Fault, u64),
}

impl Step {
    fn take(&self, rig: &mut Rig, grid: &mut Grid) {
        match *self {
            Self::Draw(ref draw) => grid.draw(rig, draw),
            Self::Pause { us } => rig.sim.advance_ns(us * 1000),
            Self::Poll => _ = rig.lcd.poll(rig.now_us()),
            Self::PollFor { us } => _ = rig.lcd.poll_for(rig.now_us(), us),
            Self::Cancel { after_us } => _ = rig.flush_within(after_us),
            Self::Recover => rig.lcd.recover_later(),
            Self::Fault(fault, n) => _ = rig.sim.schedule(fault, n),
        }
    }
}

/// A time of up to `1 << bits`, with each magnitude as likely.
fn magnitudes(bits: u32) -> impl Strategy<Value = u64> + Clone {
    (1..=bits).prop_flat_map(|bits| 0..1_u64 << bits)
}

/// Up to `most` steps, in a mix whose rates are themselves random.
fn mixes(
    draws: BoxedStrategy<Draw>,
    cancels: BoxedStrategy<u64>,
    faults: u32,
    most: usize,
) -> impl Strategy<Value = Vec<Step>> {
    let rate = || prop::sample::select(&[0_u32, 1, 4, 16][..]);
    [(); 6].map(|()| rate()).prop_flat_map(move |[draw, poll, budget, cancel, recover, fault]| {
        let kinds = [
            Fault::PowerCycle,
            Fault::StrayPulse(0),
            Fault::LostPulse(0),
            Fault::BusError,
            Fault::PinError,
        ];
        let kinds = (prop::sample::select(kinds.to_vec()), 0..40_u64);
        let steps = [
            (4 + draw * 4, draws.clone().prop_map(Step::Draw).boxed()),
            (16, magnitudes(14).prop_map(|us| Step::Pause { us }).boxed()),
            (4 + poll * 4, Just(Step::Poll).boxed()),
            (budget * 4, magnitudes(13).prop_map(|us| Step::PollFor { us: us as u32 }).boxed()),
            (cancel * 4, cancels.clone().prop_map(|after_us| Step::Cancel { after_us }).boxed()),
            (recover, Just(Step::Recover).boxed()),
            (fault * faults, kinds.prop_map(|(kind, n)| Step::Fault(kind, n)).boxed()),
        ];
        let steps = steps.into_iter().filter(|(weight, _)| *weight > 0).collect();
        prop::collection::vec(prop::strategy::Union::new_weighted(steps), most / 4..most)
    })
}

/// The manual's bound on the writes of a round. The simulator counts one to both controllers twice.
fn round(rig: &Rig) -> u64 {
    let controllers = rig.sim.screen().controllers().len() as u64;
    4 * u64::from(rig.rows) * u64::from(rig.columns) + 72 * controllers + 100
}

fn cases() -> Vec<(AnyModule<'static>, Wiring)> {
    vec![
        (JHB4004A.into(), Wiring::Pins(Width::Four)),
        (JHB4004A.into(), Wiring::Port(Width::Eight)),
        (Generic20x4.into(), backpack()),
        (Generic40x2.into(), Wiring::Backpack(PCF8574.into(), 400)),
        (Generic16x2.into(), Wiring::Backpack(MCP23008.into(), 400)),
        (Generic16x2.into(), Wiring::Backpack(lcdkit::adapters::HC595.into(), 1000)),
        (JHD1804.into(), Wiring::I2c(100, true)),
        (ST7032i16x2.into(), Wiring::I2c(400, true)),
        (NHD0420CW.into(), Wiring::I2c(100, false)),
        (DOGM163.into(), Wiring::Pins(Width::Four)),
    ]
}

fn storms() -> impl Strategy<Value = Vec<Step>> {
    mixes(draws().boxed(), magnitudes(16).boxed(), 1, 120)
}

/// Goes through a storm, and says whether it had faults. A recovery is then asked for.
fn weather(rig: &mut Rig, grid: &mut Grid, storm: &[Step]) -> bool {
    storm.iter().for_each(|step| step.take(rig, grid));
    let had_faults = storm.iter().any(|step| matches!(step, Step::Fault(..)));
    if had_faults {
        rig.sim.clear_faults();
        rig.lcd.recover_later();
    }
    rig.sim.take_counts();
    had_faults
}

#[test]
fn any_mix_settles_within_two_rounds() {
    for (index, (module, wiring)) in cases().into_iter().enumerate() {
        // What a start waits for, and a generous time for a write, from a blocking twin.
        let mut twin = Rig::new(module, wiring, Timing::Safe);
        let start_ns = twin.sim.now_ns();
        let writes = twin.show(&twin.frame(0).concat());
        let write_ns = 3 * (twin.sim.now_ns() - start_ns) / writes;

        let result = runner(40, index as u64).run(&storms(), |storm| {
            let mut rig = Rig::later(module, wiring, Timing::Safe);
            let mut grid = Grid::new(&rig);
            let had_faults = weather(&mut rig, &mut grid, &storm);
            let began_ns = rig.sim.now_ns();
            rig.poll_out(0, 1).unwrap();
            assert!(rig.sim.counts().writes <= 2 * round(&rig), "{}", rig.label);
            let longest_ns = 2 * (start_ns + round(&rig) * write_ns);
            assert!(rig.sim.now_ns() - began_ns <= longest_ns, "{}", rig.label);
            if had_faults {
                rig.sim.take_violations();
            }
            let cuts = storm.iter().filter(|step| matches!(step, Step::Cancel { .. }));
            forgive_cut_strobes(&rig, cuts.count());
            grid.assert_shown(&rig);
            Ok(())
        });
        result.unwrap();
    }
}

/// Drawing that leaves the last row and slot 7 alone.
fn restless(rows: u8) -> BoxedStrategy<Draw> {
    prop_oneof![
        3 => (0..rows - 1, 0..8_u8).prop_map(|(row, column)| Draw::Position(row, column)),
        3 => (0..26_usize, 1..41_u8).prop_map(|(it, length)| Draw::Print(row_text(it, 0, length))),
        1 => Just(Draw::Print("\r\0\x01".into())),
        3 => (0..4_u8, any::<[u8; 8]>()).prop_map(|(slot, rows)| Draw::Glyph(slot, rows)),
        1 => (0..4_u8).prop_map(Draw::Release),
        1 => any::<bool>().prop_map(Draw::Cursor),
    ]
    .boxed()
}

#[test]
fn nothing_waits_longer_than_two_rounds_while_drawing_goes_on() {
    for (index, (module, wiring)) in cases().into_iter().enumerate() {
        // On I2C a call must last long enough to get back in step and to end a transfer.
        let is_i2c = matches!(wiring, Wiring::I2c(..))
            || matches!(wiring, Wiring::Backpack(it, _) if it.spec().i2c_address != 0);
        let cancels = if is_i2c { (20_000..40_000_u64).boxed() } else { magnitudes(13).boxed() };
        let mixes = (storms(), mixes(restless(module.spec().rows), cancels, 0, 60));
        let result = runner(10, 100 + index as u64).run(&mixes, |(storm, mix)| {
            let mut rig = Rig::later(module, wiring, Timing::Safe);
            let mut grid = Grid::new(&rig);
            weather(&mut rig, &mut grid, &storm);
            let last = rig.rows - 1;
            rig.draw([Draw::Overflow(Overflow::Clip), Draw::Display(true), Draw::Glyph(7, HEART)]);
            rig.draw([Draw::Position(last, rig.columns - 3), Draw::Print("#\x07#".into())]);
            rig.draw([Draw::Position(0, 0)]);
            let has_arrived = |rig: &Rig| {
                let screen = rig.sim.screen();
                let cell = |back| screen.cell(last, rig.columns - back);
                [cell(3).code(), cell(1).code()] == *b"##" && cell(2).dots()[..8] == HEART
            };

            // What is drawn from here on goes to the display alone.
            let (mut writes, polls) = (0, [Step::Pause { us: 500 }, Step::Poll]);
            for turn in 0.. {
                for step in mix.iter().chain(polls.iter().cycle().take(6)) {
                    match step {
                        Step::Draw(draw) => rig.draw([draw.clone()]),
                        _ => step.take(&mut rig, &mut grid),
                    }
                    if let sent @ 1.. = rig.sim.take_counts().writes {
                        assert!(writes <= 2 * round(&rig), "{}", rig.label);
                        writes += sent;
                        if has_arrived(&rig) {
                            return Ok(());
                        }
                    }
                }
                rig.draw([Draw::Position(0, 0), Draw::Bar(turn * 7 % 50)]);
                assert!(turn < 4000, "{}: it sends nothing", rig.label);
            }
            Ok(())
        });
        result.unwrap();
    }
}

#[test]
fn a_setting_and_the_cells_do_not_starve_each_other() {
    let mut rig = Rig::new(ST7032i16x2, Wiring::I2c(100, true), Timing::Safe);
    let mut levels = Vec::new();
    rig.draw([Draw::Position(1, 0), Draw::Print("ALARM".into())]);
    rig.sim.record_instructions();
    for turn in 0..400_u32 {
        rig.draw([Draw::Level(turn as u8 % 13), Draw::Position(0, 0), spinner(turn), bar(turn)]);
        assert_ne!(rig.lcd.poll(rig.now_us()), Ok(Progress::Done));
        rig.sim.advance_ns(1_000_000);
        // The ST7032's Contrast Set is 0x7n, in its second table.
        let sent = rig.sim.take_instructions().into_iter().map(|event| event.instruction);
        levels.extend(sent.filter(|it| matches!(it, lcdkit_sim::Instruction::Extended(0x70..))));
    }
    assert_eq!(rig.sim.rows()[1].trim_end(), "ALARM");
    assert!(levels.len() >= 4, "{levels:?}");
    rig.assert_clean();
}
