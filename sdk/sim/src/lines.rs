//! How a controller's DDRAM is divided into lines.

use lcdkit::spec::Dialect;

/// The lines of one line mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lines {
    pub count: u8,
    pub length: u8,
    /// From the first address of one to that of the next.
    pub stride: u8,
    /// The counter steps from the end of one to the start of the next.
    pub steps: bool,
    /// A display shift turns each as a ring.
    pub shifts: bool,
}

impl Lines {
    /// The lines with the line bit clear and set. The descriptor tells of one, and the other is the
    /// usual.
    pub fn of_modes(dialect: &Dialect, two_lines: bool) -> [Self; 2] {
        let usual =
            |count, length, stride| Self { count, length, stride, steps: true, shifts: true };
        let mut modes = [usual(1, 80, 0x80), usual(2, 40, 0x40)];
        let own = &mut modes[usize::from(two_lines)];
        let Dialect { line_count: count, line_length: length, line_stride: stride, .. } = *dialect;
        let fits = u16::from(count) * u16::from(stride) <= 0x80;
        if count > 0 && (1..=stride).contains(&length) && fits {
            *own = usual(count, length, stride);
        }
        (own.steps, own.shifts) = (dialect.line_steps != 0, dialect.line_shifts != 0);
        modes
    }

    /// The line that has an address, and the position in it.
    pub fn locate(&self, address: u8) -> Option<(u8, u8)> {
        let (line, position) = (address / self.stride, address % self.stride);
        (line < self.count && position < self.length).then_some((line, position))
    }

    /// Where the address counter goes from `address`.
    pub fn next(&self, address: u8, up: bool) -> u8 {
        let (count, last) = (self.count, self.length - 1);
        match self.locate(address).filter(|_| self.steps) {
            Some((line, position)) if up && position == last => (line + 1) % count * self.stride,
            Some((line, 0)) if !up => (line + count - 1) % count * self.stride + last,
            _ => address.wrapping_add(if up { 1 } else { u8::MAX }) & 0x7F,
        }
    }
}
