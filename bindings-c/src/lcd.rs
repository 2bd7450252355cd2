//! The buffered display.

use core::ffi::c_char;

use lcdkit::__private::Cell;
use lcdkit::spec::Spec;
use lcdkit::{Align, Direction, Health, Lcd, Overflow, Progress};

use crate::bus::CBus;
use crate::layer::CText;
use crate::module::CModule;
use crate::pointer::{Handle, Out, State, Terminated, by_pointer, items};
use crate::port::{self, Port};
use crate::status::{Failure, Outcome, Status, choose, status};
use crate::timer::CTimer;

/// What `lcdkit_lcd` storage holds.
pub type Display = Lcd<CModule, CBus, CTimer, CText>;

impl State for Display {
    const RESERVED: usize = by_pointer(128, 128, 192);
    const KEY: usize = 0x4D;
}

pub fn direction(constant: u8) -> Outcome<Direction> {
    choose(constant, [Direction::Left, Direction::Right])
}

/// For a call that plain text does not make.
fn extended(lcd: &mut Display) -> &mut Display {
    lcd.parts().2.extend();
    lcd
}

/// For a call that cannot fail.
#[inline(always)]
fn draw(lcd: Handle<Display>, call: impl FnOnce(&mut Display) -> &mut Display) -> Status {
    lcd.with(|lcd| {
        call(lcd);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init(
    lcd: Handle<Display>,
    size: usize,
    module: Option<&'static Spec>,
    port: Option<&'static Port>,
) -> Status {
    // SAFETY: the two have the same contract.
    match unsafe { lcdkit_init_later(lcd, size, module, port) } {
        0 => flush(lcd, false),
        failure => failure,
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_init_later(
    lcd: Handle<Display>,
    size: usize,
    module: Option<&'static Spec>,
    port: Option<&'static Port>,
) -> Status {
    status(|| {
        let module = CModule::new(module)?;
        let builder = port::builder(module, port)?.with_text(CText::PLAIN);
        // SAFETY: the storage has `size` bytes, and `init_in` only keeps the cells.
        unsafe {
            lcd.fill(size, (module.cells(), Cell::BLANK), |cells| Ok(builder.init_in(cells)?))
        }?;
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_flush(lcd: Handle<Display>) -> Status {
    flush(lcd, true)
}

/// Rust's `init` gives each write a transfer of its own, so `lcdkit_init` does too.
#[inline(never)]
fn flush(lcd: Handle<Display>, batched: bool) -> Status {
    let send_all = |lcd: &mut Display| {
        let (pusher, mut batch) = (lcd.parts().1.pusher().filter(|_| batched), None);
        loop {
            let op = lcd.planned();
            if lcd.parts().1.streams() && lcd.stream(op, CBus::stream)? {
                continue;
            }
            let link = lcd.take(op);
            match pusher {
                Some(push) => push(link, &mut batch, op)?,
                None if op.to != 0 => link.send(op)?,
                None => {}
            }
            if op.to == 0 {
                return Ok(());
            }
        }
    };
    lcd.with(|lcd| Ok(lcd.flush_by(send_all)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_poll(lcd: Handle<Display>, now_us: u32, again_us: Out<u32>) -> Status {
    lcd.with(|lcd| {
        again_us.set(|| match lcd.poll(now_us)? {
            Progress::Done => Ok(u32::MAX),
            Progress::Again(us) => Ok(us),
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_recover(lcd: Handle<Display>) -> Status {
    match lcdkit_recover_later(lcd) {
        0 => lcdkit_flush(lcd),
        failure => failure,
    }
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
        lcd.parts().1.require_readable()?;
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
    lcd.with(|lcd| text.bytes().map(|text| _ = lcd.print_utf8(text)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_print_utf8(
    lcd: Handle<Display>,
    text: *const c_char,
    length: usize,
) -> Status {
    // SAFETY: the text has `length` bytes.
    lcd.with(|lcd| unsafe { items(text.cast(), length) }.map(|text| _ = lcd.print_utf8(text)))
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

fn print_field(lcd: &mut Display, text: &[u8], width: u8, align: u8) -> Outcome {
    lcd.print_field(text, width, choose(align, [Align::Left, Align::Center, Align::Right])?);
    Ok(())
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_print_field(
    lcd: Handle<Display>,
    text: Terminated,
    width: u8,
    align: u8,
) -> Status {
    lcd.with(|lcd| print_field(lcd, text.bytes()?, width, align))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_print_field_utf8(
    lcd: Handle<Display>,
    text: *const c_char,
    length: usize,
    width: u8,
    align: u8,
) -> Status {
    // SAFETY: the text has `length` bytes.
    lcd.with(|lcd| print_field(lcd, unsafe { items(text.cast(), length) }?, width, align))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_print_bar(lcd: Handle<Display>, value: i32, full: i32, width: u8) -> Status {
    lcd.with(|lcd| lcd.parts().2.require_unicode().map(|()| _ = lcd.print_bar(value, full, width)))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_marquee(lcd: Handle<Display>, row: u8, text: Terminated, step: u32) -> Status {
    lcd.with(|lcd| Ok(lcd.marquee(row, text.bytes()?, step)?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_marquee_utf8(
    lcd: Handle<Display>,
    row: u8,
    text: *const c_char,
    length: usize,
    step: u32,
) -> Status {
    // SAFETY: the text has `length` bytes.
    lcd.with(|lcd| Ok(lcd.marquee(row, unsafe { items(text.cast::<u8>(), length) }?, step)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_substitutes(lcd: Handle<Display>, count: Out<u8>) -> Status {
    lcd.with(|lcd| count.set(|| lcd.parts().2.require_unicode().map(|()| lcd.substitutes())))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_overflow(lcd: Handle<Display>, overflow: u8) -> Status {
    let choices = [Overflow::Wrap, Overflow::Clip, Overflow::Scroll];
    lcd.with(|lcd| {
        choose(overflow, choices).map(|overflow| _ = extended(lcd).set_overflow(overflow))
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_shift_display(lcd: Handle<Display>, towards: u8) -> Status {
    lcd.with(|lcd| direction(towards).map(|towards| _ = extended(lcd).shift_display(towards)))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_display(lcd: Handle<Display>, on: u32) -> Status {
    draw(lcd, |lcd| lcd.set_display(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_cursor(lcd: Handle<Display>, on: u32) -> Status {
    draw(lcd, |lcd| extended(lcd).set_cursor(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_blink(lcd: Handle<Display>, on: u32) -> Status {
    draw(lcd, |lcd| extended(lcd).set_blink(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_backlight(lcd: Handle<Display>, on: u32) -> Status {
    lcd.with(|lcd| lcd.parts().1.require_backlight().map(|()| _ = lcd.set_backlight(on != 0)))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_set_contrast(lcd: Handle<Display>, contrast: u8) -> Status {
    lcd.with(|lcd| Ok(extended(lcd).set_contrast(contrast)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_define_glyph(
    lcd: Handle<Display>,
    slot: u8,
    rows: Option<&[u8; 8]>,
) -> Status {
    lcd.with(|lcd| Ok(extended(lcd).define_glyph(slot, *rows.ok_or(Failure::Null)?)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_release_glyph(lcd: Handle<Display>, slot: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.release_glyph(slot)?))
}
