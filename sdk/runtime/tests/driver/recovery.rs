//! Recovery of a healthy display, and reading one back.

use lcdkit::bus::Width;
use lcdkit::modules::{Generic16x1, Generic16x2, JHB4004A};
use lcdkit::{AnyModule, Direction, Health, Timing, modules};
use lcdkit_sim::{Fault, Interface};

use crate::rig::{Draw, HEART, Rig, Wiring, dots};

fn busy_screen(module: AnyModule<'static>, wiring: Wiring) -> Rig {
    let mut rig = Rig::new(module, wiring, Timing::Safe);
    rig.draw([Draw::Glyph(0, HEART), Draw::Blink(true)]);
    rig.show(&format!("\0éЖ{}", &rig.frame(0).concat()[4..]));
    rig
}

#[test]
fn a_healthy_display_never_shows_anything_else() {
    for &module in modules::ALL {
        for wiring in Wiring::all(module) {
            let mut rig = busy_screen(module, wiring);
            let (picture, before) = (rig.picture(), dots(&rig.sim.screen()));
            rig.sim.record_screens();
            rig.lcd.recover_later();
            rig.lcd.flush().unwrap();
            let screens = rig.sim.take_screens();
            assert!(screens.len() > usize::from(rig.rows * rig.columns));
            for screen in screens {
                assert!(dots(&screen) == before, "{}: {:?}", rig.label, screen.rows());
            }
            assert_eq!(rig.picture(), picture, "{}", rig.label);
            rig.assert_clean();
        }
    }
}

#[test]
fn recovers_from_each_interface_state_and_from_a_failed_reset() {
    for wiring in Wiring::all(JHB4004A.into()) {
        let mut rig = busy_screen(JHB4004A.into(), wiring);
        rig.draw(vec![Draw::Shift(Direction::Left); 25]);
        rig.lcd.flush().unwrap();
        let picture = rig.picture();
        for interface in Interface::all().map(Some).chain([None]) {
            match interface {
                Some(interface) => rig.sim.warm_start_controller(1, interface),
                None => rig.sim.fail_reset(),
            }
            rig.lcd.recover_later();
            rig.lcd.flush().unwrap();
            assert_eq!(rig.picture(), picture, "{} from {interface:?}", rig.label);
        }
    }
}

#[test]
fn a_check_tells_what_is_wrong_and_the_next_flush_mends_it() {
    for module in [AnyModule::from(JHB4004A), Generic16x2.into(), Generic16x1.into()] {
        for wiring in
            [Wiring::ReadPins, Wiring::BusyFlag(Width::Four), Wiring::BusyFlag(Width::Eight)]
        {
            let mut rig = busy_screen(module, wiring);
            let picture = rig.picture();
            assert_eq!(rig.lcd.check(), Ok(Health::Good), "{}", rig.label);
            assert_eq!(rig.picture(), picture, "{}", rig.label);
            rig.assert_clean();

            rig.sim.inject(Fault::PowerCycle);
            rig.sim.advance_ns(50_000_000);
            // A reset leaves 8 bits and one line, so on such a module only the contents tell.
            let as_reset = module.spec().lines == 1 && wiring == Wiring::BusyFlag(Width::Eight);
            let expected = if as_reset { Health::Damaged } else { Health::OutOfStep };
            assert_eq!(rig.lcd.check(), Ok(expected), "{}", rig.label);
            assert_eq!(rig.lcd.check(), Ok(Health::Good), "{}", rig.label);
            assert_eq!(rig.picture(), picture, "{}", rig.label);
        }
    }
}

#[test]
fn a_check_finds_one_wrong_dot_or_cell() {
    for draw in [Draw::Glyph(0, [0x11; 8]), Draw::Print("#".into())] {
        let mut rig = busy_screen(Generic16x2.into(), Wiring::BusyFlag(Width::Eight));
        rig.draw([Draw::Blink(false), Draw::Position(1, 3)]);
        rig.lcd.flush().unwrap();
        rig.draw([draw]);
        // A status read, the address, a status read or more, and then the first data.
        rig.sim.set_oscillator_khz(1_000_000);
        rig.sim.advance_ns(1_000_000);
        rig.sim.schedule(Fault::FlippedLine(1), 3);
        rig.lcd.flush().unwrap();
        assert_eq!(rig.lcd.check(), Ok(Health::Damaged));
        assert_eq!(rig.lcd.check(), Ok(Health::Good));
    }
}
