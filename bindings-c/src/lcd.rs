//! The buffered display.

use core::ffi::c_char;

use lcdkit::{Direction, Health, Overflow, Progress};

use crate::bus::{require_backlight, require_color, require_readable};
use crate::pointer::{Handle, Out, Terminated, items};
use crate::status::{Failure, Outcome, Sent, Status, choose};
use crate::text::{CText, Display};

pub fn direction(constant: u8) -> Outcome<Direction> {
    match constant {
        0 => Ok(Direction::Left),
        1 => Ok(Direction::Right),
        _ => Err(Failure::OutOfRange),
    }
}

/// Fails unless Unicode is on.
pub fn require_unicode(lcd: &mut Display) -> Outcome {
    lcd.parts().1.unicode().map(drop)
}

/// For a call that cannot fail.
fn draw(lcd: Handle<Display>, call: impl FnOnce(&mut Display) -> &mut Display) -> Status {
    lcd.with(|lcd| {
        call(lcd);
        Ok(())
    })
}

#[unsafe(no_mangle)]
#[inline(never)]
pub extern "C" fn lcdkit_flush(lcd: Handle<Display>) -> Status {
    lcd.with(|lcd| Ok(lcd.flush()?))
}

fn again(progress: Sent<Progress>) -> Outcome<u32> {
    Ok(if let Progress::Again(us) = progress? { us } else { u32::MAX })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_poll(lcd: Handle<Display>, now_us: u32, again_us: Out<u32>) -> Status {
    lcd.with(|lcd| again_us.set(|| again(lcd.poll(now_us))))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_poll_for(
    lcd: Handle<Display>,
    now_us: u32,
    budget_us: u32,
    again_us: Out<u32>,
) -> Status {
    lcd.with(|lcd| again_us.set(|| again(lcd.poll_for(now_us, budget_us))))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_command(lcd: Handle<Display>, instruction: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.command(instruction)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_recover(lcd: Handle<Display>) -> Status {
    lcd.with(|lcd| Ok(lcd.recover()?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_recover_later(lcd: Handle<Display>) -> Status {
    lcd.with(|lcd| {
        lcd.recover_later();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_check(lcd: Handle<Display>, health: Out<u8>) -> Status {
    lcd.with(|lcd| {
        require_readable(lcd.parts().0)?;
        health.set(|| match lcd.check()? {
            Health::Good => Ok(0),
            Health::OutOfStep => Ok(1),
            _ => Ok(2),
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_clear(lcd: Handle<Display>) -> Status {
    draw(lcd, Display::clear)
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_position(lcd: Handle<Display>, row: u8, column: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.set_position(row, column)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_position(lcd: Handle<Display>, row: Out<u8>, column: Out<u8>) -> Status {
    lcd.with(|lcd| {
        let position = lcd.position();
        row.set(|| column.set(|| Ok(position.1)).map(|()| position.0))
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_print(lcd: Handle<Display>, text: Terminated) -> Status {
    lcd.with(|lcd| text.bytes().map(|text| CText::print(lcd, text)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_print_utf8(
    lcd: Handle<Display>,
    text: *const c_char,
    length: usize,
) -> Status {
    // SAFETY: the text has `length` bytes.
    lcd.with(|lcd| unsafe { items(text.cast(), length) }.map(|text| CText::print(lcd, text)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_print_codes(
    lcd: Handle<Display>,
    codes: *const u8,
    count: usize,
) -> Status {
    // SAFETY: there are `count` codes.
    lcd.with(|lcd| unsafe { items(codes, count) }.map(|codes| _ = lcd.print_codes(codes)))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_substitutes(lcd: Handle<Display>, count: Out<u8>) -> Status {
    lcd.with(|lcd| count.set(|| require_unicode(lcd).map(|()| lcd.substitutes())))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_overflow(lcd: Handle<Display>, overflow: u8) -> Status {
    let choices = [Overflow::Wrap, Overflow::Clip, Overflow::Scroll];
    lcd.with(|lcd| choose(overflow, choices).map(|overflow| _ = lcd.set_overflow(overflow)))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_shift_display(lcd: Handle<Display>, towards: u8) -> Status {
    lcd.with(|lcd| direction(towards).map(|towards| _ = lcd.shift_display(towards)))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_display(lcd: Handle<Display>, on: u32) -> Status {
    draw(lcd, |lcd| lcd.set_display(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_cursor(lcd: Handle<Display>, on: u32) -> Status {
    draw(lcd, |lcd| lcd.set_cursor(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_blink(lcd: Handle<Display>, on: u32) -> Status {
    draw(lcd, |lcd| lcd.set_blink(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_pin_cursor(lcd: Handle<Display>, row: u8, column: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.pin_cursor(row, column)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_unpin_cursor(lcd: Handle<Display>) -> Status {
    draw(lcd, Display::unpin_cursor)
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_backlight(lcd: Handle<Display>, on: u32) -> Status {
    lcd.with(|lcd| require_backlight(lcd.parts().0).map(|()| _ = lcd.set_backlight(on != 0)))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_contrast(lcd: Handle<Display>, contrast: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.set_contrast(contrast)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_brightness(lcd: Handle<Display>, brightness: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.set_brightness(brightness)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_color(lcd: Handle<Display>, red: u8, green: u8, blue: u8) -> Status {
    lcd.with(|lcd| {
        require_color(lcd.parts().0)?;
        Ok(lcd.set_color(red, green, blue)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_define_glyph(
    lcd: Handle<Display>,
    slot: u8,
    rows: Option<&[u8; 8]>,
) -> Status {
    lcd.with(|lcd| Ok(lcd.define_glyph_from(slot, rows.ok_or(Failure::Null)?)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_release_glyph(lcd: Handle<Display>, slot: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.release_glyph(slot)?))
}
