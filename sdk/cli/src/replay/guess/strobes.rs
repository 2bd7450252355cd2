//! What each channel would have latched, were it an enable.

/// How many strobes of each channel are kept.
const KEPT: usize = 320;
/// So many runs of one length are no accident.
const PERIODS: usize = 8;

/// Channels are the bits of a set of levels.
pub struct Strobes {
    latched: Vec<Vec<u64>>,
    /// For each strobe, the channels that changed after it began and until it had ended.
    moved: Vec<Vec<u64>>,
    moving: [u64; 64],
    /// The channels that have room for more.
    open: u64,
    /// The channels that have risen, so that their fall ends a whole strobe.
    risen: u64,
    last: Option<u64>,
}

/// The numbers of the bits that are set.
pub fn bits(set: u64) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl Strobes {
    pub fn new(watched: u64) -> Self {
        let none = vec![Vec::new(); 64];
        Self {
            latched: none.clone(),
            moved: none,
            moving: [0; 64],
            open: watched,
            risen: 0,
            last: None,
        }
    }

    pub fn sample(&mut self, levels: u64) {
        let last = self.last.replace(levels).unwrap_or(levels);
        self.risen |= !last & levels;
        bits(last & self.open).for_each(|enable| self.moving[enable] |= last ^ levels);
        for enable in bits(last & !levels & self.risen & self.open) {
            let latched = &mut self.latched[enable];
            latched.push(last);
            // A polled flag says nothing new. Strobes go in pairs, which keeps nibbles in step.
            if let [.., a, b, c, d, e, f] = latched[..]
                && [a, b, a, b] == [c, d, e, f]
            {
                latched.truncate(latched.len() - 2);
            }
            self.moved[enable].push(std::mem::take(&mut self.moving[enable]));
            self.moved[enable].truncate(latched.len());
            if latched.len() == KEPT {
                self.open &= !(1 << enable);
            }
        }
    }

    /// The channels that hold still for most strobes of `enable`, as its RS does.
    pub fn still(&self, enable: usize) -> u64 {
        let moved = &self.moved[enable];
        let moves = |bit: &usize| moved.iter().filter(|&moved| moved >> bit & 1 != 0).count();
        (0..64).filter(|bit| moves(bit) * 4 <= moved.len()).fold(0, |all, bit| all | 1 << bit)
    }

    /// Whether a channel changes after every so many strobes of `enable`, as a counter's bit does.
    pub fn counts(&self, enable: usize, bit: usize) -> bool {
        let runs = self.latched[enable].chunk_by(|one, next| (one ^ next) >> bit & 1 == 0);
        let lengths: Vec<_> = runs.map(<[u64]>::len).collect();
        matches!(&lengths[..], [_, whole @ .., _]
            if whole.len() >= PERIODS && whole.iter().all(|&length| length == whole[0]))
    }

    pub fn has_room(&self, enable: usize) -> bool {
        self.open >> enable & 1 != 0
    }

    pub fn of(&self, enable: usize) -> &[u64] {
        &self.latched[enable]
    }
}
