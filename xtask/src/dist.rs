//! Builds the C library, and lays it out with its header and its CMake and pkg-config files.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lcdkit_codegen::write_file;

use crate::arduino::{self, boards, package};
use crate::cross::{self, Toolchain};
use crate::root;
use crate::tool::{self, Run};

/// Sections for unwinding and for other linkers. They cost flash or make GNU ld warn.
const UNWANTED: [&str; 5] =
    [".ARM.exidx*", ".eh_frame", ".note.GNU-stack", ".llvm_addrsig", ".comment"];

/// `lcdkit.h` and all that it includes.
pub const HEADERS: [&str; 4] = [
    "include/lcdkit.h",
    "include/lcdkit_glyphs.h",
    "include/lcdkit_modules.h",
    "include/lcdkit_roms.h",
];

/// `lcdkit.hpp`, and what it adds to those.
pub const CPP_HEADERS: [&str; 4] = [
    "include/lcdkit.hpp",
    "include/lcdkit_direct.hpp",
    "include/lcdkit_modules.hpp",
    "include/lcdkit_types.hpp",
];

#[derive(clap::Args)]
pub struct Args {
    /// A Rust target such as thumbv6m-none-eabi, or an AVR such as atmega2560; docs/c.md lists them
    /// [default: this machine, with the simulator; with --arduino, the usual boards]
    #[arg(long, value_name = "TARGET")]
    target: Option<String>,
    /// Write the Arduino library, as DIR/lcdkit and DIR/lcdkit.zip
    #[arg(long)]
    arduino: bool,
    /// The Arduino board's `build.mcu`, such as esp32s3, unless the target tells it
    #[arg(long, value_name = "NAME", requires_all = ["arduino", "target"])]
    mcu: Option<String>,
    /// The folder to write into [default: dist/TARGET, or dist/arduino]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let folder = |name: &str| args.out.clone().unwrap_or_else(|| root().join("dist").join(name));
    let out;
    if args.arduino {
        out = folder("arduino");
        let boards = match &args.target {
            Some(target) => boards::of_target(target, args.mcu.as_deref())?,
            None => boards::usual(),
        };
        package::write(&boards, &out)?;
    } else {
        let target = args.target.clone().map_or_else(cross::host, Ok)?;
        out = folder(&target);
        write(&target, &out)?;
    }
    eprintln!("wrote {}", out.display());
    Ok(())
}

/// Writes the files for a target into `out`, once they have all been made. Gives the flags for the
/// system's libraries that the simulator needs.
pub fn write(triple: &str, out: &Path) -> Result<String> {
    let toolchain = Toolchain::find(triple)?;
    let source = root().join("bindings-c");
    let mut files = vec![("lib/liblcdkit.a", archive(&toolchain)?)];
    for header in HEADERS {
        files.push((header, read(&source.join(header))?));
    }
    for header in CPP_HEADERS {
        files.push((header, read(&arduino::source(header))?));
    }
    let mut templates = vec![
        "lib/cmake/lcdkit/lcdkit-config.cmake",
        "lib/cmake/lcdkit/lcdkit-config-version.cmake",
        "lib/pkgconfig/lcdkit.pc",
    ];
    let mut native_libraries = String::new();
    if triple == cross::host()? {
        let archive;
        (archive, native_libraries) = simulator(&toolchain)?;
        files.push(("lib/liblcdkit_sim.a", archive));
        files.push(("include/lcdkit_sim.h", read(&source.join("include/lcdkit_sim.h"))?));
        templates.push("lib/pkgconfig/lcdkit-sim.pc");
    }
    let drop_unused =
        if triple.contains("apple") { "-Wl,-dead_strip" } else { "-Wl,--gc-sections" };
    for path in templates {
        let name = path.rsplit('/').next().unwrap_or(path);
        let text = String::from_utf8(read(&source.join(format!("package/{name}.in")))?)?
            .replace("@VERSION@", env!("CARGO_PKG_VERSION"))
            .replace("@TARGET@", triple)
            .replace("@DROP_UNUSED@", drop_unused)
            .replace("@NATIVE_LIBRARIES@", native_libraries.trim());
        files.push((path, text.into()));
    }
    files.iter().try_for_each(|(path, contents)| {
        let path = out.join(path);
        write_file(&path, contents).with_context(|| format!("cannot write {}", path.display()))
    })?;
    Ok(native_libraries)
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

/// The one object that link-time optimisation leaves, as an archive. Cargo's own archive would add
/// Rust's copies of `memcpy` and the arithmetic helpers, which collide with libc's and libgcc's.
pub fn archive(toolchain: &Toolchain) -> Result<Vec<u8>> {
    let built = toolchain.products("archive").join("lcdkit.o");
    toolchain
        .cargo("rustc")
        .args(["--package", "lcdkit-c", "--profile", "archive", "--crate-type", "staticlib", "--"])
        .arg(format!("--emit=obj={}", built.display()))
        // On an AVR, "z" makes calls that are larger than what they call.
        .env("CARGO_PROFILE_ARCHIVE_OPT_LEVEL", if toolchain.is_avr() { "s" } else { "z" })
        .run()?;

    let folder = tempfile::tempdir()?;
    let (object, archive) = (folder.path().join("lcdkit.o"), folder.path().join("liblcdkit.a"));
    write_file(&object, &read(&built)?)?;
    let tools = toolchain.tools();
    if let Some(tools) = tools {
        let unwanted = UNWANTED.map(|section| format!("--remove-section={section}"));
        tool::program("OBJCOPY", format!("{tools}objcopy")).args(unwanted).arg(&object).run()?;
    }
    let mut ar = tool::program("AR", format!("{}ar", tools.unwrap_or_default()));
    ar.arg("rcs").args([&archive, &object]).run()?;
    read(&archive)
}

/// The simulator's archive, and the flags for the system's libraries that it needs.
fn simulator(toolchain: &Toolchain) -> Result<(Vec<u8>, String)> {
    let products = toolchain.products("release");
    let libraries = products.join("native-libraries.txt");
    let mut cargo = toolchain.cargo("rustc");
    cargo
        .args(["--package", "lcdkit-sim-c", "--release", "--crate-type", "staticlib", "--"])
        .arg(format!("--print=native-static-libs={}", libraries.display()));
    // Rust's note about that file means nothing to a C author, so only a failure is shown.
    if !cargo.output().is_ok_and(|output| output.status.success()) {
        cargo.run()?;
    }
    Ok((read(&products.join("liblcdkit_sim_c.a"))?, String::from_utf8(read(&libraries)?)?))
}
