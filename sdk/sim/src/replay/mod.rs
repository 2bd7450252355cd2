//! Judging traffic that a logic analyser recorded.

mod devices;
mod i2c;
mod phase;
mod spi;

use lcdkit::{AnyAdapter, AnyModule};

use crate::line::{DATA, ENABLES, LOW_NIBBLE, RS, RW, SCK, SCL, SDA};
use crate::model::Board;
use crate::{Fault, Instruction, Line, Sim, Violation, ViolationKind};
pub use devices::Device;
use devices::Devices;
use i2c::Decoder;
use phase::Start;

/// How many stimuli are held back, to work out the state in which the capture began.
const LOOKAHEAD: usize = 2048;

/// Something that happened to the module or its backpack.
#[derive(Clone, Copy, Debug)]
enum Stimulus {
    /// The parallel lines at the first sample, and at each change.
    First(u32),
    Levels(u32),
    /// The parallel lines that are unknown from now on.
    Unknown(u32),
    /// An acknowledged I2C address, and how long its eight clock periods took.
    Address {
        read: bool,
        span_ns: u64,
    },
    Write(u8),
    Read(u8),
    /// A written byte with an unknown bit.
    Garbled,
    /// Chip select falls on a module's own SPI.
    Select,
    /// A byte there, and how long its seven clock periods took.
    Shifted {
        byte: u8,
        span_ns: u64,
    },
}

/// Feeds the samples of a capture to a simulator, in constant memory.
///
/// It claims only what the samples prove. Time zero is not power-on, a strobe that is under way
/// at the first sample is ignored, a shortfall within the resolution is no violation, and a
/// controller whose flag was seen to be ready is ready.
///
/// Make the settings, give each [sample](Self::sample), [finish](Self::finish), and then ask the
/// [simulator](Self::sim).
#[derive(Debug)]
pub struct Replay {
    sim: Sim,
    lines: u32,
    last: Option<u32>,
    unknown: u32,
    decoder: Decoder,
    spi: spi::Decoder,
    spi_mode: u8,
    color_address: u8,
    /// The register that the present transfer to the backlight's device has named.
    color_register: Option<u8>,
    devices: Devices,
    /// `None` once the starting state is settled.
    held: Option<Vec<(u64, Stimulus)>>,
    from_power_on: bool,
    saw_init: bool,
}

impl Replay {
    /// A replay of these lines: SCL and SDA, those of the module's own SPI, or those of the parallel
    /// bus. A data line that is not among them is open, and any other is low.
    pub fn new<'a>(module: impl Into<AnyModule<'a>>, lines: &[Line]) -> Self {
        let mut board = Board::new(module.into());
        let lines = lines.iter().fold(0, |mask, line| mask | line.mask());
        board.wires.wired = lines;
        Self {
            devices: Devices::new(board.facts.i2c_address),
            spi_mode: board.facts.spi_mode,
            color_address: board.facts.dialect.color_address,
            sim: Sim::of(board),
            lines,
            last: None,
            unknown: 0,
            decoder: Decoder::default(),
            spi: spi::Decoder::default(),
            color_register: None,
            held: Some(Vec::new()),
            from_power_on: false,
            saw_init: false,
        }
    }

    /// Puts an I2C backpack between the bus and the module. Unless it is given an address, it is
    /// the first device whose traffic is that of a display on this backpack.
    pub fn set_adapter<'a>(&mut self, adapter: impl Into<AnyAdapter<'a>>) {
        let adapter = adapter.into();
        self.sim.board().attach(adapter);
        self.devices.adapter = Some(*adapter.spec());
    }

    /// Listens to this 7-bit I2C address only.
    pub fn set_address(&mut self, address: u8) {
        self.devices.given = Some(address);
    }

    /// Sets how far a time between two edges may be from the truth: the sample period. At first
    /// it is 0.
    pub fn set_resolution_ns(&mut self, ns: u64) {
        self.sim.board().journal.resolution_ns = ns;
    }

    /// Judges no time, so that the screen is the one that the host meant. The limits that this
    /// passes over are [unjudged](Self::unjudged).
    pub fn ignore_timing(&mut self) {
        self.sim.board().journal.ignores_timing = true;
    }

    /// Takes time zero to be power-on, as it is in the trace of an emulator.
    pub fn set_from_power_on(&mut self) {
        (self.from_power_on, self.held) = (true, None);
    }

    /// The simulator, for its settings and for what it has seen. Until the replay has finished it
    /// may be behind the samples.
    pub fn sim(&self) -> &Sim {
        &self.sim
    }

    /// Takes the [`Line::mask`] of the lines that are high from this time on. Times never go back.
    pub fn sample(&mut self, at_ns: u64, levels: u32) {
        self.sample_with_unknown(at_ns, levels, 0);
    }

    /// [`Replay::sample`] for a simulation, in which lines may be unknown or floating. A floating
    /// SCL or SDA is pulled up, and is to be given as high.
    pub fn sample_with_unknown(&mut self, at_ns: u64, levels: u32, unknown: u32) {
        let unknown = unknown & self.lines;
        let levels = levels & self.lines & !unknown | unknown & (DATA | SCL | SDA);
        let last = self.last.replace(levels);
        if self.lines & (SCL | SDA) != 0 {
            let edge = last.and_then(|last| self.decoder.edge(at_ns, last, levels, unknown != 0));
            let Some((address, stimulus)) = edge else { return };
            if self.devices.chosen == Some(address) {
                self.stimulate(at_ns, stimulus);
            } else {
                self.follow_color(address, stimulus);
                let released = self.devices.hold(address, at_ns, stimulus);
                released.into_iter().for_each(|(at_ns, held)| self.stimulate(at_ns, held));
            }
            return;
        }
        if let Some(last) = last.filter(|_| self.lines & SCK != 0) {
            if (last ^ levels) & RS != 0 {
                self.stimulate(at_ns, Stimulus::Levels(levels));
            }
            let edge = self.spi.edge(at_ns, [last, levels], self.spi_mode, unknown != 0);
            return edge.into_iter().for_each(|stimulus| self.stimulate(at_ns, stimulus));
        }
        match last {
            None => self.stimulate(at_ns, Stimulus::First(levels)),
            Some(last) if last != levels => self.stimulate(at_ns, Stimulus::Levels(levels)),
            Some(_) => {}
        }
        if std::mem::replace(&mut self.unknown, unknown) != unknown {
            self.stimulate(at_ns, Stimulus::Unknown(unknown));
        }
    }

    /// No time is judged on the backlight's device, so its traffic need not wait its turn.
    fn follow_color(&mut self, address: u8, stimulus: Stimulus) {
        match (stimulus, self.color_register) {
            _ if address != self.color_address => {}
            (Stimulus::Write(register), None) => self.color_register = Some(register),
            (Stimulus::Write(value), Some(register)) => {
                self.sim.board().color.write(register, value)
            }
            _ => self.color_register = None,
        }
    }

    fn stimulate(&mut self, at_ns: u64, stimulus: Stimulus) {
        match &mut self.held {
            None => apply(&mut self.sim.board(), at_ns, stimulus, self.from_power_on),
            Some(held) => {
                held.push((at_ns, stimulus));
                if held.len() == LOOKAHEAD {
                    self.settle();
                }
            }
        }
    }

    /// Ends the capture at this time.
    pub fn finish(&mut self, at_ns: u64) {
        let released = self.devices.conclude();
        released.into_iter().for_each(|(at_ns, held)| self.stimulate(at_ns, held));
        self.settle();
        let mut board = self.sim.board();
        board.now = board.now.max(at_ns);
    }

    /// Whether the capture begins with power-on or an initialisation. If not, the display is
    /// taken to have been blank, on, unshifted, counting up and in the module's line mode.
    pub fn saw_init(&self) -> bool {
        self.saw_init || self.from_power_on
    }

    /// Whether each controller has executed an instruction that switches its display on.
    #[doc(hidden)]
    pub fn switched_on(&self) -> bool {
        self.sim.board().chips.iter().all(|chip| chip.switched_on)
    }

    /// How many characters came before anything set the address. They are shown from address 0,
    /// which the capture does not prove.
    pub fn unplaced_writes(&self) -> u64 {
        let board = self.sim.board();
        board.chips.iter().filter(|_| !self.saw_init()).map(|chip| chip.unplaced).sum()
    }

    /// The I2C address that is listened to, once it is known.
    pub fn address(&self) -> Option<u8> {
        self.devices.given.or(self.devices.own).or(self.devices.chosen)
    }

    /// The I2C address of each device whose traffic is that of a character display, once the
    /// replay has finished: one behind the adapter, or one that speaks I2C itself.
    pub fn displays(&self) -> Vec<u8> {
        let displays = self.devices().filter(|device| device.backpack || device.native);
        displays.map(|device| device.address).collect()
    }

    /// The I2C devices that were written to.
    #[doc(hidden)]
    pub fn devices(&self) -> impl Iterator<Item = &Device> {
        self.devices.written()
    }

    /// The limits that may have been broken within the resolution, and how often.
    pub fn unjudged(&self) -> Vec<(ViolationKind, u64)> {
        self.sim.board().journal.unjudged.iter().map(|(&kind, &count)| (kind, count)).collect()
    }

    /// Each I2C address that the host called, and whether it was ever acknowledged.
    pub fn addresses(&self) -> Vec<(u8, bool)> {
        self.decoder.addresses()
    }

    /// Chooses the starting state by a trial run of what was held back, and then applies that.
    fn settle(&mut self) {
        let Some(held) = self.held.take() else { return };
        let board = &mut *self.sim.board();
        board.chips.iter_mut().for_each(|chip| chip.seen_ready(0));
        if let Some(backpack) = &mut board.backpack {
            backpack.assume_set_up();
            let names_pair = |pair: &[(u64, Stimulus)]| {
                matches!(pair, [(_, Stimulus::Address { .. }), (_, Stimulus::Write(register))]
                    if devices::PAIRED_PORTS.contains(register))
            };
            if held.windows(2).any(names_pair) {
                backpack.assume_paired();
            }
            board.outputs_unknown = true;
        }
        let mut trial = board.clone();
        (trial.journal.pulses, trial.journal.events) = (Some(Vec::new()), Some(Vec::new()));
        held.iter().for_each(|&(at_ns, stimulus)| apply(&mut trial, at_ns, stimulus, false));

        let first = trial.journal.events.iter().flatten().next().map(|event| event.instruction);
        let native = board.facts.i2c_address.is_some() || self.lines & SCK != 0;
        self.saw_init = native && matches!(first, Some(Instruction::FunctionSet { .. }));
        for index in 0..board.chips.len() {
            let pulses = trial.journal.pulses.iter().flatten().filter(|pulse| pulse.chip == index);
            let wide = native || self.lines & LOW_NIBBLE != 0;
            let pulses: Vec<_> = pulses.copied().collect();
            let timed = !board.journal.ignores_timing;
            let quick_ns = if timed { u64::from(board.facts.limits.instruction_ns) / 2 } else { 0 };
            let (wake, nibbles) = (&board.facts.wake, pulses.iter().map(|pulse| pulse.value >> 4));
            // The module's own wake-up works from any state, such as that of a reset.
            let wakes = !wake.is_empty() && nibbles.take(wake.len()).eq(wake.iter().copied());
            let start = if wakes { Start::EightBit } else { phase::start(&pulses, wide, quick_ns) };
            let sets_function = pulses.first().is_some_and(phase::is_function_set);
            self.saw_init |= wakes || sets_function && start != Start::MidByte;
            assume(board, index, start);
        }
        if self.saw_init {
            assume_off_if_cleared(board, &held);
        }
        held.iter().for_each(|&(at_ns, stimulus)| apply(board, at_ns, stimulus, false));
    }
}

fn assume(board: &mut Board, index: usize, start: Start) {
    let chip = &mut board.chips[index];
    if start == Start::WakeUp {
        chip.wakes_left = 3;
        return;
    }
    let (eight_bit, two_lines) = (start == Start::EightBit, board.facts.lines == 2);
    let on = Instruction::DisplayControl { display: true, cursor: false, blink: false };
    let mode = Instruction::FunctionSet { eight_bit, two_lines, tall: false, extended: false };
    chip.registers.execute(mode);
    chip.registers.execute(on);
    if start == Start::MidByte {
        board.inject(Fault::LostPulse(index));
    }
}

/// An initialisation that clears the display before any text is a whole one, which has to switch
/// the display on itself. A function set alone may come at any time.
fn assume_off_if_cleared(board: &mut Board, held: &[(u64, Stimulus)]) {
    let mut trial = board.clone();
    trial.journal.events = Some(Vec::new());
    held.iter().for_each(|&(at_ns, stimulus)| apply(&mut trial, at_ns, stimulus, false));
    let off = Instruction::DisplayControl { display: false, cursor: false, blink: false };
    for (index, chip) in board.chips.iter_mut().enumerate() {
        let own = trial.journal.events.iter().flatten().filter(|event| event.controller == index);
        let sent: Vec<_> = own.map(|event| event.instruction).collect();
        let mut start = sent.iter().take_while(|it| !matches!(it, Instruction::Write(_)));
        let controls = sent.iter().any(|it| matches!(it, Instruction::DisplayControl { .. }));
        if !controls && start.any(|&it| it == Instruction::Clear) {
            chip.registers.execute(off);
        }
    }
}

fn apply(board: &mut Board, at_ns: u64, stimulus: Stimulus, from_power_on: bool) {
    board.now = board.now.max(at_ns);
    match stimulus {
        Stimulus::First(levels) => {
            board.preset(board.wires.wired, levels, 0);
            if !from_power_on {
                board.miss_open_strobes();
            }
        }
        Stimulus::Levels(levels) => {
            let old = board.wires.levels;
            if old & RW != 0 && old & !levels & (ENABLES[0] | ENABLES[1]) != 0 {
                board.witness(old);
            }
            // A capture does not show who drives a line.
            board.drive(board.wires.wired, levels, 0);
        }
        Stimulus::Unknown(unknown) => judge_unknown(board, unknown),
        Stimulus::Garbled => {
            board.journal.report(Violation::new(ViolationKind::UnknownLevel, at_ns, None));
        }
        Stimulus::Address { read, span_ns } => {
            board.journal.counts.transfers += 1;
            board.begin_byte();
            let address = board.i2c_device().map_or(0, |device| device.0);
            // A byte that takes no time comes from a decoder, and says nothing of the clock.
            if span_ns == 0 {
                *board.journal.unjudged.entry(ViolationKind::I2cClock).or_default() += 1;
            }
            let span_ns = if span_ns == 0 { u64::MAX } else { span_ns };
            board.i2c_address(address << 1 | u8::from(read), span_ns);
        }
        Stimulus::Select => {
            board.journal.counts.transfers += 1;
            board.spi_select();
        }
        Stimulus::Shifted { byte, span_ns } => {
            board.begin_byte();
            board.spi_byte(byte, span_ns);
        }
        Stimulus::Write(byte) => {
            board.begin_byte();
            board.i2c_write(byte);
        }
        Stimulus::Read(byte) => {
            board.begin_byte();
            if let Some(levels) = board.backpack.as_ref().map(|backpack| backpack.lines(byte)) {
                board.witness(levels);
            }
        }
    }
}

/// What a strobe latches is judged as it ends. This judges its enable, and how it began.
fn judge_unknown(board: &mut Board, unknown: u32) {
    let old = std::mem::replace(&mut board.wires.unknown, unknown);
    for (chip, enable) in ENABLES.into_iter().enumerate().filter(|(_, enable)| old & enable == 0) {
        // Until the first strobe, a simulation may still be coming out of its reset.
        let may_strobe = unknown & enable != 0 && board.journal.counts.strobes > 0;
        let began_unknown = board.wires.levels & enable != 0 && old & !unknown & (RS | RW) != 0;
        if may_strobe || began_unknown {
            let violation = Violation::new(ViolationKind::UnknownLevel, board.now, Some(chip));
            board.journal.report(violation);
        }
    }
}
