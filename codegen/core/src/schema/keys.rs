//! Every key of every kind of descriptor.

use super::Shape::{self, *};
use super::{Key, VERSION};
use crate::quantity::*;

const fn needs(name: &'static str, shape: Shape, doc: &'static str) -> Key {
    Key { name, shape, required: true, doc }
}

const fn may(name: &'static str, shape: Shape, doc: &'static str) -> Key {
    Key { name, shape, required: false, doc }
}

pub const KINDS: &[&str] = &["module", "adapter", "controller", "rom"];
pub const DISTANCE: Shape = Quantity(&LENGTH, 10, 1_000_000);

const WAIT: Shape = Quantity(&TIME, 1_000, 1_000_000_000);
const BUS_TIME: Shape = Quantity(&TIME, 1, 5_000);
const BUS_MARGIN: Shape = Quantity(&TIME, 0, 5_000);
const CLOCK: Shape = Quantity(&FREQUENCY, 10, 5_000);
const VOLTS: Shape = Quantity(&VOLTAGE, 1, 250_000);
const AMPS: Shape = Range(&Quantity(&CURRENT, 1, 10_000_000), false);
const DEGREES: Shape = Range(&Quantity(&TEMPERATURE, -100, 200), false);
const OUTPUT: Shape = Integer(0, 7);
const SPARE_OUTPUT: Shape = OrNone(&OUTPUT);
const PAUSE: Shape = Quantity(&TIME, 1_000, 255_000_000);
const SPI_CLOCK: Shape = Quantity(&FREQUENCY, 1, 50_000);
const BYTE: Shape = Byte(0, 0xFF);

#[rustfmt::skip]
pub const COMMON: &[Key] = &[
    needs("schema", Integer(1, VERSION), "The version of the descriptor format. Each file gives its own."),
    may("kind", Choice(KINDS), "What the file describes. The default is a module."),
    needs("name", Text, "ASCII letters and digits, starting with a letter, with single hyphens or underscores between them. Each file gives its own."),
    may("extends", Reference, "A descriptor of the same kind, which supplies whatever this one leaves out."),
    may("description", Text, "What it is, in one line."),
    may("manufacturer", Text, "Who makes it."),
    may("datasheet", Text, "The document that the figures come from."),
    may("notes", List(&Text), "Remarks for the reference page."),
    may("corrected", Remarks, "For each key whose value corrects a misprint, what the datasheet prints."),
    may("inferred", Remarks, "For each key whose value is not in the datasheet, where it comes from."),
];

#[rustfmt::skip]
pub const MODULE: &[Key] = &[
    needs("controller", Reference, "The controller, which supplies whatever the module and those it extends leave out."),
    needs("rom", Reference, "The character ROM."),
    needs("geometry", Table(GEOMETRY), "The cells and their addresses."),
    needs("interface", Table(INTERFACE), "How the module is connected."),
    needs("timing", Table(TIMING), "Execution and bus times."),
    may("init", Table(INIT), "What the controller needs beyond the usual initialisation."),
    may("lines", Table(LINES), "The lines of DDRAM, if they are not the usual one of 80 addresses or two of 40."),
    may("cgram", Table(CGRAM), "The glyph memory, if it is not the usual eight slots."),
    may("electrical", Table(ELECTRICAL), "Supply and logic levels."),
    may("temperature", Table(TEMPERATURES), "Temperature ranges."),
    may("display", Table(DISPLAY), "The glass."),
    may("backlight", Table(BACKLIGHT), "The backlight."),
    may("mechanical", Table(MECHANICAL), "Sizes. A cell is 5 by 8 dots."),
];

#[rustfmt::skip]
pub const CONTROLLER: &[Key] = &[
    may("interface", Table(INTERFACE), "As in a module."),
    needs("timing", Table(TIMING), "As in a module."),
    may("init", Table(INIT), "As in a module."),
    may("lines", Table(LINES), "As in a module."),
    may("cgram", Table(CGRAM), "As in a module."),
];

#[rustfmt::skip]
const GEOMETRY: &[Key] = &[
    needs("columns", Integer(1, 80), "Cells in a row."),
    needs("rows", Integer(1, 8), "Rows of cells."),
    needs("ddram", List(&Table(&[
        needs("row", Integer(0, 7), "The row, from 0."),
        may("column", Integer(0, 79), "The first column, from 0. The default is 0."),
        may("enable", Choice(&["E1", "E2"]), "The controller's enable line. The default is E1."),
        needs("address", Byte(0, 0x7F), "The DDRAM address of the first cell."),
    ])), "At most 8 runs of cells. Each lasts until the next of its row, or the row's end."),
];

#[rustfmt::skip]
const LINES: &[Key] = &[
    may("starts", List(&Byte(0, 0x7F)), "The first address of each line: 0x00, and then multiples of one power of two."),
    may("length", Integer(1, 128), "The addresses in each of those lines."),
    may("bit", Flag, "The line bit, N, of every function set. By default it is set if there are several `starts`, or with none if a run starts at 0x40 or above."),
    may("steps", Flag, "Whether the address counter steps from the end of a line to the start of the next. The default is true."),
    may("shifts", Flag, "Whether a display shift turns each line as a ring. The default is true."),
];

#[rustfmt::skip]
const CGRAM: &[Key] = &[
    may("slots", Integer(0, 8), "How many glyphs it holds, from code 0. The default is 8."),
    may("made_slots", Integer(0, 8), "At most how many of them lcdkit takes for characters that the ROM lacks, where some modules of the kind have fewer. The default is all."),
    may("repeats", Flag, "Whether codes 8 to 15 show the slots again, rather than the ROM. By default they do if there are eight."),
];

const I2C_ADDRESS: Key = may("i2c_address", Byte(0x08, 0x77), "The 7-bit I2C address.");
const I2C_MAX: Key = may("i2c_max", Quantity(&FREQUENCY, 100, 1_000), "The fastest I2C clock.");

#[rustfmt::skip]
const INTERFACE: &[Key] = &[
    needs("kind", Choice(&["parallel", "i2c", "spi"]), "The module's own bus, whatever backpack it may have."),
    I2C_ADDRESS,
    I2C_MAX,
    may("pins", List(&Text), "The signal on each pin, from pin 1."),
    may("spi", Table(&[
        needs("framing", Choice(&["none", "rs-pin", "start-byte", "start-byte-nibbles"]), "A write is the byte alone, with RS on a pin; a start byte and the byte; or a start byte and two nibbles, each lowest bit first and padded with zeros."),
        needs("mode", Integer(0, 3), "The SPI mode. Bytes go top bit first."),
        needs("max", SPI_CLOCK, "The fastest SPI clock."),
        may("min", SPI_CLOCK, "The slowest SPI clock."),
        may("gap", Quantity(&TIME, 0, 60_000), "The longest set-up or hold time of RS and chip select. The default is 0."),
        may("instruction_start", BYTE, "The start byte of an instruction. The default is 0xF8."),
        may("data_start", BYTE, "The start byte of data. The default is 0xFA."),
    ]), "The module's own SPI, which it may have beside another `kind` of bus."),
];

#[rustfmt::skip]
const TIMING: &[Key] = &[
    needs("reference", CLOCK, "The oscillator frequency at which the execution times hold."),
    needs("instruction", WAIT, "Execution time of an instruction."),
    needs("data", WAIT, "Execution time of a data write or read."),
    needs("clear", WAIT, "Execution time of Clear and Home."),
    needs("oscillator", Range(&CLOCK, true), "The oscillator's frequency."),
    may("wide", Table(&[
        may("instruction", WAIT, "The longest that an instruction takes at any temperature."),
        may("data", WAIT, "The longest that a data write or read takes at any temperature."),
        may("clear", WAIT, "The longest that Clear and Home take at any temperature."),
    ]), "Execution times for the wide profile. The default is twice the safe profile's."),
    needs("power_on", WAIT, "From a good supply until the first instruction."),
    may("power_on_slow", WAIT, "From the start of a slowly rising supply until the first instruction."),
    may("wake", Table(&[
        needs("first", WAIT, "The wait after the first function set of initialisation."),
        needs("second", WAIT, "The wait after the second function set of initialisation."),
    ]), "Initialisation by instruction. A parallel module needs it."),
    may("flag_delay", Quantity(&TIME, 0, 1_000_000), "From a write until the busy flag may be read."),
    may("write", Table(&[
        CYCLE, PULSE, ADDRESS_SETUP, ADDRESS_HOLD,
        needs("data_setup", BUS_TIME, "From data to E falling."),
        DATA_HOLD,
    ]), "Bus timing of a write. A parallel module needs it."),
    may("read", Table(&[
        CYCLE, PULSE, ADDRESS_SETUP, ADDRESS_HOLD,
        needs("data_delay", BUS_TIME, "From E rising to valid data."),
        DATA_HOLD,
    ]), "Bus timing of a read. A parallel module needs it."),
];

const CYCLE: Key = needs("cycle", BUS_TIME, "From E rising to E rising.");
const PULSE: Key = needs("pulse", BUS_TIME, "E high.");
const ADDRESS_SETUP: Key = needs("address_setup", BUS_MARGIN, "From RS and R/W to E rising.");
const ADDRESS_HOLD: Key = needs("address_hold", BUS_MARGIN, "RS and R/W steady after E falls.");
const DATA_HOLD: Key = needs("data_hold", BUS_MARGIN, "Data steady after E falls.");

const REGISTER: Key = needs("register", BYTE, "The register.");
const REGISTER_VALUE: Key = needs("value", BYTE, "Its value.");
const STEP_WAIT: Key = may("wait", PAUSE, "A longer wait after it, rounded up to whole ms.");
const ONCE: Key = may("once", Flag, "Whether a recovery leaves it out, because it would show.");

#[rustfmt::skip]
const STEP: &[Key] = &[
    may("instruction", BYTE, "A byte with RS low. Of a function set only the lowest three bits count."),
    may("data", BYTE, "Or a byte with RS high, after one of the controller's own instructions."),
    may("contrast_mask", BYTE, "The bits of the byte that hold contrast. In a function set, every function set has them."),
    may("contrast_shift", Integer(-7, 7), "How far the contrast is shifted right before it is masked. The default is 0."),
    may("brightness_mask", BYTE, "The same for brightness. A module has one level, which has both names if each step gives both masks."),
    may("brightness_shift", Integer(-7, 7), "The same for brightness."),
    may("inverted", Flag, "Whether the masked bits count down as the level goes up."),
    STEP_WAIT,
    ONCE,
];

#[rustfmt::skip]
const INIT: &[Key] = &[
    may("function_bits", Byte(0, 7), "The lowest three bits of every function set, such as those that choose a font. The default is 0."),
    may("serial_width_bit", Flag, "Whether function sets have the bit DL on a module with no parallel pins. The default is true."),
    may("extended", Flag, "Whether bit 0 of a function set selects an extended instruction table: short for an entry of `tables` with `function_bits = 0x01`."),
    may("tables", List(&Table(&[
        may("function_bits", Byte(0, 7), "The table holds while the last function set had all of these bits. With none it always holds."),
        may("instructions", List(&Table(&[
            needs("from", BYTE, "The first."),
            may("to", BYTE, "The last. The default is the first."),
        ])), "The bytes that lose their usual meaning. The default is 0x10 to 0x1F and 0x40 to 0x7F."),
        may("enter", BYTE, "The table holds only after this instruction, and then takes every byte."),
        may("leave", BYTE, "The instruction that ends that."),
        may("operands", List(&BYTE), "The instructions that take the next byte, with RS low, as an operand."),
        may("data_operands", List(&BYTE), "Those whose operand comes with RS high."),
    ])), "The controller's own instruction tables, which `check`, the simulator and `replay` follow."),
    may("contrast", Integer(0, 255), "The contrast after initialisation."),
    may("brightness", Integer(0, 255), "The brightness after initialisation."),
    may("wake", Script(&[
        needs("nibble", Byte(0, 0x0F), "One strobe of DB4 to DB7, with RS low."),
        STEP_WAIT,
    ]), "What brings the controller from any state to its 4-bit interface, in place of the nibbles 3, 3, 3, 2."),
    may("start", Script(STEP), "The initialisation after the wake-up, as a datasheet lists it. lcdkit adds what it lacks of the usual one, and works out the recovery and the settings from it."),
    may("steps", Script(STEP), "Function sets and the controller's own instructions, sent after the first function set or after `start`. A plain function set follows them. Its items are those of `start`."),
];

#[rustfmt::skip]
const ELECTRICAL: &[Key] = &[
    may("supply", Range(&VOLTS, false), "The logic supply."),
    may("supply_limit", Range(&Quantity(&VOLTAGE, -250_000, 250_000), false), "The absolute limits of the logic supply."),
    may("current", AMPS, "The logic's current, without the backlight."),
    may("lcd_drive", Range(&VOLTS, false), "The voltage across the glass, VDD less VO."),
    may("input_high", VOLTS, "The lowest input that is high."),
    may("input_low", VOLTS, "The highest input that is low."),
    may("output_high", VOLTS, "The lowest high output."),
    may("output_low", VOLTS, "The highest low output."),
];

const TEMPERATURES: &[Key] = &[
    may("operating", DEGREES, "The temperature in use."),
    may("storage", DEGREES, "The temperature in storage."),
];

#[rustfmt::skip]
const DISPLAY: &[Key] = &[
    may("technology", Text, "The type of liquid crystal."),
    may("mode", Choice(&["positive", "negative"]), "Dark dots on light, or light on dark."),
    may("polarizer", Choice(&["reflective", "transflective", "transmissive"]), "How the glass is lit."),
    may("viewing_direction", Text, "Where it is best seen from."),
    may("drive", Text, "Duty and bias."),
    may("background", Colour, "The colour of the glass in pictures."),
    may("foreground", Colour, "The colour of a dot that is on in pictures."),
];

#[rustfmt::skip]
const BACKLIGHT: &[Key] = &[
    may("kind", Text, "The type of backlight."),
    may("colour", Text, "The backlight's colour."),
    may("voltage", Range(&VOLTS, false), "The backlight's voltage."),
    may("current", AMPS, "The backlight's current."),
    may("wavelength", Range(&Quantity(&WAVELENGTH, 300, 800), false), "The backlight's dominant wavelength."),
    may("rgb", Table(&[
        needs("i2c_address", Byte(0x08, 0x77), "The 7-bit address of the chip that drives the LEDs."),
        needs("red", BYTE, "The register that holds red, from 0 to 255."),
        needs("green", BYTE, "The register that holds green."),
        needs("blue", BYTE, "The register that holds blue."),
        may("setup", List(&Table(&[REGISTER, REGISTER_VALUE, STEP_WAIT, ONCE])), "The writes that prepare the chip."),
    ]), "A chip of registers, on the I2C bus of an I2C module, that colours the backlight."),
];

const MECHANICAL: &[Key] = &[
    may("outline", Size, "The board."),
    may("depth", DISTANCE, "The greatest thickness."),
    may("viewing_area", Size, "The opening in the bezel."),
    may("active_area", Size, "From the first dot to the last."),
    may("character_size", Size, "One cell."),
    may("character_pitch", Size, "From one cell to the next."),
    may("dot_size", Size, "One dot."),
    may("dot_pitch", Size, "From one dot to the next."),
    may("mounting_hole", DISTANCE, "The diameter of a mounting hole."),
    may("weight", Quantity(&MASS, 1, 10_000_000), "The module's weight."),
];

#[rustfmt::skip]
pub const ADAPTER: &[Key] = &[
    needs("chip", Choice(&["pcf8574", "mcp23008", "hc595", "mcp23017"]), "The expander, or one that it behaves like."),
    may("interface", Table(&[
        I2C_ADDRESS,
        I2C_MAX,
        may("spi_max", SPI_CLOCK, "The fastest SPI clock. A shift register takes mode 0, top bit first."),
    ]), "A chip on I2C needs the first two keys."),
    needs("outputs", Table(&[
        needs("rs", OUTPUT, "The output wired to RS."),
        may("rw", SPARE_OUTPUT, "The output wired to R/W, unless that is grounded."),
        needs("e1", OUTPUT, "The output wired to E, or E1."),
        may("e2", SPARE_OUTPUT, "The output wired to E2. If it equals rw, it is R/W on a module with one controller, and a descriptor that extends this one with other wiring does not inherit it."),
        needs("d4", OUTPUT, "The output wired to DB4."),
        needs("d5", OUTPUT, "The output wired to DB5."),
        needs("d6", OUTPUT, "The output wired to DB6."),
        needs("d7", OUTPUT, "The output wired to DB7."),
        may("backlight", SPARE_OUTPUT, "The output that switches the backlight."),
        may("backlight_active", Choice(&["high", "low"]), "The level that lights the backlight. The default is high."),
    ]), "Which of the chip's outputs carries each signal."),
    may("registers", Table(&[
        needs("output", BYTE, "The register that drives the outputs."),
        needs("setup", List(&Table(&[REGISTER, REGISTER_VALUE])), "At most 8 writes that prepare the chip. An MCP23017 must end up in BANK 1, from either bank."),
    ]), "An MCP23008 or MCP23017 needs it, most simply by extending a built-in adapter. The other chips have none."),
    may("rgb", Table(&[
        needs("register", BYTE, "The register that drives the chip's other port."),
        may("red", SPARE_OUTPUT, "That port's output for red."),
        may("green", SPARE_OUTPUT, "That port's output for green."),
        may("blue", SPARE_OUTPUT, "That port's output for blue."),
    ]), "A backlight of three colours on an MCP23017. The one colour that is left out is on `outputs.backlight`, and all share its level."),
];

#[rustfmt::skip]
pub const ROM: &[Key] = &[
    needs("characters", List(&Table(&[
        needs("code", BYTE, "The first code. One below 0x10 shows only where CGRAM does not, and text never uses it."),
        needs("text", Characters, "The character at that code and at each that follows, up to U+1FFFF."),
        may("one_cell", Flag, "Whether the text is two code points that one code shows together."),
    ])), "What each code shows, added to those of an extended ROM. A space and a question mark must be at their ASCII codes. Text uses a repeated character's ASCII code, or else its lowest."),
    may("aliases", List(&Table(&[
        needs("text", Characters, "Characters that the ROM lacks."),
        needs("like", Characters, "The ROM's character for each of them, or one for all."),
    ])), "Characters that look like others, added to those of an extended ROM. Full-width katakana and decomposed letters need no entry."),
    may("baseline", Integer(7, 8), "The row of dots that letters stand on, from 1 at the top. It is 7 if left out. Made glyphs are lowered to match."),
];
