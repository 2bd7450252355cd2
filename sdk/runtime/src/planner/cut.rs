//! What the planner does about a transfer that is cut short.

use lcdkit_tape::occasion::{FIRST, RECOVER, RESYNC, SETTLED, START};
use lcdkit_tape::{E2, Wait, Write};

use super::lane::Lane;
use super::round::{Doubt, Round, Stage};

/// Where the lanes were as a transfer began. A transfer holds writes of one stage.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bookmark([Lane; 2]);

impl Round {
    /// Whether the write that the planner has just given is a cell's. Only that is headway, since a cut may
    /// undo any other.
    pub fn is_cell(&self, write: Write) -> bool {
        self.occasions == 0 && self.stage != Stage::Glyphs && write.rs() != 0
    }

    /// The place before the write that the planner has just given.
    pub fn bookmark(&mut self, write: Write) -> Bookmark {
        if write.wait() == Wait::POWER_ON && self.occasions != 0 {
            // Should the script be played again, that wait will have gone before it.
            self.occasions |= SETTLED;
        }
        let (mut before, last) = (self.lanes, self.kept.unwrap_or(write));
        if self.occasions == 0 && last.rs() != 0 {
            let lane = &mut before[usize::from(last.enables() == E2)];
            match self.stage {
                Stage::Glyphs => lane.uploads |= 1 << (lane.counter.wrapping_sub(1) >> 3 & 7),
                _ => lane.cell = lane.cell.wrapping_sub(1),
            }
        }
        Bookmark(before)
    }

    /// Becomes what holds if any part of the writes since a bookmark has arrived. On four data lines
    /// it may have stopped between two nibbles.
    pub fn cut(&mut self, Bookmark(lanes): Bookmark, has_nibbles: bool) {
        self.kept = None;
        match self.occasions {
            0 => {
                (self.lanes, self.doubt) = (lanes, self.doubt.max(Doubt::Round));
                self.play(RESYNC);
                if !has_nibbles {
                    self.occasions = 0;
                }
            }
            whole if whole & (START | RECOVER | RESYNC) != 0 => self.play(whole & !FIRST),
            // A setting's script may have stopped in any of the controller's tables.
            _ => self.play(RECOVER | SETTLED),
        }
    }
}
