//! Bytes on I2C and SPI, at the instant at which each takes effect.

use super::Board;
use super::chip::Access;
use crate::ViolationKind::{I2cClock, I2cRead};
use crate::{Fault, Violation};

/// What the next byte of an I2C transfer is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Transfer {
    /// Not for us.
    None,
    Backpack {
        first: bool,
    },
    /// To a module that speaks I2C itself: a control byte, or what one has announced.
    Control,
    Payload {
        data: bool,
        streams: bool,
    },
    /// To the backlight's device: a register's number, or the value of this register.
    Color(Option<u8>),
}

impl Board {
    /// The address at which anything answers, and the fastest clock for it.
    pub fn i2c_device(&self) -> Option<(u8, u16)> {
        match &self.backpack {
            Some(pack) => pack.on_i2c().then_some((pack.address, pack.spec.i2c_max_khz)),
            None => self.facts.i2c_address.map(|address| (address, self.facts.i2c_max_khz)),
        }
    }

    /// Counts a byte. Says whether it gets through.
    pub fn begin_byte(&mut self) -> bool {
        self.journal.counts.bytes += 1;
        self.step();
        let due = self.faults.due(|fault| matches!(fault, Fault::BusError | Fault::NoAcknowledge));
        self.absent |= due.contains(&Fault::NoAcknowledge);
        due.is_empty()
    }

    /// A written byte as it arrives.
    pub fn disturbed(&mut self, byte: u8) -> u8 {
        let due = self.faults.due(|fault| matches!(fault, Fault::FlippedBit(_)));
        due.into_iter().fold(byte, |byte, fault| match fault {
            Fault::FlippedBit(bit) => byte ^ 1 << (bit & 7),
            _ => byte,
        })
    }

    /// Takes an address byte, and says whether it is acknowledged. Its eight clock periods from
    /// the first bit to the acknowledge took `span_ns`.
    pub fn i2c_address(&mut self, byte: u8, span_ns: u64) -> bool {
        self.transfer = Transfer::None;
        let color = self.facts.dialect.color_address;
        if color != 0 && color == byte >> 1 && !self.absent {
            self.transfer = Transfer::Color(None);
            return true;
        }
        let device = self.i2c_device().filter(|device| device.0 == byte >> 1 && !self.absent);
        let Some((_, max_khz)) = device else { return false };
        let period = 1_000_000_u64.checked_div(max_khz.into()).unwrap_or(0);
        if self.journal.is_short(I2cClock, span_ns, 8 * period) {
            let violation = Violation::new(I2cClock, self.now, None);
            self.journal.report(violation.timed(span_ns / 8, period));
        }
        if self.backpack.is_some() {
            self.transfer = Transfer::Backpack { first: true };
        } else if byte & 1 == 0 {
            self.transfer = Transfer::Control;
        } else {
            self.journal.report(Violation::new(I2cRead, self.now, None));
            self.hung = true;
        }
        true
    }

    /// Takes a written byte, and says whether it is acknowledged.
    pub fn i2c_write(&mut self, byte: u8) -> bool {
        match self.transfer {
            _ if self.absent => return false,
            Transfer::None => return false,
            Transfer::Backpack { first } => {
                self.transfer = Transfer::Backpack { first: false };
                let outputs = self.backpack.as_mut().is_some_and(|pack| pack.write(byte, first));
                if !self.outputs_unknown {
                    self.follow_backpack(Self::drive);
                } else if outputs {
                    self.outputs_unknown = false;
                    self.follow_backpack(Self::preset);
                    self.miss_open_strobes();
                }
            }
            Transfer::Control => {
                let (streams, data) = (byte & 0x80 == 0, byte & 0x40 != 0);
                self.transfer = Transfer::Payload { data, streams };
            }
            Transfer::Payload { data, streams } => {
                if !streams {
                    self.transfer = Transfer::Control;
                }
                self.serial_write(data, byte);
            }
            Transfer::Color(None) => self.transfer = Transfer::Color(Some(byte)),
            Transfer::Color(Some(register)) => self.color.write(register, byte),
        }
        true
    }

    /// A whole byte reaches a module that speaks I2C or SPI itself.
    pub(super) fn serial_write(&mut self, data: bool, byte: u8) {
        let (began, ended) = (self.now, self.now);
        let access =
            Access { began, ended, data, read: false, byte, accident: false, serial: true };
        let event = self.chips[0].take(access, &self.facts, &mut self.journal);
        self.log(event);
    }

    /// Gives a byte to a host that reads.
    pub fn i2c_read(&mut self) -> u8 {
        match self.transfer {
            Transfer::Backpack { .. } if !self.absent => self.read_backpack(),
            _ => 0xFF,
        }
    }
}
