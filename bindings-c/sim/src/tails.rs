//! What follows the header's structs of a later version in memory.

use std::slice;

use lcdkit::spec::{Action, AdapterExtras, AdapterSpec, Dialect, Limits, Opcodes, Protocol, Spec};

/// `LCDKIT_COMPILED_`.
const COMPILED: u8 = 0x80;

/// `lcdkit_protocol`.
#[repr(C)]
struct ProtocolHead {
    spi_min_khz: u16,
    spi_max_khz: u16,
    spi_mode: u8,
    opcode_count: u8,
}

/// # Safety
///
/// A count is here, and that many actions follow it.
unsafe fn actions<'a>(count: *const u8) -> &'a [Action] {
    // SAFETY: the caller's promise.
    unsafe { slice::from_raw_parts(count.add(1).cast(), (*count).into()) }
}

/// A module, unless it is NULL or of an unknown version.
///
/// # Safety
///
/// Any other pointer is to a generated module, which outlives the result.
pub unsafe fn module<'a>(spec: *const Spec) -> Option<(&'a Spec, &'a Dialect, &'a [Action])> {
    // SAFETY: a dialect comes after a module of a later version, and in version 2 then its actions.
    unsafe {
        let (head, dialect) = (spec.as_ref()?, spec.add(1).cast::<Dialect>());
        match head.version {
            1 => Some((head, &Dialect::EMPTY, &[])),
            2 => Some((head, &*dialect, actions(dialect.add(1).cast()))),
            COMPILED => Some((head, &*dialect, &[])),
            _ => None,
        }
    }
}

/// A module's limits, unless they are NULL or of an unknown version, and the actions of a module
/// that has a tape in their place.
///
/// # Safety
///
/// As for [`module`].
pub unsafe fn limits<'a>(
    limits: *const Limits,
) -> Option<(&'a Limits, Protocol<'a>, &'a [Action])> {
    let (mut protocol, mut script) = (Protocol::EMPTY, &[][..]);
    // SAFETY: after limits of a later version come a protocol, and as many opcodes as that counts,
    // or room for one. In the last version, the actions follow.
    unsafe {
        let head = limits.as_ref()?;
        if matches!(head.version, 2 | COMPILED) {
            let tail = limits.add(1).cast::<ProtocolHead>();
            let ProtocolHead { spi_min_khz, spi_max_khz, spi_mode, opcode_count } = *tail;
            (protocol.spi_min_khz, protocol.spi_max_khz) = (spi_min_khz, spi_max_khz);
            protocol.spi_mode = spi_mode;
            protocol.opcodes =
                slice::from_raw_parts(tail.add(1).cast::<Opcodes>(), opcode_count.into());
            if head.version == COMPILED {
                script = actions(protocol.opcodes.as_ptr().add(opcode_count.max(1).into()).cast());
            }
        }
        matches!(head.version, 1 | 2 | COMPILED).then_some((head, protocol, script))
    }
}

/// An adapter, unless it is NULL. One of any version but 2 has no extras.
///
/// # Safety
///
/// As for [`module`].
pub unsafe fn adapter<'a>(
    spec: *const AdapterSpec,
) -> Option<(&'a AdapterSpec, &'a AdapterExtras)> {
    // SAFETY: after an adapter of version 2 come its extras.
    unsafe {
        let head = spec.as_ref()?;
        Some((head, if head.version == 2 { &*spec.add(1).cast() } else { &AdapterExtras::EMPTY }))
    }
}
