//! Questions on standard output, and answers on standard input.

use std::fmt::{self, Display};
use std::io::{self, BufRead, IsTerminal, Read, Write};

use anyhow::Result;

use crate::picture::{self, Cell, Screen};

/// Standard input has ended.
#[derive(Debug)]
pub struct Unanswered;

impl Display for Unanswered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("standard input has ended, and the test screens need your answers")
    }
}

impl std::error::Error for Unanswered {}

pub fn say(text: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{text}")
}

/// Asks until `understand` makes something of the answer.
pub fn ask<T>(question: &str, understand: impl Fn(&str) -> Option<T>) -> Result<T> {
    loop {
        write!(io::stdout(), "{question} ")?;
        io::stdout().flush()?;
        let mut line = Vec::new();
        let ended = io::stdin().lock().take(1024).read_until(b'\n', &mut line)? == 0;
        // A terminal has echoed the end of the line.
        if ended || !io::stdin().is_terminal() {
            say("")?;
        }
        if ended {
            return Err(Unanswered.into());
        }
        if let Some(answer) = understand(String::from_utf8_lossy(&line).trim()) {
            return Ok(answer);
        }
    }
}

pub fn confirm(question: &str) -> Result<bool> {
    ask(&format!("{question} [y/n]"), |answer| match &*answer.to_lowercase() {
        "y" | "yes" => Some(true),
        "n" | "no" => Some(false),
        _ => None,
    })
}

/// Draws rows of text in a frame.
pub fn draw(rows: &[String]) -> io::Result<()> {
    let cell = |character: char| Cell { text: character.into(), ..Cell::default() };
    let rows = rows.iter().map(|row| row.chars().map(cell).collect()).collect();
    say(picture::text(&Screen { rows, backlight: true }, None).trim_end())
}
