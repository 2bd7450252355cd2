//! Unicode's storage and tables.

use core::ptr::NonNull;

use lcdkit::__private::Tables;
use lcdkit::{Glyph, Unicode};

use crate::lcd::{Display, require_unicode};
use crate::module::{CModule, VERSION};
use crate::pointer::{Handle, State, by_pointer, items};
use crate::status::{Failure, Status, require};
use crate::text::{CText, Layer};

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

/// The tables that a caller has passed.
struct CTables {
    ranges: &'static [u32],
    pairs: &'static [[u16; 3]],
    sets: &'static [GlyphSet],
}

impl Tables<CModule> for CTables {
    fn range(&self, _: &CModule, index: usize) -> Option<u32> {
        self.ranges.get(index).copied()
    }

    fn pair(&self, _: &CModule, index: usize) -> Option<[u16; 3]> {
        self.pairs.get(index).copied()
    }

    fn glyph(&self, mut index: usize) -> Option<Glyph> {
        for set in self.sets {
            if index < set.count {
                // SAFETY: a set has so many glyphs, which outlive the display and do not change.
                return Some(unsafe { set.glyphs.add(index).read() });
            }
            index -= set.count;
        }
        None
    }
}

/// What `lcdkit_unicode` storage holds.
pub struct UnicodeState {
    /// The address of the display that it serves.
    owner: usize,
    layer: Option<Layer>,
    text: Unicode<CModule, CTables>,
}

impl State for UnicodeState {
    const RESERVED: usize = by_pointer(80, 128, 192);
    const KEY: usize = 0x75;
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
        let owner = core::ptr::from_mut(lcd).addr();
        let mut is_anothers = false;
        if size >= UnicodeState::RESERVED {
            storage.with(|state| {
                is_anothers = state.owner != owner;
                Ok(())
            });
        }
        require(!is_anothers, Failure::Storage)?;
        let module = *lcd.parts().0;
        let make = |tags| {
            // The cells that show made glyphs mean nothing to a new text layer.
            if require_unicode(lcd).is_ok() {
                lcd.clear();
                *lcd.parts().2 = CText(None);
            }
            let text = Unicode::new(module, CTables { ranges, pairs, sets }, tags);
            Ok(UnicodeState { owner, layer: None, text })
        };
        // SAFETY: the storage has `size` bytes, outlives the display and serves no other.
        let state = unsafe { storage.fill(size, (module.cells(), 0), make)?.as_mut() };
        let layer = state.layer.insert(NonNull::from(&mut state.text));
        *lcd.parts().2 = CText(Some(layer.into()));
        Ok(())
    })
}
