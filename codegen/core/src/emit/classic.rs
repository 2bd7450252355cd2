//! Writes the figures by which `LiquidCrystal` and `LiquidCrystal_I2C` drive a display.

use askama::Template;
use lcdkit_tape::occasion::START;
use lcdkit_tape::{Interface, Wait, Wiring, Write, play};

use super::initialiser::braces;
use crate::load::BuiltIns;
use crate::model::Model;
use crate::spec::AdapterSpec;

/// A sketch names no module. These have all of DDRAM, in one controller and in two, and the slowest
/// strobes.
const MODULES: [&str; 2] = ["generic-40x2", "jhd404a"];
const ADAPTER: &str = "pcf8574";

#[derive(Template)]
#[template(path = "cpp/figures.h", escape = "none")]
struct Figures<'a> {
    command: &'a str,
    modules: Vec<&'a Model>,
    adapter: &'a AdapterSpec,
}

impl Figures<'_> {
    fn most(&self, figure: impl Fn(&Model) -> u32) -> u32 {
        self.modules.iter().map(|model| figure(model)).max().unwrap_or(0)
    }

    /// At the default timing.
    fn wait_us(&self, Wait(index): Wait) -> u32 {
        self.most(|model| model.spec.waits[0][usize::from(index)].div_ceil(1000))
    }

    fn strobe_ns(&self) -> [u32; 3] {
        let phases = |model: &Model| [model.spec.setup_ns, model.spec.high_ns, model.spec.low_ns];
        [0, 1, 2].map(|phase| self.most(|model| phases(model)[phase].into()))
    }

    /// The start, played to its end: each write's kind and byte, and the wait after it.
    fn start(&self, interface: Interface) -> Vec<String> {
        let (tape, mut place) = (crate::tape::compile(self.modules[0]), 0);
        let (tape, wiring) = (|place| tape[usize::from(place)], Wiring::new(interface));
        let writes = std::iter::from_fn(|| play(tape, &mut place, START, wiring, None, 0));
        let step = |it: Write| braces([it.kind().into(), it.byte.into(), self.wait_us(it.wait())]);
        writes.filter(|write| !write.is_light()).map(step).collect()
    }
}

/// `lcdkit/figures.h` of the Arduino library, unless a descriptor that it is made of is missing.
pub fn figures(all: &BuiltIns, command: &str) -> Option<String> {
    let module = |id| all.modules.iter().find(|model| model.about.id() == id);
    let modules = MODULES.into_iter().map(module).collect::<Option<_>>()?;
    let adapter = &all.adapters.iter().find(|model| model.about.id() == ADAPTER)?.spec;
    Some(Figures { command, modules, adapter }.to_string())
}
