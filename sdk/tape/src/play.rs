//! The tape's format, and its player.

use crate::instruction::EIGHT_BITS;
use crate::write::Write;
use occasion::{FIRST, RECOVER, SETTLED, START};

/// The occasions on which writes are played, as bits of a mask.
pub mod occasion {
    /// Initialisation.
    pub const START: u8 = 0x01;
    /// A recovery, which a healthy display does not show.
    pub const RECOVER: u8 = 0x02;
    /// A new contrast or brightness.
    pub const LEVEL: u8 = 0x04;
    /// A new colour.
    pub const COLOR: u8 = 0x08;
    /// A change of the backlight.
    pub const LIGHT: u8 = 0x10;
    /// A quick recovery, for a backpack whose transfer may have stopped between two nibbles.
    pub const RESYNC: u8 = 0x20;
    /// With a start on I2C: nothing has been sent since the host's reset.
    pub const FIRST: u8 = 0x40;
    /// With a start or a recovery: the supply has had its time, or with `FIRST`, is to have it before
    /// anything is sent.
    pub const SETTLED: u8 = 0x80;
}

/// How the controller is reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Interface {
    /// By D4 to D7.
    FourBits = 1,
    /// By D0 to D7.
    EightBits = 2,
    /// By its own I2C or SPI.
    Serial = 4,
}

/// What scripts have to know of a bus. It is one byte, for want of room in C's storage.
#[derive(Clone, Copy, Debug)]
pub struct Wiring(u8);

impl Wiring {
    const I2C: u8 = 0x08;

    /// That of pins or SPI.
    #[inline]
    pub const fn new(interface: Interface) -> Self {
        Self(interface as u8)
    }

    /// That of I2C, to the module or to a backpack that needs so many set-up writes, up to 15.
    #[inline]
    pub const fn on_i2c(interface: Interface, setups: u8) -> Self {
        Self(interface as u8 | Self::I2C | setups << 4)
    }

    /// Whether it is that.
    #[inline]
    pub fn is_i2c(self) -> bool {
        self.0 & Self::I2C != 0
    }

    /// Whether a byte takes two strobes.
    #[inline]
    pub fn has_nibbles(self) -> bool {
        self.0 & Interface::FourBits as u8 != 0
    }

    /// The bit of its width in a function set.
    #[inline]
    pub fn width(self) -> u8 {
        if self.has_nibbles() { 0 } else { EIGHT_BITS }
    }

    /// The occasions of the first start. One that `is_patient` must not fail for want of a supply: on
    /// I2C, where nothing answers without one, the wait for it then comes first. Pins lower E at
    /// once, and wait after that.
    #[inline]
    pub fn start(self, is_patient: bool) -> u8 {
        match (self.is_i2c(), is_patient) {
            (false, _) => START,
            (true, false) => START | FIRST,
            (true, true) => START | FIRST | SETTLED,
        }
    }
}

/// The contrast or brightness, and then red, green and blue.
pub type Settings = [u8; 4];

/// One place on a tape: a write, or a setting's part in the next write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[cfg_attr(not(target_pointer_width = "16"), repr(align(4)))]
pub struct Entry {
    /// The occasions for the write, or 0 for a setting.
    pub when: u8,
    /// The interfaces that go without the write, and perhaps `SETTLED`, `UNSETTLED` and
    /// `IS_FUNCTION`. For a setting: its index, and in the high nibble how far it is rotated right.
    pub unless: u8,
    /// See [`Write::how`].
    pub how: u8,
    /// The write's byte, or the mask of the bits that the setting flips in the next one.
    pub byte: u8,
}

/// In [`Entry::unless`]: the write is only for an occasion that is `SETTLED`.
pub(crate) const UNSETTLED: u8 = 0x20;
/// In [`Entry::unless`]: the write is a function set for four data lines.
pub(crate) const IS_FUNCTION: u8 = 0x40;

impl Entry {
    /// It does nothing.
    pub const BLANK: Self = Self { when: 0, unless: 0, how: 0, byte: 0 };
    /// It ends a tape.
    pub const END: Self = Self { when: u8::MAX, ..Self::BLANK };

    /// Whether a tape can do without it.
    pub const fn is_blank(self) -> bool {
        self.when | self.byte == 0
    }
}

/// In a place: one of the set-up writes that have been given. The lower bits count entries.
const SETUP: u16 = 0x1000;

/// The next write for some occasions, from a `place` that starts at 0.
///
/// A backpack's set-up writes go first, or after the wait that a patient start begins with. A tape
/// that has no setting needs no `settings`. `mode` has the bits of the function set that the user
/// has flipped.
#[inline]
pub fn play(
    tape: impl Fn(u16) -> Entry,
    place: &mut u16,
    occasions: u8,
    wiring: Wiring,
    settings: Option<&Settings>,
    mode: u8,
) -> Option<Write> {
    let [low, high] = place.to_le_bytes();
    if high & 0xF0 < wiring.0 & 0xF0
        && occasions & (START | RECOVER) != 0
        && (low != 0 || occasions < FIRST | SETTLED)
    {
        *place = place.wrapping_add(SETUP);
        return Some(Write::setup(high >> 4));
    }
    let state = wiring.0 & 7 | if occasions & SETTLED == 0 { UNSETTLED } else { SETTLED };
    let mut flips = 0;
    loop {
        let Entry { when, unless, how, byte } = tape(*place % SETUP);
        *place = place.wrapping_add(1);
        let flipped = byte ^ flips;
        flips = settings.filter(|_| when == 0).map_or(0, |settings| {
            settings[usize::from(unless & 3)].rotate_right((unless >> 4).into()) & byte
        });
        if when & occasions != 0 && unless & state == 0 {
            let function = if unless & IS_FUNCTION == 0 { 0 } else { wiring.width() ^ mode };
            return Write::new(how, flipped ^ function);
        }
    }
}
