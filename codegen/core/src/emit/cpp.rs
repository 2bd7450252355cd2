//! Writes the C++ types of modules and adapters, which stand on the C headers' constants.

use askama::Template;

use super::c;
use crate::glyphs::GlyphSet;
use crate::load::BuiltIns;
use crate::model::{About, AdapterModel, Descriptor, Model};
use crate::spec::AdapterSpec;

/// The names that the C++ library has in its namespace.
const TAKEN: &str = "Align Backpack Big Direct DirectDisplay Direction Display DualPins DualPins8 \
    Function Health I2c I2cBackpack Lcd Overflow Pins Pins8 ReadablePins Spi SpiBackpack SpiWithRs \
    Status Timing Unicode";

/// The clock of a backpack on SPI whose descriptor states none.
const CAUTIOUS_SPI_KHZ: u16 = 1000;

#[derive(Template)]
#[template(path = "cpp/lcdkit_modules.hpp", escape = "none")]
struct Library<'a> {
    command: &'a str,
    types: Vec<String>,
    sets: &'a [GlyphSet],
}

#[derive(Template)]
#[template(path = "cpp/module.hpp", escape = "none")]
struct ModuleType<'a> {
    model: &'a Model,
}

#[derive(Template)]
#[template(path = "cpp/adapter.hpp", escape = "none")]
struct AdapterType<'a> {
    model: &'a AdapterModel,
}

/// `lcdkit_modules.hpp`: all that is built in.
pub fn library(all: &BuiltIns, sets: &[GlyphSet], command: &str) -> String {
    let modules = all.modules.iter().map(|model| ModuleType { model }.to_string());
    let adapters = all.adapters.iter().map(|model| AdapterType { model }.to_string());
    Library { command, types: modules.chain(adapters).collect(), sets }.to_string()
}

/// The part of a descriptor's C header that C++ alone sees. A macro of the type's name, such as
/// Arduino's `DISPLAY`, costs the type and leaves the rest of the header usable.
pub(super) fn descriptor(descriptor: &Descriptor) -> Option<String> {
    let declaration = match descriptor {
        Descriptor::Module(model) => ModuleType { model }.to_string(),
        Descriptor::Adapter(model) => AdapterType { model }.to_string(),
        Descriptor::Controller(_) | Descriptor::Rom(_) => return None,
    };
    let name = name(descriptor.about());
    Some(format!(
        "#if defined(__cplusplus) && !defined({name})\n\
         namespace lcdkit {{\n{declaration}\n}}\n#endif"
    ))
}

/// The name of the Rust type, with an underscore after it if the library has that name.
fn name(about: &About) -> String {
    let name = about.rust_name();
    if TAKEN.split_whitespace().any(|taken| taken == name) { name + "_" } else { name }
}

/// The address that the same jumpers give a PCF8574A in place of a PCF8574, or the reverse; else 0.
fn other_address(spec: &AdapterSpec) -> u8 {
    let is_pcf8574 = spec.chip == 0 && matches!(spec.i2c_address & 0x78, 0x20 | 0x38);
    if is_pcf8574 { spec.i2c_address ^ (0x20 ^ 0x38) } else { 0 }
}

fn spi_khz(model: &AdapterModel) -> u16 {
    model.spi_max_khz.unwrap_or(CAUTIOUS_SPI_KHZ)
}
