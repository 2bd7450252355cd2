//! The part of a module's description that the simulator may use.

use lcdkit::AnyModule;
use lcdkit::spec::{Action, Dialect, Limits, Opcodes, Step};

use crate::Instruction;
use crate::lines::Lines;

/// Where a cell of the glass is connected.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub controller: usize,
    pub line: u8,
    pub position: u8,
}

/// Geometry, interface and datasheet limits. The driver's derived waits are left out, so that
/// nothing here can come to rely on them.
#[derive(Debug)]
pub(crate) struct Facts {
    pub name: String,
    pub columns: u8,
    pub rows: u8,
    pub lines: u8,
    /// By `row * columns + column`.
    pub places: Vec<Option<Place>>,
    /// The address of a module that speaks I2C itself.
    pub i2c_address: Option<u8>,
    pub i2c_max_khz: u16,
    pub limits: Limits,
    pub dialect: Dialect,
    /// With the line bit clear, and set.
    pub modes: [Lines; 2],
    /// The controller's own instructions.
    pub opcodes: Vec<Opcodes>,
    /// The slowest and the fastest SPI clock, or 0.
    pub spi_khz: [u16; 2],
    pub spi_mode: u8,
    /// The nibbles that take the place of the usual wake-up.
    pub wake: Vec<u8>,
    pub chart: Vec<String>,
    ranges: Vec<u32>,
    dual: bool,
    steps: Vec<Step>,
    /// Only what the descriptor itself says counts here: bytes, and waits in ms.
    script: Vec<Action>,
}

impl Facts {
    pub fn new(module: AnyModule<'_>) -> Self {
        let spec = module.spec();
        let (dialect, protocol) = (*module.dialect(), module.protocol());
        let modes = Lines::of_modes(&dialect, spec.lines == 2);
        let stride = modes[usize::from(spec.lines == 2)].stride;
        let extended = [(0x10, 0x1F), (0x40, 0x7F)].into_iter();
        let extended = extended.filter(|_| module.limits().extended != 0);
        let extended =
            extended.map(|(first, last)| Opcodes::new(1, 0, first, last, Opcodes::PLAIN));
        let nibbles = module.script().iter().filter(|action| action.kind == Action::NIBBLE);
        let mut places = vec![None; usize::from(spec.columns) * usize::from(spec.rows)];
        for run in spec.runs.iter().take(spec.run_count.into()) {
            let cells = places.iter_mut().skip(run.cell.into()).take(run.length.into());
            for (place, address) in cells.zip(run.address..=0x7F) {
                let (line, position) = (address / stride, address % stride);
                *place = Some(Place { controller: run.controller.into(), line, position });
            }
        }
        Self {
            name: module.name().into(),
            columns: spec.columns,
            rows: spec.rows,
            lines: spec.lines,
            places,
            i2c_address: (spec.i2c_address != 0).then_some(spec.i2c_address),
            i2c_max_khz: spec.i2c_max_khz,
            limits: *module.limits(),
            dialect,
            modes,
            opcodes: protocol.opcodes.iter().copied().chain(extended).collect(),
            spi_khz: [protocol.spi_min_khz, protocol.spi_max_khz],
            spi_mode: protocol.spi_mode,
            wake: nibbles.map(|action| action.byte >> 4).collect(),
            script: module.script().into(),
            chart: module.rom().chart.iter().map(|&text| text.into()).collect(),
            ranges: module.rom().ranges.into(),
            dual: spec.controllers == 2,
            steps: spec.steps.iter().take(spec.step_count.into()).copied().collect(),
        }
    }

    /// The characters beyond its ASCII to which the ROM gives this code and no second cell.
    pub fn characters_of(&self, code: u8) -> impl Iterator<Item = char> {
        self.ranges.iter().filter_map(move |range| {
            let offset = u32::from(code).checked_sub(range & 0xFF)?;
            let fits = offset <= range >> 8 & 31 && range >> 13 & 3 == 0;
            char::from_u32((range >> 15) + offset).filter(|&character| fits && character != '\0')
        })
    }

    /// Whether `character` is one of those.
    pub fn encodes(&self, character: char, code: u8) -> bool {
        self.characters_of(code).any(|other| other == character)
    }

    /// Whether the ROM's letters stand on the last row of dots, which a range at U+0000 says.
    pub fn letters_stand_low(&self) -> bool {
        self.ranges.iter().any(|range| range >> 15 == 0)
    }

    pub fn has_pins(&self) -> bool {
        self.i2c_address.is_none() && self.dialect.pins != 0
    }

    /// The slot of the 5x8 font that a code shows, unless it shows the ROM.
    pub fn slot(&self, code: u8) -> Option<u8> {
        let is_repeat = self.dialect.aliases != 0 && code < 16;
        (code < self.dialect.slots.min(8) || is_repeat).then_some(code & 7)
    }

    /// The writes to the device that colours the backlight.
    pub fn color_writes(&self) -> impl Iterator<Item = &Action> {
        self.script.iter().filter(|action| action.kind == Action::REGISTER)
    }

    /// The wait that the descriptor's script gives for one of the controller's own instructions.
    pub fn script_wait_ns(&self, byte: u8) -> u64 {
        let is = |action: &&Action| {
            action.kind == Action::INSTRUCTION && (action.byte ^ byte) & !action.mask == 0
        };
        let least = self.script.iter().filter(is).map(|action| action.wait_ms).min();
        u64::from(least.unwrap_or(0)) * 1_000_000
    }

    pub fn controllers(&self) -> usize {
        1 + usize::from(self.dual)
    }

    /// An instruction's execution time in ns, times the oscillator frequency in kHz.
    pub fn work(&self, instruction: Instruction) -> u64 {
        let ns = match instruction {
            Instruction::Clear | Instruction::Home => self.limits.clear_ns,
            Instruction::Write(_) | Instruction::Read(_) => self.limits.data_ns,
            _ => self.limits.instruction_ns,
        };
        u64::from(ns) * u64::from(self.limits.reference_khz)
    }

    /// The wait that the descriptor's init steps give for an instruction byte, or 0.
    ///
    /// An extended instruction always needs its wait. One of the ordinary table needs it only as
    /// part of the steps: `progress` counts how many of them have just come in order.
    pub fn step_wait_ns(&self, byte: u8, extended: bool, progress: &mut Option<usize>) -> u64 {
        let function_set = |byte: u8| byte >> 5 == 1;
        let is = |step: &&Step| match function_set(step.instruction) {
            true => function_set(byte) && byte & 7 == step.instruction & 7,
            false => byte & !step.contrast_mask == step.instruction,
        };
        let next = progress.and_then(|index| self.steps.get(index)).filter(is);
        *progress = match next {
            Some(_) => progress.map(|index| index + 1),
            // The steps follow a plain function set.
            None => (function_set(byte) && byte & 7 == 0).then_some(0),
        };
        let step = next.or_else(|| self.steps.iter().filter(|_| extended).find(is));
        step.map_or(0, |step| u64::from(step.wait_ms) * 1_000_000)
    }
}
