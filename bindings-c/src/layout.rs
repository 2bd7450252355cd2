//! The layouts of the buffered display.

use core::ffi::c_char;

use lcdkit::{Align, Big};

use crate::lcd::require_unicode;
use crate::pointer::{Handle, Terminated, items};
use crate::status::{Failure, Outcome, Status, choose};
use crate::text::Display;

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
    lcd.with(|lcd| require_unicode(lcd).map(|()| _ = lcd.print_bar(value, full, width)))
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
extern "C" fn lcdkit_print_wrapped(lcd: Handle<Display>, text: Terminated) -> Status {
    lcd.with(|lcd| text.bytes().map(|text| _ = lcd.print_wrapped(text)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_print_wrapped_utf8(
    lcd: Handle<Display>,
    text: *const c_char,
    length: usize,
) -> Status {
    lcd.with(|lcd| {
        // SAFETY: the text has `length` bytes.
        unsafe { items(text.cast::<u8>(), length) }.map(|text| _ = lcd.print_wrapped(text))
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_print_upright_bar(
    lcd: Handle<Display>,
    value: i32,
    full: i32,
    height: u8,
) -> Status {
    lcd.with(|lcd| require_unicode(lcd).map(|()| _ = lcd.print_upright_bar(value, full, height)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_print_sparkline(
    lcd: Handle<Display>,
    values: *const i32,
    count: usize,
    full: i32,
    height: u8,
) -> Status {
    lcd.with(|lcd| {
        // SAFETY: there are `count` values.
        let values = unsafe { items(values, count) }?;
        require_unicode(lcd).map(|()| _ = lcd.print_sparkline(values, full, height))
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_print_big(lcd: Handle<Display>, text: Terminated, rows: u8) -> Status {
    lcd.with(|lcd| {
        let size = match rows {
            2 => Big::TwoRows,
            4 => Big::FourRows,
            _ => return Err(Failure::OutOfRange),
        };
        let text = text.bytes()?;
        require_unicode(lcd).map(|()| _ = lcd.print_big(text, size))
    })
}
