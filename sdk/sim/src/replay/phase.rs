//! Which interface state a controller was in when a capture began.

use crate::model::Pulse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// The capture begins with the initialisation by instruction.
    WakeUp,
    EightBit,
    FourBit,
    /// The first strobe is the second half of a byte.
    MidByte,
}

/// Whether a strobe that begins a byte begins a function set.
pub(super) fn is_function_set(pulse: &Pulse) -> bool {
    pulse.control == 0 && pulse.value >> 5 == 1
}

/// The start that explains a controller's first strobes best. `wide` says that D0 to D3 are there,
/// and no controller is ready within `quick_ns`.
pub(super) fn start(pulses: &[Pulse], wide: bool, quick_ns: u64) -> Start {
    let wakes = |pulse: &Pulse| is_function_set(pulse) && pulse.value & 0x10 != 0;
    if let Some([first @ .., fourth]) = pulses.first_chunk::<4>()
        && first.iter().all(wakes)
        && is_function_set(fourth)
    {
        return Start::WakeUp;
    }
    if wide && pulses.windows(2).any(|pair| (pair[0].value ^ pair[1].value) & 0x0F != 0) {
        return Start::EightBit;
    }
    // Of equals, the first is chosen.
    let starts = match wide {
        true => [Start::EightBit, Start::FourBit, Start::MidByte],
        false => [Start::FourBit, Start::EightBit, Start::MidByte],
    };
    let best = starts.into_iter().min_by_key(|&start| oddness(pulses, start, wide, quick_ns));
    best.unwrap_or(starts[0])
}

/// How unlike a driver's work the strobes are, if read from this start.
fn oddness(pulses: &[Pulse], start: Start, wide: bool, quick_ns: u64) -> u32 {
    let gap_before = |index: usize| {
        let (before, pulse) = (pulses.get(index.checked_sub(1)?)?, pulses.get(index)?);
        Some(pulse.rose_at.saturating_sub(before.fell_at))
    };
    let mut eight_bit = start == Start::EightBit;
    let (mut index, mut oddness) = (usize::from(start == Start::MidByte), 0);
    while let Some(pulse) = pulses.get(index) {
        let function_set = is_function_set(pulse);
        // No controller is ready so soon.
        oddness += 2 * u32::from(gap_before(index).is_some_and(|gap| gap < quick_ns));
        if eight_bit {
            // Four wires are good for nothing else in 8-bit mode.
            oddness += 8 * u32::from(!wide && !function_set);
        } else if let Some(second) = pulses.get(index + 1) {
            oddness += 8 * u32::from(second.control != pulse.control);
            // Drivers pause between bytes rather than within them.
            let around = gap_before(index).max(gap_before(index + 2));
            let within = gap_before(index + 1).unwrap_or(0);
            oddness += u32::from(around.is_some_and(|around| within / 2 > around));
        }
        index += if eight_bit { 1 } else { 2 };
        if function_set {
            eight_bit = pulse.value & 0x10 != 0;
        }
    }
    oddness
}
