//! A display's text layer: ASCII, until a call gives it Unicode.

use core::ptr::NonNull;

use lcdkit::__private::{Cell, Encoded, Fallback, Sealed, Shape, Shared, Symbol};
use lcdkit::{Ascii, Lcd, MakesGlyphs, Text, Unicode};

use crate::bus::CBus;
use crate::module::CModule;
use crate::pointer::{State, by_pointer};
use crate::status::{Failure, Outcome};
use crate::tables::CTables;
use crate::timer::CTimer;

/// What `lcdkit_lcd` storage holds.
pub type Display = Lcd<CModule, CBus, CTimer, CText>;

impl State for Display {
    const RESERVED: usize = by_pointer(128, 128, 192);
    const KEY: u16 = 0x4D;
}

/// What `lcdkit_unicode` storage holds.
#[repr(C)]
pub struct UnicodeState {
    /// The address of the display that it serves.
    pub owner: usize,
    /// The way from every display's code to `text`. Firmware that never makes one does not link
    /// Unicode.
    pub layer: NonNull<dyn Text>,
    /// The same for printing.
    pub print: for<'a> fn(&'a mut Display, &[u8]) -> &'a mut Display,
    pub text: Unicode<CModule, CTables>,
}

impl State for UnicodeState {
    const RESERVED: usize = by_pointer(80, 128, 192);
    const KEY: u16 = 0x75;
}

/// Unicode's storage, if it is on.
// Aligned, it would not fit the released storage.
#[repr(C, packed(2))]
pub struct CText(pub Option<NonNull<UnicodeState>>);

impl CText {
    pub const ASCII: Self = Self(None);

    /// Unicode, for the calls that need it.
    pub fn unicode(&self) -> Outcome<&impl MakesGlyphs> {
        // SAFETY: the storage outlives the display, and only this reaches it.
        Ok(unsafe { &(*self.0.ok_or(Failure::NoUnicode)?.as_ptr()).text })
    }

    /// How text is printed. Only Unicode's storage leads to the code that joins characters.
    pub fn print(lcd: &mut Display, text: &[u8]) {
        match lcd.parts().1.0 {
            // SAFETY: as in `unicode`.
            Some(state) => _ = unsafe { (*state.as_ptr()).print }(lcd, text),
            None => lcd.print_ascii(text),
        }
    }

    /// Unicode, for the code that every display has.
    fn layer(&self) -> Option<NonNull<dyn Text>> {
        // SAFETY: as in `unicode`.
        Some(unsafe { (*self.0?.as_ptr()).layer })
    }
}

/// Methods that go to Unicode if it is on, and otherwise to ASCII.
macro_rules! forward {
    ($($method:ident($($name:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        fn $method(&mut self, $($name: $type),*) $(-> $result)? {
            match self.layer() {
                // SAFETY: as in `CText::unicode`.
                Some(mut layer) => unsafe { layer.as_mut() }.$method($($name),*),
                None => { Ascii::NEW }.$method($($name),*),
            }
        }
    )*};
}

impl Sealed for CText {}

impl Text for CText {
    forward! {
        encode(byte: u8, encoded: &mut Encoded) -> bool;
        part() -> bool;
        store(index: u8, cell: &mut Cell, symbol: Symbol) -> Symbol;
        share(cells: &mut [Cell], defined: u8, side: Option<u8>) -> Shared;
    }

    fn decodes(&self) -> bool {
        { self.0 }.is_some()
    }

    fn glyph_row(&self, controller: u8, slot: u8, row: u8) -> Option<u8> {
        // SAFETY: as in `CText::unicode`.
        unsafe { self.layer()?.as_ref() }.glyph_row(controller, slot, row)
    }
}

impl MakesGlyphs for CText {
    fn shape(&self, shape: Shape, fallback: Fallback) -> Symbol {
        self.unicode().map_or(Symbol::BLANK, |unicode| unicode.shape(shape, fallback))
    }

    fn substitutes(&mut self, cells: &[Cell], defined: u8) -> u8 {
        // SAFETY: as in `CText::unicode`.
        self.0.map_or(0, |state| unsafe { &mut (*state.as_ptr()).text }.substitutes(cells, defined))
    }
}
