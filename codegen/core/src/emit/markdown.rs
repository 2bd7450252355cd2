//! Writes reference pages. Each function takes the command that its first line names.

use askama::Template;

use crate::load::BuiltIns;
use crate::model::{About, Descriptor};
use crate::quantity::{DIMENSIONS, Dimension};
use crate::schema::{COMMON, Key, Kind, Shape, join};
use crate::sheet::Section;
use crate::text::markdown as escape;

#[derive(Template)]
#[template(path = "page.md", escape = "none")]
struct Page<'a> {
    command: &'a str,
    about: &'a About,
    sections: Vec<Section>,
    picture: bool,
}

#[derive(Template)]
#[template(path = "index.md", escape = "none")]
struct Index<'a> {
    command: &'a str,
    all: &'a BuiltIns,
}

#[derive(Template)]
#[template(path = "reference.md", escape = "none")]
struct Reference<'a> {
    command: &'a str,
    dimensions: &'a [&'a Dimension],
    tables: Vec<(&'a str, Vec<(String, Key)>)>,
}

/// The page of a module or an adapter. With `picture` it shows the PNG of the same name beside it.
pub fn page(descriptor: &Descriptor, picture: bool, command: &str) -> String {
    Page { command, about: descriptor.about(), sections: descriptor.sections(), picture }
        .to_string()
}

/// The list of built-in modules and adapters, which links to their pages.
pub fn index(all: &BuiltIns, command: &str) -> String {
    Index { command, all }.to_string()
}

/// The reference of the descriptor format.
pub fn reference(command: &str) -> String {
    let mut controller = rows("", Kind::Controller.own_keys());
    controller.retain(|(path, _)| !path.contains('.'));
    let tables = vec![
        ("Every descriptor", rows("", COMMON)),
        ("Module", rows("", Kind::Module.own_keys())),
        ("Controller", controller),
        ("ROM", rows("", Kind::Rom.own_keys())),
        ("Adapter", rows("", Kind::Adapter.own_keys())),
    ];
    Reference { command, dimensions: DIMENSIONS, tables }.to_string()
}

fn rows(outer: &str, keys: &[Key]) -> Vec<(String, Key)> {
    let with_contents = |key: &Key| {
        let path = join(outer, key.name);
        let contents = match key.shape {
            Shape::Table(keys) => rows(&path, keys),
            // Its steps are those of `start`.
            Shape::Script(_) if key.name == "steps" => Vec::new(),
            Shape::List(&Shape::Table(keys)) | Shape::Script(keys) => {
                rows(&format!("{path}[]"), keys)
            }
            _ => Vec::new(),
        };
        [(path, *key)].into_iter().chain(contents)
    };
    keys.iter().flat_map(with_contents).collect()
}
