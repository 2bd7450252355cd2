//! What follows the header's structs of version 2 in memory.

use std::slice;

use lcdkit::spec::{Action, AdapterExtras, AdapterSpec, Dialect, Limits, Opcodes, Protocol, Spec};

/// `lcdkit_protocol`.
#[repr(C)]
struct ProtocolHead {
    spi_min_khz: u16,
    spi_max_khz: u16,
    spi_mode: u8,
    opcode_count: u8,
}

/// A module, unless it is NULL or of an unknown version.
///
/// # Safety
///
/// Any other pointer is to a generated module, which outlives the result.
pub unsafe fn module<'a>(spec: *const Spec) -> Option<(&'a Spec, &'a Dialect, &'a [Action])> {
    // SAFETY: after a module of version 2 come a dialect, a count and that many actions.
    unsafe {
        let head = spec.as_ref()?;
        if head.version != 2 {
            return (head.version == 1).then_some((head, &Dialect::EMPTY, &[]));
        }
        let dialect = spec.add(1).cast::<Dialect>();
        let count = dialect.add(1).cast::<u8>();
        Some((head, &*dialect, slice::from_raw_parts(count.add(1).cast(), (*count).into())))
    }
}

/// A module's limits, unless they are NULL or of an unknown version.
///
/// # Safety
///
/// As for [`module`].
pub unsafe fn limits<'a>(limits: *const Limits) -> Option<(&'a Limits, Protocol<'a>)> {
    let mut protocol = Protocol::EMPTY;
    // SAFETY: after limits of version 2 come a protocol, and as many opcodes as that counts.
    unsafe {
        let head = limits.as_ref()?;
        if head.version == 2 {
            let tail = limits.add(1).cast::<ProtocolHead>();
            let ProtocolHead { spi_min_khz, spi_max_khz, spi_mode, opcode_count } = *tail;
            (protocol.spi_min_khz, protocol.spi_max_khz) = (spi_min_khz, spi_max_khz);
            protocol.spi_mode = spi_mode;
            protocol.opcodes =
                slice::from_raw_parts(tail.add(1).cast::<Opcodes>(), opcode_count.into());
        }
        matches!(head.version, 1 | 2).then_some((head, protocol))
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
