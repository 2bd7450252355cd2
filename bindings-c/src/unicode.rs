//! Text that is ASCII until the caller gives it Unicode's storage and tables.

use lcdkit::__private::{Cell, Dots, Facts, GlyphSets, REPLACEMENT, Sealed, Symbol, plain};
use lcdkit::spec::Spec;
use lcdkit::{Glyph, MakesGlyphs, Text, Unicode};

use crate::lcd::Display;
use crate::module::{CModule, VERSION};
use crate::pointer::{Elements, Handle, State, by_pointer, items};
use crate::status::{Failure, Outcome, Status, require};

/// `lcdkit_rom`. The ranges follow it in memory, and then the pairs.
#[repr(C)]
pub struct Rom {
    version: u32,
    range_count: u16,
    pair_count: u16,
}

/// `lcdkit_glyph_set`.
#[repr(C)]
pub struct GlyphSet {
    version: usize,
    glyphs: *const Glyph,
    count: usize,
}

const _: () = assert!(size_of::<Rom>() == 8 && size_of::<GlyphSet>() == 3 * size_of::<usize>());

/// A module with its ROM tables.
#[derive(Clone, Copy)]
struct WithRom {
    module: CModule,
    ranges: &'static [u32],
    pairs: &'static [[u16; 3]],
}

impl Facts for WithRom {
    type Storage<T: Copy> = Elements<T>;

    #[inline(always)]
    fn spec(&self) -> &Spec {
        self.module.spec()
    }

    fn ranges(&self) -> &[u32] {
        self.ranges
    }

    fn pairs(&self) -> &[[u16; 3]] {
        self.pairs
    }
}

struct Sets(&'static [GlyphSet]);

impl GlyphSets for Sets {
    fn set(&self, index: usize) -> Option<&[Glyph]> {
        // SAFETY: a set's glyphs outlive the display and do not change.
        self.0.get(index).and_then(|set| unsafe { items(set.glyphs, set.count) }.ok())
    }
}

/// What `lcdkit_unicode` storage holds.
pub struct UnicodeState {
    /// Points to `text`, so that a display needs one word to reach both it and its code.
    this: Option<&'static mut dyn MakesGlyphs>,
    text: Unicode<WithRom, Sets>,
}

impl State for UnicodeState {
    const RESERVED: usize = by_pointer(80, 128, 192);
    const KEY: usize = 0x75;
}

/// A display's text layer.
pub struct CText(Option<&'static mut &'static mut dyn MakesGlyphs>);

impl CText {
    pub const ASCII: Self = Self(None);

    /// Fails unless Unicode is on.
    pub fn require_unicode(&self) -> Outcome {
        require(self.0.is_some(), Failure::NoUnicode)
    }
}

impl Sealed for CText {}

impl Text for CText {
    #[inline(always)]
    fn encode(&mut self, ascii: &[u8; 16], character: u32) -> Symbol {
        match &mut self.0 {
            Some(text) => text.encode(ascii, character),
            None => Symbol::code(plain(ascii, character).unwrap_or(REPLACEMENT)),
        }
    }

    fn part(&mut self) {
        if let Some(text) = &mut self.0 {
            text.part();
        }
    }

    #[inline(always)]
    fn retag(&mut self, cell: usize, tag: u16) -> u16 {
        self.0.as_mut().map_or(0, |text| text.retag(cell, tag))
    }

    #[inline(always)]
    fn resolve(&mut self, cells: &mut [Cell], defined: u8) -> [u8; 2] {
        self.0.as_mut().map_or([0; 2], |text| text.resolve(cells, defined))
    }

    #[inline(always)]
    fn evicted(&mut self, controller: u8, vacated: bool) -> u8 {
        self.0.as_mut().map_or(0, |text| text.evicted(controller, vacated))
    }

    #[inline(always)]
    fn dots(&self, controller: u8, slot: u8) -> Option<Dots> {
        self.0.as_ref()?.dots(controller, slot)
    }
}

impl MakesGlyphs for CText {
    fn bar(&self, columns: u8) -> Symbol {
        self.0.as_ref().map_or(Symbol::code(REPLACEMENT), |text| text.bar(columns))
    }

    fn substitutes(&self) -> u8 {
        self.0.as_ref().map_or(0, |text| text.substitutes())
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_use_unicode(
    lcd: Handle<Display>,
    storage: Handle<UnicodeState>,
    size: usize,
    rom: *const Rom,
    sets: *const GlyphSet,
    set_count: usize,
) -> Status {
    lcd.with(|lcd| {
        // SAFETY: the ROM's tables and the sets are as long as their counts say, outlive the
        // display and do not change.
        let (ranges, pairs, sets) = unsafe {
            let head = rom.as_ref().ok_or(Failure::Null)?;
            require(head.version == VERSION.into(), Failure::Version)?;
            let first = rom.add(1).cast::<u32>();
            let ranges = items(first, head.range_count.into())?;
            let pairs = items(first.add(ranges.len()).cast(), head.pair_count.into())?;
            (ranges, pairs, if set_count == 0 { &[] } else { items(sets, set_count)? })
        };
        for set in sets {
            require(set.version == VERSION.into(), Failure::Version)?;
            require(!set.glyphs.is_null(), Failure::Null)?;
        }
        let module = *lcd.parts().0;
        let make = |tags| {
            // The cells that show made glyphs mean nothing to a new text layer.
            if lcd.parts().2.0.is_some() {
                lcd.clear();
                *lcd.parts().2 = CText::ASCII;
            }
            let text = Unicode::new(WithRom { module, ranges, pairs }, Sets(sets), tags);
            Ok(UnicodeState { this: None, text })
        };
        // SAFETY: the storage has `size` bytes, outlives the display and serves no other.
        let state = unsafe { storage.fill(size, (module.cells(), 0), make)?.as_mut() };
        *lcd.parts().2 = CText(Some(state.this.insert(&mut state.text)));
        Ok(())
    })
}
