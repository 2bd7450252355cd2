//! Plans many neighbouring cells at once, for a stream.

use super::{Cell, REPAINT, Screen, Stage};
use crate::facts::Facts;
use crate::op::{self, Op};
use crate::text::Text;

impl<C: AsRef<[Cell]> + AsMut<[Cell]>, T: Text> Screen<C, T> {
    /// If a lane holds the write of a cell: how many of the cells after it, up to `limit`, need a
    /// write each and no address.
    pub fn stretch(&self, module: &impl Facts, side: usize, limit: u8) -> u8 {
        let lane = &self.lanes[side & 1];
        let Some(run) = module.runs().get(usize::from(lane.major)) else { return 0 };
        let address = self.address(module, run.address, lane.minor);
        if lane.stage != Stage::Cells || !lane.held.is(Op::DATA) || lane.address != address {
            return 0;
        }
        let two_lines = module.spec().lines > 1;
        let offset = address & if two_lines { op::SECOND_LINE - 1 } else { !op::DDRAM };
        let in_line = op::line_length(two_lines).saturating_sub(offset);
        let most = limit.min(in_line).min(run.length.saturating_sub(lane.minor));
        let cells = self.cells(run.cell.wrapping_add(lane.minor), most);
        let unchanged = cells.iter().position(|cell| cell.wanted == cell.shown);
        unchanged.filter(|_| lane.flags & REPAINT == 0).unwrap_or(cells.len()) as u8
    }

    /// Plans `count` cells of a [`Screen::stretch`] and holds the last. Gives the cell that was
    /// held, from which `count` are now to be sent.
    pub fn skip(&mut self, module: &impl Facts, side: usize, count: u8) -> u8 {
        let lane = &mut self.lanes[side & 1];
        let Some(run) = module.runs().get(usize::from(lane.major)) else { return 0 };
        let (first, mut code) = (run.cell.wrapping_add(lane.minor), 0);
        let cells =
            self.cells.as_mut().get_mut(first.into()..usize::from(first) + usize::from(count));
        for cell in cells.unwrap_or_default() {
            (cell.shown, code) = (cell.wanted, cell.wanted);
        }
        let passed = count.wrapping_sub(1);
        (lane.minor, lane.address) =
            (lane.minor.wrapping_add(passed), lane.address.wrapping_add(passed));
        lane.held = lane.write(lane.address, code, module.spec().lines > 1);
        first.wrapping_sub(1)
    }

    /// `count` cells from `first`, or none if they do not exist.
    #[inline]
    pub fn cells(&self, first: u8, count: u8) -> &[Cell] {
        let first = usize::from(first);
        self.cells.as_ref().get(first..first + usize::from(count)).unwrap_or_default()
    }
}
