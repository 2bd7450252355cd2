//! The call that gives a display Unicode.

use core::ptr::NonNull;

use lcdkit::__private::{Ranges, Tag};
use lcdkit::Unicode;

use crate::lcd::require_unicode;
use crate::memory::Space;
use crate::module::CModule;
use crate::pointer::{Handle, State, items};
use crate::port::VERSION;
use crate::status::{Failure, Status, require};
use crate::tables::{CRanges, CTables, GlyphSet, IN_FLASH, Rom};
use crate::text::{CText, Display, UnicodeState};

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
        let module = lcd.parts().0.module;
        let sum = (0..ranges.count()).fold(0, |sum, index| ranges.range(index).wrapping_add(sum));
        require(module.may_have_rom(sum), Failure::OutOfRange)?;
        let make = |tags| {
            // The cells that show made glyphs mean nothing to a new text layer.
            if require_unicode(lcd).is_ok() {
                lcd.clear();
                lcd.set_text(CText::ASCII);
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
        // SAFETY: the storage has `size` bytes, outlives the display and serves no other. The tags
        // are the last of the state.
        let state = unsafe { storage.fill(size, (module.cells(), Tag::PLAIN), make) }?;
        // SAFETY: it has just been filled.
        unsafe { (*state.as_ptr()).layer = NonNull::from(&mut (*state.as_ptr()).text) };
        lcd.set_text(CText(Some(state)));
        Ok(())
    })
}
