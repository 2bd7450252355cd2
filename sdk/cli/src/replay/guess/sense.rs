//! How much a series of strobes looks like a driver's work: a wake-up sequence, and then text.

use lcdkit_sim::Line;

const RS: u16 = Line::Rs.mask() as u16;
const RW: u16 = Line::Rw.mask() as u16;

/// The points of a byte that every driver sends, and of one that none does.
const CERTAIN: i32 = 6;
const ABSURD: i32 = -6;
/// The initialisation is the same for everyone and text is not, so one that goes as far as to
/// switch the display on counts this many times.
const START_WEIGHT: i32 = 8;
/// How many different bytes may come up to the initialisation.
const STRAYS: u32 = 4;
/// Points for so many different bytes are no accident.
const ENOUGH_BYTES: u32 = 8;

/// What strobes come to, read as a controller reads them.
#[derive(Clone, Debug, Default)]
pub struct Sense {
    /// The points of the instructions from a function set up to the first data, and of all else.
    start: i32,
    rest: i32,
    /// Those instructions switch the display on.
    lit: bool,
    /// How many bytes gave the points of `rest`, and how many different bytes there were.
    bytes: i32,
    different: u32,
    /// The printable data.
    pub text: String,
}

impl Sense {
    /// Reads the [`Line::mask`]s that strobes latched, from the state that suits them best. `wide`
    /// says that D0 to D3 are there.
    pub fn of(strobes: &[u16], wide: bool) -> Self {
        let mut best = Reader::new(true, wide).read(strobes);
        for skipped in (0..strobes.len().min(2)).take_while(|_| !wide) {
            let other = Reader::new(false, wide).read(&strobes[skipped..]);
            best = if other.points() > best.points() { other } else { best };
        }
        // Idle channels as data lines would make letters of anything. Only D7 may well be idle.
        let moving = strobes.windows(2).fold(0, |moving, pair| moving | pair[0] ^ pair[1]);
        let idle = !moving & if wide { 0x7F } else { 0xF0 };
        best.rest -= idle.count_ones() as i32 * best.bytes;
        best
    }

    pub fn points(&self) -> i32 {
        self.start * if self.lit { START_WEIGHT } else { 2 } + self.rest
    }

    /// It has three different instructions of an initialisation.
    pub fn initialises(&self) -> bool {
        let begins = self.lit && self.start >= 3 * CERTAIN && self.different >= 4;
        begins && (self.start >= 5 * CERTAIN || self.rest >= 0)
    }

    /// It initialises, or has a good deal of text.
    pub fn is_convincing(&self) -> bool {
        self.initialises() || self.different >= ENOUGH_BYTES && self.is_text()
    }

    /// Whether it is text, and so much better than `other` that this is no accident.
    pub fn reads_far_better(&self, other: &Self) -> bool {
        self.is_text() && other.rest < self.rest / 3
    }

    fn is_text(&self) -> bool {
        self.bytes > 0 && 2 * self.rest >= 3 * self.bytes
    }

    /// Whether this makes sense where `other` makes clearly less.
    pub fn outdoes(&self, other: &Self) -> bool {
        let better_start = self.start >= other.start + CERTAIN && self.rest >= other.rest;
        let better_text = self.start >= other.start && self.reads_far_better(other);
        let better = better_start || better_text || !other.is_convincing();
        self.is_convincing() && better && self.points() > other.points()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Unwoken,
    Starting,
    Running,
}

struct Reader {
    sense: Sense,
    wide: bool,
    eight_bit: bool,
    stage: Stage,
    /// How many bytes of glyph memory may follow.
    glyph_rows: u8,
    /// How often each instruction and each data byte has come.
    counts: [u8; 512],
    last: u16,
}

impl Reader {
    fn new(eight_bit: bool, wide: bool) -> Self {
        let (sense, stage) = (Sense::default(), Stage::Unwoken);
        Self { sense, wide, eight_bit, stage, glyph_rows: 0, counts: [0; 512], last: 0 }
    }

    fn read(mut self, strobes: &[u16]) -> Sense {
        let mut strobes = strobes.iter().copied();
        while let Some(first) = strobes.next() {
            if self.eight_bit {
                // Four wires are good for nothing but a function set in 8-bit mode.
                match self.wide || first & (RS | RW | 0xE0) == 0x20 {
                    true => self.byte(first, 1),
                    false => self.add(ABSURD, 1),
                }
            } else if let Some(second) = strobes.next() {
                match (first ^ second) & (RS | RW) {
                    0 => self.byte(first | second >> 4 & 0x0F, 2),
                    _ => self.add(ABSURD, 2),
                }
            }
        }
        self.sense
    }

    /// Points go by strobes, so that buses of either width compare.
    fn add(&mut self, points: i32, strobes: i32) {
        self.sense.rest += points * strobes;
        self.sense.bytes += strobes;
    }

    fn byte(&mut self, levels: u16, strobes: i32) {
        if levels & RW != 0 {
            // Drivers read the busy flag, and hardly ever data.
            return if levels & RS != 0 {
                self.add(ABSURD, strobes)
            };
        }
        let (byte, data) = (levels as u8, levels & RS != 0);
        let count = &mut self.counts[usize::from(levels)];
        *count = count.saturating_add(1);
        let count = *count;
        self.sense.different += u32::from(count == 1);
        let last = std::mem::replace(&mut self.last, levels);
        let points = if data { self.data(byte) } else { self.instruction(byte) };
        if self.stage == Stage::Starting && (byte > 0x80 || points == ABSURD) {
            self.stage = Stage::Running;
        }
        let wakes = byte >> 4 == 3 && count <= 3;
        if self.stage == Stage::Starting && points >= 3 && (count == 1 || wakes) {
            self.sense.start += points;
            self.sense.lit |= matches!(byte, 0x0C..=0x0F);
        } else if last != levels || points < 0 {
            self.add(points - oddness(last, levels), strobes);
        }
    }

    fn instruction(&mut self, byte: u8) -> i32 {
        self.glyph_rows = if byte >> 6 == 1 { 64 - (byte & 0x3F) } else { 0 };
        if byte >> 5 == 1 {
            self.eight_bit = self.wide || byte & 0x10 != 0;
            if self.stage == Stage::Unwoken && self.sense.different <= STRAYS {
                self.stage = Stage::Starting;
            }
        }
        match byte {
            0x01 | 0x06 | 0x0C | 0x30 | 0x38 => CERTAIN,
            0x20 | 0x28 if !self.wide => CERTAIN,
            0x08 | 0x0E | 0x0F | 0x80 | 0xC0 => 4,
            0x02 | 0x94 | 0xD4 | 0x90 | 0xD0 => 3,
            0x0D | 0x10 | 0x14 | 0x18 | 0x1C | 0x34 | 0x3C | 0x39 | 0x3F => 1,
            0x40..=0x7F if byte & 7 == 0 => 2,
            0x80..=0xA8 | 0xC0..=0xE7 => 1,
            0x03..=0x07 | 0x24 | 0x2C => 0,
            0x00 | 0xA9..=0xBF | 0xE8..=0xFF => ABSURD,
            _ => -3,
        }
    }

    fn data(&mut self, byte: u8) -> i32 {
        if self.stage == Stage::Starting || self.sense.different > 2 {
            self.stage = Stage::Running;
        }
        if self.glyph_rows > 0 {
            self.glyph_rows -= 1;
            return if byte < 0x20 { 2 } else { -2 };
        }
        if matches!(byte, b' '..=b'~') {
            self.sense.text.push(byte.into());
        }
        match byte {
            b' ' | b'e' | b't' | b'a' | b'o' | b'i' | b'n' | b's' | b'r' | b'l' => 4,
            b'j' | b'q' | b'x' | b'z' | b'J' | b'Q' | b'X' | b'Z' => 1,
            b'a'..=b'z' | b'0'..=b'9' | b'E' | b'T' | b'A' | b'O' | b'I' | b'N' | b'S' => 3,
            b'A'..=b'Z' | b'.' | b':' => 2,
            b',' | b'-' | b'!' | b'%' | b'/' | b'=' => 1,
            0x00..=0x0F | b'!'..=b'~' | 0xDF | 0xFF => -1,
            _ => -3,
        }
    }
}

/// The points that a byte loses for following another.
fn oddness(last: u16, levels: u16) -> i32 {
    match (last & RS != 0, last as u8, levels & RS != 0, levels as u8) {
        // An address that nothing was written to.
        (false, 0x40.., false, 0x40..) => 4,
        (true, b'a'..=b'z' | b'0'..=b'9', true, b'A'..=b'Z') => 3,
        (true, b'A'..=b'Z' | b'a'..=b'z', true, b'0'..=b'9') => 2,
        (true, b'0'..=b'9', true, b'a'..=b'z') => 2,
        _ => 0,
    }
}
