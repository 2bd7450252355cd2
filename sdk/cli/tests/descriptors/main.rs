//! A user's own descriptors: through the command, through the macros, and mutated.

mod commands;
#[allow(dead_code)]
#[path = "../../src/descriptor.rs"]
mod descriptor;
mod manual;
mod mutated;
mod outside;

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const FIXTURES: [(&str, &str); 3] = [
    ("meter0802.toml", include_str!("fixtures/meter0802.toml")),
    ("cold-4004.toml", include_str!("fixtures/cold-4004.toml")),
    ("home-made.toml", include_str!("fixtures/home-made.toml")),
];

/// A folder that starts with the fixtures in it.
struct Folder(TempDir);

/// How a command ended.
#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        FIXTURES.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, text: &str) {
        lcdkit_codegen::write_file(&self.path().join(name), text.as_bytes()).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    fn run(&self, command: &mut Command) -> Outcome {
        let output = command.current_dir(self.path()).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Outcome { status: output.status.code(), out, err }
    }

    /// Runs `lcdkit` with the words of `line`.
    fn lcdkit(&self, line: &str) -> Outcome {
        self.run(Command::new(env!("CARGO_BIN_EXE_lcdkit")).args(line.split_whitespace()))
    }
}

impl Outcome {
    /// What it printed, given that it succeeded.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.out, self.err);
        self.out
    }

    /// Asserts that it ended with `status` and complained of `cause`.
    #[track_caller]
    fn fails(self, status: i32, cause: &str) -> Self {
        assert!(self.status == Some(status) && self.err.contains(cause), "{self:#?}");
        self
    }
}
