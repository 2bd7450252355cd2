//! Which pictures get the slots of one controller.
//!
//! Each slot in turn goes to the picture that helps most of those that are left. The cells that
//! two pictures make readable are either apart or one's within the other's, so no other choice
//! leaves fewer unreadable.

use lcdkit_tape::instruction::SLOTS;

use super::cell::slot_bit;
use super::characters::other_case;
use super::tag::{Fallback, Picture, Tag};

/// The picture in each slot.
pub type Held = [Picture; SLOTS as usize];

/// What tells how pictures stand in for one another.
pub trait Kinship {
    /// A picture's letter, and the letter that it is with a mark. 0 is none.
    fn letters(&self, picture: Picture) -> (u16, u16);

    /// The tag of a cell that shows a letter.
    fn tag(&self, letter: u16) -> Tag;
}

// A picture's claim to a slot is a sum of these. A controller has fewer than 128 cells.
/// For each cell that it saves from `?`.
const SAVES_UNKNOWN: u32 = 1 << 24;
/// If a cell shows it and still wants it.
const STAYS: u32 = 1 << 23;
/// For each cell that it saves from a transliteration.
const SAVES_FAR: u32 = 1 << 16;
/// If any cell wants this very picture. Each that does adds 1.
const IS_WANTED: u32 = 1 << 9;
/// If a cell shows it.
const IS_SHOWN: u32 = 1 << 8;

/// The slot that holds a picture, which is also its code.
pub fn code_of(held: &Held, picture: Picture) -> Option<u8> {
    let mut slot = 0;
    while *held.get(usize::from(slot))? != picture {
        slot += 1;
    }
    Some(slot)
}

/// The same as a mask.
pub fn slot_of(held: &Held, picture: Picture) -> u8 {
    code_of(held, picture).map_or(0, slot_bit)
}

/// One sharing out. Slots are given as masks.
pub struct Sharing<'a, K> {
    pub kinship: &'a K,
    pub held: &'a mut Held,
    /// The slots that may be given out.
    pub free: u8,
    /// Those that some cell shows.
    pub shown: u8,
    /// Those that a cell shows and still wants.
    pub staying: u8,
    /// The tags of the cells that want a picture, which are used up.
    pub wants: &'a mut [Tag],
    /// The strongest claim so far for the next slot, and whose it is.
    pub strongest: u32,
    pub best: Tag,
}

impl<K: Kinship> Sharing<'_, K> {
    /// Gives out the free slots. One that nothing needs keeps what it holds, in case that comes
    /// back. Gives the slots that have changed hands.
    // Inlined into its caller, it finds its fields beyond the reach of short instructions.
    #[inline(never)]
    pub fn share(&mut self) -> u8 {
        let (mut unplaced, mut count) = ([Picture::NONE; SLOTS as usize], 0);
        let (mut open, mut empty, mut changed) = (self.free, 0, 0);
        // There is a choice for each free slot. Those that have a slot keep it, before any is placed.
        for slot in 0..SLOTS {
            let (holder, bit) = (&mut self.held[usize::from(slot)], 1 << slot);
            if *holder == Picture::NONE {
                empty |= bit;
            } else if self.free & bit == 0 {
                (*holder, changed) = (Picture::NONE, changed | bit);
            }
            if self.free & bit != 0
                && let best = self.best()
                && best.wants_picture()
            {
                self.claim(best, true);
                match self.slot(best) {
                    0 => (unplaced[count & 7], count) = (best.picture(), count + 1),
                    kept => open &= !kept,
                }
            }
        }
        for &picture in &unplaced {
            if picture == Picture::NONE {
                break;
            }
            // An empty slot costs nothing to take, and one that a cell shows makes it blink.
            let best = prefer(prefer(open, !self.shown), empty);
            let mut bit = 1;
            for holder in self.held.iter_mut() {
                if best & bit != 0 {
                    (*holder, open, changed) = (picture, open & !bit, changed | bit);
                    break;
                }
                bit <<= 1;
            }
        }
        changed
    }

    /// The free slot that holds what a tag wants.
    fn slot(&self, want: Tag) -> u8 {
        slot_of(self.held, want.picture()) & self.free
    }

    /// The picture with the strongest claim, and of equals the first.
    fn best(&mut self) -> Tag {
        (self.best, self.strongest) = (Tag::PLAIN, 0);
        let mut index = 0;
        while let Some(&want) = self.wants.get(index) {
            if self.wants.iter().position(|&first| first == want) == Some(index) {
                self.consider(want);
                // A base that no cell wants may yet serve several letters that have it.
                if want.fallback() != Fallback::Near
                    && let (_, base @ 1..) = self.kinship.letters(want.picture())
                {
                    self.consider(self.kinship.tag(base));
                }
            }
            index += 1;
        }
        self.best
    }

    /// Lets a tag's picture take the lead, if its claim is the strongest.
    fn consider(&mut self, want: Tag) {
        if want.wants_picture()
            && let claim = self.claim(want, false)
            && claim > self.strongest
        {
            (self.best, self.strongest) = (want, claim);
        }
    }

    /// The claim of the picture that a tag wants. If it `is_granted`, the cells that want it are
    /// content, and those that it makes readable no longer urgent.
    fn claim(&mut self, claimant: Tag, is_granted: bool) -> u32 {
        let (picture, slot) = (claimant.picture(), self.slot(claimant));
        let mut claim = if self.staying & slot != 0 { STAYS } else { 0 };
        if self.shown & slot != 0 {
            claim |= IS_SHOWN;
        }
        // What a picture with a near stand-in could serve has that stand-in too.
        let is_near = claimant.fallback() == Fallback::Near;
        let letter = if is_near { 0 } else { self.kinship.letters(picture).0 };
        let changed = other_case(letter);
        for want in self.wants.iter_mut() {
            let is_own = want.picture() == picture;
            if is_own {
                claim = (claim + 1) | IS_WANTED;
            } else if letter == 0 || want.fallback() == Fallback::Near {
                continue;
            } else {
                let (wanted, base) = self.kinship.letters(want.picture());
                if letter != base && (changed == 0 || changed != base && changed != wanted) {
                    continue;
                }
            }
            match want.fallback() {
                Fallback::Unknown => claim += SAVES_UNKNOWN,
                Fallback::Far => claim += SAVES_FAR,
                Fallback::Near => {}
            }
            if is_granted {
                *want = if is_own { Tag::PLAIN } else { Tag::PLAIN.with(want.picture()) };
            }
        }
        claim
    }
}

/// Those of `slots` that are `better`, if any are.
fn prefer(slots: u8, better: u8) -> u8 {
    if slots & better != 0 { slots & better } else { slots }
}
