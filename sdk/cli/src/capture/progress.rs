//! Progress on a terminal, while a long file is read.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::time::{Duration, Instant};

/// A file that shows on standard error how much of it has been read, once that takes a while.
pub struct Progress {
    file: File,
    read: u64,
    length: u64,
    /// `None` if nobody is watching.
    due: Option<Instant>,
    shown: bool,
}

impl Progress {
    pub fn new(file: File) -> Self {
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        let due = io::stderr().is_terminal().then(|| Instant::now() + Duration::from_millis(500));
        Self { file, read: 0, length, due, shown: false }
    }
}

impl Read for Progress {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.read += count as u64;
        if self.due.is_some_and(|due| due <= Instant::now()) {
            (self.due, self.shown) = (Some(Instant::now() + Duration::from_millis(100)), true);
            let amount = match (self.read * 100).checked_div(self.length) {
                Some(percent) => format!("{}%", percent.min(100)),
                None => format!("{} MB", self.read / 1_000_000),
            };
            // The cursor goes back, so that any other output covers this.
            let _ = write!(io::stderr(), "replaying: {amount}\r");
        }
        Ok(count)
    }
}

impl Seek for Progress {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown {
            let _ = write!(io::stderr(), "{:24}\r", "");
        }
    }
}
