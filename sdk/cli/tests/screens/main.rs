//! `lcdkit show` and `lcdkit replay`, run as a user runs them.

mod cases;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod devices;
mod formats;
mod guess;
mod mutated;
mod recordings;
mod replay;
mod show;
mod tables;
mod text;
mod trace;
mod verdicts;

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A folder to run commands in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.put("input", "");
        desk
    }

    fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.file(name), contents).unwrap();
    }

    /// `lcdkit` with the words of `line` and then `more`. Its standard input is the file `input`.
    fn command(&self, line: &str, more: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lcdkit"));
        command.args(line.split_whitespace()).args(more).current_dir(&self.0);
        command.stdin(File::open(self.file("input")).unwrap());
        command
    }

    /// What the command prints on both outputs, given that it ends with `status`.
    #[track_caller]
    fn prints(&self, status: i32, line: &str, more: &[&str]) -> String {
        let Output { status: ended, stdout, stderr } = self.command(line, more).output().unwrap();
        let text = String::from_utf8([stdout, stderr].concat()).unwrap();
        assert_eq!(ended.code(), Some(status), "{line}: {text}");
        text
    }

    #[track_caller]
    fn json(&self, status: i32, line: &str, more: &[&str]) -> Value {
        serde_json::from_str(&self.prints(status, &format!("{line} --json"), more)).unwrap()
    }

    #[track_caller]
    fn refuses(&self, status: i32, line: &str, cause: &str) {
        let text = self.prints(status, line, &[]);
        assert!(text.starts_with("error") && text.contains(cause), "{line}: {text}");
    }
}

/// The rows of a report, without trailing blanks.
fn rows(report: &Value) -> Vec<&str> {
    report["rows"].as_array().unwrap().iter().map(|row| row.as_str().unwrap().trim_end()).collect()
}

fn kinds(report: &Value) -> Vec<&str> {
    report["violations"].as_array().unwrap().iter().map(|v| v["kind"].as_str().unwrap()).collect()
}

/// The notes of a report, a line each.
fn notes(report: &Value) -> String {
    let notes = report["notes"].as_array().unwrap().iter();
    notes.map(|note| format!("{}\n", note.as_str().unwrap())).collect()
}

/// The flags in the last backquotes of the line of `text` that has `words`.
#[track_caller]
fn advice<'a>(text: &'a str, words: &str) -> Vec<&'a str> {
    let line = text.lines().find(|line| line.contains(words));
    let flags = line.and_then(|line| line.split('`').rfind(|part| part.starts_with("--")));
    let flags = flags.unwrap_or_else(|| panic!("no flags beside `{words}` in {text}"));
    flags
        .splitn(if flags.contains('\'') { 2 } else { 9 }, ' ')
        .map(|f| f.trim_matches('\''))
        .collect()
}

/// Seeded chance.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
    }
}
