//! Unicode's storage and tables.

use core::mem::MaybeUninit;
use core::ptr::NonNull;

use lcdkit::__private::{CLASSES, Ranges, Set, Tables, Tag};
use lcdkit::glyphs::LATIN_BASES;
use lcdkit::{Glyph, Text, Unicode};

use crate::lcd::{Display, require_unicode};
use crate::memory::Space;
use crate::module::{CModule, VERSION};
use crate::pointer::{Handle, State, by_pointer, items};
use crate::status::{Failure, Status, require};
use crate::text::CText;

/// `lcdkit_rom`. The ranges follow it in memory, and then the pairs.
#[derive(Clone, Copy)]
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

/// The version of a set whose glyphs are in flash, on AVR.
const IN_FLASH: usize = 2;

impl GlyphSet {
    fn space(&self) -> Space {
        if self.version == IN_FLASH { Space::FLASH } else { Space::RAM }
    }
}

impl Set for GlyphSet {
    fn count(&self) -> usize {
        self.count
    }

    fn key(&self, index: usize) -> Option<u16> {
        // SAFETY: a set has so many glyphs, which outlive the display and do not change. Each
        // starts with its key.
        (index < self.count).then(|| unsafe { self.space().read(self.glyphs.add(index).cast()) })
    }

    // Inlined into the search, it makes that loop spill its registers on AVR.
    #[inline(never)]
    fn glyph<'a>(&'a self, index: usize, room: &'a mut MaybeUninit<Glyph>) -> Option<&'a Glyph> {
        // SAFETY: as in `key`.
        (index < self.count).then(|| unsafe { self.space().lend(self.glyphs.add(index), room) })
    }
}

/// So many ranges in a space, which outlive the display and do not change.
struct CRanges {
    first: *const u32,
    count: u16,
    space: Space,
}

impl Ranges for CRanges {
    fn count(&self) -> usize {
        self.count.into()
    }

    fn range(&self, index: usize) -> u32 {
        // SAFETY: there are so many.
        if index < self.count() { unsafe { self.space.read(self.first.add(index)) } } else { 0 }
    }
}

/// The tables that a caller has passed. The ROM's pairs follow its ranges.
pub struct CTables {
    ranges: CRanges,
    pair_parts: usize,
    sets: &'static [GlyphSet],
}

impl Tables<CModule> for CTables {
    fn ranges<'a>(&'a self, _: &'a CModule) -> &'a (impl Ranges + ?Sized) {
        &self.ranges
    }

    fn classes(&self) -> &(impl Ranges + ?Sized) {
        #[cfg_attr(target_arch = "avr", unsafe(link_section = ".progmem.data.lcdkit_classes"))]
        static TABLE: [u32; CLASSES.len()] = CLASSES;
        &const { CRanges { first: TABLE.as_ptr(), count: CLASSES.len() as u16, space: Space::FLASH } }
    }

    fn pair_part(&self, _: &CModule, index: usize) -> u16 {
        let parts = self.ranges.first.wrapping_add(self.ranges.count()).cast::<u16>();
        if index < self.pair_parts {
            // SAFETY: as for the ranges.
            unsafe { self.ranges.space.read(parts.add(index)) }
        } else {
            0
        }
    }

    fn sets(&self) -> &[impl Set] {
        self.sets
    }

    fn latin_base(&self, index: usize) -> u8 {
        #[cfg_attr(target_arch = "avr", unsafe(link_section = ".progmem.data.lcdkit_latin_bases"))]
        static TABLE: [u8; LATIN_BASES.len()] = LATIN_BASES;
        // SAFETY: that is where the table is.
        TABLE.get(index).map_or(0, |base| unsafe { Space::FLASH.read(base) })
    }
}

/// What `lcdkit_unicode` storage holds.
pub struct UnicodeState {
    /// The address of the display that it serves.
    owner: usize,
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

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_use_unicode(
    lcd: Handle<Display>,
    storage: Handle<UnicodeState>,
    size: usize,
    rom: *const Rom,
    sets: *const GlyphSet,
    set_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { use_unicode(lcd, (storage, size), (rom, Space::RAM), (sets, set_count)) }
}

/// On AVR the header keeps ROM tables in flash, and turns the call into this.
#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_use_unicode_flash_(
    lcd: Handle<Display>,
    storage: Handle<UnicodeState>,
    size: usize,
    rom: *const Rom,
    sets: *const GlyphSet,
    set_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { use_unicode(lcd, (storage, size), (rom, Space::FLASH), (sets, set_count)) }
}

/// # Safety
///
/// The storage, the ROM's tables and the sets are as long as their sizes and counts say, and
/// outlive the display. The tables and the sets do not change.
unsafe fn use_unicode(
    lcd: Handle<Display>,
    (storage, size): (Handle<UnicodeState>, usize),
    (rom, space): (*const Rom, Space),
    (sets, set_count): (*const GlyphSet, usize),
) -> Status {
    lcd.with(|lcd| {
        require(!rom.is_null(), Failure::Null)?;
        // SAFETY: the caller's promise.
        let (version, count, pair_count) = unsafe {
            let counts = (&raw const (*rom).range_count, &raw const (*rom).pair_count);
            (space.read(&raw const (*rom).version), space.read(counts.0), space.read(counts.1))
        };
        require(version == VERSION.into(), Failure::Version)?;
        // SAFETY: the caller's promise.
        let sets = if set_count == 0 { &[] } else { unsafe { items(sets, set_count) }? };
        for set in sets {
            let is_in_flash = cfg!(target_arch = "avr") && set.version == IN_FLASH;
            require(set.version == VERSION.into() || is_in_flash, Failure::Version)?;
            require(!set.glyphs.is_null(), Failure::Null)?;
        }
        let ranges = CRanges { first: rom.wrapping_add(1).cast(), count, space };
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
        let sum = (0..ranges.count()).fold(0, |sum, index| ranges.range(index).wrapping_add(sum));
        require(module.may_have_rom(sum), Failure::OutOfRange)?;
        let make = |tags| {
            // The cells that show made glyphs mean nothing to a new text layer.
            if require_unicode(lcd).is_ok() {
                lcd.clear();
                *lcd.parts().2 = CText(None);
            }
            let tables = CTables { ranges, pair_parts: 3 * usize::from(pair_count), sets };
            let text = Unicode::new(module, tables, tags);
            UnicodeState {
                owner,
                layer: NonNull::<Unicode<CModule, CTables>>::dangling(),
                print: Display::print_utf8,
                text,
            }
        };
        // SAFETY: the storage has `size` bytes, outlives the display and serves no other.
        let state = unsafe { storage.fill(size, (module.cells(), Tag::PLAIN), make) }?;
        // SAFETY: it has just been filled.
        unsafe { (*state.as_ptr()).layer = NonNull::from(&mut (*state.as_ptr()).text) };
        *lcd.parts().2 = CText(Some(state));
        Ok(())
    })
}
