//! The registers of an MCP23008, or of an MCP23017 with its two ports.

const IODIR: usize = 0x00;
const IPOL: usize = 0x01;
const IOCON: usize = 0x05;
const GPPU: usize = 0x06;
const INTF: usize = 0x07;
const INTCAP: usize = 0x08;
const GPIO: usize = 0x09;
const OLAT: usize = 0x0A;
// The bits of IOCON that part the two ports' registers, and stop the pointer from advancing.
const BANK: u8 = 0x80;
const SEQOP: u8 = 0x20;

#[derive(Clone, Debug)]
pub(super) struct Registers {
    /// The ports share IOCON, which the first holds.
    ports: [[u8; OLAT + 1]; 2],
    has_two: bool,
    pub pointer: u8,
}

impl Registers {
    pub fn new(has_two: bool) -> Self {
        let mut port = [0; OLAT + 1];
        port[IODIR] = 0xFF;
        Self { ports: [port; 2], has_two, pointer: 0 }
    }

    pub fn pair(&mut self) {
        if self.has_two {
            self.ports[0][IOCON] = 0;
        }
    }

    /// The port of a register, numbered as in BANK 1.
    pub fn port_of(&self, register: u8) -> usize {
        usize::from(self.has_two && register & 0x10 != 0)
    }

    /// The levels of a port's pins, of which those in `open` are high as inputs, and which of them
    /// are driven.
    pub fn pins(&self, port: usize, open: u8) -> (u8, u8) {
        let (registers, inputs) = (self.ports[port], self.ports[port][IODIR]);
        (registers[OLAT] & !inputs | (open | registers[GPPU]) & inputs, !inputs)
    }

    /// Takes a byte, and gives the port if it was for the outputs.
    pub fn write(&mut self, byte: u8) -> Option<usize> {
        let (port, register) = self.next()?;
        match register {
            INTF | INTCAP => {}
            IOCON => self.ports[0][IOCON] = byte,
            GPIO => self.ports[port][OLAT] = byte,
            _ => self.ports[port][register] = byte,
        }
        (register >= GPIO).then_some(port)
    }

    /// Gives a byte, when each port's pins have these levels.
    pub fn read(&mut self, pins: [u8; 2]) -> u8 {
        match self.next() {
            Some((port, GPIO)) => pins[port] ^ self.ports[port][IPOL] & self.ports[port][IODIR],
            Some((_, IOCON)) => self.ports[0][IOCON],
            Some((port, register)) => self.ports[port][register],
            None => 0,
        }
    }

    /// The port and the register that the pointer selects for this byte.
    fn next(&mut self) -> Option<(usize, usize)> {
        let (address, iocon) = (self.pointer, self.ports[0][IOCON]);
        let is_paired = self.has_two && iocon & BANK == 0;
        let (port, register) = match (self.has_two, is_paired) {
            (false, _) => (0, address),
            (true, false) => (address >> 4, address & 0x0F),
            (true, true) => (address & 1, address >> 1),
        };
        let (port, register) = (usize::from(port), usize::from(register));
        self.pointer = match (iocon & SEQOP != 0, is_paired) {
            (true, true) => address ^ 1,
            (true, false) => address,
            _ if register < OLAT || is_paired && address == 0x14 => address + 1,
            (false, false) if self.has_two && port == 0 => 0x10,
            _ => 0,
        };
        (port < 2 && register <= OLAT).then_some((port, register))
    }
}
