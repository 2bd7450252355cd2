//! What the Arduino library's `LiquidCrystal_I2C` needs: a backpack's protocol, with no state.

use lcdkit::__private::Expander;
use lcdkit::spec::AdapterSpec;
use lcdkit_tape::Write;

/// In `how`, in place of a wait: the backlight is on, and RS is on the outputs already.
const LIT: u8 = 0x20;
const SELECTED: u8 = 0x40;

/// Fills `bytes` with the outputs for a rest or a strobe, and gives their number.
#[unsafe(no_mangle)]
extern "C" fn lcdkit_frame_(outputs: &[u8; 10], how: u8, byte: u8, bytes: &mut [u8; 8]) -> u8 {
    let (mut spec, mut count) = (AdapterSpec::EMPTY, 0_u8);
    let [rs, rw, e1, e2, data @ .., backlight, backlight_low] = *outputs;
    (spec.rs, spec.rw, spec.e1, spec.e2, spec.data) = (rs, rw, e1, e2, data);
    (spec.backlight, spec.backlight_low) = (backlight, backlight_low);
    let Some(write) = Write::new(how, byte) else { return 0 };
    let (expander, padding) = (Expander { spec: &spec, extras: None }, how & SELECTED == 0);
    expander.outputs(write, how & LIT != 0, padding.into(), |outputs| {
        bytes[usize::from(count & 7)] = outputs;
        count = count.wrapping_add(1);
    });
    count
}
