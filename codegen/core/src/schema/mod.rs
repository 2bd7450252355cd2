//! The descriptor format as data. The parser, the JSON Schema, the schema reference, the generated
//! constants and the tables of facts all read it, so a new key is one line in `keys`.

mod keys;

pub(crate) use keys::COMMON;

use crate::quantity::Dimension;

/// The newest `schema` that this version reads.
pub(crate) const VERSION: i64 = 1;

/// What a descriptor describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A display module.
    Module,
    /// A backpack.
    Adapter,
    /// A controller chip, which modules name.
    Controller,
    /// A character ROM, which modules name.
    Rom,
}

impl Kind {
    pub(crate) const ALL: [Self; 4] = [Self::Module, Self::Adapter, Self::Controller, Self::Rom];

    /// The value of the `kind` key.
    pub fn name(self) -> &'static str {
        keys::KINDS[self as usize]
    }

    /// The keys of this kind alone.
    pub(crate) fn own_keys(self) -> &'static [Key] {
        [keys::MODULE, keys::ADAPTER, keys::CONTROLLER, keys::ROM][self as usize]
    }

    pub(crate) fn keys(self) -> Vec<Key> {
        [keys::COMMON, self.own_keys()].concat()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Key {
    pub name: &'static str,
    pub shape: Shape,
    /// It must be there once files are merged, if the table that holds it is.
    pub required: bool,
    pub doc: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Text,
    /// Text in which every character counts, even a space at the end.
    Characters,
    /// A built-in name or a relative path.
    Reference,
    Flag,
    Colour,
    Choice(&'static [&'static str]),
    /// With its least and greatest value.
    Integer(i64, i64),
    /// An integer that is written in hexadecimal.
    Byte(i64, i64),
    Quantity(&'static Dimension, i64, i64),
    /// A table of `min`, `typical` and `max`, and whether it needs all three.
    Range(&'static Shape, bool),
    /// A table of `width` and `height`.
    Size,
    List(&'static Shape),
    /// A list of tables, in which a bare integer stands for a table with the first key alone.
    Script(&'static [Key]),
    /// A value, or `"none"` to drop an inherited one.
    OrNone(&'static Shape),
    Table(&'static [Key]),
    /// A table from the path of a key to a remark on it.
    Remarks,
}

impl Shape {
    /// The keys of a shape that is a table.
    pub fn keys(self) -> Option<Vec<Key>> {
        let key = |name, shape, required, doc| Key { name, shape, required, doc };
        match self {
            Self::Table(keys) => Some(keys.to_vec()),
            Self::Range(&shape, all) => Some(vec![
                key("min", shape, all, "The least."),
                key("typical", shape, all, "The typical value."),
                key("max", shape, all, "The most."),
            ]),
            Self::Size => Some(vec![
                key("width", keys::DISTANCE, true, "The width."),
                key("height", keys::DISTANCE, true, "The height."),
            ]),
            _ => None,
        }
    }

    /// A number of this shape as a descriptor would have it.
    pub fn show(self, number: i64) -> String {
        match self {
            Self::Quantity(dimension, ..) => dimension.show(number),
            Self::Byte(..) => format!("0x{number:02X}"),
            Self::Colour => format!("#{number:06X}"),
            Self::Flag => (number != 0).to_string(),
            _ => number.to_string(),
        }
    }

    /// What a value of this shape is, in a few words.
    pub fn describe(self) -> String {
        let within =
            |noun, min, max| format!("{noun} from {} to {}", self.show(min), self.show(max));
        match self {
            Self::Text | Self::Characters => "text".into(),
            Self::Reference => "a built-in name or a relative path".into(),
            Self::Flag => "`true` or `false`".into(),
            Self::Colour => "a colour, `\"#RRGGBB\"`".into(),
            Self::Choice(choices) => format!("one of `\"{}\"`", choices.join("\"`, `\"")),
            Self::Integer(min, max) if min == max => min.to_string(),
            Self::Integer(min, max) | Self::Byte(min, max) => within("an integer", min, max),
            Self::Quantity(dimension, min, max) => within(dimension.noun, min, max),
            Self::Range(shape, _) => {
                format!("`{{ min, typical, max }}`, each {}", shape.describe())
            }
            Self::Size => format!("`{{ width, height }}`, each {}", keys::DISTANCE.describe()),
            Self::List(Self::Table(_)) => "a list of tables".into(),
            Self::Script(keys) => format!("a list, each item a table or a bare `{}`", keys[0].name),
            Self::OrNone(shape) => format!("{}, or `\"none\"`", shape.describe()),
            Self::List(item) => format!("a list, each item {}", item.describe()),
            Self::Table(_) | Self::Remarks => "a table".into(),
        }
    }
}

/// `key` inside the table at `path`.
pub(crate) fn join(path: &str, key: &str) -> String {
    if path.is_empty() { key.into() } else { format!("{path}.{key}") }
}

/// Every key under `keys` with its dotted path, each table before its contents.
pub(crate) fn flatten(path: &str, keys: &[Key]) -> Vec<(String, Key)> {
    let with_contents = |key: &Key| {
        let path = join(path, key.name);
        let contents = flatten(&path, &key.shape.keys().unwrap_or_default());
        [(path, *key)].into_iter().chain(contents)
    };
    keys.iter().flat_map(with_contents).collect()
}
