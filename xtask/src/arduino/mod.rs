//! The Arduino library, and the checks of what its ZIP holds.

pub mod boards;
mod cpp;
mod examples;
pub mod package;
pub mod sketch;

use std::fs::File;
use std::path::PathBuf;

use anyhow::{Context, Result};
use zip::ZipArchive;

use crate::root;
use crate::tool::{self, say};

#[derive(clap::Args)]
pub struct Args {
    /// What to check [default: everything]
    parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// The classes on the host's simulator, what they refuse to compile, and clang-tidy
    Host,
    /// Examples and sketches through arduino-builder, under simavr
    Sketches,
    /// The headers and the archive for each other board
    Link,
}

pub fn run(args: &Args) -> Result<()> {
    let wants = |part| args.parts.is_empty() || args.parts.contains(&part);
    let folder = tool::scratch("arduino")?;
    let mut places = boards::usual();
    places.retain(|place| wants(Part::Link) || place.folder.starts_with("atmega"));
    package::write(&places, &folder)?;
    let libraries = folder.join("libraries");
    for name in package::OLD_NAMES.into_iter().chain(["lcdkit"]) {
        ZipArchive::new(File::open(folder.join(format!("{name}.zip")))?)?.extract(&libraries)?;
    }
    let library = libraries.join("lcdkit");

    if wants(Part::Host) {
        cpp::on_the_host(&library).context("C++ on the host")?;
        say("the classes show the right screens on the host, refuse mistakes, and pass clang-tidy");
    }
    if wants(Part::Sketches) {
        examples::check(&libraries)?;
    }
    if wants(Part::Link) {
        say(format!("{} other kinds of board link", cpp::link(&library, &places)?));
    }
    Ok(())
}

/// A file of the C++ and Arduino library's folder.
pub fn source(path: &str) -> PathBuf {
    root().join("bindings-cpp").join(path)
}

/// The blocks of C++ in the manual.
fn manual() -> Result<Vec<String>> {
    let page = std::fs::read_to_string(root().join("docs/arduino.md"))?.replace("\r\n", "\n");
    let blocks = page.split("```cpp\n").skip(1).filter_map(|rest| rest.split("```").next());
    Ok(blocks.map(Into::into).collect())
}

#[cfg(test)]
mod tests {
    use std::fs::read_to_string;

    use super::*;
    use crate::dist::CPP_HEADERS;

    #[test]
    fn the_classes_call_every_function_of_the_c_library() {
        let classes = CPP_HEADERS.map(|path| read_to_string(source(path)).unwrap()).concat();
        let header = read_to_string(root().join("bindings-c/include/lcdkit.h")).unwrap();
        let declared = header.lines().filter_map(|line| line.strip_prefix("lcdkit_status lcdkit_"));
        let names: Vec<_> = declared.filter_map(|rest| rest.split('(').next()).collect();
        assert!(names.len() > 50);
        for name in names.into_iter().filter(|name| !name.ends_with('_')) {
            // One method serves text with and without a length.
            let call = format!("lcdkit_{}(", name.trim_end_matches("_utf8"));
            assert!(classes.contains(&call), "no method calls lcdkit_{name}");
        }
    }
}
