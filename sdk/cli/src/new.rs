//! `lcdkit new`.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use lcdkit_codegen::emit::starter;

#[derive(clap::Args)]
pub struct Args {
    /// The module's name; the file is NAME.toml in the current folder
    name: String,
    /// A module to extend: a built-in name, or the path of a descriptor
    #[arg(long, value_name = "MODULE")]
    like: Option<String>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let name = args.name.strip_suffix(".toml").unwrap_or(&args.name);
    let text = starter(name, args.like.as_deref())?;
    let path = format!("{name}.toml");
    let mut file = match File::create_new(&path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("`{path}` already exists; remove it, or choose another name")
        }
        file => file.with_context(|| format!("cannot create `{path}`"))?,
    };
    file.write_all(text.as_bytes())
        .inspect_err(|_| _ = fs::remove_file(&path))
        .with_context(|| format!("cannot write `{path}`"))?;
    writeln!(io::stdout(), "{path}")?;
    Ok(ExitCode::SUCCESS)
}
