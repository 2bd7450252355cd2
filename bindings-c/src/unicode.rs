//! Unicode's storage and tables.

use core::ptr::NonNull;

use lcdkit::__private::{Facts, GlyphSets};
use lcdkit::spec::Spec;
use lcdkit::{Glyph, Unicode};

use crate::layer::{CText, Layer};
use crate::lcd::Display;
use crate::module::{CModule, VERSION};
use crate::pointer::{Elements, Handle, State, by_pointer, items};
use crate::status::{Failure, Status, require};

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
    /// The address of the display that it serves.
    owner: usize,
    layer: Layer,
    text: Unicode<WithRom, Sets>,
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
            if lcd.parts().2.require_unicode().is_ok() {
                lcd.clear();
                *lcd.parts().2 = CText::PLAIN;
            }
            let text = Unicode::new(WithRom { module, ranges, pairs }, Sets(sets), tags);
            Ok(UnicodeState { owner, layer: Layer::ASCII, text })
        };
        // SAFETY: the storage has `size` bytes, outlives the display and serves no other.
        let state = unsafe { storage.fill(size, (module.cells(), 0), make)?.as_mut() };
        state.layer.unicode = Some(NonNull::from(&mut state.text));
        *lcd.parts().2 = CText::new(&state.layer);
        Ok(())
    })
}
