//! `lcdkit generate`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use lcdkit_codegen::emit::{c, markdown, rust};
use lcdkit_codegen::text::one_line;
use lcdkit_codegen::{Kind, Loader, write_file};

const COMMAND: &str = "lcdkit generate";

#[derive(clap::Args)]
pub struct Args {
    /// A module or an adapter: a built-in name in any letter case, or the path of a descriptor
    module: PathBuf,
    /// What to write
    #[arg(long, ignore_case = true)]
    lang: Lang,
    /// The folder to write into, which is made if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Lang {
    /// The type, for use with the lcdkit crate
    Rust,
    /// The header, for C, C++ and Arduino, with the prebuilt archive
    C,
    /// The reference page
    Markdown,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let mut loader = Loader::default();
    let descriptor = loader.load(&[Kind::Module, Kind::Adapter], &args.module)?;
    crate::check::warn(&loader);
    let about = descriptor.about();
    let (name, contents) = match args.lang {
        Lang::Rust => (about.c_name() + ".rs", rust::file(rust::descriptor(&descriptor), COMMAND)),
        Lang::C => (about.c_name() + ".h", c::descriptor(&descriptor, COMMAND)),
        Lang::Markdown => (about.id() + ".md", markdown::page(&descriptor, false, COMMAND)),
    };
    let path = args.out.join(name);
    let shown = one_line(&path.to_string_lossy());
    write_file(&path, contents.as_bytes()).with_context(|| format!("cannot write `{shown}`"))?;
    writeln!(io::stdout(), "{shown}")?;
    Ok(ExitCode::SUCCESS)
}
