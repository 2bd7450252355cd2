//! A display's text layer: ASCII, until a call gives it Unicode.

use core::ptr::NonNull;

use lcdkit::__private::{Cell, Encoded, Sealed, Shared, Symbol};
use lcdkit::{Ascii, MakesGlyphs, Text};

use crate::status::{Failure, Outcome};

/// The way to Unicode's code and state. Firmware that never makes one does not link that code.
pub type Layer = NonNull<dyn MakesGlyphs>;

/// A pointer to the layer, since a display has room for one word only.
pub struct CText(pub Option<NonNull<Layer>>);

impl CText {
    /// Unicode, if it is on.
    pub fn unicode(&self) -> Outcome<&dyn MakesGlyphs> {
        // SAFETY: Unicode's storage holds both, outlives the display, and only this reaches it.
        Ok(unsafe { self.0.ok_or(Failure::NoUnicode)?.read().as_ref() })
    }

    fn unicode_mut(&mut self) -> Option<&mut dyn MakesGlyphs> {
        // SAFETY: as in `unicode`.
        Some(unsafe { self.0?.read().as_mut() })
    }
}

/// Methods that go to Unicode if it is on, and otherwise to ASCII.
macro_rules! forward {
    ($($method:ident($($name:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        fn $method(&mut self, $($name: $type),*) $(-> $result)? {
            match self.unicode_mut() {
                Some(unicode) => unicode.$method($($name),*),
                None => { Ascii::NEW }.$method($($name),*),
            }
        }
    )*};
}

impl Sealed for CText {}

impl Text for CText {
    forward! {
        encode(character: u32, plain: Option<u8>) -> Encoded;
        part();
        store(index: u8, cell: &mut Cell, symbol: Symbol) -> Symbol;
        share(cells: &mut [Cell], defined: u8) -> Shared;
        refresh(cells: &mut [Cell]);
        stale_cell(cells: &[Cell]) -> Option<u8>;
    }

    fn glyph_row(&self, controller: u8, slot: u8, row: u8) -> Option<u8> {
        self.unicode().ok()?.glyph_row(controller, slot, row)
    }
}

impl MakesGlyphs for CText {
    fn bar(&self, columns: u8) -> Symbol {
        self.unicode().map_or(Symbol::BLANK, |unicode| unicode.bar(columns))
    }

    fn substitutes(&self, cells: &[Cell], defined: u8) -> u8 {
        self.unicode().map_or(0, |unicode| unicode.substitutes(cells, defined))
    }
}
