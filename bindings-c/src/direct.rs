//! The instruction level.

use core::ffi::c_char;
use core::slice;

use lcdkit::__private::{Awaited, Facts, REPLACEMENT, plain};
use lcdkit::{Direct, Function};

use crate::bus::{CBus, require_backlight, require_color, require_readable};
use crate::lcd::direction;
use crate::module::CModule;
use crate::pointer::{Handle, Out, State, Terminated, by_pointer, items};
use crate::status::{Failure, Outcome, Sent, Status, choose, require};
use crate::timer::CTimer;

type Driver = Direct<CModule, CBus, CTimer>;

/// What `lcdkit_direct` storage holds.
pub struct DirectState {
    /// Of the character that was printed last.
    awaited: Awaited,
    driver: Driver,
}

impl State for DirectState {
    const RESERVED: usize = by_pointer(40, 56, 96);
    const KEY: u16 = 0x61;
}

impl DirectState {
    pub fn new(driver: Driver) -> Self {
        Self { awaited: Awaited::default(), driver }
    }

    /// Whatever is not ASCII shows as `?`, so a character is printed at its first byte.
    fn print(&mut self, text: &[u8]) -> Outcome {
        for &byte in text {
            if !self.awaited.count(byte) {
                let code = plain(self.driver.link().module.ascii(byte), byte);
                self.driver.print_codes(&[code.unwrap_or(REPLACEMENT)])?;
            }
        }
        Ok(())
    }

    fn readable(&mut self) -> Outcome<&mut Driver> {
        require_readable(self.driver.link())?;
        Ok(&mut self.driver)
    }
}

fn send(lcd: Handle<DirectState>, call: impl FnOnce(&mut Driver) -> Sent) -> Status {
    lcd.with(|lcd| Ok(call(&mut lcd.driver)?))
}

#[unsafe(no_mangle)]
pub extern "C" fn lcdkit_direct_reset(lcd: Handle<DirectState>) -> Status {
    send(lcd, Driver::reset)
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_clear(lcd: Handle<DirectState>) -> Status {
    send(lcd, Driver::clear)
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_home(lcd: Handle<DirectState>) -> Status {
    send(lcd, Driver::home)
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_entry_mode(
    lcd: Handle<DirectState>,
    towards: u8,
    shift: u8,
) -> Status {
    lcd.with(|lcd| Ok(lcd.driver.set_entry_mode(direction(towards)?, shift != 0)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_display(lcd: Handle<DirectState>, on: u32) -> Status {
    send(lcd, |lcd| lcd.set_display(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_cursor(lcd: Handle<DirectState>, on: u32) -> Status {
    send(lcd, |lcd| lcd.set_cursor(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_blink(lcd: Handle<DirectState>, on: u32) -> Status {
    send(lcd, |lcd| lcd.set_blink(on != 0))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_move_cursor(lcd: Handle<DirectState>, towards: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.driver.move_cursor(direction(towards)?)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_shift_display(lcd: Handle<DirectState>, towards: u8) -> Status {
    lcd.with(|lcd| Ok(lcd.driver.shift_display(direction(towards)?)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_function(lcd: Handle<DirectState>, function: u8) -> Status {
    let choices = [Function::OneLine, Function::OneTallLine, Function::TwoLines];
    lcd.with(|lcd| Ok(lcd.driver.set_function(choose(function, choices)?)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_cgram_address(lcd: Handle<DirectState>, address: u8) -> Status {
    send(lcd, |lcd| lcd.set_cgram_address(address))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_ddram_address(
    lcd: Handle<DirectState>,
    controller: u8,
    address: u8,
) -> Status {
    send(lcd, |lcd| lcd.set_ddram_address(controller, address))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_position(lcd: Handle<DirectState>, row: u8, column: u8) -> Status {
    send(lcd, |lcd| lcd.set_position(row, column))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_print(lcd: Handle<DirectState>, text: Terminated) -> Status {
    lcd.with(|lcd| lcd.print(text.bytes()?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_print_utf8(
    lcd: Handle<DirectState>,
    text: *const c_char,
    length: usize,
) -> Status {
    // SAFETY: the text has `length` bytes.
    lcd.with(|lcd| lcd.print(unsafe { items(text.cast(), length) }?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_print_codes(
    lcd: Handle<DirectState>,
    codes: *const u8,
    count: usize,
) -> Status {
    // SAFETY: there are `count` codes.
    lcd.with(|lcd| Ok(lcd.driver.print_codes(unsafe { items(codes, count) }?)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_define_glyph(
    lcd: Handle<DirectState>,
    slot: u8,
    rows: Option<&[u8; 8]>,
) -> Status {
    lcd.with(|lcd| Ok(lcd.driver.define_glyph(slot, *rows.ok_or(Failure::Null)?)?))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_backlight(lcd: Handle<DirectState>, on: u32) -> Status {
    lcd.with(|lcd| {
        require_backlight(lcd.driver.link())?;
        Ok(lcd.driver.set_backlight(on != 0)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_contrast(lcd: Handle<DirectState>, contrast: u8) -> Status {
    send(lcd, |lcd| lcd.set_contrast(contrast))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_brightness(lcd: Handle<DirectState>, brightness: u8) -> Status {
    send(lcd, |lcd| lcd.set_brightness(brightness))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_set_color(
    lcd: Handle<DirectState>,
    red: u8,
    green: u8,
    blue: u8,
) -> Status {
    lcd.with(|lcd| {
        require_color(lcd.driver.link())?;
        Ok(lcd.driver.set_color(red, green, blue)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_command(lcd: Handle<DirectState>, instruction: u8) -> Status {
    send(lcd, |lcd| lcd.command(instruction))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_is_busy(lcd: Handle<DirectState>, busy: Out<u8>) -> Status {
    lcd.with(|lcd| busy.set(|| Ok(lcd.readable()?.is_busy()?.into())))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_direct_read_address(lcd: Handle<DirectState>, address: Out<u8>) -> Status {
    lcd.with(|lcd| address.set(|| Ok(lcd.readable()?.read_address()?)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_direct_read_codes(
    lcd: Handle<DirectState>,
    codes: *mut u8,
    count: usize,
) -> Status {
    lcd.with(|lcd| {
        let driver = lcd.readable()?;
        require(!codes.is_null(), Failure::Null)?;
        // SAFETY: there is room for `count` codes, which this initialises before it lends them.
        let codes = unsafe {
            codes.write_bytes(0, count);
            slice::from_raw_parts_mut(codes, count)
        };
        Ok(driver.read_codes(codes)?)
    })
}
