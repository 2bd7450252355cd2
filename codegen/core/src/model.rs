//! What a valid descriptor says, and everything derived from it. Every emitter reads this.

use serde::Serialize;

use crate::schema::Kind;
use crate::spec::{Action, AdapterExtras, AdapterSpec, Dialect, Limits, Protocol, Rom, Spec};

/// A valid descriptor of any kind.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Descriptor {
    /// A display module.
    Module(Box<Model>),
    /// A backpack.
    Adapter(Box<AdapterModel>),
    /// A controller, which has no use but through a module.
    Controller(Box<About>),
    /// A character ROM, which has no use but through a module.
    Rom(Box<About>),
}

impl Descriptor {
    /// What it describes.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Module(_) => Kind::Module,
            Self::Adapter(_) => Kind::Adapter,
            Self::Controller(_) => Kind::Controller,
            Self::Rom(_) => Kind::Rom,
        }
    }

    /// Its name, facts and remarks.
    pub fn about(&self) -> &About {
        match self {
            Self::Module(module) => &module.about,
            Self::Adapter(adapter) => &adapter.about,
            Self::Controller(about) | Self::Rom(about) => about,
        }
    }
}

/// A display module.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Model {
    /// Its name, facts and remarks.
    #[serde(flatten)]
    pub about: About,
    /// The controller's name.
    pub controller: String,
    /// What the driver needs to know.
    pub spec: Spec,
    /// What the simulator judges by.
    pub limits: Limits,
    /// Where its controller departs from the usual instruction set.
    pub dialect: Dialect,
    /// Its own start, recovery and settings, if `spec.steps` cannot say them.
    pub script: Vec<Action>,
    /// Its controller's own instructions, and the limits of its SPI.
    pub protocol: Protocol,
    /// Whether its level goes by the name of contrast.
    pub has_contrast: bool,
    /// The character ROM.
    pub rom: Rom,
    /// The pins from pin 1, or none if the descriptor has no pinout.
    pub pins: Vec<Pin>,
    /// What a picture of it needs.
    pub appearance: Appearance,
}

impl Model {
    /// Whether it has parallel pins.
    pub fn is_parallel(&self) -> bool {
        self.spec.i2c_address == 0 && self.dialect.pins != 0
    }
}

/// A backpack.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AdapterModel {
    /// Its name, facts and remarks.
    #[serde(flatten)]
    pub about: About,
    /// The chip and its wiring.
    pub spec: AdapterSpec,
    /// Further set-up writes, and a backlight's colours.
    pub extras: AdapterExtras,
    /// The fastest clock of a board on SPI, if the descriptor gives one.
    pub spi_max_khz: Option<u16>,
}

/// What every kind of descriptor has. Free text is as written: see [`text`](crate::text).
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct About {
    /// The name, such as `generic-16x2`.
    pub name: String,
    /// One line of free text, perhaps empty.
    pub description: String,
    /// The values, in the schema's order. Lists are left out.
    pub facts: Vec<Fact>,
    /// Free text.
    pub notes: Vec<String>,
    /// The values that do not come straight from a datasheet.
    pub remarks: Vec<Remark>,
}

impl About {
    /// The name of the Rust type, such as `Generic16x2`.
    pub fn rust_name(&self) -> String {
        let capitalised = |part: &str| {
            let mut chars = part.chars();
            chars
                .next()
                .map(|c| c.to_ascii_uppercase())
                .into_iter()
                .chain(chars)
                .collect::<String>()
        };
        self.name.split('-').map(capitalised).collect()
    }

    /// The name as part of a C identifier, such as `generic_16x2`.
    pub fn c_name(&self) -> String {
        self.id().replace('-', "_")
    }

    /// The name in lower case, which generated pages and pictures are called by.
    pub fn id(&self) -> String {
        self.name.to_ascii_lowercase()
    }
}

/// One value of a descriptor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fact {
    /// The key's path, such as `timing.clear`.
    pub key: String,
    /// What the key means, as a sentence.
    pub meaning: &'static str,
    /// The value for people to read, such as `1.52 ms`. It may be free text.
    pub text: String,
    /// The quantities in it: none, one, or those of a range or a size.
    pub constants: Vec<Constant>,
}

/// A quantity as generated code has it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Constant {
    /// The key's path and the unit, such as `TIMING_CLEAR_NS`.
    pub name: String,
    /// The value in that unit. It fits 32 bits.
    pub value: i64,
    /// Whether this key can be negative.
    pub signed: bool,
}

/// Why a value is not the one in the datasheet.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remark {
    /// The key's path.
    pub key: String,
    /// `corrected` or `inferred`.
    pub kind: &'static str,
    /// Free text.
    pub text: String,
}

/// One pin of a module's connector.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Pin {
    /// As the descriptor has it: free text.
    pub name: String,
    /// What it does, or nothing if lcdkit does not know the name.
    pub function: &'static str,
}

/// A width and a height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Size {
    /// The width in µm.
    pub width_um: u32,
    /// The height in µm.
    pub height_um: u32,
}

/// The sizes and colours that a descriptor gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Appearance {
    /// The board.
    pub outline: Option<Size>,
    /// The opening in the bezel.
    pub viewing_area: Option<Size>,
    /// One cell.
    pub character_size: Option<Size>,
    /// From one cell to the next.
    pub character_pitch: Option<Size>,
    /// One dot.
    pub dot_size: Option<Size>,
    /// From one dot to the next.
    pub dot_pitch: Option<Size>,
    /// The glass, as red, green and blue.
    pub background: Option<[u8; 3]>,
    /// A dot that is on, as red, green and blue.
    pub foreground: Option<[u8; 3]>,
}
