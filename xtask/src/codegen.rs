//! Writes, or checks, every file that is generated from `modules/`.

use std::fs;

use anyhow::{Context, Result, ensure};
use lcdkit_codegen::emit::rust;
use lcdkit_codegen::glyphs::Glyphs;
use lcdkit_codegen::{BuiltIns, write_file};

use crate::root;

const COMMAND: &str = "cargo xtask codegen";

#[derive(clap::Args, Default)]
pub struct Args {
    /// Write nothing, and fail if a file is out of date
    #[arg(long)]
    pub check: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let files = generate()?;
    let mut stale = Vec::new();
    for (path, contents) in &files {
        let file = root().join(path);
        // Git may have changed the line ends.
        if fs::read_to_string(&file).is_ok_and(|old| old.replace("\r\n", "\n") == *contents) {
            continue;
        }
        stale.push(path.clone());
        if !args.check {
            write_file(&file, contents.as_bytes())
                .with_context(|| format!("cannot write {path}"))?;
            eprintln!("wrote {path}");
        }
    }
    let stale = stale.join("\n  ");
    ensure!(!args.check || stale.is_empty(), "out of date; run `{COMMAND}`:\n  {stale}");
    Ok(())
}

/// Each file's path in the repository, and its contents.
fn generate() -> Result<Vec<(String, String)>> {
    let BuiltIns { modules, adapters, .. } = BuiltIns::load()?;
    let glyphs = Glyphs::load(&root().join("modules/glyphs"))?;
    let files = [
        (
            "sdk/runtime/src/generated/modules.rs",
            rust::file(rust::built_in_modules(&modules), COMMAND),
        ),
        (
            "sdk/runtime/src/generated/adapters.rs",
            rust::file(rust::built_in_adapters(&adapters), COMMAND),
        ),
        ("sdk/runtime/src/generated/glyphs.rs", glyphs.runtime_source()),
        ("sdk/sim/src/generated/font.rs", glyphs.font_source()),
    ];
    Ok(files.into_iter().map(|(path, contents)| (path.into(), contents)).collect())
}
