//! Which pictures get the slots of one controller.
//!
//! Each slot in turn goes to the picture that helps most of those that are left. The cells that
//! two pictures make readable are either apart or one's within the other's, so no other choice
//! leaves fewer unreadable.

use super::tag::{Fallback, Picture, Tag};
use crate::cell::slot_bit;
use crate::op::SLOTS;

/// The picture in each slot.
pub type Held = [Picture; SLOTS as usize];

/// How pictures stand in for one another.
pub trait Kinship {
    /// The picture of the letter that this one is with a mark, or this one.
    fn base(&self, picture: Picture) -> Picture;

    /// Whether `picture` may be shown for `other`.
    fn stands_in(&self, picture: Picture, other: Picture) -> bool;
}

/// The state of the slots, as masks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slots {
    /// Those that may be given out.
    pub free: u8,
    /// Those that some cell shows.
    pub shown: u8,
    /// Those that a cell shows and still wants.
    pub staying: u8,
}

/// What a slot would do for a picture.
#[derive(Default)]
struct Claim {
    /// The cells that it saves from `?`.
    unknown: u8,
    /// The cells that it saves from a transliteration.
    far: u8,
    /// The cells that want this very picture.
    cells: u8,
}

impl Claim {
    /// A number that is higher for a stronger claim, given the slot that the picture has now, as a
    /// mask. A controller has fewer than 128 cells.
    fn strength(&self, slots: Slots, slot: u8) -> u32 {
        let (stays, is_shown) = (slots.staying & slot != 0, slots.shown & slot != 0);
        u32::from_be_bytes([
            self.unknown,
            u8::from(stays) << 7 | self.far,
            u8::from(self.cells > 0) << 1 | u8::from(is_shown),
            self.cells,
        ])
    }
}

/// The slot that holds a picture, which is also its code.
pub fn code_of(held: &[Picture], picture: Picture) -> Option<u8> {
    held.iter().position(|&holder| holder == picture).map(|slot| slot as u8)
}

/// The same as a mask.
pub fn slot_of(held: &Held, picture: Picture) -> u8 {
    code_of(held, picture).map_or(0, slot_bit)
}

/// Gives out the free slots among `wants`, the tags of the cells that want a picture, which it
/// uses up. A slot that nothing needs keeps what it holds, in case that comes back. Gives the slots
/// that have changed hands.
pub fn share(held: &mut Held, slots: Slots, wants: &mut [Tag], kinship: &impl Kinship) -> u8 {
    let (mut changed, mut empty) = (0, 0);
    for (slot, holder) in (0..SLOTS).zip(held.iter_mut()) {
        if *holder == Picture::NONE {
            empty |= slot_bit(slot);
        } else if slots.free & slot_bit(slot) == 0 {
            (*holder, changed) = (Picture::NONE, changed | slot_bit(slot));
        }
    }
    // There is a choice for each free slot. Those that have a slot keep it, before any is placed.
    let (mut unplaced, mut open) = (Held::default(), slots.free);
    for (slot, unplaced) in (0..SLOTS).zip(&mut unplaced) {
        let picture = match slots.free & slot_bit(slot) {
            0 => continue,
            _ => best(held, slots, wants, kinship),
        };
        match slot_of(held, picture) {
            _ if picture == Picture::NONE => break,
            0 => *unplaced = picture,
            kept => open &= !kept,
        }
        for want in wants.iter_mut() {
            if want.picture() == picture {
                *want = Tag::PLAIN;
            } else if saves(picture, *want, kinship) {
                *want = Tag::wanting(want.picture(), Fallback::Near);
            }
        }
    }
    for &picture in unplaced.iter().filter(|&&picture| picture != Picture::NONE) {
        // An empty slot costs nothing to take, and one that a cell shows makes it blink.
        let mut best = open;
        for better in [!slots.shown, empty] {
            if best & better != 0 {
                best &= better;
            }
        }
        if let Some(slot) = (0..SLOTS).find(|&slot| best & slot_bit(slot) != 0) {
            held[usize::from(slot)] = picture;
            (open, changed) = (open & !slot_bit(slot), changed | slot_bit(slot));
        }
    }
    changed
}

/// Whether `picture` makes a cell readable that otherwise is not.
fn saves(picture: Picture, want: Tag, kinship: &impl Kinship) -> bool {
    want.fallback() != Fallback::Near
        && (want.picture() == picture || kinship.stands_in(picture, want.picture()))
}

/// The picture with the strongest claim, and of equals the first.
fn best(held: &Held, slots: Slots, wants: &[Tag], kinship: &impl Kinship) -> Picture {
    let (mut best, mut strongest) = (Picture::NONE, 0);
    for (index, &want) in wants.iter().enumerate() {
        if want == Tag::PLAIN || wants.iter().take(index).any(|&earlier| earlier == want) {
            continue;
        }
        // A base that no cell wants may yet serve several letters that have it.
        let mut picture = want.picture();
        let last = if want.fallback() == Fallback::Near { picture } else { kinship.base(picture) };
        loop {
            let mut claim = Claim::default();
            for &other in wants {
                claim.cells += u8::from(other.picture() == picture);
                if want.fallback() != Fallback::Near && saves(picture, other, kinship) {
                    match other.fallback() {
                        Fallback::Unknown => claim.unknown += 1,
                        _ => claim.far += 1,
                    }
                }
            }
            let strength = claim.strength(slots, slot_of(held, picture));
            if strength > strongest {
                (best, strongest) = (picture, strength);
            }
            if core::mem::replace(&mut picture, last) == last {
                break;
            }
        }
    }
    best
}
