//! `lcdkit new`.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use lcdkit_codegen::Kind;
use lcdkit_codegen::emit::starter;

#[derive(clap::Args)]
pub struct Args {
    /// The descriptor's name; the file is NAME.toml in the current folder
    name: String,
    /// What to extend: a built-in name, or the path of a descriptor
    #[arg(long, value_name = "DESCRIPTOR")]
    like: Option<String>,
    /// What it describes [default: the same as --like, or a module]
    #[arg(long, ignore_case = true)]
    kind: Option<Subject>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Subject {
    Module,
    Adapter,
    Controller,
    Rom,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let name = args.name.strip_suffix(".toml").unwrap_or(&args.name);
    let kind = args.kind.map(|subject| match subject {
        Subject::Module => Kind::Module,
        Subject::Adapter => Kind::Adapter,
        Subject::Controller => Kind::Controller,
        Subject::Rom => Kind::Rom,
    });
    let text = starter(name, kind, args.like.as_deref())?;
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
