//! Pins and ports.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use lcdkit::bus::{DataPort, ReadPort, Width};

use super::Error;
use crate::line::{DATA, HIGH_NIBBLE};
use crate::model::Board;
use crate::{Fault, Line, Sim};

/// A pin of the host, wired to one line of the module.
#[derive(Clone, Debug)]
pub struct Pin {
    sim: Sim,
    mask: u32,
    open_drain: bool,
}

/// The data lines as one port of the host, which can turn around to read.
#[derive(Clone, Debug)]
pub struct Port {
    sim: Sim,
    width: Width,
}

impl Sim {
    /// A push-pull pin, low at first. On a data line it never lets go, so a read is contention.
    pub fn pin(&self, line: Line) -> Pin {
        self.wire(line.mask(), true);
        Pin { sim: self.clone(), mask: line.mask(), open_drain: false }
    }

    /// An open-drain pin with a pull-up: while it is high, the module can drive its line.
    pub fn open_drain_pin(&self, line: Line) -> Pin {
        self.wire(line.mask(), false);
        Pin { sim: self.clone(), mask: line.mask(), open_drain: true }
    }

    /// D4 to D7 or D0 to D7 as one port, released at first.
    pub fn port(&self, width: Width) -> Port {
        let port = Port { sim: self.clone(), width };
        self.wire(port.lines().0, false);
        port
    }

    /// Lending a line again, as to a host that has restarted, leaves its level alone.
    fn wire(&self, mask: u32, low: bool) {
        let mut board = self.board();
        let new = mask & !board.wires.wired;
        board.wires.wired |= if board.chips.len() == 2 { mask } else { mask & !Line::E2.mask() };
        if low {
            board.preset(new, 0, new);
        }
    }

    /// Does one operation on a pin or port. It acts at the end of the time that it takes.
    fn gpio<T>(&self, act: impl FnOnce(&mut Board) -> T) -> Result<T, Error> {
        let board = &mut *self.board();
        board.advance(board.gpio_ns);
        board.journal.counts.pin_operations += 1;
        if board.faults.due(|fault| fault == Fault::PinError).is_empty() {
            Ok(act(board))
        } else {
            Err(Error::Pin)
        }
    }
}

impl ErrorType for Pin {
    type Error = Error;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Error> {
        self.sim.gpio(|board| board.drive(self.mask, 0, self.mask))
    }

    fn set_high(&mut self) -> Result<(), Error> {
        let driven = if self.open_drain { 0 } else { self.mask };
        self.sim.gpio(|board| board.drive(self.mask, self.mask, driven))
    }
}

impl StatefulOutputPin for Pin {
    fn is_set_high(&mut self) -> Result<bool, Error> {
        Ok(self.sim.board().wires.levels & self.mask != 0)
    }

    fn is_set_low(&mut self) -> Result<bool, Error> {
        self.is_set_high().map(|high| !high)
    }
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Error> {
        let levels = |board: &mut Board| match self.mask & DATA {
            0 => board.wires.levels,
            _ => board.sample(),
        };
        Ok(self.sim.gpio(levels)? & self.mask != 0)
    }

    fn is_low(&mut self) -> Result<bool, Error> {
        self.is_high().map(|high| !high)
    }
}

impl Port {
    /// Its lines, and the number of the lowest.
    fn lines(&self) -> (u32, u32) {
        match self.width {
            Width::Four => (HIGH_NIBBLE, 4),
            Width::Eight => (DATA, 0),
        }
    }
}

impl DataPort for Port {
    type Error = Error;

    fn width(&self) -> Width {
        self.width
    }

    fn write(&mut self, value: u8) -> Result<(), Error> {
        let (mask, lowest) = self.lines();
        self.sim.gpio(|board| board.drive(mask, u32::from(value) << lowest, mask))
    }
}

impl ReadPort for Port {
    fn release(&mut self) -> Result<(), Error> {
        let (mask, _) = self.lines();
        self.sim.gpio(|board| board.drive(mask, mask, 0))
    }

    fn read(&mut self) -> Result<u8, Error> {
        let (mask, lowest) = self.lines();
        Ok(((self.sim.gpio(Board::sample)? & mask) >> lowest) as u8)
    }
}
