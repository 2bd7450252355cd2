//! The ways to read a module: as the generator has compiled it, or as an earlier release wrote it.

use core::mem::offset_of;

use lcdkit::__private::Facts;
use lcdkit::spec::Dialect;
use lcdkit_tape::{Action, Entry, ROWS, Row, Shape, Source};

use crate::memory::Space;
use crate::module::{CModule, COMPILED, DIALECT, TAPE};
use crate::port::VERSION;

/// What follows the dialect of a module of version 2, in place of a tape.
#[repr(C)]
struct Script {
    count: u8,
    actions: [Action; 0],
}

/// The reader of a compiled module.
pub fn stored(module: &CModule, offset: u16) -> u32 {
    // SAFETY: the driver reads only fields, and the tape up to its end. Another follows each field
    // that is shorter than a word.
    unsafe { module.at::<u32>(offset) }.to_le()
}

/// The reader of a module of any version. Only the calls that take one name this, and so link the
/// compiler of tapes.
pub fn any(module: &CModule, offset: u16) -> u32 {
    // Constants would take RAM on an AVR.
    #[cfg_attr(target_arch = "avr", unsafe(link_section = ".progmem.data.lcdkit_usual"))]
    static USUAL: Dialect = Dialect::EMPTY;

    let version = module.version();
    if version == COMPILED || offset < TAPE && version != VERSION {
        stored(module, offset)
    } else if offset < TAPE {
        let usual = (&raw const USUAL).wrapping_byte_add((offset - DIALECT).into());
        // SAFETY: as in `stored`, and that is where the constant is.
        unsafe { Space::FLASH.read(usual.cast::<u32>()) }.to_le()
    } else {
        let Entry { when, unless, how, byte } = compile(module, (offset - TAPE) >> 2);
        u32::from_le_bytes([when, unless, how, byte])
    }
}

// It must not slow the reads of the dialect.
#[inline(never)]
fn compile(module: &CModule, place: u16) -> Entry {
    #[cfg_attr(target_arch = "avr", unsafe(link_section = ".progmem.data.lcdkit_rows"))]
    static STORED_ROWS: [Row; ROWS.len()] = ROWS;

    let has_tail = module.version() != VERSION;
    let byte = |offset: usize| match has_tail {
        // SAFETY: a module of version 2 has a dialect, and the count after it.
        true => unsafe { module.at::<u8>(DIALECT + offset as u16) },
        false => 0,
    };
    let shape = Shape {
        step_count: module.step_count(),
        action_count: byte(size_of::<Dialect>() + offset_of!(Script, count)),
        two_lines: module.two_lines(),
        wakes: byte(offset_of!(Dialect, wakes)) != 0,
        function: byte(offset_of!(Dialect, function)),
        function_mask: byte(offset_of!(Dialect, function_mask)),
        function_rotate: byte(offset_of!(Dialect, function_rotate)),
        resyncs: false,
    };
    match shape.source(place) {
        Source::Row(index) => STORED_ROWS.get(usize::from(index)).map_or(Entry::END, |row| {
            // SAFETY: that is where the table is.
            shape.of_row(place, unsafe { Space::FLASH.read(row) })
        }),
        Source::Step(index) => shape.of_step(place, module.step(index).to_le_bytes()),
        Source::Action(index) => {
            let offset = offset_of!(Script, actions) + usize::from(index) * size_of::<Action>();
            // SAFETY: a module that counts this action has it.
            shape.of_action(place, &unsafe { module.at::<Action>(TAPE + offset as u16) })
        }
        Source::End => Entry::END,
    }
}
